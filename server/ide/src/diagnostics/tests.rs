//! Every message, with its range and its fixes.

use crate::testing::fixture;
use crate::{Code, Severity};
use expect_test::{ExpectFile, expect_file};
use std::fmt::Write;

fn check(cases: &[&str], least: Severity, expected: ExpectFile) {
    let mut report = String::new();
    for text in cases {
        writeln!(report, "{}", text.escape_debug().to_string().replace("\\\"", "\"").replace("\\'", "'")).unwrap();
        for problem in fixture(text).0.diagnostics().into_iter().filter(|problem| problem.severity <= least) {
            let at = |range: &crate::TextRange| format!("{:?} at {:?}", &text[*range], range.start());
            writeln!(
                report,
                "  {:?} {} on {}: {}",
                problem.severity,
                problem.code.name(),
                at(&problem.range),
                problem.message.replace('\n', "\n  ")
            )
            .unwrap();
            problem
                .related
                .iter()
                .for_each(|(range, label)| writeln!(report, "    see {}: {label}", at(range)).unwrap());
            problem.fixes.iter().for_each(|fix| writeln!(report, "    fix: {}", fix.title).unwrap());
        }
    }
    expected.assert_eq(&report);
}

#[test]
fn syntax() {
    let cases = [
        "nu X = Y && mu Y = X",
        "nu = X",
        "nu X X",
        "nu X(n) = X",
        "nu X(n: ) = X",
        "nu X(n: Nat = X",
        "nu X = (X;",
        "nu X = X)",
        "nu X = X X",
        "nu X = X; X",
        "nu X = X & X",
        "nu X = X -> X",
        "nu X = val(1 = 1)",
        "nu X = val(1 +)",
        "nu X = val([1, 2)",
        "nu X = X()",
        "nu X = forall b. X",
        "nu X = forall b: Bool X",
        "nu X = [] X",
        "nu X = <\"a> X",
        "nu X = [true*]X",
        "nu X = <a.b>X",
        "nu X = [a(1) + b]X",
        "nu X(n: Nat) = <send(n)>X(n) && [send(1 + 1)]X(n)",
        "pres nu X = val(1) * val(2) + -val(1) * val(2) + val(1) * val(2) * X; init X;",
        "nu X = X $",
        "nu X = X 😀",
        "nu X = val(007 > 0)",
        "nu X(n: Nat) = n > 0 && X(n) || (n == 1)",
        "nu X = X; && X",
        "sort D = struct a | ; E; map f: E; nu X = val(f == a)",
        "map f Nat; g: Nat; nu X = val(f == g)",
        "map f: Nat; eqn f; nu X = X",
        "map f: Nat nu X = X",
        "sort nu X = X",
        "pbes X = X; init X;",
        "pbes nu X = X init X",
        "pbes nu X = X; init X; X",
        "pbes nu X = X; init;",
        "hello pbes nu X = X; init X;",
        "pbes nu tau = true; init tau;",
        "pbes MU X = X; init X;",
        "pbes nu X = X; Init X;",
        "nu X = Forall b: Bool. X",
        "pbes nu X@0 = true; init X@0;",
        "pbes ν X = [a]X ∧ X; init X;",
        "nu\u{A0}X’ = val(1 − 1 ≤ 0)",
        "µ X = X ⇒ X",
        "nu X =\u{200B} X",
        "pres nu X = X * X + !X; init X;",
        "pres nu X = X * X; init X;",
        "nu X = X && forall b: Bool. b || X",
        "nu X(q: Bool) = val(!exists d: Bool. d && q)",
        "nu X = val(true => x whr x = true end && true)",
        "\0\u{8B}",
    ];
    check(&cases, Severity::Warning, expect_file!["snapshots/syntax.txt"]);
}

#[test]
fn structure() {
    let cases = [
        "",
        "% pbes",
        "pbes init X;",
        "pbes nu X = X;",
        "% pbes\nnu X = X; init X;",
        "pbes nu X = X; sort D; init X;",
        "glob a: Nat; glob b: Nat; pbes nu X = X; init X; init X;",
        "pbes nu X = X; init X; nu Y = Y;",
        "var n: Nat; pbes nu X = X; init X;",
        "pbes nu X = X; mu X = X; init X;",
        "pbes nu Safe = Saef && True; init Live;",
        "nu Safe = Saef && Y",
        "nu X(k, k: Nat) = X(k) && X && Y(1); mu Y = Y",
        "map b: Bool; pbes nu X = b; init b;",
        "nu X = !X && (X => X) && !!X",
        "% safe\nnu Safe. [true]Safe && <true>true",
        "[true*] forall d: D. mu X(n: Nat = 0). <send(d)>X(n + 1)",
        "[true*]<true>true",
        "map k: Nat; act a; form <a>true;",
        "sort D = struct d; act a: D; proc P = a(d) . P; init P;",
        "sort D; init delta;",
        "nu X. Y = X; nu Y = Y",
    ];
    check(&cases, Severity::Warning, expect_file!["snapshots/structure.txt"]);
}

