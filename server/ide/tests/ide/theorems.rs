//! Every action against the literal semantics, in both directions: what is offered keeps the
//! solution, and what a theorem allows is offered.

use crate::Subject;
use crate::oracle::{BOOLEANS, Lattice, System, Valuation};
use fastrand::Rng;
use fes_ide::{Action, ActionKind, ActionOptions, Code, Format};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

struct Generator {
    random: Rng,
    size: usize,
    leaves: Vec<&'static str>,
    prefixes: Vec<&'static str>,
    operators: Vec<&'static str>,
}

impl Generator {
    fn formula(&mut self, depth: usize) -> String {
        match self.random.u8(..if depth == 0 { 5 } else { 14 }) {
            0 => self.random.choice(&self.leaves).unwrap().to_string(),
            5..8 if !self.prefixes.is_empty() => {
                format!("{}({})", self.random.choice(self.prefixes.clone()).unwrap(), self.formula(depth - 1))
            }
            1..8 => format!("X{}", self.random.usize(..self.size)),
            8..10 => format!("({})", self.formula(depth)),
            _ => format!(
                "{} {} {}",
                self.formula(depth - 1),
                self.random.choice(self.operators.clone()).unwrap(),
                self.formula(depth - 1)
            ),
        }
    }

    fn system(&mut self, keyword: &str) -> String {
        let mut text = keyword.to_owned();
        for index in 0..self.size {
            let (sign, body) = (if self.random.bool() { "mu" } else { "nu" }, self.formula(2));
            let gap = self.random.choice([" ", "\n", "\n", "\n\n", " % after\n", "\n% above\n"]).unwrap();
            text += &format!("{gap}{sign} X{index} = {body};");
        }
        text + if keyword.is_empty() { "" } else { " init X0;" }
    }
}

/// The side conditions, straight from the statements of the theorems.
struct Conditions {
    edges: Vec<BTreeSet<usize>>,
}

impl Conditions {
    /// On the Booleans the edges are the semantic ones of section 3.3; elsewhere, all occurrences.
    fn new(system: &System, semantic: bool) -> Conditions {
        let count = system.equations.len();
        let matters = |body: &crate::oracle::Formula, variable: usize| {
            let value = |bits: usize| {
                body.value(&BOOLEANS, &(0..=count).map(|index| (bits >> index & 1) as i8).collect::<Vec<_>>())
            };
            !semantic || (0..2 << count).any(|bits| value(bits) != value(bits ^ 1 << variable))
        };
        let edges = system.equations.iter().map(|(_, body)| {
            let written: BTreeSet<usize> = body.occurrences().into_iter().map(|(index, _)| index).collect();
            written.into_iter().filter(|&index| index < count && matters(body, index)).collect()
        });
        Conditions { edges: edges.collect() }
    }

    /// By a non-empty path among the equations from `first` on.
    fn reaches(&self, first: usize, from: usize, to: usize) -> bool {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![from]);
        while let Some(variable) = stack.pop() {
            stack.extend(self.edges[variable].range(first..).filter(|&&next| seen.insert(next)));
        }
        seen.contains(&to)
    }

    fn leads(&self, x: usize, y: usize) -> bool {
        self.reaches(x, x, y) && self.reaches(x, y, x)
    }

    /// Theorem 5.7, or a chain of steps by Theorem 6.9.
    fn may_exchange(&self, first: &Range<usize>, second: &Range<usize>) -> bool {
        let migrates = |block: &Range<usize>| {
            let others: Vec<usize> = (first.start..self.edges.len()).filter(|other| !block.contains(other)).collect();
            block.clone().all(|x| others.iter().all(|y| !self.edges[x].contains(y)))
                || block.clone().all(|x| others.iter().all(|&y| !self.edges[y].contains(&x)))
        };
        migrates(first) || migrates(second) || first.clone().all(|x| second.clone().all(|y| !self.leads(x, y)))
    }
}

