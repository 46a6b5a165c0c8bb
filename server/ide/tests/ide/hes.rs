//! Random `.hes` files against their literal semantics, and against the same systems in mCRL2's text.

use crate::{Subject, mcrl2};
use fastrand::Rng;
use fes_ide::{ActionKind, Budget, Control, Format};
use std::collections::{BTreeMap, BTreeSet};

/// Among them a predicate's name, words of mCRL2, and a name that makes a sign with `=`.
const NAMES: [&str; 6] = ["n", "k", "X1", "tau", "max#", "mu1"];
/// An argument is a remainder by 2, or a variable.
const DOMAIN: [i64; 3] = [-1, 0, 1];

type Scope = Vec<(&'static str, i64)>;
type Solution = BTreeMap<(usize, Vec<i64>), bool>;
type Meaning<T> = dyn Fn(&Scope, &Solution) -> T;
type Operation = fn(i64, i64) -> i64;
type Relation = fn(&i64, &i64) -> bool;

/// A text with its meaning.
struct Meant<T>(String, Box<Meaning<T>>);

struct Generator {
    random: Rng,
    /// Few, so that they often capture each other.
    names: Vec<&'static str>,
    arities: Vec<usize>,
    /// The predicates that the present equation names.
    named: BTreeSet<usize>,
}

impl Generator {
    fn variable(&mut self, scope: &[&'static str]) -> Meant<i64> {
        match self.random.choice(scope) {
            Some(&name) => {
                Meant(name.into(), Box::new(move |scope, _| scope.iter().rfind(|own| own.0 == name).unwrap().1))
            }
            None => Meant("1".into(), Box::new(|_, _| 1)),
        }
    }

    fn term(&mut self, scope: &[&'static str], depth: usize) -> Meant<i64> {
        let number = self.random.i64(0..8);
        match self.random.u8(..if depth == 0 { 3 } else { 8 }) {
            0 => Meant(number.to_string(), Box::new(move |_, _| number)),
            1 | 2 => self.variable(scope),
            3..6 => {
                let (Meant(left, a), Meant(right, b)) = (self.term(scope, depth - 1), self.term(scope, depth - 1));
                let operators: [(_, Operation); 3] = [("+", |a, b| a + b), ("-", |a, b| a - b), ("*", |a, b| a * b)];
                let (symbol, apply) = self.random.choice(operators).unwrap();
                Meant(format!("({left} {symbol} {right})"), Box::new(move |s, v| apply(a(s, v), b(s, v))))
            }
            kind => {
                // The divisor is odd, and so never zero.
                let (Meant(left, a), Meant(right, b)) = (self.term(scope, depth - 1), self.term(scope, depth - 1));
                let operators: [(_, Operation); 2] = match kind {
                    6 => [("/", i64::div_euclid), ("mod", i64::rem_euclid)],
                    _ => [("tdiv", |a, b| a / b), ("rem", |a, b| a % b)],
                };
                let (symbol, apply) = self.random.choice(operators).unwrap();
                let value = move |s: &Scope, v: &Solution| apply(a(s, v) - number, 2 * b(s, v) - 3);
                Meant(format!("(({left} - {number}) {symbol} (2 * {right} - 3))"), Box::new(value))
            }
        }
    }

    fn instance(&mut self, scope: &[&'static str], predicate: usize) -> Meant<bool> {
        self.named.insert(predicate);
        let arity = self.arities[predicate];
        let argument = |_| match (self.random.bool(), self.term(scope, 1)) {
            (true, Meant(text, value)) => Meant(format!("({text} rem 2)"), Box::new(move |s, v| value(s, v) % 2)),
            _ => self.variable(scope),
        };
        let arguments: Vec<Meant<i64>> = (0..arity).map(argument).collect();
        let text = arguments.iter().fold(format!("X{predicate}"), |text, argument| format!("{text} {}", argument.0));
        Meant(text, Box::new(move |s, v| v[&(predicate, arguments.iter().map(|argument| argument.1(s, v)).collect())]))
    }

    fn comparison(&mut self, scope: &[&'static str]) -> Meant<bool> {
        let left = if self.random.u8(..3) == 0 { self.term(scope, 2) } else { self.variable(scope) };
        let (Meant(left, a), Meant(right, b)) = (left, self.variable(scope));
        let operators: [(_, Relation); 4] = [("= ", i64::eq), ("!=", i64::ne), ("<", i64::lt), (">=", i64::ge)];
        let (symbol, apply) = self.random.choice(operators).unwrap();
        Meant(format!("{left} {symbol}{right}"), Box::new(move |s, v| apply(&a(s, v), &b(s, v))))
    }

    fn formula(&mut self, scope: &[&'static str], depth: usize) -> Meant<bool> {
        let predicate = self.random.usize(..self.arities.len());
        match self.random.u8(..if depth == 0 { 3 } else { 12 }) {
            1 | 2 if self.arities[predicate] > 0 || !scope.contains(&&*format!("X{predicate}")) => {
                self.instance(scope, predicate)
            }
            0..3 => self.comparison(scope),
            3 => {
                let (Meant(left, a), Meant(right, b)) = (self.comparison(scope), self.formula(scope, depth - 1));
                Meant(format!("({left} => /* c */ {right})"), Box::new(move |s, v| !a(s, v) || b(s, v)))
            }
            4..8 => {
                let (name, is_all) = (self.random.choice(self.names.clone()).unwrap(), self.random.bool());
                let Meant(body, holds) = self.formula(&[scope, &[name]].concat(), depth - 1);
                let (keyword, guard) = if is_all { ("forall", "=>") } else { ("exists", "/\\") };
                let value = move |s: &Scope, v: &Solution| {
                    is_all != DOMAIN.iter().any(|&value| holds(&[s, &[(name, value)][..]].concat(), v) != is_all)
                };
                Meant(
                    format!("({keyword} ({name}: int). {name} >= -1 /\\ {name} <= 1 {guard} {body})"),
                    Box::new(value),
                )
            }
            kind => {
                let (Meant(left, a), Meant(right, b)) =
                    (self.formula(scope, depth - 1), self.formula(scope, depth - 1));
                match kind % 2 {
                    0 => Meant(format!("{left} /\\ {right}"), Box::new(move |s, v| a(s, v) && b(s, v))),
                    _ => Meant(format!("({left} or {right})"), Box::new(move |s, v| a(s, v) || b(s, v))),
                }
            }
        }
    }
}

struct Equation {
    is_nu: bool,
    parameters: Vec<&'static str>,
    body: Meant<bool>,
    named: BTreeSet<usize>,
}

fn tuples(arity: usize) -> Vec<Vec<i64>> {
    (0..arity).fold(vec![Vec::new()], |all, _| {
        all.iter().flat_map(|tuple| DOMAIN.map(|value| [tuple, &[value][..]].concat())).collect()
    })
}

/// By nested iteration, given the values of the earlier equations.
fn solve(equations: &[Equation], position: usize, values: &mut Solution) {
    let Some(equation) = equations.get(position) else { return };
    let instances = tuples(equation.parameters.len());
    let mut guess = vec![equation.is_nu; instances.len()];
    loop {
        values.extend(instances.iter().map(|tuple| (position, tuple.clone())).zip(guess.clone()));
        solve(equations, position + 1, values);
        let scope = |tuple: &Vec<i64>| equation.parameters.iter().copied().zip(tuple.clone()).collect();
        let next: Vec<bool> = instances.iter().map(|tuple| equation.body.1(&scope(tuple), values)).collect();
        if std::mem::replace(&mut guess, next) == guess {
            return;
        }
    }
}

/// Its query states the whole solution.
fn random_system(seed: u64) -> (String, Vec<Equation>) {
    let mut random = Rng::with_seed(seed);
    let arities: Vec<usize> = (0..random.usize(2..5)).map(|_| random.usize(..4).min(2)).collect();
    let mut generator = Generator {
        names: random.choose_multiple(NAMES, 2),
        random: random.fork(),
        arities: arities.clone(),
        named: BTreeSet::new(),
    };
    let (mut text, mut equations) = (String::new(), Vec::new());
    for (position, &arity) in arities.iter().enumerate() {
        let (parameters, is_nu) = (generator.names[..arity].to_vec(), random.bool());
        let body = generator.formula(&parameters, 2);
        let bindings: String = parameters.iter().map(|name| format!(" ({name}: int)")).collect();
        let gap = random.choice([" ", "\n", "\r\n", " // after\n", "\n// above\n", "\n/* before */ "]).unwrap();
        text += &format!("{gap}X{position}{bindings}: bool ={} {};", if is_nu { "nu" } else { "mu" }, body.0);
        equations.push(Equation { is_nu, parameters, body, named: std::mem::take(&mut generator.named) });
    }
    let mut values = Solution::new();
    solve(&equations, 0, &mut values);
    let claims = values.iter().map(|((position, tuple), &holds)| {
        let arguments: String = tuple.iter().map(|value| format!(" ({value})")).collect();
        format!("{}(X{position}{arguments})", if holds { "" } else { "not " })
    });
    (format!("{} s.t.{text}", claims.collect::<Vec<_>>().join(" /\\ ")), equations)
}

pub fn answer(text: &str, format: Format) -> bool {
    let solver =
        Subject::unsolved(text, format).analysis.solver(None).unwrap_or_else(|refusal| panic!("{text}\n{refusal:?}"));
    solver.solve(&Budget::UNLIMITED, &Control::NONE).expect(text).result.as_bool().unwrap()
}

pub fn converted(text: &str, from: Format, to: Format) -> String {
    Subject::unsolved(text, from).analysis.convert(to, None, &Budget::UNLIMITED, &Control::NONE).expect(text).result
}

#[test]
fn what_is_offered_keeps_the_solution_and_what_is_lawful_is_offered() {
    let mut kinds = BTreeSet::new();
    for seed in 0..300 {
        let (text, equations) = random_system(seed);
        assert!(answer(&text, Format::Hes) && !answer(&format!("not {text}"), Format::Hes), "{text}");
        let reaches = |first: usize, from: usize, to: usize| {
            let step = |seen: BTreeSet<usize>, _| {
                let next = seen.iter().chain([&from]).flat_map(|&at| equations[at].named.range(first..));
                next.copied().collect()
            };
            (0..equations.len()).fold(BTreeSet::new(), step).contains(&to)
        };
        let leads = |x: usize, y: usize| reaches(x, x, y) && reaches(x, y, x);
        let subject = Subject::new(&text, Format::Hes);
        for (x, equation) in equations.iter().enumerate() {
            let actions = subject.actions(x);
            for action in actions.iter().filter(|action| action.kind != ActionKind::Approximate) {
                let after = subject.after(action);
                assert!(answer(&after, Format::Hes), "{}\n{text}\n{after}", action.title);
                let comments = |text: &str| {
                    ["// after", "// above", "/* before */", "/* c */"].map(|comment| text.matches(comment).count())
                };
                assert!(comments(&text).iter().zip(comments(&after)).all(|(&old, new)| old <= new), "{text}\n{after}");
                kinds.insert(action.kind.name());
            }
            let offers = |words: String| actions.iter().any(|action| action.title.starts_with(&words));
            assert!(leads(x, x) || offers(format!("Flip the sign of X{x}")), "{text}");
            if equations.get(x + 1).is_some_and(|next| next.is_nu == equation.is_nu || !leads(x, x + 1)) {
                assert!(
                    actions
                        .iter()
                        .any(|action| action.kind == ActionKind::Swap && action.title.contains(&format!("X{}", x + 1))),
                    "{text}"
                );
            }
            for &y in equation.named.iter().filter(|&&y| x <= y || !leads(y, x)) {
                assert!(offers(format!("Unfold X{y} ")), "{text}");
            }
        }
    }
    assert!(kinds.len() >= 8, "{kinds:?}");
}

/// A formula over some variables `X0`, `X1`, …, in mCRL2's text.
pub fn boolean_formula(random: &mut Rng, size: usize, depth: usize) -> String {
    match random.u8(..if depth == 0 { 8 } else { 20 }) {
        0 => random.bool().to_string(),
        1..8 => format!("X{}", random.usize(..size)),
        kind => {
            let (left, right) = (boolean_formula(random, size, depth - 1), boolean_formula(random, size, depth - 1));
            format!("({left} {} {right})", if kind % 2 == 0 { "&&" } else { "||" })
        }
    }
}

pub fn boolean_system(seed: u64) -> (String, usize) {
    let mut random = Rng::with_seed(seed);
    let size = random.usize(2..7);
    let equation = |at| {
        format!("{} X{at} = {};\n", if random.bool() { "mu" } else { "nu" }, boolean_formula(&mut random, size, 2))
    };
    (format!("pbes {}init X0;", (0..size).map(equation).collect::<String>()), size)
}

/// mCRL2's text is held against the theorems themselves, so this shows that nothing more is offered either.
#[test]
fn offers_exactly_what_mcrl2_text_gets() {
    let shared = [
        ActionKind::Unfold,
        ActionKind::FlipSign,
        ActionKind::Swap,
        ActionKind::Migrate,
        ActionKind::Split,
        ActionKind::Minimise,
    ];
    for (text, size) in (0..300).map(boolean_system) {
        let subjects = [
            Subject::unsolved(&text, Format::Mcrl2),
            Subject::unsolved(&converted(&text, Format::Mcrl2, Format::Hes), Format::Hes),
        ];
        for position in 0..size {
            let [theirs, ours] = subjects.each_ref().map(|subject| {
                let actions = subject.actions(position).into_iter().filter(|action| shared.contains(&action.kind));
                actions.map(|action| action.title).collect::<BTreeSet<_>>()
            });
            assert_eq!(ours, theirs, "{}", subjects[1].text);
        }
    }
}

#[test]
fn conversion_to_mcrl2_keeps_the_answer() {
    let has_judge = mcrl2::is_installed();
    for seed in 0..100 {
        let text = converted(&random_system(seed).0, Format::Hes, Format::Mcrl2);
        assert!(answer(&text, Format::Mcrl2), "{text}");
        if has_judge && seed < 25 {
            mcrl2::compile(&text).expect(&text);
        }
    }
}

/// A term of sort Int over `n: Nat`, `p: Pos`, `i: Int`, `b: Bool` and `c: Colour`.
fn mcrl2_term(random: &mut Rng, depth: usize) -> String {
    const LEAVES: [&str; 6] = ["n", "p", "i", "2", "-3", "N"];
    const FORMS: [&str; 15] = [
        "($ + $)",
        "($ - $)",
        "($ * $)",
        "($ div 3)",
        "($ mod p)",
        "($ div p)",
        "min($, $)",
        "max($, $)",
        "abs($)",
        "pred($)",
        "twice($)",
        "if(b != (c == red), $, $)",
        "if(n > 0 && is_blue(c), Int2Nat(n - 1) div 2, $)",
        "if(i < 0, $, (i - 1) mod 3 + i div 2)",
        "(x * x whr x = $ end)",
    ];
    let form = if depth == 0 { random.choice(LEAVES) } else { random.choice(FORMS) }.unwrap();
    form.split('$').map(str::to_owned).reduce(|text, rest| text + &mcrl2_term(random, depth - 1) + &rest).unwrap()
}

#[test]
fn conversion_from_mcrl2_keeps_the_answer() {
    let mut answers = BTreeSet::new();
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let [sign, first, second] =
            [["mu", "nu"], ["forall", "exists"], ["&&", "||"]].map(|pair| random.choice(pair).unwrap());
        let (guard, n, p, i) =
            (if first == "forall" { "=>" } else { "&&" }, random.u8(0..3), random.u8(1..4), random.i8(-3..3));
        let [left, right, next] = [2, 1, 1].map(|depth| mcrl2_term(&mut random, depth));
        let text = format!(
            "sort Colour = struct red | green | blue?is_blue;
             map N: Pos; twice: Int -> Int; var x: Int; eqn N = 5; twice(x) = x + x;
             pbes nu X(p: Pos, i: Int) = {first} n: Nat, b: Bool, c: Colour. val(n <= {n}) {guard} (val({left} < {right} || {right} mod 2 == 0 && b) {second} Y(({next}) mod 2, !b));
                  {sign} Y(n: Nat, b: Bool) = val(b == (n == 1)) || val(n == 0) && Y(n, b);
             init X({p}, {i});"
        );
        let (expected, hes) = (answer(&text, Format::Mcrl2), converted(&text, Format::Mcrl2, Format::Hes));
        assert_eq!(answer(&hes, Format::Hes), expected, "{text}\n{hes}");
        answers.insert(expected);
    }
    assert_eq!(answers.len(), 2);
}

#[test]
fn the_corpus_is_read_and_mcrl2_reads_its_conversion() {
    let Some(folder) = fes_testing::corpus("hes") else { return };
    let has_judge = std::env::var_os("FES_TEST_MCRL2").is_some() && mcrl2::is_installed();
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "hes")).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let text = converted(&std::fs::read_to_string(&path).unwrap(), Format::Hes, Format::Mcrl2);
        assert_eq!(Subject::unsolved(&converted(&text, Format::Mcrl2, Format::Hes), Format::Hes).errors(), [""; 0]);
        if has_judge {
            mcrl2::compile(&text).unwrap_or_else(|complaint| panic!("{path:?}: {complaint}"));
        }
    }
}

/// Each layer negates only the layers below it, so those can be solved first and put in as constants.
#[test]
fn a_negation_off_a_loop_means_the_opposite_of_the_solution() {
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let (mut lower, mut equations): (Vec<(String, bool)>, Vec<Vec<String>>) = Default::default();
        for layer in ["A", "B", "C"] {
            let (mut named, mut solved) = (Vec::new(), String::new());
            for own in 0..3 {
                let head = format!("{layer}{own}: bool ={}", random.choice(["mu", "nu"]).unwrap());
                let body =
                    boolean_formula(&mut random, 3, 1).replace('X', layer).replace("&&", "/\\").replace("||", "\\/");
                let (name, value) = random.choice(&lower).cloned().unwrap_or(("true".to_owned(), true));
                let form = random.choice(["not ($) /\\", "$ =>", "not ($ => false) /\\", "($ <=> false) \\/"]).unwrap();
                named.push(format!("{head} {} {body};", form.replace('$', &name)));
                solved += &format!("{head} {} {body};", form.replace('$', &value.to_string()));
            }
            let names = (0..3).map(|own| format!("{layer}{own}"));
            lower.extend(names.map(|name| (name.clone(), answer(&format!("{name} s.t. {solved}"), Format::Hes))));
            equations.push(named);
        }
        let mut text = String::new();
        while let Some(layer) = random.choice((0..3).filter(|&layer| !equations[layer].is_empty()).collect::<Vec<_>>())
        {
            text += &equations[layer].remove(0);
        }
        for (name, value) in lower {
            assert_eq!(answer(&format!("{name} s.t. {text}"), Format::Hes), value, "{name} s.t. {text}");
        }
    }
}

#[test]
fn the_editors_grammar_takes_what_the_server_reads() {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_fes::HES_LANGUAGE.into()).unwrap();
    for (text, _) in (0..100).map(random_system) {
        assert!(!parser.parse(&text, None).unwrap().root_node().has_error(), "{text}");
    }
}

#[test]
fn damaged_files_break_nothing() {
    let pieces = [
        "(",
        ")",
        ";",
        " s.t. ",
        "=mu",
        ": bool =nu",
        "(n: int)",
        "forall ",
        " int ",
        " or ",
        ".",
        "not ",
        "/*",
        "//",
        "\n",
        "\r",
        "X0",
        "n",
        "-",
        "=>",
        "1.",
        "é",
        "!",
        " rem ",
        "()",
        "+.",
        "real(1/2)",
        "abs.",
        "|",
        " nil ",
        " is_cons ",
        "(l: L)",
    ];
    let mut random = Rng::with_seed(1);
    for seed in 0..600 {
        let text = random_system(seed % 50).0;
        let equations = text.split_once("s.t.").unwrap().1;
        let query = match seed % 3 {
            0 => "(declare-datatypes ((L 0)) ((nil (cons (hd Int) ; c\n (|tl| L))))) is_nil l \\/ hd (tl l) = 1",
            _ => "true",
        };
        let text = crate::damage::damaged(&mut random, &format!("{query} s.t.{equations}"), &pieces);
        crate::damage::exercise(&text, Format::Hes);
    }
}
