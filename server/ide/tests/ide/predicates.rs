//! Every action on random PBESs with clashing names, shadowing, overloads and mixed number sorts.

use crate::{Subject, mcrl2};
use fastrand::Rng;
use fes_ide::{ActionKind, Budget, Control, Format};

const DATA: &str = "sort One = struct one;
map f: Pos -> Bool; f: Nat -> Bool; f: Int -> Bool; h: List(Pos) -> Bool; h: List(Nat) -> Bool;
    o: Nat -> Nat; o: Int -> Int; k: Nat -> Nat;
var p: Pos; n: Nat; i: Int; lp: List(Pos); ln: List(Nat);
eqn f(p) = true; f(n) = n == 1; f(i) = i < 1; h(lp) = true; h(ln) = false;
    o(n) = 0; o(i) = -1; k(n) = n mod 2;
glob g: One;
pbes
";
const SORTS: [&str; 11] = [
    "Pos",
    "Nat",
    "Int",
    "Bool",
    "List(Nat)",
    "Set(Nat)",
    "Nat -> Nat",
    "Bag(Nat)",
    "Bool -> Nat",
    "Nat -> Nat -> Nat",
    "FSet(Nat)",
];
/// In a template, `$` and one of these stands for an expression of the sort with the same index.
const LETTERS: &str = "PNIBLSFGHCT";
/// `g` hides the global variable, and `u1` is the first fresh name for `u`.
const NAMES: [&str; 5] = ["u", "v", "u1", "g", "x1"];

const WRITE_DATA: [ActionKind; 6] = [
    ActionKind::Unfold,
    ActionKind::Simplify,
    ActionKind::RemoveParameter,
    ActionKind::InlineParameter,
    ActionKind::Instantiate,
    ActionKind::Reduce,
];

type Scope = Vec<(&'static str, &'static str)>;

struct Generator {
    random: Rng,
    parameters: Vec<Scope>,
}

impl Generator {
    fn with(scope: &Scope, name: &'static str, sort: &'static str) -> Scope {
        scope.iter().copied().filter(|variable| variable.0 != name).chain([(name, sort)]).collect()
    }

    /// Data may hide a variable only with one of the same sort.
    fn binder(&mut self, scope: &Scope, sort: &'static str) -> (&'static str, Scope) {
        let allowed = NAMES
            .into_iter()
            .chain(["w"])
            .filter(|name| scope.iter().all(|variable| variable.0 != *name || variable.1 == sort));
        let name = self.random.choice(allowed.collect::<Vec<_>>()).unwrap_or(if sort == "Nat" { "wn" } else { "wb" });
        (name, Generator::with(scope, name, sort))
    }