struct Trial<'a> {
    subject: Subject,
    system: System,
    lattice: &'a Lattice,
    solutions: Vec<Valuation>,
    conditions: Conditions,
    is_exact: bool,
    /// By text: the order of its variables, once its solution has been checked.
    checked: BTreeMap<String, Vec<String>>,
    seen: &'a mut BTreeSet<String>,
}

impl Trial<'_> {
    /// Checks an action's solution, and gives its order of variables.
    fn sound(&mut self, action: &Action) -> Vec<String> {
        let after = self.subject.after(action);
        self.seen.extend(action.title.rsplit_once('(').map(|(_, theorem)| theorem.trim_end_matches(')').to_owned()));
        if let Some(order) = self.checked.get(&after).filter(|_| action.kind == ActionKind::Migrate) {
            return order.clone();
        }
        let context = format!("{}\n{}\ngives\n{after}", action.title, self.subject.text);
        let result = System::parse(&after);
        for (old, new) in self.solutions.iter().zip(result.solutions(self.lattice)) {
            let removes = matches!(action.kind, ActionKind::RemoveEquation | ActionKind::Reduce);
            assert!(new.contains_key("X0") && (removes || new.len() == old.len()), "{context}");
            let below = |a: &Valuation, b: &Valuation| new.keys().all(|name| self.lattice.is_below(a[name], b[name]));
            assert!(action.title.contains("may shrink") || below(old, &new), "{context}");
            assert!(action.title.contains("may grow") || below(&new, old), "{context}");
        }
        let asked = after.split_once("init ").map_or(&*result.names[0], |(_, rest)| &rest[..2]);
        assert_eq!(asked, "X0", "{context}");
        assert_eq!(after.matches('%').count(), self.subject.text.matches('%').count(), "{context}");
        if self.checked.len().is_multiple_of(8) {
            assert_eq!(Subject::unsolved(&after, self.subject.analysis.format()).errors(), [""; 0], "{context}");
        }
        self.checked.insert(after, result.names.clone());
        result.names
    }

    fn expect(&self, is_lawful: bool, is_offered: bool, what: &str) {
        assert!(
            is_offered == is_lawful || is_offered && !self.is_exact,
            "{what}: lawful {is_lawful}, offered {is_offered}\n{}",
            self.subject.text
        );
    }

    fn exchanged(&self, first: &Range<usize>, end: usize) -> Vec<String> {
        let mut order = self.system.names.clone();
        order[first.start..end].rotate_left(first.len());
        order
    }

    fn equation(&mut self, x: usize) {
        let (count, monotone) = (self.system.equations.len(), self.system.is_monotone());
        let actions = self.subject.actions(x);
        let results: Vec<Vec<String>> = actions.iter().map(|action| self.sound(action)).collect();
        let is_reordering = |kind| matches!(kind, ActionKind::Swap | ActionKind::Migrate | ActionKind::Split);
        let orders: Vec<&Vec<String>> = results
            .iter()
            .zip(&actions)
            .filter(|(_, action)| is_reordering(action.kind))
            .map(|(order, _)| order)
            .collect();
        assert_eq!(
            orders.iter().collect::<BTreeSet<_>>().len(),
            orders.len(),
            "offered twice in {}",
            self.subject.text
        );
        let offered = |words: &str| actions.iter().any(|action| action.title.contains(words));
        self.expect(!self.conditions.leads(x, x), offered("Flip the sign"), &format!("flip of X{x}"));
        assert!(!monotone || offered("Flip the sign") != offered("Approximate: flip"));
        for upper in (x.saturating_sub(1)..=x).filter(|upper| upper + 1 < count) {
            let same_sign = self.system.equations[upper].0 == self.system.equations[upper + 1].0;
            let is_offered = orders.contains(&&self.exchanged(&(upper..upper + 1), upper + 2));
            self.expect(
                same_sign && monotone || !self.conditions.leads(upper, upper + 1),
                is_offered,
                &format!("swap below X{upper}"),
            );
            assert!(!monotone || is_offered != offered(&format!("swap X{x} with X{};", 2 * upper + 1 - x)));
        }
        for (y, _) in self.system.equations[x].1.occurrences().into_iter().filter(|&(y, _)| y < count) {
            self.expect(
                monotone && (x <= y || !self.conditions.leads(y, x)),
                offered(&format!("Unfold X{y} ")),
                &format!("unfold of X{y} in X{x}"),
            );
            assert!(y != x || offered("Eliminate") == self.is_exact, "{}", self.subject.text);
        }
        let run = self.run_around(x);
        self.expect_migrations(&run, &orders);
        if self.is_exact {
            for before in [true, false] {
                let mut order: Vec<usize> = (0..count).collect();
                order.sort_by_key(|&y| (x == y || self.conditions.reaches(0, x, y)) != before);
                let names: Vec<String> =
                    order.into_iter().chain([count]).map(|y| self.system.names[y].clone()).collect();
                assert!(
                    names == self.system.names || orders.contains(&&names),
                    "split of X{x} in {}",
                    self.subject.text
                );
            }
            let is_constant = matches!(self.system.equations[x].1, crate::oracle::Formula::Extreme(_));
            assert!(
                !monotone || self.subject.text.contains('F') || is_constant != offered("Substitute"),
                "{}",
                self.subject.text
            );
        }
    }

    fn run_around(&self, x: usize) -> Range<usize> {
        let same = |y: &usize| self.system.equations[*y].0 == self.system.equations[x].0;
        (0..=x).rev().take_while(same).last().unwrap()
            ..(x..self.system.equations.len()).take_while(same).last().unwrap() + 1
    }

    fn expect_migrations(&self, block: &Range<usize>, orders: &[&Vec<String>]) {
        let count = self.system.equations.len();
        let above = (block.start > 0)
            .then(|| [self.run_around(block.start - 1).start, 0].map(|start| (start..block.start, block.clone())));
        let below = (block.end < count)
            .then(|| [self.run_around(block.end).end, count].map(|end| (block.clone(), block.end..end)));
        for (first, second) in above
            .into_iter()
            .chain(below)
            .flatten()
            .filter(|(first, second)| self.conditions.may_exchange(first, second))
        {
            assert!(
                orders.contains(&&self.exchanged(&first, second.end)),
                "{first:?} past {second:?} in {}",
                self.subject.text
            );
        }
    }

    fn selection(&mut self, block: Range<usize>) {
        let start = |position: usize| usize::from(self.subject.analysis.cursors(position)[0]);
        let last = start(block.end - 1);
        let range = start(block.start)..last + self.subject.text[last..].find(';').unwrap() + 1;
        let mut options = ActionOptions::new(false);
        options.kinds = vec![ActionKind::Migrate];
        let results: Vec<Vec<String>> = self
            .subject
            .analysis
            .actions(fes_ide::span(range), &options)
            .iter()
            .map(|action| self.sound(action))
            .collect();
        self.expect_migrations(&block, &results.iter().collect::<Vec<_>>());
    }

    fn hints(&self) {
        let diagnostics = self.subject.analysis.diagnostics();
        for x in 0..self.system.equations.len() {
            let is_hinted = diagnostics.iter().any(|hint| {
                hint.code == Code::IrrelevantSign && hint.range.start() == self.subject.analysis.cursors(x)[0]
            });
            self.expect(!self.conditions.leads(x, x), is_hinted, &format!("hint on X{x}"));
        }
    }
}

