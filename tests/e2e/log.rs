//! `FES_LOG`.

use crate::client::Client;
use serde_json::{Value, json};
use std::io::Read;
use std::process::Stdio;

fn log(filter: &str) -> String {
    of_session(json!({ "capabilities": {} }), filter)
}

/// Standard error of a short session. `parameters` are those of `initialize`.
pub fn of_session(parameters: Value, filter: &str) -> String {
    let mut client = Client::start_with(parameters, |command| command.env("FES_LOG", filter).stderr(Stdio::piped()));
    let item = json!({ "uri": "file:///a.fes", "languageId": "fes", "version": 1, "text": "nu X = X" });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    client.request("workspace/symbol", json!({ "query": "" }));
    client.notify("exit", json!(null));
    let mut log = String::new();
    client.server.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    log
}

#[test]
fn it_is_silent_unless_asked_and_then_times_each_request() {
    assert_eq!(log(""), "");
    let requests = log("info");
    let lines: Vec<&str> = requests.lines().collect();
    assert!(lines.len() == 2 && lines[1].contains("method=workspace/symbol id=2 time="), "{requests}");
    assert!(log("fes=debug").contains("method=textDocument/didOpen time="));
    assert!(log("fes=loud").starts_with("warning: FES_LOG is no filter"));
}
