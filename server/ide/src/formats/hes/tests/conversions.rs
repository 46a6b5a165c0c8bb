//! Converting to and from MuVal's text.

use super::*;

#[test]
fn a_conversion_that_says_something_else_does_not_pass() {
    let meant = Format::Hes.read("X 1 s.t. X (n: int): bool =nu (n > 0 \\/ X n) /\\ X (n - (1 - n));").typed().unwrap();
    let passes = |body: &str| {
        crate::gate::pass_conversion(Format::Hes, &format!("Y 1 s.t. Y (k: int): bool {body};"), &meant).is_ok()
    };
    assert!(passes("=nu ((k > 0) or Y k) and Y (k - (1 - k))"));
    for broken in [
        "=mu (k > 0 \\/ Y k) /\\ Y (k - (1 - k))",
        "=nu k > 0 \\/ Y k /\\ Y (k - (1 - k))",
        "=nu (k > 0 \\/ Y k) /\\ Y (k - 1 - k)",
        "=nu (k > 0 \\/ Y k) /\\ Y (k - (1.0 - k))",
    ] {
        assert!(!passes(broken), "{broken}");
    }
}

#[test]
fn a_negation_beside_an_idle_occurrence_survives_in_cadps_format() {
    for body in ["not (Y) /\\ (true \\/ Z)", "Y \\/ not (Y)"] {
        let text = format!("X s.t. X: bool =mu {body}; Y: bool =mu Y; Z: bool =nu Z;");
        let converted = convert(&text, Format::Hes, Format::Cadp);
        assert_eq!(solved(&convert(&converted, Format::Cadp, Format::Hes)), "true", "{converted}");
    }
}

#[test]
fn converts_to_mcrl2() {
    let text = "// heading\nmax# n \\/ not (Y) s.t.\n/* two\n lines */\nmax# (tau: int): bool =mu max# (tau / 2 + tau rem 3); // beside\n\
                Y: bool =nu exists (Y: real) (abs: bool). abs <=> Y > 0.25; // end";
    expect![[r#"
        % heading
        map  trem: Int # Int -> Int;
        var  dividend, divisor: Int;
        eqn  divisor > 0 -> trem(dividend, divisor) =
               if(dividend >= 0, dividend mod Int2Pos(divisor), -((-dividend) mod Int2Pos(divisor)));
             divisor < 0 -> trem(dividend, divisor) =
               if(dividend >= 0, dividend mod Int2Pos(-divisor), -((-dividend) mod Int2Pos(-divisor)));
        pbes nu Query = forall n: Int. max_(n) || !!not_Y;
             % two
             % lines
             mu max_(tau_1: Int) = max_(tau_1 div 2 + trem(tau_1, 3)); % beside
             nu Y = exists Y_1: Real, abs_1: Bool. val(abs_1 == (Y_1 > 25 / 100)); % end
             mu not_Y = !(exists Y_1: Real, abs_1: Bool. val(abs_1 == (Y_1 > 25 / 100)));
        init Query;
    "#]]
    .assert_eq(&convert(text, Format::Hes, Format::Mcrl2));
}

#[test]
fn a_variable_that_hides_another_is_renamed_for_mcrl2() {
    let text =
        "X 0 s.t. X (n: int): bool =nu (forall (n: int). X n) /\\ (exists (k: int). X k) /\\ (forall (k: int). X k);";
    let converted = convert(text, Format::Hes, Format::Mcrl2);
    assert!(converted.contains("forall n_1: Int. X(n_1)") && converted.matches("X(k)").count() == 2, "{converted}");
}

#[test]
fn converts_from_mcrl2_where_the_data_allows() {
    let systems = [
        "% heading\npbes % first\nnu int(n: Nat, not: Bool) = forall p: Pos. val(p < n) => int(n div p, !not); % beside\ninit int(2, true); % end",
        "pbes mu X(n: Nat, i: Int) = val(n == 0) || X(Int2Nat(n - 1), i mod 3) || X(Int2Nat(i), i div 2); init X(1, 0);",
        "sort C = struct red | green?is_green; map N: Pos; f: Nat -> Nat; var n: Nat; eqn N = 3; f(n) = n + N;\n\
         pbes nu X(c: C) = exists d: C. val(is_green(d) && d > c && f(f(1)) > 6) && X(d); init X(red);",
        "pbes nu X(r: Real) = val(r < 1 / 3) && X(2 * r + 1); init X(10000000000000000000000);",
        "pbes nu X(rem: Int) = X(rem div 2); init X(10000000000000000000000);",
        "pbes nu X(l: List(Nat)) = X(l); init X([]);",
        "pbes nu X(n: Nat) = val(n / 2 > 1); init X(0);",
        "map f: Nat -> Nat; var n: Nat; eqn f(n) = f(n); pbes nu X = val(f(0) > 0); init X;",
        "glob n: Nat; pbes nu X = val(n > 0); init X;",
        "pres nu X = val(1); init X;",
    ];
    let converted = systems.map(|text| convert(text, Format::Mcrl2, Format::Hes));
    expect![[r#"
        // heading

        // first
        int_1 2 1
        s.t.
        int_1 (n: int) (not_1: int): bool =nu forall (p: int). p >= 1 => p < n => (forall (v: int). (v = 0 \/ v = 1) /\ (v = 1 <=> not (not_1 = 1)) => int_1 (n / p) v); // beside
        // end
        note: `Bool` is written as `int`: 0 for `false`, 1 for `true`.
        --
        X 1 0
        s.t.
        X (n: int) (i: int): bool =mu n = 0 \/ X (n - 1) (i % 3) \/ (forall (v: int). i >= 0 /\ v = i \/ not (i >= 0) /\ v = 0 => X v (i / 2));
        note: Where a conversion such as `Int2Nat` has no value, it is given the least one of its sort.
        --
        X 0
        s.t.
        X (c: int): bool =nu exists (d: int). d >= 0 /\ d <= 1 /\ d = 1 /\ d > c /\ 1 + 3 + 3 > 6 /\ X d;
        note: `C` is written as `int`: 0 for `red`, 1 for `green`.
        --
        X 10000000000000000000000.0
        s.t.
        X (r: real): bool =nu r < 1.0 / 3.0 /\ X (2.0 * r + 1.0);
        --
        X 10000000000000000000000
        s.t.
        X (rem_1: int): bool =nu X (rem_1 / 2);
        --
        a `.hes` file cannot hold a term of sort `List(Nat)`, as in `init`
        --
        a `.hes` file cannot hold the integer `n` where a real is needed, as in the equation of `X`
        --
        a `.hes` file cannot hold `f`, which is not defined by one rule without patterns, a condition or recursion, as in the equation of `X`
        --
        a `.hes` file cannot hold the `glob` `n`, as in the equation of `X`
        --
        a `.hes` file cannot hold a real equation system
        --
        X0
        s.t.
        X1: bool =nu X1;
        X0: bool =mu X0 \/ X1; // a
    "#]].assert_eq(
        &(converted.join("--\n") + "--\n" + &convert("0 1 0 0,1 \"a\"; 1 2 1 1;", Format::Game, Format::Hes)),
    );
}
