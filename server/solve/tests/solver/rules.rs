//! The user's `eqn` rules.

use crate::{all_hold, answer, symbolic, with_condition};

#[test]
fn patterns() {
    all_hold(
        "map total: List(Nat) -> Nat; same: Nat # Nat -> Bool; sign: Int -> Int; down: Nat -> Nat;
            pair: List(Nat) -> Nat; add: Nat -> Nat -> Nat; twice: (Nat -> Nat) # Nat -> Nat;
        var n, m: Nat; l: List(Nat); i: Int; p: Pos; f: Nat -> Nat;
        eqn total([]) = 0; total(n |> l) = n + total(l);
            same(n, n) = true; n != m -> same(n, m) = false;
            sign(0) = 0; sign(p) = 1; i < 0 -> sign(i) = -1;
            down(0) = 0; down(n + 1) = n;
            pair([n, m]) = n * m;
            add(n)(m) = n + m; twice(f, n) = f(f(n));",
        "total([1, 2, 3]) == 6 && pair([2, 3]) == 6
        same(1, 1) && !same(1, 2)
        sign(0) == 0 && sign(5) == 1 && sign(-5) == -1
        down(0) == 0 && down(5) == 4
        add(1)(2) == 3 && twice(add(3), 1) == 7 && twice(down, 5) == 3",
    );
}

#[test]
fn an_argument_that_is_not_needed_is_not_computed() {
    all_hold(
        "map either: Bool # Nat # Nat -> Nat; factorial: Int -> Nat;
        var b: Bool; n, m: Nat; i: Int;
        eqn either(b, n, m) = if(b, n, m);
            factorial(i) = either(i == 0, 1, Int2Nat(i * factorial(i - 1)));",
        "factorial(20) == 2432902008176640000",
    );
}

#[test]
fn overlapping_rules_are_tried_in_the_order_of_mcrl2() {
    all_hold(
        "map f, g: Nat -> Nat; var n: Nat;
        eqn f(0) = 1; f(n) = 2; n < 5 -> g(n) = 1; n < 9 -> g(n) = 2;",
        "f(0) == 2 && g(0) == 1 && g(7) == 2",
    );
}

/// `pbessolve` gives the same values.
#[test]
fn a_rule_waits_for_what_it_matches_tests_or_copies() {
    for (rules, value) in [
        ("f(x, y) = 1 + x * x; f(x, y) = 2 + x;", 2),
        ("f(x, y) = 1 + x * x; f(0, y) = 2;", 1),
        ("f(x, y) = 1 + y * y; f(0, y) = 2;", 2),
        ("f(x, 0) = 1; f(0, y) = 2; y > 5 -> f(x, y) = 3;", 1),
        ("f(x, 0) = 1; f(0, y) = 2; f(1, y) = 3; f(x, 1) = 4; f(x, 1) = 4;", 2),
        ("f(x, x) = 1; f(x, 0) = 2; f(1, y) = 3; f(x, 1) = 4;", 2),
        ("f(x, y) = if(exists x: Nat. x == 0, 1, 0); f(x, y) = 2;", 2),
        ("f(x, 0) = 1; f(0, y) = 2; f(x, 1) = z;", 2),
        ("f(x + 0, y) = 1; x == y -> f(x, y) = 2;", 2),
    ] {
        let spec = format!("map f: Nat # Nat -> Nat; var x, y, z: Nat; eqn {rules}");
        all_hold(&spec, &format!("f(0, 0) == {value}"));
        symbolic::proves(&spec, &format!("forall n: Nat. n < 1 => f(n, n) == {value}"));
    }
    all_hold(
        "map g: Nat -> Nat -> Nat; h: Nat -> Nat; var x, y: Nat;
        eqn g(7) = h; g(x)(y) = 1 + y * y; g(0)(y) = 2; g(x)(1) = 3; h = lambda k: Nat. 1; h(0) = 2;",
        "g(0)(0) == 2 && h(0) == 1",
    );
}

#[test]
fn the_base_case_comes_before_a_rule_that_copies_the_list() {
    let spec = "map put: List(Nat) # Nat # Nat -> List(Nat); var at, to: Nat; l: List(Nat);
        eqn put([], at, to) = [];
            at != to -> put(l, at, to) = head(l) |> put(tail(l), at + 1, to);
            at == to -> put(l, at, to) = 9 |> put(tail(l), at + 1, to);";
    all_hold(spec, "put([1, 2, 3], 0, 1) == [1, 9, 3] && put([1], 0, 4) == [1]");
    symbolic::proves(spec, "put([1, 2], 0, 1) == [1, 9]");
}

