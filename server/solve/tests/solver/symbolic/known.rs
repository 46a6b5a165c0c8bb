//! Systems whose solutions are known by reasoning.

use super::{BRIEF, closed_forms, proved, z3};
use crate::{AMPLE, system, with_condition};
use fes_solve::{Budget, Control, Ending, Ground, Input, Solver, Symbolic};

/// Each line is `true`, `false` or `unknown`, a colon, and a system.
#[track_caller]
fn check(spec: &str, lines: &str) {
    let Some(z3) = z3() else { return };
    let mut wrong = Vec::new();
    for (expected, text) in lines.lines().filter_map(|line| line.trim().split_once(": ")) {
        let text = if text.contains("init") { format!("{spec} pbes {text}") } else { with_condition(spec, text) };
        let found = proved(&z3, &system(&text), if expected == "unknown" { &BRIEF } else { &AMPLE });
        if found != expected.parse().ok() {
            wrong.push(format!("{found:?} for {text}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn signs_decide_what_goes_on_for_ever() {
    check(
        "",
        "true: nu X(n: Nat) = val(n != 5) && X(n + 2); init X(0);
        false: nu X(n: Nat) = val(n != 1000000) && X(n + 2); init X(0);
        false: mu X(n: Nat) = val(n == 7) || X(n + 2); init X(0);
        true: mu X(n: Nat) = val(n == 1000000) || X(n + 2); init X(0);
        true: nu X(n: Nat) = Y(n, n); mu Y(n, k: Nat) = val(k == 0) && X(n + 1) || val(k > 0) && Y(n, Int2Nat(k - 1)); init X(0);
        false: mu Y(n, k: Nat) = val(k == 0) && X(n + 1) || val(k > 0) && Y(n, Int2Nat(k - 1)); nu X(n: Nat) = Y(n, n); init X(0);
        true: mu X(i: Int) = Y(i) || X(i + 1); nu Y(i: Int) = val(i > 50) && Y(i + 3); init X(-9);",
    );
}

#[test]
fn a_loop_ends_only_if_its_rank_falls_and_is_bounded() {
    check(
        "map stop: Int -> Bool;",
        "true: nu S = forall a, b: Nat. X(a, b); mu X(a, b: Int) = val(a <= 0 || b <= 0) || X(a, b - 1) && forall c: Int. X(a - 1, c); init S;
        false: nu S = forall a, b: Nat. X(a, b); mu X(a, b: Int) = val(a <= 0 || b <= 0) || X(a + 1, b - 1) && X(a - 1, b + 1); init S;
        false: nu S = forall i: Int. X(i); mu X(i: Int) = val(i == 0) || X(i - 1); init S;
        true: nu S = forall r: Real. X(r); mu X(r: Real) = val(r <= 0) || X(r - 1 / 8); init S;
        unknown: mu X(i: Int) = val(stop(i)) || X(i - 1); init X(0);
        false: mu X(r: Real) = val(r <= 0) || X(r / 2); init X(1);
        true: nu S = forall i, d: Int. val(d > 0) => X(i, d); mu X(i, d: Int) = val(i < 0) || X(i - d, d); init S;
        false: nu S = forall i, d: Int. val(d >= 0) => X(i, d); mu X(i, d: Int) = val(i < 0) || X(i - d, d); init S;",
    );
}

#[test]
fn invariants_that_the_text_does_not_state() {
    check(
        "",
        "true: nu X(a, b: Int) = X(a + 1, b + 3) && Y(a, b); nu Y(a, b: Int) = val(a == 0) && val(b == 0) || val(a != 0) && Y(a - 1, b - 3); init X(0, 0);
        true: nu X(a, b, c: Int) = val(a == 100 => c == 100) && X(a + 1, b + 1, c + 1) && X(a, b + 1, c); init X(0, 0, 0);",
    );
}

#[test]
fn numbers_keep_their_bounds_and_their_rounding() {
    check(
        "",
        "true: forall p: Pos. p > 0
        false: forall n: Nat. n > 0
        false: exists n: Nat. n + 1 == 0
        false: exists p: Pos. 2 * p < 2
        true: forall i: Int. i mod 3 >= 0 && 3 * (i div 3) <= i
        true: forall i: Int, p: Pos. i mod p >= 0
        true: forall i: Int. i < 0 => i div 5 < 0
        true: forall i: Int. exists j: Int. i == 2 * j || i == 2 * j + 1
        false: forall i: Int. exists j: Int. i == 2 * j
        true: forall a, b: Real. a < b => exists c: Real. a < c && c < b
        false: forall a, b: Int. a < b => exists c: Int. a < c && c < b
        true: forall r: Real. floor(r) <= r && r <= ceil(r) && round(r) <= r + 1 / 2
        true: forall i: Int. i * i >= 0
        unknown: exists r: Real. r * r == 2",
    );
}

#[test]
fn a_variable_with_many_bounds() {
    let between = "a <= y && b < y && c <= y && d <= y && e <= y && y <= p && y <= q && y <= r && y <= s";
    let (low, high) = ("max(max(a, b), max(c, max(d, e)))", "min(min(p, q), min(r, s))");
    let claim = |sort: &str, condition: &str| {
        format!("forall a, b, c, d, e, p, q, r, s: {sort}. {low} {condition} {high} => exists y: {sort}. {between}")
    };
    let lines = ["Real", "Int"].map(|sort| format!("true: {}\nfalse: {}", claim(sort, "<"), claim(sort, "<=")));
    check("", &lines.join("\n"));
}

#[test]
fn a_term_without_a_value_may_be_anything() {
    check(
        "sort D = struct a(x: Nat) | b; map f: Nat -> Nat; k: Int; none: List(Nat); eqn none = [];",
        "unknown: Int2Nat(-1) == 0
        unknown: forall i: Int. Int2Nat(i) == max(i, 0)
        unknown: forall i: Int. i < 0 => Int2Nat(i) == Int2Nat(i - 1)
        true: forall i: Int. i >= 0 => Int2Nat(i) == i
        unknown: head(none) == 0
        unknown: tail(none) == none
        unknown: forall r: Real. r / 0 == 0
        unknown: forall d: D. d == b => x(d) == 0
        unknown: exists n: Nat. f(n) == 3
        unknown: k > 0
        true: forall n, m: Nat. n == m => f(n) == f(m)
        true: nu X(i: Int) = val(i >= k) && X(i + 1); init X(k);
        unknown: nu X(i: Int) = val(i != k) && X(i + 1); init X(0);",
    );
}

#[test]
fn structs_lists_and_rules() {
    check(
        "sort P = struct p(l: Nat, r: Pos); T = struct leaf | node(left: T, v: Nat)?is_node; E; cons e1, e2: E;
        map swap: P -> P; size: T -> Nat; pos: Int -> Bool; twice: Int -> Int;
        var n: Nat; q: Pos; t: T;
        eqn swap(p(n, q)) = p(pred(q), n + 1); size(leaf) = 0; size(node(t, n)) = size(t) + 1; pos(q) = true;
            twice = lambda i: Int. 2 * i;",
        "true: forall x: P. swap(swap(x)) == x
        false: exists x: P. r(x) == 0
        true: forall t: T. is_node(t) => size(t) > 0
        true: forall t: T, n: Nat. left(node(t, n)) == t && node(t, n) != leaf
        true: nu S = forall t: T. X(t); mu X(t: T) = val(t == leaf) || X(left(t)); init S;
        false: nu S = forall t: T. X(t); mu X(t: T) = val(t == leaf) || X(node(t, 0)); init S;
        true: nu X(t: T, n: Nat) = val(size(t) == n) && X(node(t, n), n + 1); init X(leaf, 0);
        unknown: forall t: T. node(t, 0) != t
        true: forall i: Int. i > 0 => pos(i)
        unknown: forall i: Int. pos(i)
        false: exists i: Int. twice(i) == 7
        unknown: e1 == e2
        unknown: exists x, y: E. x != y
        unknown: exists a, b: List(Bool). #a == 1 && #b == 1 && a != b && head(a) == head(b)
        true: forall s: List(Nat), n: Nat. head(n |> s) == n && #(s <| n) > #s
        true: nu S = forall s: List(Nat). X(s); mu X(s: List(Nat)) = val(s == []) || X(tail(s)); init S;",
    );
}

#[test]
fn recursive_rules_are_laws_only_if_they_end() {
    check(
        "map even: Nat -> Bool; total: List(Nat) -> Nat; up, stay, a, b: Int -> Int;
        var n: Nat; i: Int; s: List(Nat);
        eqn even(n) = n == 0 || !even(Int2Nat(n - 1)); total([]) = 0; total(n |> s) = n + total(s);
            up(i) = if(i == 0, 0, up(i) + 1); stay(i) = if(i > 0, stay(i - 1), stay(i) + 1);
            a(i) = if(i > 0, a(i - 1) + b(i) + 1, 0); b(i) = if(i > 0, b(i - 1) + a(i), 0);",
        "true: nu X(n: Nat) = val(even(n)) && X(n + 2); init X(0);
        false: nu X(n: Nat) = val(even(n)) && X(n + 3); init X(0);
        true: nu X(s: List(Nat), t: Nat) = val(total(s) == t) && forall d: Nat. X(d |> s, t + d); init X([], 0);
        unknown: forall i: Int. i > 0 => up(i) == 7
        unknown: forall i: Int. i < 0 => stay(i) == 7
        unknown: forall i: Int. i == 1 => a(i) + b(i) == 7",
    );
}

#[test]
fn a_glob_is_named_if_its_value_matters() {
    let Some(z3) = z3() else { return };
    let solve = |body: &str| {
        let system = system(&format!("glob g: Nat; pbes nu X(n: Nat) = {body} && X(n + 1); init X(0);"));
        let solution = Symbolic { system: &system }.solve(&AMPLE, &Control { z3: Some(&z3), ..Control::NONE }).unwrap();
        (
            solution.value.to_string(),
            solution.globs.iter().map(|glob| format!("{} = {}", glob.name, glob.value)).collect(),
        )
    };
    assert_eq!(solve("val(n >= g)"), ("true".to_owned(), vec!["g = 0".to_owned()]));
    assert_eq!(solve("val(n != g)"), ("false".to_owned(), vec![]));
}

#[test]
fn closed_forms_are_short_terms() {
    let Some(z3) = z3() else { return };
    let spec = "sort C = struct red | green | blue; A = struct acc(paid: Nat, owed: Nat); glob g: Int;";
    for (equation, expected) in [
        ("nu X(n: Nat) = val(n >= 3) && X(n + 1)", "n >= 3"),
        ("mu X(i: Int) = val(i == 0) || X(i - 2)", "i >= 0 && i mod 2 == 0"),
        ("nu X(n, m: Nat) = val(n <= m) && X(n + 1, m + 2)", "n <= m"),
        ("nu X(c: C, n: Nat) = val(c != blue) && X(c, n + 1)", "c != blue"),
        ("mu X(r: Real) = val(2 * r < 1) || X(r + 1)", "r < 1 / 2"),
        ("nu X(a: A) = val(paid(a) < owed(a)) && X(acc(paid(a), owed(a) + 1))", "paid(a) < owed(a)"),
        ("mu X(s: List(Nat)) = val(#s == 2) || val(s != []) && X(tail(s))", "#s >= 2"),
        ("nu X(i: Int) = val(i != g) && X(i + 1)", "i > g"),
        ("nu X(b: Bool, n: Nat) = val(b) && X(b, n + 1)", "b"),
    ] {
        let found = closed_forms(&z3, &system(&format!("{spec} pbes {equation}; nu Y = true; init Y;")), &AMPLE);
        assert_eq!(found.formulas.get(&0).map(|form| form.condition.text.as_str()), Some(expected), "{equation}");
    }
}

#[test]
fn what_a_struct_implies_yields_to_rules_and_to_the_first_field() {
    let counting = |condition: &str| format!("nu X(n: Nat) = val({condition}) && X(n + 1); init X(0);");
    check("sort D = struct a?ia | b; eqn ia(b) = true;", &format!("unknown: {}", counting("ia(b) || n < 5")));
    let spec = "sort D = struct a(v: Nat) | b; var k: Nat; eqn";
    check(&format!("{spec} v(a(k)) = k + 1;"), &format!("unknown: {}", counting("v(a(n)) > n")));
    check(&format!("{spec} v(b) = 0;"), &format!("true: {}", counting("v(a(n)) == n")));
    check("sort D = struct a(v: Nat, v: Nat);", &format!("true: {}", counting("v(a(n, n + 1)) == n")));
}

#[test]
fn a_closed_form_is_given_only_if_its_names_mean_what_they_should() {
    let Some(z3) = z3() else { return };
    for text in [
        "glob g: Nat; pbes nu X(g: Nat) = Y(g); nu Y(n: Nat) = val(n != g); init X(1);",
        "sort D = struct a(v: Nat, v: Nat); pbes nu X(d: D) = val(d == a(1, 2)) && X(d); init X(a(1, 2));",
        "sort D = struct a(v: Nat)?ia | b(v: Int)?ib; pbes nu X(d: D) = val(d == a(1)) && X(d); init X(a(1));",
    ] {
        assert!(!closed_forms(&z3, &system(text), &AMPLE).formulas.contains_key(&0), "{text}");
    }
}

#[test]
fn a_closed_form_needs_no_projection_of_another_constructor() {
    let Some(z3) = z3() else { return };
    let spec = "sort D = struct a(v: Int)?ia | b; map f: D -> Int; var x: Int; eqn f(a(x)) = x; f(b) = 0;";
    let text = format!("{spec} pbes mu X(d: D, i: Int) = val(f(d) > i) || X(b, f(d)); init X(b, -1);");
    let term = closed_forms(&z3, &system(&text), &AMPLE).formulas[&0].condition.text.clone();
    for (d, i, expected) in
        [("b", -1, true), ("b", 0, false), ("a(-1)", 5, true), ("a(2)", 2, false), ("a(2)", 1, true)]
    {
        let text = format!("{spec} pbes nu X(d: D, i: Int) = val({term}); init X({d}, {i});");
        assert_eq!(crate::solve_init(&system(&text), &AMPLE), Ok(expected), "{text}");
    }
    assert!(term.split(" || d == b").all(|case| case.starts_with("ia(d) && ") || !case.contains("v(d)")), "{term}");
}

#[test]
fn an_explanation_has_the_invariant_and_the_rank() {
    let Some(z3) = z3() else { return };
    let system = system("pbes nu X(i: Int) = Y(i) && X(i + 1); mu Y(i: Int) = val(i == 0) || Y(i - 1); init X(0);");
    let found = Symbolic { system: &system }.explain(&AMPLE, &Control { z3: Some(&z3), ..Control::NONE }).unwrap();
    let Ending::Proof(facts) = found.ending else { panic!("{found:?}") };
    assert_eq!(found.path, ["X(i)", "Y(i)"]);
    assert!(
        facts.iter().all(|fact| fact.condition.as_ref().map(|own| own.text.as_str()) == Some("i >= 0")),
        "{facts:?}"
    );
    assert_eq!([&facts[0].ground, &facts[1].ground], [&Ground::Invariant, &Ground::Ranks(vec!["i".into()])]);
}

#[test]
fn both_solvers_share_the_variables_of_one_question() {
    let Some(z3) = z3() else { return };
    let text = "map k: Nat; pbes nu A = B(0); mu B(n: Nat) = val(n * n == 2 * n + 1 && n < 0) || B(n + 1); nu C = val(k == 1); mu D = D; init A;";
    let input = Input::Equations { system: system(text), lts: None };
    let answers = input
        .solver()
        .solve_all(&Budget { states: 1_000, ..AMPLE }, &Control { z3: Some(&z3), ..Control::NONE })
        .unwrap();
    let values: Vec<_> =
        answers.into_iter().map(|(_, answer)| answer.map(|solution| solution.value.to_string())).collect();
    assert!(matches!(&values[..], [Ok(a), Err(_), Ok(d)] if a == "false" && d == "false"), "{values:?}");
}

#[test]
fn instantiation_is_stopped_if_the_answer_depends_on_a_constant_without_a_rule() {
    let Some(z3) = z3() else { return };
    let text = "map k: Int; pbes nu X(i: Int) = val(i != k) && X(i + 1); init X(0);";
    let input = Input::Equations { system: system(text), lts: None };
    let answer = input.solver().solve(&AMPLE, &Control { z3: Some(&z3), ..Control::NONE });
    assert_eq!(answer, Err(fes_solve::Unknown::Undefined("k".into())));
}
