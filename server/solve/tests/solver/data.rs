//! The built-in sorts and operations.

use crate::{all_hold, answer, with_condition};

#[test]
fn numbers() {
    all_hold(
        "",
        "-7 div 2 == -4 && -7 mod 2 == 1 && 7 div 2 == 3
        1073741823 + 1 - 1 == 1073741823 && -1073741824 - 1 < -1073741824
        exp(2, 70) div exp(2, 68) == 4 && exp(2, 70) mod 3 == 1 && -exp(2, 70) mod 3 == 2
        exp(0, 0) == 1 && exp(-1, exp(10, 30) + 1) == -1 && exp(1, exp(10, 30)) == 1
        exp(2 / 3, -2) == 9 / 4 && 1 / 3 + 1 / 6 == 1 / 2 && 4 / 2 == 2
        floor(-1 / 2) == -1 && ceil(-1 / 2) == 0 && round(-1 / 2) == 0 && round(5 / 2) == 3
        sqrt(15) == 3 && sqrt(16) == 4 && sqrt(exp(10, 40)) == exp(10, 20)
        abs(-3) == 3 && abs(-1 / 2) == 1 / 2 && pred(0) == -1 && succ(-1) == 0
        min(1 / 2, 1) == 1 / 2 && max(-1, 0) == 0 && 1 / 3 < 1 / 2 && !(exp(2, 64) <= 5)
        Int2Nat(3 - 1) == 2 && Real2Int(6 / 3) == 2 && Nat2Pos(1) == 1 && Pos2Real(2) == 2
        false < true && true <= true && !(true <= false)",
    );
}

#[test]
fn lists() {
    all_hold(
        "",
        "[1, 2] ++ [3] == 1 |> [2] <| 3
        #[4, 5, 6] == 3 && [4, 5, 6] . 2 == 6 && 5 in [4, 5] && !(0 in [4, 5])
        head([1, 2]) == 1 && tail([1, 2]) == [2] && rhead([1, 2]) == 2 && rtail([1, 2]) == [1]
        [1] < [1, 0] && [1, 9] < [2] && [1] <= [1] && !([2] <= [1, 9])",
    );
}

#[test]
fn sets_and_bags() {
    all_hold(
        "sort D = struct a | b | c; map all: Set(D); eqn all = !{};",
        "{1, 2} + {2, 3} == {3, 2, 1} && {1, 2} * {2, 3} == {2} && {1, 2} - {2} == {1}
        {1} < {1, 2} && {1} <= {1} && !({1} <= {2}) && !({2} <= {1})
        #{1, 1, 2} == 2 && pick({3, 2}) == 2 && pick({c, b}) == b
        all == {a, b, c} && all - {a} == !{a} && !{a} == {b, c}
        5 in !{1} && !(1 in !{1}) && !{1} != {2} && {2} <= !{1} && !{1, 2} < !{1}
        { n: Nat | n < 3 } == {0, 1, 2} && { n: Pos | n * n < 10 } == {1, 2, 3}
        { n: Nat | n > 1 } == !{0, 1}
        4 in { n: Nat | n mod 2 == 0 } - {2} && !(2 in { n: Nat | n mod 2 == 0 } - {2})
        { n: Nat | n mod 2 == 0 } * {1, 2} == {2}
        { n: Nat | n mod 2 == 0 } != { n: Nat | n mod 3 == 0 }
        {a: 1, a: 2, b: 0} == {a: 3} && count(a, {a: 2} + {a: 1}) == 3 && #{a: 2, b: 3} == 5
        {a: 2, b: 1} - {a: 1, b: 5} == {a: 1} && {a: 2, b: 1} * {a: 1} == {a: 1}
        {a: 1} < {a: 2} && a in {a: 1} && !(b in {a: 1})
        Bag2Set({a: 2}) == {a} && Set2Bag({a, b}) == {a: 1, b: 1}
        count(7, { n: Nat | n + 1 }) == 8 && { n: Nat | if(n < 2, 3, 0) } == {0: 3, 1: 3}
        {{1}, {1} + {}} == {{1}} && {2} in {{1}, {2}}",
    );
}

#[test]
fn structs_are_ordered_by_constructor_and_then_by_argument() {
    all_hold(
        "sort T = struct leaf?is_leaf | node(left: T, key: Nat)?is_node | other(key: Nat);",
        "leaf < node(leaf, 0) && node(leaf, 9) < other(0) && node(leaf, 1) < node(leaf, 2)
        node(leaf, 9) < node(other(0), 0) && leaf <= leaf && other(2) > other(1)
        key(other(3)) == 3 && key(node(leaf, 4)) == 4 && is_node(node(leaf, 0)) && !is_leaf(other(1))",
    );
}

#[test]
fn functions() {
    all_hold(
        "map f: Nat -> Nat; zero: Nat -> Nat; var n: Nat; eqn f(n) = n + 1; zero = lambda m: Nat. 0;",
        "f[1 -> 7](1) == 7 && f[1 -> 7](2) == 3 && f[1 -> 7][1 -> 8](1) == 8
        f[1 -> 7][2 -> 8] == f[2 -> 8][1 -> 7] && f[1 -> 2] == f && f[1 -> 7] != f
        f != zero && zero == (lambda k: Nat. k * 0)
        (lambda x: Nat. lambda y: Nat. x - y)(5)(2) == 3
        (lambda b: Bool. !!b) == (lambda b: Bool. b)
        x + y == 3 whr x = 1, y = 2 end
        (x == 2 whr x = x + 1 end) whr x = 1 end",
    );
}

