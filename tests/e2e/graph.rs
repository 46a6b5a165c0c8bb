//! `fes graph`, the request `fes/graph` and the command `fes.graph`.

use crate::client::Client;
use crate::fes;
use serde_json::{Value, json};

const URI: &str = "file:///system.fes";

/// Rings of forty variables, each leading into the next.
fn rings(count: usize) -> String {
    let last = 40 * count - 1;
    (0..=last).map(|n| format!("nu X{n} = X{} && X{}\n", n - n % 40 + (n + 1) % 40, last.min(n + 40))).collect()
}

fn panel(client: &mut Client, line: usize, scope: &str) -> Value {
    let (document, position) = (json!({ "uri": URI }), json!({ "line": line, "character": 0 }));
    client.request("fes/graph", json!({ "textDocument": document, "position": position, "scope": scope }))
}

#[test]
fn json_is_as_documented() {
    let (code, output, _) = fes(&["graph", "examples/unfold.fes", "--format", "json"], "");
    assert_eq!(code, 0);
    assert!(include_str!("../../docs/graph.md").contains(&format!("```json\n{output}```")), "{output}");
}

#[test]
fn a_game_keeps_its_numbers_and_labels() {
    let (_, output, _) = fes(&["graph", "-", "--format", "json"], "3 1 0 7 \"a\\b\";\n7 2 1 3;\n");
    let variables = &serde_json::from_str::<Value>(&output).unwrap()["variables"];
    assert_eq!([&variables[0]["name"], &variables[1]["name"]], ["7", "3 \"a\\b\""]);
    assert_eq!([&variables[0]["line"], &variables[1]["line"]], [2, 1]);
}

#[test]
fn options_choose_what_is_drawn() {
    let drawn = |options: &[&str]| {
        let (code, dot, note) = fes(&[&["graph", "-"], options].concat(), rings(6));
        assert_eq!(code, 0);
        (dot.matches("shape=").count(), note.contains("the picture shows"))
    };
    assert_eq!(drawn(&[]), (6, true));
    assert_eq!(drawn(&["--components", "--max-nodes", "4"]), (4, true));
    assert_eq!(drawn(&["--around", "X50", "--max-nodes", "9"]), (9, true));
    assert_eq!(drawn(&["--whole"]), (240, false));
}

#[test]
fn refusals_say_why() {
    let cases: [(&[&str], &[u8], i32, &str); 5] = [
        (&["--around", "Y"], b"nu X = X", 2, "no variable `Y`"),
        (&["--format", "json", "--components"], b"nu X = X", 2, "whole graph"),
        (&["--format", "svg", "--whole"], &rings(6).into_bytes(), 2, "--format dot"),
        (&[], b"\0\x8b\xaf\x83", 1, "cut short"),
        (&[], b"0 1 x", 1, "error"),
    ];
    for (options, input, expected, reason) in cases {
        let (code, output, message) = fes(&[&["graph", "-"], options].concat(), input);
        assert!(code == expected && output.is_empty() && message.contains(reason), "{options:?}: {code} {message}");
    }
}

#[test]
fn a_file_with_errors_is_still_drawn() {
    let (code, svg, _) = fes(&["graph", "-", "--format", "svg"], "nu X = Y\nmu Y = X &&");
    assert_eq!((code, svg.matches("data-node").count(), svg.matches("has errors").count()), (1, 2, 1));
}

#[test]
fn the_panel_gets_the_cursor_and_the_forbidding_loop() {
    let mut client = Client::start(json!({}));
    assert_eq!(panel(&mut client, 0, "overview"), Value::Null);
    client.open(URI, "ν Y = X\nμ X = Y\n");
    let answer = panel(&mut client, 1, "overview");
    assert_eq!(answer["current"], 1);
    assert_eq!(answer["nodes"][1], json!({ "id": 1, "position": { "line": 1, "character": 2 } }));
    assert_eq!(answer["forbidden"][1]["action"], "Unfold Y in X");
    assert_eq!(answer["forbidden"][1]["edges"], json!([[0, 1], [1, 0]]));
    client.change(URI, 2, Value::Null, "% nothing");
    assert!(panel(&mut client, 0, "overview")["reason"].as_str().unwrap().contains("no equations"));
}

#[test]
fn the_panel_of_a_large_system_is_collapsed_or_around_the_cursor() {
    let mut client = Client::start(json!({}));
    client.open(URI, &rings(3));
    let overview = panel(&mut client, 55, "overview");
    assert_eq!([&overview["current"], &overview["caption"]], [&json!(40), &json!("120 variables in 3 components")]);
    let around = panel(&mut client, 55, "around");
    assert_eq!([&around["current"], &around["caption"]], [&json!(55), &json!("16 of 120 variables, around X55")]);
}

#[test]
fn the_command_names_its_file_to_a_client_that_cannot_open_it() {
    let mut client = Client::start(json!({}));
    client.open(URI, "nu Alone = Alone");
    let answer = client.request("workspace/executeCommand", json!({ "command": "fes.graph" }));
    let path = answer["message"].as_str().unwrap().strip_prefix("system.fes: The graph is in ").unwrap();
    assert!(std::fs::read_to_string(path).unwrap().contains("<title>nu Alone"));
    std::fs::remove_file(path).unwrap();
}