#[test]
fn an_argument_that_only_a_later_rule_matches_waits_for_that_rule() {
    all_hold(
        "map both: Bool # Bool -> Bool; down: Int -> Bool; var b: Bool; i: Int;
        eqn both(false, b) = false; both(true, true) = true; both(true, false) = false;
            down(i) = both(i > 0, !down(i - 1));",
        "down(5) && !down(6)",
    );
}

#[test]
fn constructor_terms_differ_only_by_rules() {
    let spec = "sort N; cons z: N; s: N -> N;";
    assert_eq!(answer(&with_condition(spec, "z == s(z)")), "no rule gives `z == s(z)` a value");
    all_hold(
        &format!(
            "{spec} var a, b: N;
            eqn z == s(a) = false; s(a) == z = false; s(a) == s(b) = a == b;
                z < s(a) = true; a < z = false; s(a) < s(b) = a < b; s(s(s(z))) = z;"
        ),
        "z != s(z) && s(s(s(z))) == z && s(s(z)) > s(z)
        s(z) in [z, s(z)] && !(s(s(z)) in {z, s(z)}) && {z, s(z)} == {s(z), z}
        exists n: N. s(n) == s(s(z))",
    );
}

#[test]
fn rules_bound_constructor_terms() {
    all_hold(
        "sort N; cons z: N; s: N -> N; map below: N # N -> Bool; var a, b: N;
        eqn below(a, z) = false; below(z, s(a)) = true; below(s(a), s(b)) = below(a, b);",
        "forall n: N. below(n, s(s(z))) => below(n, s(s(s(z))))",
    );
}

#[test]
fn rules_may_complete_a_built_in_operation() {
    all_hold(
        "sort S = struct a(p: Nat) | b; map none: List(Nat);
        var l: List(Nat); eqn none = []; l == [] -> head(l) = 7; p(b) = 9;",
        "head(none) == 7 && head(1 |> none) == 1 && p(b) == 9 && p(a(1)) == 1",
    );
}

#[test]
fn deep_recursion_that_ends_is_computed() {
    let spec = "map f: Nat -> Nat; var n: Nat; eqn f(n) = if(n == 0, 0, 1 + f(Int2Nat(n - 1)));";
    all_hold(spec, "f(50000) == 50000");
}

#[test]
fn each_conversion_has_its_own_rules() {
    let spec = "var i: Int; r: Real;
        eqn i < 0 -> Int2Pos(i) = 4; i < 0 -> Int2Nat(i) = 3; Nat2Pos(0) = 5;
            r == 1 / 2 -> Real2Int(r) = 6; r == 3 / 2 -> Real2Nat(r) = 7;";
    all_hold(
        spec,
        "Int2Nat(-1) == 3 && Int2Pos(-1) == 4 && Nat2Pos(0) == 5 && Real2Int(1 / 2) == 6 && Real2Nat(3 / 2) == 7
        Real2Nat(-1) == 3 && Real2Pos(-1) == 4 && Int2Pos(0) == 5 && Real2Pos(0) == 5",
    );
    for (spec, condition) in [
        (spec, "Real2Pos(3 / 2) == 7"),
        ("var i: Int; eqn i < 1 -> Int2Pos(i) = 1;", "Nat2Pos(0) == 1"),
        ("var r: Real; eqn r < 0 -> Real2Nat(r) = 1;", "Int2Nat(-1) == 1"),
    ] {
        assert!(answer(&with_condition(spec, condition)).starts_with("no rule gives"), "{condition}");
    }
    all_hold("var n: Nat; i: Int; eqn n / 0 = 1; i / 0 = 2;", "1 / 0 == 1 && Nat2Int(1) / 0 == 2");
}

#[test]
fn a_rule_may_use_its_own_group_on_constants() {
    all_hold(
        "sort D; cons a, b, c: D;
        eqn a == b = false; b == a = a == b; a == c = a in [b]; c == a = [a] == [b];
            a < b = true; b < a = !(a < b);",
        "b != a && a != c && c != a && !(b < a)",
    );
    all_hold("sort D = struct a | b | c; eqn a == b = true; b == c = a == b;", "b == c");
}