#[test]
fn an_undefined_term_is_named() {
    let spec = "sort S = struct a(p: Nat) | b; map f: Nat -> Nat; l: List(Nat); eqn f(0) = 1; l = [];";
    for (condition, term) in [
        ("head(l) + 1 == 1", "head([])"),
        ("f(3) == 0 || f(0) == 0", "f(3)"),
        ("p(b) == 0", "p(b)"),
        ("[1] . 1 == 0", "[1] . 1"),
        ("Int2Nat(-1) == 0", "Int2Nat(-1)"),
        ("1 / 0 == 0", "1 / 0"),
        ("exists n: Nat. n < 2 && f(n) == 0", "f(1)"),
    ] {
        assert_eq!(answer(&with_condition(spec, condition)), format!("no rule gives `{term}` a value"));
    }
}

#[test]
fn an_undefined_term_that_does_not_matter_does_no_harm() {
    let spec = "map f: Nat -> Nat;";
    all_hold(
        spec,
        "!(f(1) == 1 && false) && (f(1) == 1 || true)
        f(1) >= 0 && (exists n: Nat. n == f(1))
        f(1) == f(1) && if(f(1) == 0, 2, 2) == 2 && #[f(1)] == 1 && [f(1), 1] != [f(2), 2]",
    );
    let unused = "pbes nu X(n: Nat, b: Bool) = X(f(0), !b) && Y; nu Y = val(f(0) == 0) || Y;";
    assert_eq!(answer(&format!("{spec} {unused} init X(f(1), true);")), "true");
}

#[test]
fn equal_functions_on_a_small_sort_are_one_state() {
    let text = "pbes nu X(f: Bool -> Bool) = X(lambda b: Bool. !f(b)); init X(lambda b: Bool. b);";
    assert_eq!(answer(text), "true");
}

#[test]
fn an_array_that_is_written_as_a_lambda_has_finitely_many_states() {
    let system = |condition: &str| {
        let update = "forall i, v: Nat. val(i < 3 && v < 2) => X(lambda j: Nat. if(j == i, v, f(j)))";
        crate::system(&format!("pbes nu X(f: Nat -> Nat) = val({condition}) && ({update}); init X(lambda j: Nat. 0);"))
    };
    let all = system("f(0) + f(1) + f(2) + f(3) < 4");
    let budget = fes_solve::Budget { states: 100, ..crate::AMPLE };
    let decided = crate::solver(&all).decide(all.init.as_slice(), &budget, &fes_solve::Control::NONE);
    assert_eq!(decided.states, 8);
    assert_eq!(crate::truths(decided), [Ok(true)]);
    for bits in 0..8 {
        let one = system(&format!("f(0) + 2 * f(1) + 4 * f(2) != {bits}"));
        assert_eq!(crate::solve_init(&one, &budget), Ok(false), "{bits}");
    }
}

#[test]
fn a_constructor_is_compared_with_a_constant_by_its_fields() {
    all_hold(
        "sort S = struct a(Nat, Bool) | b(S) | c; R = struct r(Nat); E = struct e(Nat);
        var n, m: Nat; eqn n > 5 -> r(n) = r(5); e(n) == e(m) = n mod 2 == m mod 2;",
        "forall n: Nat. n < 3 => (a(n, n > 0) == a(1, true)) == (n == 1)
        forall n: Nat. n < 3 => b(a(2, false)) != b(a(n, n > 0)) && a(n, true) != c
        exists n: Nat. b(a(2, true)) == b(a(n, n > 0))
        forall n: Nat. n == 7 => r(n) == r(5) && e(n) == e(1)",
    );
}

#[test]
fn undefined_terms_of_different_sorts_may_differ() {
    let spec = "sort A = struct a; B = struct b;
        map l: List(Nat); m: List(Int); la: List(A); lb: List(B); s: FSet(Nat); t: FSet(Int); n: Nat; i: Int;
        eqn l = []; m = []; la = []; lb = []; s = {}; t = {}; n = 1; i = 1;";
    for condition in [
        "head(l) == head(m)",
        "rhead(l) + 1 <= rhead(m) + 1",
        "l . 0 == m . 0",
        "#tail(la) == #tail(lb)",
        "#rtail(la) == #rtail(lb)",
        "pick(s) == pick(t)",
        "n / 0 == i / 0",
    ] {
        assert!(answer(&with_condition(spec, condition)).starts_with("no rule gives"), "{condition}");
    }
    all_hold(spec, "head(l) == head(l) && pick(t) == pick(t) && n / 0 == 1 / 0");
}

#[test]
fn functions_that_unfolding_writes() {
    all_hold(
        "map g: Nat -> Nat; var n: Nat; eqn g(n) = n;",
        "count(1, {0: 1, 1: 3}) == 3 && count(Pos2Nat(1), {0: 1, 1: 3}) == 3
        (lambda x: Bool. Pos2Nat(1))[true -> 0](true) == 0
        (f[0 -> 0](0) < f(1)) whr f = lambda x: Nat. Pos2Nat(1) end
        (h whr h = g end)(1) > 0",
    );
}
