//! Tuned right-hand sides against plain ones, on random systems.

use crate::budget::{Budget, Control};
use crate::instantiate::Instantiator;
use crate::lts::{Lts, LtsBuilder};
use crate::unknown::Unknown;
use fes_syntax::Dialect;
use std::collections::{BTreeMap, BTreeSet};

const SPEC: &str = "sort E = struct e0 | e1 | e2; P = struct p(Nat) | q;
    map f: Nat # Nat -> Nat; g: Nat -> Nat -> Nat; var x, y: Nat;
    eqn f(x, y) = (x + 2 * y) mod 3; g(x)(0) = x mod 3; y > 0 -> g(x)(y) = (x + y) mod 3;";
/// `Y` has one more, whose position is the slot of the first quantified variable of `X`.
const PARAMETERS: [&str; 6] = ["s: Nat", "t: Nat", "far: Nat", "b: Bool", "e: E", "u: Nat"];

struct Writer {
    random: fastrand::Rng,
    /// The variables in scope that hold a number below 3.
    numbers: Vec<String>,
    is_modal: bool,
}

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].into()
    }

    fn with_number(&mut self, write: impl FnOnce(&mut Self, &str) -> String) -> String {
        let name = format!("n{}", self.numbers.len());
        self.numbers.push(name.clone());
        let text = write(self, &name);
        self.numbers.pop();
        text
    }

    fn number(&mut self, depth: u32) -> String {
        match self.random.u8(..if depth == 0 { 3 } else { 8 }) {
            0 => self.random.u8(..3).to_string(),
            1 => self.numbers[self.numbers.len() - 1].clone(),
            2 | 3 => self.numbers[self.random.usize(..self.numbers.len())].clone(),
            4 => format!("f({}, {})", self.number(depth - 1), self.number(depth - 1)),
            5 => format!("g({})({})", self.number(depth - 1), self.number(depth - 1)),
            6 => format!("if({}, {}, {})", self.condition(depth - 1), self.number(depth - 1), self.number(0)),
            _ => {
                let value = self.number(depth - 1);
                self.with_number(|own, name| format!("(f({name}, {}) whr {name} = {value} end)", own.number(depth - 1)))
            }
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.random.u8(..if depth == 0 { 6 } else { 14 }) {
            0..=2 => format!("{} {} {}", self.number(0), self.pick(&["==", "==", "!="]), self.random.u8(..3)),
            3 => self.pick(&["b", "!b", "e == e0", "e == e2", "e != e1", "far == 0", "far == 1000"]),
            4 => self.pick(&["p(s) == p(1)", "t in {0, 2}", "far == 7", "u == 1", "u == 0"]),
            5..=7 => format!("{} < {}", self.number(depth.saturating_sub(1)), self.number(depth.saturating_sub(1))),
            8 | 9 => format!("({} && {})", self.condition(depth - 1), self.condition(depth - 1)),
            10 => format!("!({} || {})", self.condition(depth - 1), self.condition(depth - 1)),
            11 => format!("if({}, {}, {})", self.condition(0), self.condition(depth - 1), self.condition(depth - 1)),
            12 => self.with_number(|own, name| {
                format!("(exists {name}: Nat. {name} < 3 && {} && {})", own.condition(0), own.condition(depth - 1))
            }),
            _ => {
                let parts = (0..9).map(|_| format!("{} && {}", self.condition(0), self.condition(0)));
                format!("({})", parts.collect::<Vec<_>>().join(" || "))
            }
        }
    }

    fn instance(&mut self) -> String {
        let changed = [
            self.number(2),
            self.number(1),
            self.pick(&["0", "1000"]),
            self.condition(0).replace("u ==", "s =="),
            self.pick(&["e0", "e1", "e2"]),
            // One that no rule gives a value, and one that is given up on.
            self.pick(&["0", "1", "1", "head(tail([0]))", "exp(9, exp(9, 9 + s))"]),
        ];
        let argument = |(new, parameter): (String, &str)| match self.random.u8(..4) {
            0 if !new.contains("u ==") => new,
            _ => parameter.split(':').next().unwrap().into(),
        };
        let arguments = changed.into_iter().zip(PARAMETERS).map(argument).collect::<Vec<_>>().join(", ");
        if self.random.bool() { format!("X({arguments})") } else { format!("Y({arguments}, {})", self.number(0)) }
    }

    fn junction(&mut self, width: usize, depth: u32) -> String {
        let (outer, inner) = if self.random.bool() { (" && ", "=>") } else { (" || ", "&&") };
        let operand = |_| {
            let guard = format!("{} && {}", self.condition(0), self.condition(2));
            format!("(val({guard}) {inner} {})", self.formula(depth))
        };
        format!("({})", (0..width).map(operand).collect::<Vec<_>>().join(outer))
    }

    fn formula(&mut self, depth: u32) -> String {
        match self.random.u8(..if depth == 0 { 1 } else { 7 }) {
            0 | 1 => self.instance(),
            2 => self.junction(2, depth - 1),
            3 if self.is_modal => format!("{}({})", self.pick(&["[a]", "<a>", "<c>"]), self.formula(depth - 1)),
            3 => self.junction(7, 0),
            4 => self.with_number(|own, name| {
                format!("(forall {name}: Nat. val({name} < 3 && {}) => {})", own.condition(1), own.formula(depth - 1))
            }),
            _ => self.with_number(|own, name| {
                format!("(exists {name}: Nat. val({name} < 2) && {})", own.formula(depth - 1))
            }),
        }
    }
}

