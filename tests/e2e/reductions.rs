//! `fes reduce`, and the actions on parameters as a command and over the protocol.

use crate::client::{Client, modern, span};
use crate::fes;
use serde_json::json;

const LOGGED: &str = "pbes nu X(on: Bool, n, log: Nat) = % main
       (val(on) => Y) && (val(n < 3) => X(on, n + 1, log + n));
     mu Y = Y;
init X(false, 0, 0);
";

#[test]
fn reduce_prints_the_system_and_explains_itself() {
    let (code, output, notes) = fes(&["reduce", "-", "--explain"], LOGGED);
    assert_eq!((code, &*output), (0, "pbes nu X(n: Nat) = % main\n       val(n < 3) => X(n + 1);\ninit X(0);\n"));
    let steps = [
        "Inline the parameter on of X: always false (invariant)",
        "Remove the parameter log of X: no condition depends on it (no influence)",
        "Remove the equation of Y: init never reaches it (Theorem 6.4)",
        "-: 2 equations to 1, 3 parameters to 1",
    ];
    assert_eq!(notes.lines().collect::<Vec<_>>(), steps);
    assert_eq!(
        fes(&["reduce", "-"], &output),
        (0, output, "-: 1 equation, 1 parameter, nothing to remove\n".to_owned())
    );
}

#[test]
fn reduce_refuses_errors_and_games_and_says_what_it_leaves() {
    assert_eq!(fes(&["reduce", "-"], "pbes nu X(n: Nat) = X(true); init X(0);").0, 1);
    assert_eq!(fes(&["reduce", "examples/game.pg"], "").0, 2);
    let (_, output, notes) = fes(&["reduce", "-"], "pbes mu X(n: Nat) = !X(n + 1); nu Y = Y; init X(0);");
    assert_eq!(output, "pbes mu X(n: Nat) = !X(n + 1); init X(0);");
    assert!(notes.contains("not monotone"), "{notes}");
}

#[test]
fn words_pick_the_action_on_equations_first() {
    let text = "pbes nu X(n: Nat) = val(n > 0); init X(0);";
    let applied = |words: &str| fes(&["apply", "-", "--at", "X", words], text).2;
    assert!(applied("of X").starts_with("applied: Flip"), "{}", applied("of X"));
    assert!(applied("n of X").starts_with("applied: Inline"), "{}", applied("n of X"));
}

#[test]
fn an_idle_parameter_fades_and_its_removal_comes_first() {
    let (mut client, uri) = (Client::start(modern()), "file:///logged.pbes");
    let hints = client.open(uri, LOGGED);
    let hint = hints.iter().find(|hint| hint["code"] == "idle-parameter").unwrap();
    assert_eq!((&hint["range"], &hint["tags"]), (&span(0, 23, 26), &json!([1])));
    assert_eq!(client.actions(uri, span(0, 24, 24))[0]["kind"], "refactor.rewrite.removeParameter");
}

#[test]
fn a_rename_follows_an_extraction_only_for_a_client_that_asks() {
    for asks in [false, true] {
        let mut capabilities = modern();
        capabilities["experimental"] = json!({ "fesStartRename": asks });
        let (mut client, uri) = (Client::start(capabilities), "file:///paper.fes");
        client.open(uri, "νX(b: Bool) = (b ∧ b) → X(b)");
        let action = client.actions(uri, span(0, 14, 21)).remove(0);
        let expected = asks.then(|| json!([{ "uri": uri, "position": { "line": 0, "character": 15 } }]));
        assert_eq!(
            (&action["kind"], &action["command"]["arguments"]),
            (&json!("refactor.extract.equation"), &json!(expected))
        );
        assert!(client.request("codeAction/resolve", action)["edit"].is_object());
    }
}

#[test]
fn a_large_text_gets_its_conflicts_and_values_in_the_background() {
    // Comments make it large, so that the search is quick on any machine.
    let padding = "% A line that takes up room.\n".repeat(5_000);
    let text = format!(
        "map f: Nat -> Nat;\neqn f(7) = 1;\n{padding}f(7) = 2;\npbes nu X(k: Nat) = val(f(k) > 0) && X(k);\ninit X(3);"
    );
    let (mut client, uri) = (Client::start(modern()), "file:///large.pbes");
    let has_warning =
        |found: Vec<serde_json::Value>| found.iter().any(|problem| problem["code"] == "contradictory-rules");
    assert!(!has_warning(client.open(uri, &text)) && has_warning(client.diagnostics(uri, 1)));
    let parameter = span(5_003, 10, 10);
    let mut tries = 0..600;
    while !client.actions(uri, parameter.clone()).iter().any(|action| action["kind"] == "refactor.inline.parameter") {
        tries.next().expect("the values are found");
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert!(fes(&["check", "-"], &text).1.contains("[contradictory-rules]"));
}
