//! Each feature once over the protocol. Their details are tested in `fes-ide`.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};

const URI: &str = "file:///system.txt";
const B1: &str = "% Is *it* <b>safe</b>?\npbes nu Y = X;\n     mu X = Y;\ninit Y;\n";

fn at(line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character }, "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false } })
}

fn opened(capabilities: Value, text: &str) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, text);
    client
}

fn of_kind(actions: &[Value], kind: &str) -> Option<Value> {
    actions.iter().find(|action| action["kind"] == kind).cloned()
}

#[test]
fn open_see_the_hint_edit_see_it_go_and_unfold() {
    let mut client = Client::start(modern());
    let hint = client.open(URI, B1).into_iter().find(|hint| hint["code"] == "irrelevant-sign").unwrap();
    assert_eq!((&hint["range"], &hint["severity"], &hint["tags"]), (&span(2, 5, 7), &json!(3), &json!([1])));
    assert_eq!(of_kind(&client.actions(URI, span(2, 12, 12)), "refactor.inline.unfold"), None);
    client.change(URI, 2, span(2, 13, 13), " || X");
    assert_eq!(client.diagnostics(URI, 2), [json!(null); 0]);
    let unfold = of_kind(&client.actions(URI, span(1, 12, 12)), "refactor.inline.unfold").unwrap();
    let change = json!({ "textDocument": { "uri": URI, "version": 2 }, "edits": [{ "range": span(1, 12, 13), "newText": "Y || X" }] });
    assert_eq!(client.request("codeAction/resolve", unfold.clone())["edit"], json!({ "documentChanges": [change] }));
    client.change(URI, 3, span(0, 1, 1), " ");
    let late = client.ask("codeAction/resolve", unfold);
    assert_eq!(client.response(late)["error"]["code"], -32801);
}

#[test]
fn a_client_without_capabilities_gets_plain_edits() {
    let mut client = opened(json!({}), B1);
    let flip = of_kind(&client.actions(URI, span(2, 5, 5)), "refactor.rewrite.flipSign").unwrap();
    assert_eq!(flip["edit"], json!({ "changes": { URI: [{ "range": span(2, 5, 7), "newText": "nu" }] } }));
    assert_eq!(client.request("textDocument/hover", at(1, 8))["contents"]["kind"], "plaintext");
}

#[test]
fn a_client_without_literals_gets_commands() {
    let mut client = opened(json!({ "workspace": { "applyEdit": true } }), B1);
    let flip = client.actions(URI, span(2, 5, 5)).remove(0);
    let run =
        client.ask("workspace/executeCommand", json!({ "command": flip["command"], "arguments": flip["arguments"] }));
    let apply = client.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(apply["params"]["edit"]["changes"][URI][0]["newText"], "nu");
    client.send(json!({ "id": apply["id"], "result": { "applied": true } }));
    assert_eq!(client.response(run).get("result"), Some(&Value::Null));
}

#[test]
fn only_filters_by_prefix() {
    let mut client = opened(modern(), B1);
    let parameters = json!({ "textDocument": { "uri": URI }, "range": span(1, 12, 12), "context": { "diagnostics": [], "only": ["refactor.inline.unfold", "refactor.rew"] } });
    assert_eq!(client.request("textDocument/codeAction", parameters).as_array().unwrap().len(), 1);
}