fn random_system(seed: u64, is_modal: bool) -> String {
    let numbers = vec!["s".into(), "t".into()];
    let mut writer = Writer { random: fastrand::Rng::with_seed(seed), numbers, is_modal };
    let first = writer.junction(16, 2);
    writer.numbers.push("v".into());
    let (second, parameters) = (writer.junction(12, 3), PARAMETERS.join(", "));
    format!(
        "{SPEC} pbes nu X({parameters}) = {first}; mu Y({parameters}, v: Nat) = {second};
        nu I = forall s, t: Nat, b: Bool. val(s < 3 && t < 3) => X(s, t, 0, b, e0, 0); init I;"
    )
}

/// The operands of a node, whatever their order and their number, and how junctions are nested.
fn operands(run: &Instantiator, labels: &[Option<String>], node: u32) -> BTreeSet<String> {
    let arena = &run.graph.arena;
    let mut all = BTreeSet::new();
    for &next in arena.successors(node) {
        if let Some(label) = &labels[next as usize] {
            all.insert(label.clone());
            continue;
        }
        let (inner, owner) = (operands(run, labels, next), arena.owners[next as usize]);
        if inner.len() == 1 || owner == arena.owners[node as usize] {
            all.extend(inner);
        } else {
            all.insert(format!("{owner:?}({})", Vec::from_iter(inner).join(", ")));
        }
    }
    all
}

/// The right-hand side of each state, and the steps that it took to find them all.
fn game(text: &str, lts: Option<&Lts>, patience: fn(u64) -> u64) -> (BTreeMap<String, String>, u64) {
    let system = fes_data::check_text(text, Dialect::Paper).unwrap_or_else(|error| panic!("{error}\nin {text}"));
    Instantiator::run(&system, lts, &Budget { states: 20_000, ..Budget::UNLIMITED }, &Control::NONE, |run| {
        run.patience = patience;
        run.add_goal(system.init.as_ref().unwrap()).unwrap();
        run.expand_all().unwrap();
        let mut labels: Vec<Option<String>> = run.graph.arena.nodes().map(|node| run.label(node)).collect();
        labels[..2].clone_from_slice(&[Some("true".into()), Some("false".into())]);
        run.graph.undecided.values().for_each(|&leaf| labels[leaf as usize] = Some("undecided".into()));
        let equation = |node: u32| {
            run.graph.state(node)?;
            let name = labels[node as usize].clone()?;
            let all = operands(run, &labels, node);
            let owner = (all.len() > 1).then_some(run.graph.arena.owners[node as usize]);
            Some((name, format!("{owner:?} {all:?}")))
        };
        (run.graph.arena.nodes().filter_map(equation).collect(), run.expander.machine.steps())
    })
}

