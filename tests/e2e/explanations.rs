//! What follows the answer of the Solve command, and what the solver's budget counts.

use crate::client::{Client, span};
use crate::fes;
use serde_json::{Value, json};

const URI: &str = "file:///a.pbes";
const COUNTER: &str = "pbes nu X(n: Nat, b: Bool) = % 𝔹\n  val(n < 4) && X(n + 1, b) && X(n + 4, b);\ninit X(0, true);";

fn solved(capabilities: Value, text: &str) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, text);
    let result = client.request("workspace/executeCommand", json!({ "command": "fes.solve", "arguments": [URI] }));
    assert_eq!(result, json!({ "answer": "false", "message": "a.pbes: The solution is false." }));
    client
}

fn explanation(text: &str) -> Value {
    solved(json!({ "experimental": { "fesExplanation": true } }), text).called("fes/explanation")["params"].take()
}

#[test]
fn a_client_that_takes_steps_gets_their_operands() {
    let rows = json!([
        { "text": "1. X(n = 0, b = true)", "range": span(2, 5, 6) },
        { "text": "2. X(n = 4)", "range": span(1, 31, 32) },
        { "text": "The right-hand side of the last step is false.", "range": null },
    ]);
    let message = "a.pbes: The solution is false.";
    assert_eq!(explanation(COUNTER), json!({ "uri": URI, "version": 1, "message": message, "rows": rows }));
}

#[test]
fn a_long_play_keeps_both_its_ends() {
    let rows = explanation("pbes nu X(n: Nat) = val(n < 2499) && X(n + 1); init X(0);")["rows"].take();
    assert!(rows[1000]["text"].as_str().unwrap().starts_with("… 500 more steps"));
    assert_eq!([&rows[1001]["text"], &rows[2000]["text"]], ["1501. X(n = 1500)", "2500. X(n = 2499)"]);
}

#[test]
fn another_client_is_shown_a_file() {
    let mut client = solved(json!({ "window": { "showDocument": { "support": true } } }), COUNTER);
    let shown = client.called("window/showDocument")["params"]["uri"].take();
    let path = shown.as_str().unwrap().parse::<tower_lsp::lsp_types::Url>().unwrap().to_file_path().unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let printed = fes(&["solve", "-", "--explain"], COUNTER).1;
    assert_eq!(text.strip_prefix("a.pbes: The solution is false."), printed.strip_prefix("false"));
    assert!(text.contains("2. line 2:32  X(n = 4)"), "{text}");
}

#[test]
fn the_terms_count_as_memory() {
    let text = format!("pbes nu X(n: Nat) = val(n == 0){}; init X(0);", " || val(n + n + n == 1)".repeat(5000));
    let (code, _, errors) = fes(&["solve", "-", "--max-memory", "1"], &text);
    assert!(code == 3 && errors.contains("memory limit of 1 MB"), "{errors}");
    assert_eq!(fes(&["solve", "-", "--max-memory", "20"], &text).1, "true\n");
}