/// Adds the theorems that were used to `seen`.
fn run(text: &str, format: Format, lattice: &Lattice, random: &mut Rng, seen: &mut BTreeSet<String>) {
    let system = System::parse(text);
    let (count, is_exact) = (system.equations.len(), matches!(lattice, Lattice::Sets { states: 1, .. }));
    let (solutions, conditions) = (system.solutions(lattice), Conditions::new(&system, is_exact));
    let mut trial = Trial {
        subject: Subject::new(text, format),
        system,
        lattice,
        solutions,
        conditions,
        is_exact,
        checked: BTreeMap::new(),
        seen,
    };
    trial.hints();
    (0..count).for_each(|x| trial.equation(x));
    let start = random.usize(..count);
    trial.selection(start..random.usize(start + 1..=count));
}

fn assert_every_theorem_was_used(seen: &BTreeSet<String>, with_solver: bool) {
    let theorems = [
        "unfold",
        "swapsame",
        "migration2",
        "migineq",
        "signineq",
        "splitsolve",
        "signloop",
        "swaploop",
        "unfoldloop",
        "lattice",
    ];
    for theorem in theorems.into_iter().chain(with_solver.then_some("partial")) {
        assert!(seen.iter().any(|used| used.ends_with(theorem)), "{theorem} is not among {seen:?}");
    }
}