fn tuning_keeps_the_game(seeds: u64, lts: Option<&Lts>) {
    let (mut states, mut steps) = (0, [0; 2]);
    for seed in 0..seeds {
        let text = random_system(seed, lts.is_some());
        let (plain, plain_steps) = game(&text, lts, |_| u64::MAX);
        let (tuned, tuned_steps) = game(&text, lts, |_| 0);
        let difference = plain.iter().find(|&(state, body)| tuned.get(state) != Some(body));
        let difference = difference.map(|(state, body)| (state, body, tuned.get(state)));
        assert!(difference.is_none() && plain.len() == tuned.len(), "seed {seed}: {difference:#?}");
        (states, steps) = (states + plain.len() as u64, [steps[0] + plain_steps, steps[1] + tuned_steps]);
    }
    assert!(states > 50 * seeds && steps[1] != steps[0], "{states} states in {steps:?} steps");
}

#[test]
fn random_systems_keep_their_games() {
    tuning_keeps_the_game(160, None);
}

#[test]
fn random_modal_systems_keep_their_games() {
    let mut lts = LtsBuilder::default();
    [(0, "a", 1), (0, "a", 0), (1, "c", 0), (0, "c", 1)].into_iter().for_each(|(from, by, to)| lts.add(from, by, to));
    tuning_keeps_the_game(40, Some(&lts.finish(0)));
}

#[track_caller]
fn has_the_same_states(text: &str, count: usize) {
    let (plain, _) = game(text, None, |_| u64::MAX);
    assert_eq!(plain.len(), count);
    assert!(plain == game(text, None, |_| 0).0);
}

#[test]
fn an_index_of_several_pages() {
    let steps = (0..1300).map(|at| format!("(val(n == {at}) => X({}))", (at + 601) % 1300));
    let tests = (0..1300).map(|at| format!("n == {at} && n < {at} + 1"));
    let (steps, tests) = (steps.collect::<Vec<_>>().join(" && "), tests.collect::<Vec<_>>().join(" || "));
    has_the_same_states(&format!("pbes nu X(n: Nat) = val({tests}) && {steps}; init X(0);"), 1300);
}

#[test]
fn an_argument_that_is_copied_may_still_be_open() {
    let costly = "val(exists k: Nat. k < 3 && k == s)";
    let open = format!("forall n: Nat. ({costly} && Y(s, t, n)) || val(n > 2 + t mod 2) || X(s, (t + 1) mod 9)");
    let text = format!("pbes nu X(s, t: Nat) = {open}; nu Y(s, t, n: Nat) = true; init X(0, 0);");
    has_the_same_states(&text, 9 + 5 * 3 + 4 * 4);
}

/// Three counters, each with an operand for each of its values.
fn counters(operand: impl Fn(&str, u32, &str) -> String) -> String {
    let operands = [("i", "X(#, j, k)"), ("j", "X(i, #, k)"), ("k", "X(i, j, #)")]
        .into_iter()
        .flat_map(|(counter, next)| (0..16).map(move |value| (counter, value, next)))
        .map(|(counter, value, next)| operand(counter, value, next));
    format!("pbes nu X(i, j, k: Nat) = {}; init X(0, 0, 0);", operands.collect::<Vec<_>>().join(" && "))
}