    /// Each sort has few values, so that every system is finite.
    fn data(&mut self, sort: &'static str, scope: &Scope, depth: usize) -> String {
        let rank = |sort| SORTS[..3].iter().position(|&number| number == sort);
        let fits = |other| other == sort || rank(other).is_some_and(|narrow| Some(narrow) < rank(sort));
        let variables: Vec<&str> =
            scope.iter().filter(|variable| fits(variable.1)).map(|variable| variable.0).collect();
        if let Some(name) = self.random.choice(variables).filter(|_| self.random.u8(..10) < 6) {
            return name.to_owned();
        }
        let (constants, compounds): (&[&str], &[&str]) = match sort {
            "Pos" => (&["1", "2"], &["$N mod 2 + 1"]),
            "Nat" => (
                &["0", "1", "2"],
                &[
                    "$I mod 3",
                    "($F)($N)",
                    "#$L",
                    "$N whr $n end",
                    "if($B, 1, 0)",
                    "min(2, count($V, $G))",
                    "($H)($B)",
                    "($C)($N)(1)",
                    "k($N)",
                    "o($N)",
                    "#$T",
                ],
            ),
            "Int" => (&["0", "1", "-1"], &["1 - $N", "$N", "-$P", "o($N)", "max($I, -1) div 2"]),
            "Bool" => (
                &["true", "false"],
                &[
                    "f($I)",
                    "f($N)",
                    "f($I)",
                    "f($N)",
                    "f($I) != f($N)",
                    "h($L)",
                    "$I < $I * $I",
                    "!$B",
                    "!!$B",
                    "$B || $B",
                    "$B == $B",
                    "$N in $S",
                    "$N in $L",
                    "exists $b. $B",
                    "$N in { $c | $B }",
                    "$S == {$N}",
                    "$N in $T",
                    "$N in $G",
                    "count($V, {0: 1, 1: 3}) == 3",
                    "($F)[$N -> $N](1) < ($F)(0)",
                    "$N / 2 < $I",
                    "$L == $N |> $L",
                ],
            ),
            "List(Nat)" => (&["[]", "[1]", "[0, 1]"], &["[$N]", "$N |> []"]),
            "Set(Nat)" => (&["{}", "{1}"], &["{$N}", "$S + {0}", "{ $c | $B }", "if($B, $S, {})"]),
            "FSet(Nat)" => (&["{}", "{1}"], &["{$N}", "{1} + {0}"]),
            "Bag(Nat)" => (&["{:}", "{1: 2}", "{0: 1, 1: 3}"], &["{$N: $N}", "Set2Bag($S)"]),
            "Bool -> Nat" => (
                &["lambda z: Bool. 1", "lambda z: Bool. if(z, 0, 2)"],
                &["(lambda z: Bool. 1)[true -> $N]", "($H)[$B -> 0]"],
            ),
            "Nat -> Nat -> Nat" => (&["lambda y: Nat. k", "lambda y: Nat. lambda y1: Nat. 1"], &["lambda y: Nat. $F"]),
            _ => (
                &["lambda y: Nat. 1", "lambda y: Nat. y", "k"],
                &["lambda y: Nat. o(y)", "k[1 -> $N]", "if($B, k, $F)", "(e whr e = k end)", "($C)($N)"],
            ),
        };
        if sort == "Bool" && scope.contains(&("g", "One")) && self.random.u8(..8) == 0 {
            return "g == one".to_owned();
        }
        let templates = if depth == 0 || self.random.u8(..4) == 0 { constants } else { compounds };
        let template = *self.random.choice(templates).unwrap();
        self.fill(template, scope, depth.saturating_sub(1))
    }

    fn fill(&mut self, template: &str, outer: &Scope, depth: usize) -> String {
        if template.contains("whr $n") {
            let (name, inner) = self.binder(outer, "Nat");
            return format!(
                "{} whr {name} = abs({}) end",
                self.fill("$N", &inner, depth),
                self.data("Nat", outer, depth)
            );
        }
        let mut scope = outer.clone();
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            text += &match LETTERS.find(&piece[..1]) {
                Some(index) => Some(self.data(SORTS[index], &scope, depth))
                    .map(|data| if data.contains(' ') { format!("({data})") } else { data })
                    .unwrap(),
                // mCRL2 cannot count a Pos in a bag of Nat, so the system itself must not ask that.
                None if piece.starts_with('V') => {
                    scope.iter().find(|variable| variable.1 == "Nat").map_or("0", |variable| variable.0).to_owned()
                }
                None => {
                    let (sort, name) = (if piece.starts_with('b') { "Bool" } else { "Nat" }, &mut "");
                    (*name, scope) = self.binder(&scope, sort);
                    format!("{name}: {sort}")
                }
            };
            text += &piece[1..];
        }
        text
    }

    fn instance(&mut self, index: usize, scope: &Scope) -> String {
        let arguments: Vec<String> =
            self.parameters[index].clone().iter().map(|parameter| self.data(parameter.1, scope, 1)).collect();
        if arguments.is_empty() { format!("X{index}") } else { format!("X{index}({})", arguments.join(", ")) }
    }

    fn formula(&mut self, scope: &Scope, depth: usize) -> String {
        let choices = self.random.usize(1..=NAMES.len());
        let name = NAMES[self.random.usize(..choices)];
        match self.random.u8(..if depth == 0 { 6 } else { 16 }) {
            0 => scope.iter().find(|variable| variable.1 == "Bool").map_or("true", |variable| variable.0).to_owned(),
            1 => format!("val({})", self.data("Bool", scope, 2)),
            2 => {
                let templates = ["f($I) != h($L)", "f(($F)($N)) || $N in $S", "count($V, $G) + ($H)($B) < ($C)(1)($N)"];
                let template = self.random.choice(templates).unwrap();
                format!("val({})", self.fill(template, scope, 0))
            }
            3..6 => {
                let index = self.random.usize(..self.parameters.len());
                self.instance(index, scope)
            }
            6 => format!("(forall {name}: Bool. {})", self.formula(&Generator::with(scope, name, "Bool"), depth - 1)),
            7 => format!(
                "(exists {name}: Nat. val({name} < 2) && ({}))",
                self.formula(&Generator::with(scope, name, "Nat"), depth - 1)
            ),
            8 => format!("(val({}) => {})", self.data("Bool", scope, 1), self.formula(scope, depth - 1)),
            9 => format!("({} && forall z: Bool. z || {})", self.formula(scope, 0), self.formula(scope, depth - 1)),
            // The value turns on telling the bound variable from a parameter.
            10 | 11 => {
                let inner = Generator::with(scope, name, "Nat");
                let others: Scope = inner.iter().copied().filter(|variable| variable.0 != name).collect();
                let (other, rest) = (self.data("Int", &others, 0), self.formula(&inner, 0));
                format!("(exists {name}: Nat. val({name} < 2 && {name} != {other}) && {rest})")
            }
            other => format!(
                "{} {} {}",
                self.formula(scope, depth - 1),
                ["&&", "||"][other as usize % 2],
                self.formula(scope, depth - 1)
            ),
        }
    }
}

