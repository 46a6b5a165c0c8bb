//! Every action on random PBESs with clashing names, shadowing, overloads and mixed number sorts.

use crate::{Subject, mcrl2_objection, say_skipped};
use fastrand::Rng;
use fes_ide::{ActionKind, Format};

const DATA: &str = "sort One = struct one;
map f: Pos -> Bool; f: Nat -> Bool; f: Int -> Bool; h: List(Pos) -> Bool; h: List(Nat) -> Bool;
var p: Pos; n: Nat; i: Int; lp: List(Pos); ln: List(Nat);
eqn f(p) = true; f(n) = n == 1; f(i) = i < 1; h(lp) = true; h(ln) = false;
glob g: One;
pbes
";
const SORTS: [&str; 7] = ["Pos", "Nat", "Int", "Bool", "List(Nat)", "Set(Nat)", "Nat -> Nat"];
/// `g` hides the global variable, and `u1` is the first fresh name for `u`.
const NAMES: [&str; 5] = ["u", "v", "u1", "g", "x1"];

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
            "Nat" => (&["0", "1", "2"], &["$I mod 3", "($F)($N)", "#$L", "$N whr $n end", "if($B, 1, 0)"]),
            "Int" => (&["0", "1", "-1"], &["1 - $N", "$N", "-$P"]),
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
                ],
            ),
            "List(Nat)" => (&["[]", "[1]", "[0, 1]"], &["[$N]", "$N |> []"]),
            "Set(Nat)" => (&["{}", "{1}"], &["{$N}", "$S + {0}"]),
            _ => (&["lambda y: Nat. 1", "lambda y: Nat. y"], &["lambda y: Nat. 0"]),
        };
        if sort == "Bool" && scope.contains(&("g", "One")) && self.random.u8(..8) == 0 {
            return "g == one".to_owned();
        }
        let templates = if depth == 0 || self.random.u8(..4) == 0 { constants } else { compounds };
        let template = *self.random.choice(templates).unwrap();
        self.fill(template, scope, depth.saturating_sub(1))
    }

    fn fill(&mut self, template: &str, outer: &Scope, depth: usize) -> String {
        if template.contains("whr") {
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
            text += &match "PNIBLSF".find(&piece[..1]) {
                Some(index) => Some(self.data(SORTS[index], &scope, depth))
                    .map(|data| if data.contains(' ') { format!("({data})") } else { data })
                    .unwrap(),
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
            2 => format!("val({})", self.fill("f($I) != h($L)", scope, 0)),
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

/// Variables without parameters stand first and sample the others.
fn system(seed: u64) -> (String, usize, usize) {
    let mut random = Rng::with_seed(seed);
    let parameters = |random: &mut Rng| {
        let mut names = NAMES;
        let shuffled = random.usize(2..=NAMES.len());
        random.shuffle(&mut names[..shuffled]);
        names
            .into_iter()
            .take(random.usize(..4))
            .map(|name| (name, SORTS[random.usize(..SORTS.len() + 4) % SORTS.len()]))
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
    (text + "init P0;\n", 3 * count, 4 * count)
}

/// Each system that has no error, with the results of all its actions.
fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Subject, Vec<(ActionKind, String)>)> {
    seeds
        .map(system)
        .map(|(text, first, end)| (Subject::new(&text, Format::Mcrl2), first..end))
        .filter(|(subject, _)| subject.errors().is_empty())
        .map(|(subject, own)| {
            let actions = [0].into_iter().chain(own).flat_map(|position| subject.actions(position));
            let exact = actions.filter(|action| action.kind != ActionKind::Approximate);
            let results = exact.map(|action| (action.kind, subject.after(&action))).collect();
            (subject, results)
        })
}

#[test]
fn every_action_keeps_the_solution() {
    let (mut systems, mut conversions, mut renamings) = (0, 0, 0);
    for (subject, results) in cases(0..500) {
        let solution = subject.solution();
        systems += 1;
        for (kind, after) in results {
            let result = Subject::unsolved(&after, Format::Mcrl2);
            assert_eq!(result.errors(), [""; 0], "{kind:?} in\n{}\ngives\n{after}", subject.text);
            assert_eq!(result.solution(), solution, "{kind:?} in\n{}\ngives\n{after}", subject.text);
            conversions +=
                usize::from(["Pos2", "Nat2", "(lambda x"].iter().any(|conversion| after.contains(conversion)));
            renamings += usize::from(after.contains("u2") || after.contains("g1"));
        }
    }
    assert!(systems > 400 && conversions > 10 && renamings > 10, "{systems} {conversions} {renamings}");
}

#[test]
fn every_forward_unfolding_is_offered() {
    for (subject, _) in cases(0..300) {
        assert!(subject.actions(0).iter().any(|action| action.kind == ActionKind::Unfold), "{}", subject.text);
    }
}

#[test]
fn mcrl2_accepts_what_the_actions_write() {
    let seeds = std::env::var("FES_TEST_SEEDS").map_or(100, |count| count.parse().unwrap());
    for (subject, results) in cases(0..seeds) {
        let Some(verdict) = mcrl2_objection(&subject.text) else { return say_skipped("txt2pbes is not on the PATH") };
        for (kind, after) in results
            .into_iter()
            .filter(|(kind, _)| verdict.is_ok() && matches!(kind, ActionKind::Unfold | ActionKind::Simplify))
        {
            assert_eq!(mcrl2_objection(&after), Some(Ok(())), "{kind:?} in\n{}\ngives\n{after}", subject.text);
        }
    }
}