#[test]
fn diagnostics_can_be_pulled_and_are_then_not_pushed() {
    let mut client = Client::start(
        json!({ "textDocument": { "diagnostic": {}, "publishDiagnostics": { "relatedInformation": true } } }),
    );
    assert!(client.offered["diagnosticProvider"].is_object());
    client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": URI, "languageId": "pbes", "version": 1, "text": "pbes nu X = X;\nmu X = X; init X;" } }));
    let report = client.request("textDocument/diagnostic", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(report["items"][0]["code"], "duplicate-equation");
    assert_eq!(report["items"][0]["relatedInformation"][0]["location"]["range"], span(0, 8, 9));
    assert!(client.backlog.is_empty());
}

#[test]
fn hover_shows_the_loop_and_keeps_comments_as_text() {
    let hover = opened(modern(), B1).request("textDocument/hover", at(1, 8));
    let markdown = hover["contents"]["value"].as_str().unwrap();
    assert!(markdown.contains(r"Is \*it\* \<b\>safe\<\/b\>\?") && markdown.contains("`Y → X → Y`"), "{markdown}");
}

#[test]
fn navigation_and_rename() {
    let mut client = opened(modern(), B1);
    assert_eq!(client.request("textDocument/definition", at(1, 12))["range"], span(2, 8, 9));
    assert_eq!(client.request("textDocument/references", at(1, 8)).as_array().unwrap().len(), 3);
    assert_eq!(client.request("textDocument/documentHighlight", at(1, 8))[0]["kind"], 3);
    assert_eq!(client.request("textDocument/prepareRename", at(3, 5)), span(3, 5, 6));
    let rename = |name: &str| json!({ "textDocument": { "uri": URI }, "position": { "line": 1, "character": 8 }, "newName": name });
    assert_eq!(
        client.request("textDocument/rename", rename("Z"))["documentChanges"][0]["edits"].as_array().unwrap().len(),
        3
    );
    let refused = client.ask("textDocument/rename", rename("X"));
    assert!(client.response(refused)["error"]["message"].as_str().unwrap().contains("clash"));
    let item = client.request("textDocument/prepareCallHierarchy", at(1, 8))[0].take();
    assert_eq!(
        client.request("callHierarchy/incomingCalls", json!({ "item": item }))[0]["fromRanges"],
        json!([span(2, 12, 13)])
    );
    assert_eq!(client.request("callHierarchy/outgoingCalls", json!({ "item": item }))[0]["to"]["name"], "X");
}

#[test]
fn views_of_the_document() {
    let mut client = opened(modern(), "pbes nu X(n: Nat) =\n  X(n)&&Y;\nmu Y = X(0);\ninit Y;");
    client.await_solutions(URI);
    let whole = json!({ "textDocument": { "uri": URI }, "range": { "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } }, "options": { "tabSize": 2, "insertSpaces": true }, "positions": [{ "line": 1, "character": 4 }] });
    let mut view = |method: &str| client.request(&format!("textDocument/{method}"), whole.clone());
    assert_eq!(view("documentSymbol")[0]["detail"], "nu X(n: Nat)");
    assert_eq!(view("foldingRange"), json!([{ "startLine": 0, "endLine": 1 }]));
    assert_eq!(view("selectionRange")[0]["parent"]["range"], span(1, 3, 6));
    assert_eq!(view("semanticTokens/full")["data"].as_array().unwrap()[10..15], [0, 3, 1, 0, 1]);
    assert_eq!(view("semanticTokens/range"), view("semanticTokens/full"));
    assert_eq!(view("inlayHint")[1]["label"], "⇒ true");
    assert_eq!(view("codeLens")[0]["command"]["title"], "2 equations, 1 alternation (optimum 0)");
    assert_eq!(view("formatting")[0]["newText"], " X(n) && Y;\n     ");
    assert_eq!(view("rangeFormatting"), view("formatting"));
    assert_eq!(client.request("workspace/symbol", json!({ "query": "y" }))[0]["name"], "Y");
    assert_eq!(client.request("textDocument/completion", at(1, 9))["items"][0]["textEdit"]["newText"], "X(${1:n})");
    assert_eq!(client.request("textDocument/signatureHelp", at(2, 9))["signatures"][0]["label"], "X(n: Nat)");
}

#[test]
fn a_game_gets_hints_and_actions() {
    let mut client = Client::start(modern());
    let hints = client.open("file:///g.pg", "parity 1;\n0 4 0 1;\n1 1 1 0;\n");
    assert!(hints.iter().any(|hint| hint["code"] == "irrelevant-sign" && hint["range"] == span(2, 2, 3)));
    assert!(of_kind(&client.actions("file:///g.pg", span(1, 0, 0)), "refactor.rewrite.minimise").is_some());
}
