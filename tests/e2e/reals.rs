//! Real equation systems, on the command line and in an editor.

use crate::client::{Client, modern, span};
use crate::fes;
use expect_test::expect;
use serde_json::{Value, json};

const URI: &str = "file:///a.pres";
const SYSTEM: &str = "pres mu X = val(0) || (val(1 / 1000) * X + Y);
nu Y = Y && val(100 / 7);
mu Z = val(exp(2 / 3, 90)) || Z;
nu W = W + X;
init X;";
const ENDLESS: &str = "pres mu X(n: Nat) = val(0) || val(2) && (val(1 / (n + 1)) + val(1/2) * X(n + 1));
mu Y = X(0); mu Z = val(1); init Y;";

#[test]
fn solve_prints_exact_values_or_proven_bounds() {
    let hoard = "pres mu X(w, n: Nat) = val(n == 900) && val(w / n)
        || val(n < 900) && (val(1/3) * X(w + 1, n + 1) + val(2/3) * X(w, n + 1)); init X(0, 0);";
    let cases: [(&[&str], &str); 12] = [
        (&["-"], SYSTEM),
        (&["-", "--all"], SYSTEM),
        (&["-", "--explain"], SYSTEM),
        (&["-", "--max-states", "5"], ENDLESS),
        (&["-", "--max-states", "5", "--all"], ENDLESS),
        (&["-", "--max-states", "2000"], hoard),
        (&["-", "--from", "fes", "--explain"], "pres μ X = ⊥ ∨ (Y + -Z) ν Y = Y ∧ val(3) μ Z = val(1/2) ∨ Z"),
        (&["-"], "pres mu X = val(1) + -X; init X;"),
        (&["-", "--evidence", "never.aut"], SYSTEM),
        (&["examples/weighted.pres", "--all"], ""),
        (&["examples/energy.pbes"], ""),
        (&["-"], &include_str!("../../examples/energy.pbes").replace("Road(5)", "Road(4)")),
    ];
    let run = |(arguments, input): (&[&str], &str)| {
        let (code, output, errors) = fes(&[&["solve"], arguments].concat(), input);
        let errors: String = errors.lines().map(|line| format!("! {line}\n")).collect();
        format!("$ {} (exit {code})\n{output}{errors}", arguments.join(" "))
    };
    expect![[r#"
        $ - (exit 0)
        100000/6993
        ! note: The value is 100000/6993 ≈ 14.3.
        $ - --all (exit 0)
        X = 100000/6993
        Y = 100/7
        Z = 1237940039285380274899124224/8727963568087712425891397479476727340041449
        W = true
        $ - --explain (exit 0)
        100000/6993
          1. line 5:6   mu X = 1/1000 * X + Y = 100000/6993 ≈ 14.3
          2. line 1:44  nu Y = 100/7
        Of each maximum and minimum, only an operand that gives its value is shown.
        $ - --max-states 5 (exit 3)
        unknown
        at least 4/3 and at most 19/12
        ! unknown: the limit of 5 states was reached; the value is at least 4/3 and at most 19/12
        $ - --max-states 5 --all (exit 3)
        Y = unknown, at least 5/4 and at most 7/4
        Z = 1
        ! unknown: the limit of 5 states was reached; the value is at least 5/4 and at most 7/4
        $ - --max-states 2000 (exit 0)
        1/3
        $ - --from fes --explain (exit 0)
        5/2
          1.            mu X = Y + -Z = 5/2
          2. line 1:17  nu Y = 3
          3. line 1:22  nu -Z = -1/2
        Of each maximum and minimum, only an operand that gives its value is shown.
        $ - (exit 1)
        ! error[non-monotone]: the system is not monotone: `X` is negated on a loop through `X`
        !  --> -:1:23
        !   |
        ! 1 | pres mu X = val(1) + -X; init X;
        !   |                       ^
        $ - --evidence never.aut (exit 2)
        ! error: -: it records no transitions of a model, so it has no evidence; generate it with `lps2pbes -c`
        $ examples/weighted.pres --all (exit 0)
        Release = 8
        Tests = 7
        Manual = 5
        Build = 4
        Sources = 0
        Waiver = true
        $ examples/energy.pbes (exit 0)
        true
        $ - (exit 0)
        false
    "#]]
    .assert_eq(&cases.map(run).concat());
}

#[test]
fn the_graph_has_the_values() {
    let graph: Value = serde_json::from_str(&fes(&["graph", "-", "--format", "json"], SYSTEM).1).unwrap();
    let fields = |at: usize| ["solution", "number"].map(|field| graph["variables"][at][field].clone());
    assert_eq!([fields(0), fields(3)], [[Value::Null, json!("100000/6993")], [json!(true), Value::Null]]);
    for format in ["dot", "svg"] {
        assert!(fes(&["graph", "-", "--format", format], SYSTEM).1.contains("100000/6993 ≈ 14.3"), "{format}");
    }
}

#[test]
fn a_game_cannot_hold_one() {
    let (code, output, errors) = fes(&["convert", "-", "--to", "pg"], "pres mu X = val(1) || X; init X;");
    assert_eq!((code, output.as_str()), (2, ""));
    assert!(errors.contains("cannot hold a real equation system"), "{errors}");
}

#[test]
fn an_editor_shows_and_substitutes_the_values() {
    let mut client = Client::start(modern());
    client.open(URI, SYSTEM);
    client.await_solutions(URI);
    let range = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 5, "character": 0 } });
    let hints = client.request("textDocument/inlayHint", json!({ "textDocument": { "uri": URI }, "range": range }));
    let labels: Vec<&str> = hints.as_array().unwrap().iter().map(|hint| hint["label"].as_str().unwrap()).collect();
    expect![[r#"
        ⇒ 100000/6993 ≈ 14.3
        ⇒ 100/7
        ⇒ 1237…4224/8727…1449 ≈ 1.41836e-16
        ⇒ true
        ⇒ 100000/6993 ≈ 14.3"#]]
    .assert_eq(&labels.join("\n"));
    let at = json!({ "textDocument": { "uri": URI }, "position": { "line": 2, "character": 3 } });
    let hover = client.request("textDocument/hover", at)["contents"]["value"].to_string();
    assert!(hover.contains("`1237940039285380274899124224/8727963568087712425891397479476727340041449`"), "{hover}");
    let actions = client.actions(URI, span(1, 3, 3));
    assert!(
        actions.iter().any(|action| action["title"] == "Substitute the solution of Y, 100/7 (Theorem 4.4, partial)")
    );
    let result = client.request("workspace/executeCommand", json!({ "command": "fes.solve", "arguments": [URI] }));
    assert_eq!(result, json!({ "answer": "100000/6993", "message": "a.pres: The solution is 100000/6993 ≈ 14.3." }));
}

#[test]
fn mcrl2_agrees_with_a_substituted_and_compiled_system() {
    let (Some(compiler), Some(solver)) = (fes_testing::tool("txt2pres"), fes_testing::tool("pressolve")) else {
        return;
    };
    let text = "pres nu X = (val(1 / 6) * X + Y) && val(0); nu Y = Y && val(-16 / 3); init X;";
    let substituted = fes(&["apply", "-", "substitute", "--at", "1:9"], text).1;
    assert!(substituted.contains("nu X = val(-32 / 5);"), "{substituted}");
    let folder = tempfile::tempdir().unwrap();
    let [source, compiled] = ["a.txt", "a.pres"].map(|name| folder.path().join(name));
    for text in [text, &substituted] {
        std::fs::write(&source, text).unwrap();
        assert!(std::process::Command::new(&compiler).args([&source, &compiled]).output().unwrap().status.success());
        assert_eq!(std::process::Command::new(&solver).arg(&compiled).output().unwrap().stdout, b"-32 / 5\n");
        assert_eq!(fes(&["solve", compiled.to_str().unwrap()], "").1, "-32/5\n");
    }
}
