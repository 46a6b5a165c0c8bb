//! Cancellation, faults, and the life of the process.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};
use std::io::Write;

const ENDLESS: &str = "pbes nu X(n: Nat) = val(#{n} == 1) && X(n + 1); init X(0);";

fn hover(uri: &str, line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

fn is_progress(kind: &'static str) -> impl Fn(&Value) -> bool {
    move |message| message["method"] == "$/progress" && message["params"]["value"]["kind"] == kind
}

#[test]
fn solve_reports_progress_delays_no_diagnostics_and_is_cancelled_both_ways() {
    let mut client = Client::start(modern());
    client.open("file:///a.pbes", ENDLESS);
    let solve = json!({ "command": "fes.solve", "arguments": ["file:///a.pbes"], "workDoneToken": "t" });
    let first = client.ask("workspace/executeCommand", solve.clone());
    client.wait_for(is_progress("report"));
    client.change("file:///a.pbes", 2, span(0, 0, 0), " ");
    assert!(client.diagnostics("file:///a.pbes", 2).is_empty());
    client.notify("$/cancelRequest", json!({ "id": first }));
    assert_eq!(client.response(first)["error"]["code"], -32800);
    client.wait_for(is_progress("end"));
    client.backlog.clear();
    let second = client.ask("workspace/executeCommand", solve);
    client.wait_for(is_progress("begin"));
    client.notify("window/workDoneProgress/cancel", json!({ "token": "t" }));
    assert_eq!(
        client.response(second)["result"],
        json!({ "answer": "unknown", "message": "a.pbes: The solution is unknown: solving was cancelled." })
    );
}

#[test]
fn a_panic_fails_one_request_alone() {
    if !cfg!(debug_assertions) {
        return fes_testing::skip("only a debug build can be made to panic");
    }
    let mut client = Client::start(modern());
    client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": "file:///panics.fes", "languageId": "fes", "version": 1, "text": "nu X = X" } }));
    let id = client.ask("textDocument/hover", hover("file:///panics.fes", 0, 3));
    assert_eq!(client.response(id)["error"]["code"], -32603);
    client.change("file:///panics.fes", 2, span(0, 0, 1), "m");
    client.open("file:///fine.fes", "nu X = X");
    assert!(client.request("textDocument/hover", hover("file:///fine.fes", 0, 3)).is_object());
}

#[test]
fn odd_ranges_and_unknown_documents_do_no_harm() {
    let mut client = Client::start(modern());
    client.change("file:///never.fes", 2, span(0, 0, 0), "x");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///never.fes" } }));
    assert_eq!(client.request("textDocument/hover", hover("file:///never.fes", 0, 0)), Value::Null);
    assert!(client.open("untitled:Untitled-1", "ν X = X % 😀\r\n").is_empty());
    client.change("untitled:Untitled-1", 2, span(0, 900, 11), "!");
    client.change("untitled:Untitled-1", 3, span(70, 3, 4_000_000_000), "μ Y = (");
    assert_eq!(client.diagnostics("untitled:Untitled-1", 3)[0]["range"], span(1, 6, 7));
    assert_eq!(client.request("textDocument/hover", hover("untitled:Untitled-1", 99, 99)), Value::Null);
    assert!(client.actions("untitled:Untitled-1", span(99, 0, 99)).iter().all(|action| action["kind"] == "source"));
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::start(modern());
    let cases: [(&[u8], i64); 8] = [
        (b"{ not json", -32700),
        (b"\xFF\xFE", -32700),
        (b"[1, 2]", -32600),
        (br#"{"id": 70, "method": 5}"#, -32600),
        (br#"{"jsonrpc": "2.0", "id": 71, "method": "nothing"}"#, -32601),
        (br#"{"jsonrpc": "2.0", "id": 73, "method": "$/nothing"}"#, -32601),
        (br#"{"jsonrpc": "2.0", "id": "74", "method": "$/cancelRequest", "params": {"id": 1}}"#, -32601),
        (br#"{"jsonrpc": "2.0", "id": 72, "method": "textDocument/hover", "params": {}}"#, -32602),
    ];
    for (body, code) in cases {
        client.send_frame(body);
        assert_eq!(client.wait_for(|message| message.get("error").is_some())["error"]["code"], code);
    }
    client.server.stdin.as_mut().unwrap().write_all(b"noise\r\n\r\nContent-Length: many\r\n\r\n").unwrap();
    client.notify("textDocument/didOpen", json!({ "textDocument": 5 }));
    client.send(json!({ "id": 999, "result": null }));
    let half_a_pair = r#"{"uri": "file:///a.fes", "languageId": "fes", "version": 1, "text": "nu X = X % \ud83d \ud83d\ude00 \\ud83d"}"#;
    client.send_frame(
        format!(
            r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {half_a_pair}}}}}"#
        )
        .as_bytes(),
    );
    assert!(client.diagnostics("file:///a.fes", 1).is_empty());
}

#[test]
fn closing_clears_the_diagnostics() {
    let mut client = Client::start(modern());
    assert!(!client.open("file:///a.fes", "nu X = (").is_empty());
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///a.fes" } }));
    assert_eq!(
        client.wait_for(|message| message["params"]["uri"] == "file:///a.fes")["params"]["diagnostics"],
        json!([])
    );
}

#[test]
fn the_process_ends_with_the_specified_code() {
    for (shuts_down, exits) in [(true, true), (false, true), (true, false), (false, false)] {
        let mut client = Client::start(modern());
        client.open("file:///a.pbes", ENDLESS);
        client.ask("workspace/executeCommand", json!({ "command": "fes.solve" }));
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
            let late = client.ask("textDocument/hover", hover("file:///a.pbes", 0, 0));
            assert_eq!(client.response(late)["error"]["code"], -32600);
        }
        if exits {
            client.notify("exit", Value::Null);
        }
        // `wait` would close the input, which must not be what ends the process after `exit`.
        let _input = client.server.stdin.take().filter(|_| exits);
        assert_eq!(client.server.wait().unwrap().code(), Some(i32::from(!shuts_down)));
    }
}
