//! What is decided for all values of a variable at once.

use crate::{all_hold, answer, peers, with_condition};

const SPEC: &str = "sort P = struct p(Nat, Int) | q;
    map triple, thrice, bent, kinked, depth, rare, blank: Nat -> Nat; added, total: Nat # Nat -> Nat;
        length, size: List(Nat) -> Nat; first: P -> Nat;
    var n, m: Nat; i: Int; l: List(Nat);
    eqn triple(n) = 3 * n; thrice(n) = n * 3; added(n, m) = n + m; total(n, m) = added(m, n);
        bent(n) = if(n < 3, n, 2 * n); n < 3 -> kinked(n) = n; n >= 3 -> kinked(n) = 2 * n;
        depth(n) = if(n == 0, 0, 1 + depth(Int2Nat(n - 1)));
        n mod 1000 == 999 -> rare(n) = 1; n >= 0 -> rare(n) = 0;
        length([]) = 0; length(n |> l) = 1 + #l; size([]) = 0; size(n |> l) = #l + 1;
        first(p(n, i)) = n; first(q) = 0;";

#[test]
fn the_same_term_on_both_sides() {
    all_hold(
        SPEC,
        "forall j: Nat. triple(j) == 3 * j && triple(j) <= thrice(j)
        forall j: Pos. forall k: Nat. added(j, k) == total(j, k)
        forall j: Nat. j > 5 => bent(j) == 2 * j
        forall j: Nat. depth(j) == depth(j) && blank(j) == blank(j)
        forall j: Nat. if(j mod 2 == 0, triple(j), thrice(j)) in {3 * j}
        forall j: Nat. abs(j) == j && max(0, j) == j && succ(j) == 1 + j * 1
        forall r: Real. [r * r] == [-(-(r * r))]
        forall l: List(Nat). length(l) == size(l)
        forall x: P. first(x) == first(x) + 0
        forall f: Nat -> Nat. f(1) == f(1)
        forall j: Nat. exists k: Nat. k == triple(j)",
    );
    let guarded = "pbes nu X = forall j: Nat. val(triple(j) != thrice(j)) => Y(j); mu Y(j: Nat) = Y(j); init X;";
    assert_eq!(answer(&format!("{SPEC} {guarded}")), "true");
}

#[test]
fn functions_with_the_same_results() {
    all_hold(
        SPEC,
        "triple == thrice && bent == kinked && added == total && triple != bent
        triple[1 -> 3] == thrice && triple[1 -> 4] != thrice
        added != (lambda x, y: Nat. x + x)
        { x: Nat | triple(x) mod 2 == 0 } == { x: Nat | 0 == thrice(x) mod 2 }",
    );
}

#[test]
fn a_rule_that_might_match_is_not_passed_over() {
    all_hold(SPEC, "exists j: Nat. rare(j) != 0\n exists l: List(Nat). length(l) == 2");
    let patterns = "sort D = struct c(Nat) | d; map same: Nat # Nat -> Bool; small: Int -> Bool;
        var n, m: Nat; i: Int;
        eqn same(n, n) = true; n >= 0 && m >= 0 -> same(n, m) = false; c(7) == d = true;
            small(n) = true; i < 0 || i >= 0 -> small(i) = false; Int2Nat(i) = 0;";
    all_hold(
        patterns,
        "exists j: Nat. same(j * j, 49)
        exists j: Int. small(j * j - 9) && j * j < 10
        exists j: Nat. c((j * j) mod 9) == d
        exists j: Int. Int2Nat(j * j - 5) != 0",
    );
}

/// A trial comes before the values are tried, so a wrong one would hide the counterexample.
#[test]
fn no_trial_contradicts_a_value() {
    let mut refuted = 0;
    for seed in 0..600 {
        let condition = peers::generate(&mut fastrand::Rng::with_seed(seed), 'B', 3, "v");
        let holds = |text: String| answer(&with_condition(peers::SPEC, &text));
        for claim in [condition.clone(), format!("!{condition}")] {
            if holds(format!("forall v: Int. v in [-3, -1, 0, 2, 5] => {claim}")) == "false" {
                assert_eq!(holds(format!("forall v: Int. {claim}")), "false", "{claim}");
                refuted += 1;
            }
        }
    }
    assert!(refuted > 600, "{refuted}");
}

#[test]
fn equal_functions_on_an_infinite_sort_are_one_state() {
    for (sort, first, next, invariant) in [
        ("Nat -> Nat", "lambda k: Nat. k", "lambda k: Nat. if(k == 0, t(1), t(0))", "t(0) < 2"),
        ("Nat -> Nat", "lambda k: Nat. k", "(lambda k: Nat. t(k))[0 -> 1]", "t(3) == 3"),
        ("Int -> Int", "lambda k: Int. k", "lambda k: Int. -t(k)", "t(0) == 0"),
        ("Nat # Nat -> Nat", "lambda k, j: Nat. k", "lambda k, j: Nat. t(j, k)", "t(1, 1) == 1"),
        ("Bool -> Nat -> Nat", "lambda b: Bool. lambda j: Nat. j", "lambda b: Bool. lambda j: Nat. t(!b)(j)", "true"),
        ("Set(Nat)", "{ k: Nat | k > 4 }", "{ k: Nat | k in t && k > 4 }", "9 in t"),
        ("Set(Nat)", "{ k: Nat | k > 4 }", "t + { k: Nat | k mod 2 == 0 }", "2 in t || 5 in t"),
        ("Set(Nat)", "{ k: Nat | exists j: Nat. k == 2 * j }", "{ k: Nat | k in t }", "4 in t"),
        ("Bag(Nat)", "{ k: Nat | k }", "{ k: Nat | count(k, t) }", "9 in t"),
        ("List(Set(Nat))", "[{ k: Nat | k > 4 }]", "[{ k: Nat | k in head(t) }]", "9 in head(t)"),
        ("Box", "box(lambda k: Nat. k)", "box(lambda k: Nat. inside(t)(k))", "inside(t)(1) == 1"),
    ] {
        assert_eq!(iterated(sort, first, next, invariant), "true", "{next}");
    }
}

#[test]
fn functions_that_differ_are_different_states() {
    for (sort, first, next, invariant) in [
        ("Nat -> Nat", "lambda k: Nat. k", "lambda k: Nat. t(k + 1)", "t(0) < 50"),
        ("Nat # Nat -> Nat", "lambda k, j: Nat. k", "lambda k, j: Nat. t(j, k)", "t(1, 2) == 1"),
        (
            "Nat -> Nat -> Nat",
            "lambda k: Nat. lambda j: Nat. k",
            "lambda k: Nat. lambda j: Nat. t(j)(k)",
            "t(1)(2) == 1",
        ),
        ("Set(Nat)", "{ k: Nat | k > 4 }", "{ k: Nat | k + 1 in t }", "!(0 in t)"),
    ] {
        assert_eq!(iterated(sort, first, next, invariant), "false", "{next}");
    }
}

/// Whether `invariant` holds of `first`, and of all that `next` makes of it.
fn iterated(sort: &str, first: &str, next: &str, invariant: &str) -> String {
    let equations = format!("pbes nu X(t: {sort}) = val({invariant}) && X({next}); init X({first});");
    let system = crate::system(&format!("sort Box = struct box(inside: Nat -> Nat); {equations}"));
    let found = crate::solve_init(&system, &fes_solve::Budget { states: 100, ..crate::AMPLE });
    found.map_or_else(|why| why.to_string(), |value| value.to_string())
}
