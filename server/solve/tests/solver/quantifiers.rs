//! Quantifiers over infinite sorts.

use crate::{all_hold, answer, with_condition};

#[test]
fn numbers_are_bounded_by_guards_of_any_shape() {
    all_hold(
        "map N: Nat; small: Nat -> Bool; var n: Nat; eqn N = 2 + 2; small(n) = n + 1 < N;",
        "forall n: Nat. n < N => n * n < 10
        forall n: Nat. n * n < 10 || N <= n
        forall n: Nat. small(n) => n mod 7 < 3
        forall i: Int. -3 < i && i <= 2 => i * i mod 5 != 3
        forall i: Int. abs(i) < 3 => i * i mod 5 != 3
        forall n: Nat. if(n mod 2 == 0, n < 4, n < 2) => n mod 7 < 3
        forall n: Nat. n == 1 || n == 8 => n mod 7 == 1
        forall n: Nat. n in {1, 8} + {15} => n mod 7 == 1
        forall n: Nat. n in [1, 8] ++ [15] => n mod 7 == 1
        forall n: Nat. n div 3 == 1 => n mod 7 in {3, 4, 5}
        forall n: Nat. exp(2, n) < 100 => n mod 9 < 7
        forall n: Nat. max(n, 2) < 4 => n mod 9 < 4
        forall n: Nat. Int2Nat(n - 1) < 3 && n > 0 => n mod 9 < 4
        exists n: Nat. n + 1 == 1000000000000
        exists i: Int. 3 * i + 7 == -2000
        exists n: Nat. n == exp(2, 70) && n mod 2 == 0
        exists n: Nat. n mod 100 == 99 && n mod 7 == 0
        !(exists n: Nat. 2 * n == 7)
        !(exists p: Pos. p == 0 - 0)
        forall n: Nat. n >= 0 && n + 1 > 0",
    );
}

#[test]
fn variables_may_bound_each_other() {
    all_hold(
        "",
        "forall x, y: Nat. x < y && y < 4 => x * y mod 11 <= 6
        forall x, y: Nat. x + y == 5 => x * y <= 6
        forall x, y: Nat. x == y + 1 && y < 3 => x mod 5 != 0
        forall x: Nat. forall y: Nat. y == x && y < 3 => x mod 5 < 3
        forall x: Nat. (exists y: Nat. y < 4 && x == y * y) => x mod 10 in {0, 1, 4, 9}
        forall x: Nat. x < 4 => (forall y: Nat. y < x => y mod 7 < 3)
        forall x: Nat. exists y: Nat. y == x
        forall x: Nat. exists y: Nat. y != x
        exists x, y: Nat. x mod 9 == 7 && y mod 9 == 8
        exists x, y, z: Pos. x * x + y * y == z * z",
    );
}

#[test]
fn reals() {
    all_hold(
        "",
        "exists r: Real. 0 < r && r < 1 / 1000
        forall r: Real. r < 1 || r == 1 || r > 1
        forall r: Real. r == 1 / 2 => r + r == 1
        exists r: Real. 4 * r == 3
        !(exists r: Real. r < 1 / 3 && r > 1 / 2)",
    );
}

#[test]
fn containers_and_structs() {
    all_hold(
        "sort D = struct a | b; M = struct stop | move(to: Nat, by: D)?is_move;
            Tree = struct leaf | node(Tree, Tree);
        map size: Tree -> Nat; low: List(Nat) -> Bool;
        var s, t: Tree; l: List(Nat);
        eqn size(leaf) = 0; size(node(s, t)) = 1 + size(s) + size(t);
            low(l) = l == [] || (head(l) < 2 && low(tail(l)));",
        "forall l: List(D). #l < 4 => l != [a, a, a, a] && (#l == 3 => l . 2 == rhead(l))
        forall l: List(Nat). #l <= 2 && low(l) => !(2 in l)
        exists l: List(D). #l == 3 && !(a in l)
        forall l: List(Nat). l == [3, 4] => head(l) == 3
        exists l: List(Nat), n: Nat. n |> l == [3, 4]
        forall m: M. is_move(m) && to(m) < 2 => m in {move(0, a), move(0, b), move(1, a), move(1, b)}
        forall m: M. m in {stop, move(9, a)} => m != move(9, b)
        forall t: Tree. size(t) < 2 => t == leaf || t == node(leaf, leaf)
        forall n: Nat. move(n + 1, a) == move(3, a) => n mod 5 == 2
        forall n: Nat. {n} + {1} <= {1, 2} => n mod 5 > 0
        exists t: Tree. size(t) == 4
        forall s: Set(D). a in s || s <= {b}
        forall s: FSet(Nat). s == {1, 2} => #s == 2
        forall s: Set(Nat). s == !{1} => 2 in s
        forall n: Nat. n in { m: Nat | m < 20000 } => n mod 20000 == n
        exists f: D -> Bool. f(a) && !f(b)
        exists f: Nat -> Nat. f(3) == 0",
    );
}

#[test]
fn what_cannot_be_bounded_is_named() {
    for (spec, condition, variable) in [
        ("", "forall b: Bool, n: Nat. b || n * (n + 1) mod 2 == 0", "n: Nat"),
        ("", "exists r: Real. r * r == 2", "r: Real"),
        ("", "forall f: Nat -> Nat. f(0) == 0", "f: Nat -> Nat"),
        // The sort may have no other value.
        ("sort S; map c: S;", "exists s: S. s != c", "s: S"),
    ] {
        let expected = format!("no guard bounds the variable `{variable}`");
        assert_eq!(answer(&with_condition(spec, condition)), expected);
    }
}

#[test]
fn guards_bound_instances() {
    for (formula, expected) in [
        ("forall n: Nat. val(n < 3) => Y(n)", "true"),
        ("forall n: Nat. Y(n) || val(n > 3)", "false"),
        ("forall n: Nat. forall m: Nat. val(m != n || m > 2) || Y(n)", "true"),
        ("forall n: Nat. (val(n != 1) || Y(n)) && (val(n != 2) || Y(n))", "true"),
        ("exists n: Nat. val(n > 2 && n < 9) && Y(n)", "false"),
        ("forall n: Nat. Y(0)", "true"),
        ("forall n: Nat. Y(n)", "false"),
        ("exists n: Nat. Y(n + 3)", "no guard bounds the variable `n: Nat`"),
    ] {
        let text = format!("pbes nu X = {formula}; nu Y(k: Nat) = val(k < 3); init X;");
        assert_eq!(answer(&text), expected, "{formula}");
    }
}

#[test]
fn functions_of_several_arguments() {
    all_hold(
        "sort D = struct a | b | c; E = struct l | r;",
        "exists f: E # E -> E. f(l, r) != f(r, l)
        forall f: Bool # E -> Bool. f(true, l) || !f(true, l)
        exists f: D # E -> D. f(a, l) == c && f(b, r) == b && f(c, l) == a
        exists f: Bool # Bool # Bool -> Bool. forall x, y, z: Bool. f(x, y, z) == if(x, y, z)
        forall f, g: E # E -> Bool. (f == g) == (forall x, y: E. f(x, y) == g(x, y))
        forall f: E # E -> Bool. f == (lambda x, y: E. false) => !f(l, r)
        exists f: E # E -> E -> E. f(l, r)(l) != f(l, r)(r)",
    );
    let text = "pbes nu X(f: Bool # Bool -> Bool) = X(lambda x, y: Bool. !f(y, x)); init X(lambda x, y: Bool. x);";
    assert_eq!(answer(text), "true");
}
