use crate::testing::{apply, check, check_no};
use expect_test::expect;

/// Each case is the equation with the cursor, the rest of the file, and the equation afterwards.
fn unfolds(declarations: &str, cases: &[(&str, &str, &str)]) {
    for (before, rest, after) in cases {
        assert_eq!(
            apply("Unfold", &format!("{declarations}{before}; {rest}")),
            format!("{declarations}{after}; {rest}")
        );
    }
}

#[test]
fn replaces_every_occurrence() {
    check(
        "Unfold",
        "pbes mu X = $0Y && Z || Y;\n     nu Y = X || Z;\n     nu Z = Z;\ninit X;",
        expect![[r#"
        Unfold Y in the equation of X (Theorem 4.3, unfold)
        pbes mu X = (X || Z) && Z || X || Z;
             nu Y = X || Z;
             nu Z = Z;
        init X;"#]],
    );
}

#[test]
fn an_earlier_variable_must_not_lead_the_equation() {
    check_no("Unfold", "nu Y = X; mu X = $0Y;");
    check(
        "Unfold",
        "nu W = X; nu Y = W; mu X = $0Y;",
        expect![[r#"
        Unfold Y in the equation of X (Theorem 6.10, unfoldloop)
        nu W = X; nu Y = W; mu X = W;"#]],
    );
}

#[test]
fn needs_a_monotone_system_and_sound_equations() {
    check_no("Unfold", "nu X = $0Y; nu Y = true; mu Z = Z => false;");
    check_no("Unfold", "nu X = $0Y(1, 2); nu Y(n: Nat) = true;");
    check_no("Unfold", "nu X = $0Y; nu Y = true; nu Y = false;");
    check_no("Unfold", "pres nu X(r: Real) = val(r) * $0Y; nu Y = X(1); init Y;");
    check_no("Unfold", "pres nu X = val(1/3 - 1/2) * $0Y; nu Y = X; init Y;");
}

#[test]
fn adds_brackets_and_val_just_where_needed() {
    unfolds(
        "",
        &[
            ("nu X = A && $0Y", "nu Y = B && C", "nu X = A && B && C"),
            ("nu X = A && $0Y", "nu Y = B || C", "nu X = A && (B || C)"),
            ("nu X = A || $0Y", "nu Y = (B && C)", "nu X = A || B && C"),
            ("nu X = !!$0Y", "nu Y = B && C", "nu X = !!(B && C)"),
            ("nu X = A && $0Y", "nu Y = forall j: Bool. j", "nu X = A && (forall j: Bool. j)"),
            ("nu X = $0Y && A", "nu Y = B && forall j: Bool. j", "nu X = (B && forall j: Bool. j) && A"),
            ("nu X = A && forall j: Bool. $0Y", "nu Y = B || C", "nu X = A && forall j: Bool. (B || C)"),
            ("nu X = forall j: Bool. $0Y", "nu Y = B || C", "nu X = forall j: Bool. B || C"),
            (
                "nu X(p: Int) = $0Y(1 - p, 2 * p)",
                "nu Y(m, n: Int) = val(m * n == n - m)",
                "nu X(p: Int) = val((1 - p) * (2 * p) == 2 * p - (1 - p))",
            ),
            (
                "nu X(c: Bool) = $0Y(c, !c, true)",
                "nu Y(a, b, d: Bool) = a && b && d",
                "nu X(c: Bool) = c && val(!c) && true",
            ),
            (
                "nu X = $0Y(lambda n: Nat. n > 0)",
                "nu Y(f: Nat -> Bool) = f(1)",
                "nu X = val((lambda n: Nat. n > 0)(1))",
            ),
            ("nu X(Z: Bool) = $0Y(Z)", "nu Y(b: Bool) = b; nu Z = Z", "nu X(Z: Bool) = val(Z)"),
            ("nu X = [a]$0Y", "nu Y = <b>X && X", "nu X = [a](<b>X && X)"),
        ],
    );
}

#[test]
fn a_value_does_not_become_a_factor() {
    let rest = "nu Y = val(-3); init X;";
    unfolds("pres ", &[("nu X = $0Y * val(2) + val(2) * Y", rest, "nu X = (val(-3)) * val(2) + val(2) * (val(-3))")]);
}

#[test]
fn substitutes_simultaneously_and_avoids_capture() {
    unfolds(
        "map u1: Nat; glob g: Nat; ",
        &[
            ("mu X(a, b: Nat) = val(a < b) || $0X(b, a)", "", "mu X(a, b: Nat) = val(a < b) || val(b < a) || X(a, b)"),
            (
                "nu X(u: Bool) = $0Y(u)",
                "nu Y(b: Bool) = exists u: Bool. val(u != b)",
                "nu X(u: Bool) = exists u2: Bool. val(u2 != u)",
            ),
            (
                "nu X(u: Nat) = $0Y(u)",
                "nu Y(n: Nat) = val((lambda u: Nat. u < n)(1))",
                "nu X(u: Nat) = val((lambda u2: Nat. u2 < u)(1))",
            ),
            (
                "nu X(u: Nat) = $0Y(u)",
                "nu Y(n: Nat) = val(u < n whr u = n end)",
                "nu X(u: Nat) = val(u2 < u whr u2 = u end)",
            ),
            (
                "nu X(u: Nat) = $0Y(u)",
                "nu Y(n: Nat) = val(1 in { u: Nat | u < n })",
                "nu X(u: Nat) = val(1 in { u2: Nat | u2 < u })",
            ),
            (
                "nu X(g: Bool) = val(g) && $0Y(g)",
                "nu Y(b: Bool) = val(g > 0 && b)",
                "nu X(g1: Bool) = val(g1) && val(g > 0 && g1)",
            ),
            ("nu X(v: Nat) = $0Y", "nu Y = val(exists v: Bool. v)", "nu X(v: Nat) = val(exists v1: Bool. v1)"),
            ("nu X(Free: Bool) = Free && $0Y", "nu Y = Free", "nu X(Free1: Bool) = Free1 && Free"),
            (
                "nu X(n: Nat) = $0Y(n)",
                "nu Y(n: Nat) = forall n: Nat. val(n > 0)",
                "nu X(n: Nat) = forall n: Nat. val(n > 0)",
            ),
        ],
    );
}

#[test]
fn keeps_a_sort_unless_mcrl2_surely_finds_it() {
    unfolds(
        "map f: Nat -> Bool; f: Int -> Bool; h: List(Nat) -> Bool; h: List(Bool) -> Bool; ",
        &[
            ("nu X = $0Y(1, 2)", "nu Y(i, j: Int) = val(f(i) && j > 0)", "nu X = val(f(Pos2Int(1)) && 2 > 0)"),
            ("nu X = $0Y(1) && Y(-1)", "nu Y(i: Int) = val(f(i))", "nu X = val(f(Pos2Int(1))) && val(f(-1))"),
            ("nu X = $0Y(1)", "nu Y(n: Nat) = val(f(n))", "nu X = val(f(Pos2Nat(1)))"),
            ("nu X = $0Y([])", "nu Y(l: List(Nat)) = val(#l == 0)", "nu X = val(#(lambda x1: List(Nat). x1)([]) == 0)"),
            ("nu X = $0Y([])", "nu Y(l: List(Nat)) = val(h(l))", "nu X = val(h((lambda x1: List(Nat). x1)([])))"),
        ],
    );
}

#[test]
fn converts_each_use_as_its_place_needs() {
    unfolds(
        "map g: Nat -> Nat; o: Nat -> Nat; o: Int -> Int; ",
        &[
            (
                "nu X = $0Y(1)",
                "nu Y(n: Nat) = val(count(n, {0: 1}) < g(n + 1)) && Y(n)",
                "nu X = val(count(Pos2Nat(1), {0: 1}) < g(1 + 1)) && Y(1)",
            ),
            ("nu X = $0Y([])", "nu Y(l: List(Nat)) = Y(l)", "nu X = Y([])"),
            ("nu X = $0Y([1])", "nu Y(l: List(Nat)) = val(0 in l)", "nu X = val(0 in [Pos2Nat(1)])"),
            (
                "nu X = $0Y(lambda b: Bool. 1)",
                "nu Y(f: Bool -> Nat) = Y(f[true -> 0])",
                "nu X = Y((lambda b: Bool. Pos2Nat(1))[true -> 0])",
            ),
            (
                "nu X = $0Y(h whr h = g end)",
                "nu Y(f: Nat -> Nat) = val(f(1) > 0)",
                "nu X = val((f1(1) whr f1 = h whr h = g end end) > 0)",
            ),
            ("nu X = $0Y(o(1))", "nu Y(i: Int) = val(i > 0)", "nu X = val((lambda x1: Int. x1)(o(Pos2Int(1))) > 0)"),
        ],
    );
}

#[test]
fn a_factor_has_the_sign_that_its_sort_its_value_or_its_rules_give() {
    let data = "sort C = struct a | b; map k: Nat; p, q, open: Real; w, part: C -> Real;
        eqn p = 1 / 3; q = 1 - p; w(a) = q; w(b) = 0; part(a) = 1;";
    let system =
        |factor: &str| format!("{data} pres nu X(n: Pos, r: Real) = val({factor}) * $0Y; nu Y = X(1, 1); init Y;");
    for factor in [
        "k",
        "exp(1/2, 3)",
        "max(0, -2)",
        "q",
        "1 - 1/n",
        "exp(r, 2)",
        "w(a) * p",
        "1 - exp(p, n)",
        "-min(r, -1)",
        "floor(p)",
    ] {
        assert!(apply("Unfold", &system(factor)).contains(") * X(1, 1)"), "{factor}");
    }
    for factor in ["open", "r", "p - q", "exp(r, 3)", "part(b)", "min(0, r)", "1 - n", "floor(-p)"] {
        check_no("Unfold", &system(factor));
    }
}

#[test]
fn keeps_the_comments_of_both_equations() {
    check(
        "Unfold",
        "nu X = $0Y(1, % unused\n         2);\nnu Y(m, n: Nat) = val(n > 0) % why\n  && X;",
        expect![[r#"
        Unfold Y in the equation of X (Theorem 4.3, unfold)
        nu X = % unused
                 val(2 > 0) % why
          && X;
        nu Y(m, n: Nat) = val(n > 0) % why
          && X;"#]],
    );
}

#[test]
fn refuses_a_result_beyond_the_limit() {
    let chain = |name: &str| vec![name; 3000].join(" && ");
    check_no("Unfold", &format!("nu X = $0{}; nu Y = {};", chain("Y"), chain("X")));
}
