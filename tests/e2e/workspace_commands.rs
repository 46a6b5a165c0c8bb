//! Which document a workspace command is for, and cancelling one.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};

const EXECUTE: &str = "workspace/executeCommand";
const COMMANDS: [&str; 3] = ["fes.solve", "fes.minimise", "fes.graph"];
/// Minimising changes both.
const TRUE: &str = "nu X = Y\nmu Y = X\n";
const FALSE: &str = "mu X = Y\nnu Y = X\n";

fn with_two_documents(window: Value) -> Client {
    let mut capabilities = modern();
    capabilities["window"] = window;
    let mut client = Client::start(capabilities);
    client.open("file:///a.fes", TRUE);
    client.open("file:///b.fes", FALSE);
    client
}

fn remove_picture(answer: &Value) {
    let (_, path) = answer["message"].as_str().unwrap().split_once("The graph is in ").unwrap();
    std::fs::remove_file(path).unwrap();
}

#[test]
fn without_an_argument_it_refuses_unless_one_document_is_open() {
    let mut client = with_two_documents(json!({}));
    for command in COMMANDS {
        let id = client.ask(EXECUTE, json!({ "command": command }));
        let refusal = client.response(id)["error"]["message"].take();
        assert!(refusal.as_str().unwrap().contains("use the code action"), "{refusal}");
        assert_eq!(client.called("window/showMessage")["params"]["message"], refusal);
    }
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///b.fes" } }));
    assert_eq!(client.request(EXECUTE, json!({ "command": "fes.solve" }))["message"], "a.fes: The solution is true.");
    let closed = client.ask(EXECUTE, json!({ "command": "fes.solve", "arguments": ["file:///b.fes"] }));
    assert_eq!(client.response(closed)["error"]["code"], -32602);
}

#[test]
fn it_asks_a_client_that_can_show_a_question() {
    let mut client = with_two_documents(json!({ "showMessage": {} }));
    client.open("file:///old/b.fes", TRUE);
    let id = client.ask(EXECUTE, json!({ "command": "fes.minimise" }));
    let question = client.called("window/showMessageRequest");
    let choices = &question["params"]["actions"];
    assert_eq!(*choices, json!([{ "title": "a.fes" }, { "title": "b.fes" }, { "title": "old/b.fes" }]));
    client.send(json!({ "id": question["id"], "result": choices[0] }));
    let apply = client.called("workspace/applyEdit");
    assert_eq!(apply["params"]["edit"]["documentChanges"][0]["textDocument"]["uri"], "file:///a.fes");
    client.send(json!({ "id": apply["id"], "result": { "applied": true } }));
    assert!(client.response(id)["result"]["message"].as_str().unwrap().starts_with("a.fes: Minimised"));

    let id = client.ask(EXECUTE, json!({ "command": "fes.solve" }));
    let question = client.called("window/showMessageRequest");
    client.send(json!({ "id": question["id"], "result": null }));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn source_actions_carry_their_document() {
    let mut client = with_two_documents(json!({}));
    for (name, answer) in [("a.fes", "true"), ("b.fes", "false")] {
        let mut actions = client.actions(&format!("file:///{name}"), span(0, 0, 0));
        actions.retain(|action| action["kind"] == "source");
        let [solve, graph] = &actions[..] else { panic!("{actions:?}") };
        assert_eq!(solve["title"], format!("Solve {name}"));
        assert_eq!(client.request("codeAction/resolve", solve.clone()), *solve);
        assert_eq!(client.request(EXECUTE, solve["command"].clone())["answer"], answer);
        let drawn = client.request(EXECUTE, graph["command"].clone());
        remove_picture(&drawn);
        assert!(drawn["message"].as_str().unwrap().starts_with(name));
    }
}

#[test]
fn source_actions_light_no_bulb() {
    let mut client = with_two_documents(json!({}));
    for (only, count) in [(json!(null), 0), (json!(["source"]), 2), (json!(["source.fixAll"]), 0)] {
        let context = json!({ "diagnostics": [], "triggerKind": 2, "only": only });
        let place = json!({ "textDocument": { "uri": "file:///a.fes" }, "range": span(0, 0, 0), "context": context });
        let actions = client.request("textDocument/codeAction", place);
        assert_eq!(actions.as_array().unwrap().iter().filter(|action| action["kind"] == "source").count(), count);
    }
}

#[test]
fn a_failure_names_the_file_too_and_a_name_is_no_link() {
    let mut client = Client::start(modern());
    client.open("file:///%5Bx%5D(command:y)%0A.fes", "% nothing");
    for command in COMMANDS {
        let answer = client.request(EXECUTE, json!({ "command": command }));
        let shown = client.called("window/showMessage")["params"]["message"].take();
        assert!(shown.as_str().unwrap().starts_with("[x] (command:y)\u{FFFD}.fes: "), "{shown} {answer}");
    }
}

#[test]
fn a_reply_to_a_cancelled_command_does_no_harm() {
    let window = json!({ "workDoneProgress": true, "showDocument": { "support": true }, "showMessage": {} });
    let mut client = with_two_documents(window);
    let cases = [
        ("fes.minimise", json!(["file:///a.fes"]), "workspace/applyEdit", json!({ "applied": true })),
        ("fes.solve", json!(["file:///a.fes"]), "window/workDoneProgress/create", json!(null)),
        ("fes.solve", json!([]), "window/showMessageRequest", json!({ "title": "a.fes" })),
        ("fes.graph", json!(["file:///a.fes"]), "window/showDocument", json!({ "success": true })),
    ];
    for (command, arguments, method, result) in cases {
        for (field, reply) in [("result", result), ("error", json!({ "code": -32800, "message": "cancelled" }))] {
            let id = client.ask(EXECUTE, json!({ "command": command, "arguments": arguments }));
            let question = client.called(method);
            client.notify("$/cancelRequest", json!({ "id": id }));
            match client.response(id) {
                // It does not wait for the viewer.
                response if command == "fes.graph" => remove_picture(&response["result"]),
                response => assert_eq!(response["error"]["code"], -32800, "{method}"),
            }
            client.send(json!({ "id": question["id"], field: reply }));
            assert!(!client.actions("file:///a.fes", span(0, 0, 0)).is_empty(), "{method}");
        }
    }
}

#[test]
fn solve_says_what_its_answer_rests_on() {
    let mut client = Client::start(modern());
    for (uri, text, words) in [
        ("file:///a.pbes", "glob n: Nat; pbes nu X = val(n < 1); init X;", ["glob", "n = 0"]),
        ("file:///a.pg", "1 1 0 1;\n0 2 0 0;\n", ["node 0", "start"]),
    ] {
        client.open(uri, text);
        client.request(EXECUTE, json!({ "command": "fes.solve", "arguments": [uri] }));
        let shown = client.called("window/showMessage")["params"]["message"].to_string();
        assert!(words.iter().all(|word| shown.contains(word)), "{shown}");
    }
}