#[test]
fn sorts() {
    let declarations = [
        "sort D; D = Nat;",
        "sort A = List(B); B = A;",
        "sort A = struct a(A);",
        "sort A = struct a(Set(A)) | b;",
        "map f: Nat # Nat; g: nat; h: Data -> Bool;",
        "cons c: Nat;",
        "map f: Nat; f: Int; min: Bool;",
        "sort A = struct a | a(Nat) | a;",
        "sort M = struct m(seq: Nat); glob seq: Nat; g: Nat; g: Int; head: Bool;",
        "map f: Nat -> Nat; var n, n: Nat; eqn f(n) = -n; n -> f(m) = 0;",
        "map f: Nat -> Bool; f: Int -> Bool; g: Bool; eqn g = f(true) && f && f(1, 2);",
        "map q: Nat -> Nat; q: Nat -> Int; g: Bool; eqn g = q(1) > 0; q = q;",
        "map f: Nat -> Nat; eqn f = succ;",
        "map t: (Nat -> Nat) -> Bool; g: Bool; eqn g = t(lambda x: Nat. 1);",
    ];
    let expressions = [
        "n div n > 0",
        "n + b > 0",
        "n == b",
        "n",
        "nn > 0 && lenght(l) > 0",
        "n(1) && h(1, 2) > 0",
        "n[0 -> 1] == h",
        "[1, true] == l",
        "{[], l} == {}",
        "exists n: Bool. n",
        "(forall x, x: Nat. true) && (exists max: Nat. true)",
        "if(n, 1, 2) > 0",
        "head(n) > 0 && #b > 0",
        "n in {x: Nat | l}",
    ];
    let arguments = [
        "n - 1, b, l, h",
        "if(b, 1, -1), 0, [n - 1], h",
        "head([-1]), b, {n}, lambda x: Nat. -1",
        "1 / 2, b, l, h[true -> 1]",
    ];
    let head = "nu X(n: Nat, b: Bool, l: List(Nat), h: Nat -> Nat) =";
    let cases = declarations
        .map(|text| format!("{text} nu X = true"))
        .into_iter()
        .chain(expressions.map(|text| format!("{head} val({text})")));
    let others = [
        "nu X(h: Nat -> Nat, i: Int) = X(h, h(0))",
        "nu X(s: Set(Nat), m: Bag(Nat)) = X(m, s)",
        "pres nu X = val([]) + val(true) * X; init X;",
    ];
    let cases: Vec<String> =
        cases.chain(arguments.map(|text| format!("{head} X({text})"))).chain(others.map(str::to_owned)).collect();
    check(
        &cases.iter().map(String::as_str).collect::<Vec<_>>(),
        Severity::Warning,
        expect_file!["snapshots/sorts.txt"],
    );
}

#[test]
fn hints() {
    let cases = [
        "nu Y = X; mu X = Y;",
        "pbes mu X = Y; mu Y = Y; mu Z = Z; init X;",
        "nu X(m, n: Nat) = X(n, n)",
        "pbes nu X = Y; mu Y = (; mu Z = true; init X;",
        "0 3 0 1; 1 2 0 0; 2 0 1;",
        "0 3 0 1;\n1 2 0 0;\n2 0 1 2;",
    ];
    check(&cases, Severity::Hint, expect_file!["snapshots/hints.txt"]);
}

#[test]
fn of_many_irrelevant_signs_the_useful_ones_are_listed() {
    let equation = |index| format!("{} X{index} = X{};\n", if index == 900 { "mu" } else { "nu" }, index + 1);
    let diagnostics =
        fixture(&format!("{}nu X1000 = X1000;", (0..1000).map(equation).collect::<String>())).0.diagnostics();
    let hints: Vec<_> = diagnostics.iter().filter(|hint| hint.code == Code::IrrelevantSign).collect();
    assert_eq!(hints.len(), 300);
    assert!(hints[299].severity == Severity::Information && hints[299].message.contains("`X900`"));
    assert!(
        diagnostics
            .iter()
            .any(|note| note.code == Code::Omitted && note.message == "not listed: 700 more irrelevant signs")
    );
}

#[test]
fn a_real_minus_negates_the_whole_product() {
    let problems = fixture("pres nu X = -val(2) * -X * val(3) + -val(1) * X; init X;").0.diagnostics();
    assert_eq!(
        problems.iter().map(|problem| (problem.code, u32::from(problem.range.start()))).collect::<Vec<_>>(),
        [(Code::NonMonotone, 46)]
    );
}

#[test]
fn what_mcrl2_accepts_is_accepted() {
    let declarations = "sort A; A; N = Nat; N = Nat; T = struct leaf | node(kids: List(T), size: N)?is_node | twig(size: N); F = Nat -> Nat;
        cons a: A; map f: Nat; f: Nat; f: Nat -> Nat; add: Nat -> Nat -> Nat; table: F; odd: Nat -> List(Pos);
        var x, y: Nat; eqn add(x)(y) = x + y; table = lambda z: Nat. 0; x > 0 -> f(x) = f; a < a = false; glob g: Nat; g: Nat;";
    let expressions = [
        "size(node([leaf], 1)) > 0 && is_node(twig(0))",
        "table[1 -> 2](1) == add(1)(2)",
        "exp(2, -1) + max(-1, 0) * abs(-1 / 2) < floor(3 / 2) + sqrt(4)",
        "1 |> [] <| 0 == rtail([0]) ++ tail([1])",
        "{1} + {z: Nat | z > 1} <= !{} && {1} * {0} - {2} == {}",
        "count(1, {1: 2} + {z: Nat | z}) == #{:} && 1 in Bag2Set(Set2Bag({pick({1})}))",
        "[[], [0]] . 0 == odd(g)",
        "(z + 1 whr z = 0 end) > 0",
        "if(true, 1, -1) div 2 mod 3 == Int2Nat(pred(0))",
        "forall z: Nat. exists z: Nat. z == g",
    ];
    for expression in expressions {
        assert_eq!(
            fixture(&format!("{declarations} pbes nu X = val({expression}); init X;")).0.errors(),
            [],
            "{expression}"
        );
    }
}