fn boolean_systems(seeds: Range<u64>) {
    let mut seen = BTreeSet::new();
    for seed in seeds {
        let (negation, free) = (seed % 3 == 0, seed % 4 < 2);
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            size: 1 + seed as usize / 12 % 6,
            leaves: if free { vec!["true", "false", "F", "F", "!F"] } else { vec!["true", "false"] },
            prefixes: if negation { vec!["!", "!!"] } else { Vec::new() },
            operators: if negation { vec!["&&", "||", "&&", "||", "=>"] } else { vec!["&&", "||"] },
        };
        let mut text = generator.system(if free { "" } else { "pbes" });
        if free && seed % 2 == 0 {
            text = [("mu ", "μ"), ("nu ", "ν"), ("&&", "∧"), ("||", "∨"), ("!", "¬"), ("=>", "→"), ("true", "⊤")]
                .iter()
                .fold(text, |text, (from, to)| text.replace(from, to));
        }
        run(&text, if free { Format::Paper } else { Format::Mcrl2 }, &BOOLEANS, &mut generator.random, &mut seen);
    }
    assert_every_theorem_was_used(&seen, true);
}

#[test]
fn five_thousand_boolean_systems() {
    boolean_systems(0..5_000);
}

#[test]
fn five_thousand_more_boolean_systems() {
    boolean_systems(5_000..10_000);
}

#[test]
fn sets_of_states() {
    let mut seen = BTreeSet::new();
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let negation = seed % 4 == 0;
        let states = if negation { 2 } else { 3 };
        let transitions = (0..random.usize(2..7))
            .map(|_| (random.u32(..states), random.choice(["a", "b"]).unwrap().to_owned(), random.u32(..states)))
            .collect();
        let mut prefixes = vec!["[a]", "<a>", "[b]", "⟨b⟩", "[true]", "<true>"];
        prefixes.extend(negation.then_some("!"));
        let mut generator = Generator {
            size: random.usize(1..5),
            random,
            leaves: vec!["true", "false", "F"],
            prefixes,
            operators: vec!["&&", "||"],
        };
        let text = generator.system("");
        if text.contains(['[', '<', '⟨']) {
            run(&text, Format::Paper, &Lattice::Sets { states, transitions }, &mut generator.random, &mut seen);
        }
    }
    assert_every_theorem_was_used(&seen, false);
}

#[test]
fn a_finite_chain() {
    let mut seen = BTreeSet::new();
    for seed in 0..600 {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            size: 1 + seed as usize / 4 % if seed % 4 == 0 { 3 } else { 5 },
            leaves: vec!["true", "false", "val(0)", "val(1)", "val(-1)"],
            prefixes: if seed % 4 == 0 { vec!["-", "--"] } else { Vec::new() },
            operators: if seed % 4 == 0 { vec!["&&", "||", "=>"] } else { vec!["&&", "||"] },
        };
        run(&generator.system("pres"), Format::Mcrl2, &Lattice::Chain, &mut generator.random, &mut seen);
    }
    assert_every_theorem_was_used(&seen, false);
}