#[test]
fn guards_and_results_that_recur_save_work() {
    let guarded = counters(|counter, value, next| {
        let step = next.replace('#', &format!("{}", (value + 1) % 16));
        let guard = format!("if(n * n == i + j + k, {counter} == {value}, {counter} == {value} && n == 0)");
        format!("(forall n: Nat. val(n < 2 && {guard}) => {step})")
    });
    let searching = counters(|counter, value, next| {
        let guard = format!("n < 16 && ({counter} + 1) mod 16 == n * n + {value}");
        format!("(forall n: Nat. val({guard}) => {})", next.replace('#', &value.to_string()))
    });
    for text in [guarded, searching] {
        let (plain, plain_steps) = game(&text, None, |_| u64::MAX);
        let (tuned, tuned_steps) = game(&text, None, crate::instantiate::patience);
        assert!(plain == tuned && plain.len() == 16 * 16 * 16, "{text}");
        assert!(2 * tuned_steps < plain_steps, "{tuned_steps} of {plain_steps} steps in {text}");
    }
}

#[test]
fn quantifiers_that_are_written_out_later_give_the_same_game() {
    let constants = (0..40).map(|number| format!("c{number}")).collect::<Vec<_>>().join(" | ");
    let rules: String = (0..40).map(|number| format!("of(c{number}) = {number};")).collect();
    let equation = counters(|counter, value, next| {
        let guard = format!("{counter} == {value} && of(c) == {counter} + 1 && (a => b)");
        format!("(forall c: C, a, b, d: Bool. val({guard}) => {})", next.replace('#', "if(a && d, of(c), 0) mod 6"))
    });
    let text = format!("sort C = struct {constants}; map of: C -> Nat; eqn {rules} {equation}");
    let system = fes_data::check_text(&text, Dialect::Mcrl2).unwrap();
    let abridged = |patience| {
        Instantiator::run(&system, None, &Budget::UNLIMITED, &Control::NONE, |run| {
            run.patience = patience;
            run.add_goal(system.init.as_ref().unwrap()).and_then(|_| run.expand_all()).unwrap();
            run.is_abridged(0)
        })
    };
    assert!(abridged(|_| u64::MAX) && !abridged(|_| 0));
    has_the_same_states(&text, 6 * 6 * 6);
}

#[test]
fn a_tuned_system_keeps_to_its_budget() {
    let text = counters(|counter, value, next| {
        format!(
            "(forall n: Nat. val(n < 2 && {counter} mod 16 == {value}) => {})",
            next.replace('#', &format!("{counter} + n"))
        )
    });
    let system = fes_data::check_text(&text, Dialect::Mcrl2).unwrap();
    let expand = |budget: Budget, control: &Control| {
        Instantiator::run(&system, None, &budget, control, |run| {
            run.patience = |_| 0;
            run.add_goal(system.init.as_ref().unwrap())?;
            run.expand_all()
        })
    };
    let memory = 2 << 20;
    assert_eq!(expand(Budget { memory, ..Budget::UNLIMITED }, &Control::NONE), Err(Unknown::Memory(memory)));
    let is_far = std::sync::atomic::AtomicBool::new(false);
    let control = Control {
        progress: &|states| is_far.store(states > 2000, std::sync::atomic::Ordering::Relaxed),
        cancelled: &|| is_far.load(std::sync::atomic::Ordering::Relaxed),
        ..Control::NONE
    };
    assert_eq!(expand(Budget { states: 4000, ..Budget::UNLIMITED }, &control), Err(Unknown::Cancelled));
}

#[test]
fn a_play_through_tuned_states_is_the_same_and_is_located() {
    let text = counters(|counter, value, next| {
        let guard = format!("n < 16 && {counter} == {value} && n == {counter} + 1");
        format!("val(i + j + k < 40) && (forall n: Nat. val({guard}) => {})", next.replace('#', "n"))
    });
    let system = fes_data::check_text(&text, Dialect::Mcrl2).unwrap();
    let explain = |patience| {
        Instantiator::run(&system, None, &Budget::UNLIMITED, &Control::NONE, |run| {
            run.patience = patience;
            run.explain(system.init.as_ref().unwrap()).unwrap()
        })
    };
    let tuned = explain(|_| 0);
    assert_eq!(tuned, explain(|_| u64::MAX));
    assert_eq!(tuned.path.len(), 41);
    assert!(tuned.moves[..41].iter().all(|step| step.operand.is_some()));
}
