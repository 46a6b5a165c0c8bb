//! Rules that contradict each other.

use crate::Subject;
use fastrand::Rng;
use fes_ide::{Code, Severity};
use fes_syntax::Dialect;

pub fn warnings(text: &str) -> Vec<String> {
    let subject = Subject::new(text, Dialect::Mcrl2);
    subject.analysis.rule_check().into_iter().for_each(|check| _ = check.run());
    assert_eq!(subject.analysis.errors(), [], "{text:.2000}");
    let found = subject.analysis.diagnostics().into_iter().filter(|problem| problem.code == Code::ContradictoryRules);
    let describe = |problem: fes_ide::Problem| {
        let quoted = problem.message.split('`').skip(1).step_by(2);
        quoted.chain((problem.severity != Severity::Warning).then_some("(no warning)")).collect::<Vec<_>>().join(" ")
    };
    found.map(describe).collect()
}

fn of_rules(rules: &str) -> Vec<String> {
    warnings(&format!(
        "sort D = struct a | b | p(Nat, Bool); E;\ncons e1, e2: E;\n\
         map c, N: Nat; f: Nat -> Nat; g: Int # D -> Bool; h: List(Nat) -> Nat; k: E -> E; q: E -> Nat; m: Nat -> Nat -> Nat; w: Real -> Nat;\n\
         var n, n2: Nat; o: Pos; i: Int; d: D; t: Bool; l: List(Nat); e: E; r: Real;\neqn N = 7; {rules}\npbes nu X = true; init X;"
    ))
}

#[test]
fn each_warning_has_a_witness() {
    for (rules, witness) in [
        ("c = 5; c = 6;", "c 6 5"),
        ("f(0) = 1; f(n) = n * 2;", "f(0) 0 1"),
        ("f(n) = n; f(o) = 1;", "f(2) 1 2"),
        ("f(N) = 1; f(7) = 2;", "f(7) 2 1"),
        ("n <= 40 -> f(n) = 0; n >= 40 -> f(n) = 1;", "f(40) 1 0"),
        ("n < N + 1 -> f(n) = 0; n >= N -> f(n) = 1;", "f(7) 1 0"),
        ("r > 0 -> w(r) = 1; r < 1 -> w(r) = 2;", "w(1/2) 2 1"),
        ("f(n + 1) = 1; f(3) = 2;", "f(3) 2 1"),
        ("g(i, p(n, true)) = true; g(-1, p(4, t)) = !t;", "g(-1, p(4, true)) false true (no warning)"),
        ("g(i, a) = true; g(0, d) = false;", "g(0, a) false true"),
        ("g(i, d) = false; g(i, b) = true;", "g(0, b) true false"),
        ("h(l) = 0; h(n |> l) = 1 + h(l);", "h([0]) 1 0"),
        ("h([3]) = 0; h(n |> l) = 1;", "h([3]) 1 0"),
        ("h(n |> l) = 1; h([n, n2]) = 2;", "h([0, 0]) 2 1"),
        ("h([4, 5, 6]) = 1; h(n |> n2 |> l) = 2;", "h([4, 5, 6]) 2 1"),
        ("h(n |> 9 |> l) = 1; h([8, n, 7]) = 2;", "h([8, 9, 7]) 2 1"),
        ("N == 1 -> c = 4; N >= 7 -> c = 5; N == 7 -> c = 6;", "c 6 5"),
        ("f(1) = head(tail([1])); f(1) = 5; f(1) = 5; f(1) = 6;", "f(1) 6 5"),
        ("f = lambda x: Nat. 1; f(0) = 2;", "f(0) 2 1"),
        ("f(90) = 2; f = lambda x: Nat. x;", "f(90) 90 2"),
        ("f = lambda x: Nat. x; f = lambda x: Nat. x * x;", "f(2) 4 2"),
        ("m(n) = lambda x: Nat. n + x; m(3)(4) = 8;", "m(3)(4) 8 7"),
        ("q(e1) = 1; q(e) = 2;", "q(e1) 2 1"),
        ("m(n)(0) = 1; m(1)(n) = 2;", "m(1)(0) 2 1"),
    ] {
        assert_eq!(of_rules(rules), [witness], "{rules}");
    }
}

#[test]
fn rules_that_agree_or_never_meet_get_none() {
    for rules in [
        "c = 5; c = 2 + 3;",
        "f(0) = 1; f(o) = 2;",
        "f(0) = 0; f(n) = n * 2;",
        "f(0) = 1; f(n + 1) = 2;",
        "n < 40 -> f(n) = 0; n >= 40 -> f(n) = 1;",
        "g(i, a) = true; g(i, b) = false; g(i, p(n, t)) = t;",
        "h([]) = 0; h(n |> l) = 1 + h(l);",
        "h([n]) = 0; h(n |> n2 |> l) = 1;",
        "N == 1 -> c = 4; N == 7 -> c = 5; N == 8 -> c = 6;",
        "f = lambda x: Nat. x + 2; f(0) = 2;",
        "q(e1) = 1; q(e2) = 2;",
        "k(e) = e1; k(e1) = e2;",
        "c = 5; c = head(tail([1]));",
        "f(n) = f(n + 1); f(0) = 1;",
    ] {
        assert_eq!(of_rules(rules), [""; 0], "{rules}");
    }
}

#[test]
fn a_large_section_is_compared_in_the_background() {
    let table: String = (0..4_000).map(|key| format!("f({key}) = {};\n", key % 9)).collect();
    assert_eq!(of_rules(&format!("{table} f(3210) = 0;")), ["f(3210) 0 6"]);
}

/// Tables over two Booleans, in which a rule may leave an argument open.
#[test]
fn a_warning_comes_just_if_two_rules_disagree_somewhere() {
    let mut contradictory = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let rules: Vec<[usize; 3]> =
            (0..3).map(|_| [random.usize(..3), random.usize(..3), random.usize(..2)]).collect();
        let meet = |a: &[usize; 3], b: &[usize; 3]| (0..2).all(|at| a[at] == b[at] || a[at].max(b[at]) == 2);
        let expected = (0..3)
            .filter(|&at| rules[..at].iter().any(|earlier| meet(earlier, &rules[at]) && earlier[2] != rules[at][2]));
        let written: String = rules
            .iter()
            .map(|&[a, b, result]| {
                format!("f({}, {}) = {result}; ", ["false", "true", "x"][a], ["false", "true", "y"][b])
            })
            .collect();
        let found =
            warnings(&format!("map f: Bool # Bool -> Nat; var x, y: Bool; eqn {written} pbes nu X = true; init X;"));
        assert_eq!(found.len(), expected.count(), "{written}");
        contradictory += usize::from(!found.is_empty());
    }
    assert!((50..250).contains(&contradictory));
}