/// The text and the number of its equations. Probes without parameters stand first and sample the others.
fn system(seed: u64) -> (String, usize) {
    let mut random = Rng::with_seed(seed);
    let parameters = |random: &mut Rng| {
        let mut names = NAMES;
        let shuffled = random.usize(2..=NAMES.len());
        random.shuffle(&mut names[..shuffled]);
        names
            .into_iter()
            .take(random.usize(..4))
            .map(|name| (name, SORTS[random.usize(..SORTS.len() + 7) % SORTS.len()]))
            .collect::<Scope>()
    };
    let count = random.usize(1..4);
    let mut generator = Generator { parameters: (0..count).map(|_| parameters(&mut random)).collect(), random };
    let mut text = DATA.to_owned();
    let global = vec![("g", "One")];
    for probe in 0..3 * count {
        text += &format!("nu P{probe} = {};\n", generator.instance(probe % count, &global));
    }
    for (index, parameters) in generator.parameters.clone().into_iter().enumerate() {
        let list: Vec<String> = parameters.iter().map(|(name, sort)| format!("{name}: {sort}")).collect();
        let head = if list.is_empty() { String::new() } else { format!("({})", list.join(", ")) };
        let scope = parameters.iter().fold(global.clone(), |scope, (name, sort)| Generator::with(&scope, name, sort));
        text += &format!(
            "{} X{index}{head} = {};\n",
            ["mu", "nu"][generator.random.usize(..2)],
            generator.formula(&scope, 2)
        );
    }
    // Through this `init` reaches every probe, so that an invariant holds for all of them.
    let probes: Vec<String> = (0..3 * count).map(|probe| format!("P{probe}")).collect();
    (text + &format!("nu All = {};\ninit All;\n", probes.join(" && ")), 4 * count)
}

/// Each system that has no error, with the results of all its actions.
fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Subject, Vec<(ActionKind, String)>)> {
    seeds
        .map(system)
        .map(|(text, equations)| (Subject::new(&text, Format::Mcrl2), equations))
        .filter(|(subject, _)| subject.errors().is_empty())
        .map(|(subject, equations)| {
            let mut titles = std::collections::BTreeSet::new();
            let actions = (0..equations).flat_map(|position| subject.actions(position));
            let actions = actions.filter(|action| titles.insert(action.title.clone()));
            // Moving the probes adds nothing.
            let actions = actions.filter(|action| action.kind == ActionKind::Unfold || !action.title.contains(" P"));
            let exact =
                actions.filter(|action| ![ActionKind::Approximate, ActionKind::RemoveEquation].contains(&action.kind));
            let results = exact.map(|action| (action.kind, subject.after(&action))).collect();
            (subject, results)
        })
}

