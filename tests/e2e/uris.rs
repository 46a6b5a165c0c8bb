//! A client gets each URI back as it sent it.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};

const SYSTEM: &str = "mu X = X && Y\nnu Y = Z\nmu Z = Z\n";
/// Several are one URI to a parser that normalises, and some are none at all.
const URIS: [&str; 14] = [
    "file://",
    "file:///",
    "file:/a.fes",
    "file:///a.fes",
    "file://localhost/a.fes",
    "FILE:///x/../a.fes",
    "file://host%40SSL/s/a.fes",
    "file://WSL$/Home/a.fes",
    "file:///C|/a b/é.fes",
    "file:///c%3A/a%5b.fes",
    "ssh://me@host:port/a.fes",
    "/no/scheme.fes",
    "fes-verbatim:a%41",
    "",
];

#[test]
fn in_every_kind_of_message() {
    let workspace = json!({ "applyEdit": true });
    let capabilities = json!({ "workspace": workspace, "textDocument": modern()["textDocument"] });
    let folders = json!([{ "uri": "file://host%40SSL/s", "name": "s" }]);
    let parameters = json!({ "capabilities": capabilities, "rootUri": folders[0]["uri"], "workspaceFolders": folders });
    let mut client = Client::start_with(parameters, |command| command);
    for uri in URIS {
        let diagnostics = client.open(uri, "nu X = X\nnu X = X");
        assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["uri"], uri);
        client.change(uri, 2, Value::Null, SYSTEM);
        let document = json!({ "uri": uri });
        let at = json!({ "textDocument": document, "position": span(0, 3, 3)["start"], "newName": "W" });
        assert_eq!(client.request("textDocument/definition", at.clone())["uri"], uri);
        assert!(client.request("textDocument/rename", at.clone())["changes"][uri].is_array(), "{uri}");
        let item = client.request("textDocument/prepareCallHierarchy", at.clone())[0].take();
        assert_eq!(client.request("callHierarchy/outgoingCalls", json!({ "item": item }))[0]["to"]["uri"], uri);

        let context = json!({ "diagnostics": diagnostics, "only": ["refactor"] });
        let place = json!({ "textDocument": document, "range": span(1, 0, 0), "context": context });
        let action = client.request("textDocument/codeAction", place)[0].take();
        assert!(client.request("codeAction/resolve", action)["edit"]["changes"][uri].is_array(), "{uri}");

        let minimise = client.request("textDocument/codeLens", at)[0]["command"].take();
        assert_eq!(minimise["arguments"], json!([uri]));
        for argument in [json!(uri), document] {
            client.ask("workspace/executeCommand", json!({ "command": "fes.minimise", "arguments": [argument] }));
            assert!(client.called("workspace/applyEdit")["params"]["edit"]["changes"][uri].is_array(), "{uri}");
        }
    }
    let symbols = client.request("workspace/symbol", json!({ "query": "Z" }));
    let mut found: Vec<_> =
        symbols.as_array().unwrap().iter().map(|it| it["location"]["uri"].as_str().unwrap()).collect();
    found.sort_by_key(|uri| URIS.iter().position(|sent| sent == uri));
    assert_eq!(found, URIS);
}

#[test]
fn the_extension_of_an_odd_uri_decides_the_language() {
    let hints = Client::start(modern()).open("file://host%40SSL/s/game.pg?revision=1.2", "0 4 0 1;\n1 1 1 0;\n");
    assert!(hints.iter().any(|hint| hint["code"] == "irrelevant-sign"), "{hints:?}");
}

#[test]
fn a_command_takes_another_spelling() {
    let mut client = Client::start(modern());
    client.open("file:///a%20b.fes", SYSTEM);
    let solve = json!({ "command": "fes.solve", "arguments": ["file:///a b.fes"] });
    assert_eq!(client.request("workspace/executeCommand", solve)["message"], "a b.fes: The solution is false.");
}