/// The values that the solver finds, by name.
fn decided(subject: &Subject) -> Vec<(String, Option<bool>)> {
    let budget = Budget { states: 5_000, ..Budget::UNLIMITED };
    let answers = subject.analysis.solver(None).unwrap().solve_all(&budget, &Control::NONE).unwrap().result.into_iter();
    let mut values: Vec<_> =
        answers.map(|(name, answer)| (name, answer.ok().and_then(|solution| solution.value.as_bool()))).collect();
    values.sort();
    values
}

#[test]
fn every_action_keeps_the_solution() {
    let (mut compared, mut undecided, mut conversions, mut renamings) = (0, 0, 0, 0);
    for (subject, results) in cases(0..700) {
        let solution = decided(&subject);
        for (kind, after) in results {
            let result = Subject::unsolved(&after, Format::Mcrl2);
            assert_eq!(result.errors(), [""; 0], "{kind:?} in\n{}\ngives\n{after}", subject.text);
            for new in decided(&result) {
                let Some(old) = solution.iter().find(|old| old.0 == new.0) else { continue };
                let is_known = old.1.is_some() && new.1.is_some();
                assert!(!is_known || *old == new, "{kind:?} changes {old:?} in\n{}\ngives\n{after}", subject.text);
                *(if is_known { &mut compared } else { &mut undecided }) += 1;
            }
            conversions +=
                usize::from(["Pos2", "Nat2", "(lambda x"].iter().any(|conversion| after.contains(conversion)));
            renamings += usize::from(["u2", "g1", "v1"].iter().any(|name| after.contains(name)));
        }
    }
    assert!(compared > 10_000 && undecided < compared / 20, "{compared} {undecided}");
    assert!(conversions > 50 && renamings > 10, "{conversions} {renamings}");
}

#[test]
fn every_forward_unfolding_is_offered() {
    let subjects = (0..300).map(|seed| Subject::unsolved(&system(seed).0, Format::Mcrl2));
    for subject in subjects.filter(|subject| subject.errors().is_empty()) {
        assert!(subject.actions(0).iter().any(|action| action.kind == ActionKind::Unfold), "{}", subject.text);
    }
}

/// `FES_TEST_SEEDS=FIRST..END` chooses other systems.
#[test]
fn mcrl2_reads_and_solves_alike_what_the_actions_write() {
    if !mcrl2::is_installed() {
        return;
    }
    let seeds = std::env::var("FES_TEST_SEEDS").unwrap_or_else(|_| "0..30".to_owned());
    let seeds = seeds.split_once("..").map(|(first, end)| first.parse().unwrap()..end.parse().unwrap()).unwrap();
    let (mut compared, mut faults) = (0, Vec::new());
    for (subject, results) in cases(seeds.clone()) {
        if mcrl2::compile(&subject.text).is_err() {
            continue;
        }
        for (_, after) in results.into_iter().filter(|(kind, _)| WRITE_DATA.contains(kind)) {
            let Some(changed) = subject.text.lines().zip(after.lines()).find(|(old, new)| old != new) else { continue };
            let probe = changed
                .0
                .split(' ')
                .nth(1)
                .filter(|name| name.starts_with('P'))
                .filter(|name| after.contains(&format!("nu {name} ")))
                .unwrap_or("All");
            let compile = |text: &str| mcrl2::compile(&text.replace("init All", &format!("init {probe}")));
            let answer = mcrl2::solve(&compile(&subject.text).unwrap()).and_then(Result::ok);
            let outcome = compile(&after).and_then(|compiled| answer.and_then(|_| mcrl2::solve(&compiled)).transpose());
            compared += usize::from(matches!(outcome, Ok(Some(_))));
            if !matches!(outcome, Ok(new) if new.is_none() || new == answer) {
                faults.push(format!("{outcome:?}, not {answer:?}, after {changed:#?} in\n{}", subject.text));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(compared > seeds.count(), "mCRL2 solved only {compared} results");
}
