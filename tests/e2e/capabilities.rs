//! A client gets only what it has declared.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const URI: &str = "file:///a.pbes";
const SYSTEM: &str = "sort D = struct d;\npbes nu X = val(d == d) && Y;\nmu Y = true;\ninit X;\n";

fn opened(capabilities: Value) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, SYSTEM);
    client
}

fn at(line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character }, "query": "" })
}

fn kinds(items: &Value) -> BTreeSet<u64> {
    items.as_array().unwrap().iter().map(|item| item["kind"].as_u64().unwrap()).collect()
}

#[test]
fn tags_and_related_information() {
    let fields = |capabilities: Value| {
        let mut client = Client::start(capabilities);
        let faded = json!(client.open(URI, SYSTEM)).to_string();
        let related = json!(client.open("file:///b.fes", "nu X = X\nmu X = X")).to_string();
        (faded.contains("\"tags\""), related.contains("relatedInformation"), related.contains("(line 1: "))
    };
    assert_eq!(fields(modern()), (true, true, false));
    assert_eq!(fields(json!({})), (false, false, true));
    let other_tag = json!({ "textDocument": { "publishDiagnostics": { "tagSupport": { "valueSet": [2] } } } });
    assert_eq!(fields(other_tag), (false, false, true));
}

#[test]
fn newer_kinds_of_symbols_and_completions() {
    let newer = |capabilities: Value| {
        let mut client = opened(capabilities);
        let lists = [
            client.request("textDocument/documentSymbol", at(0, 0)),
            client.request("workspace/symbol", at(0, 0)),
            client.request("textDocument/completion", at(1, 16))["items"].take(),
        ];
        lists.map(|list| kinds(&list).last().unwrap() > &18)
    };
    let all = json!({ "valueSet": (1..=26).collect::<Vec<_>>() });
    assert_eq!(newer(modern()), [false; 3]);
    assert_eq!(newer(json!({ "textDocument": { "documentSymbol": { "symbolKind": all } } })), [true, false, false]);
    assert_eq!(newer(json!({ "workspace": { "symbol": { "symbolKind": all } } })), [false, true, false]);
    assert_eq!(newer(json!({ "textDocument": { "completion": { "completionItemKind": all } } })), [false, false, true]);
}

#[test]
fn preparing_a_rename() {
    assert_eq!(Client::start(json!({})).offered["renameProvider"], true);
    let client = Client::start(json!({ "textDocument": { "rename": { "prepareSupport": true } } }));
    assert_eq!(client.offered["renameProvider"], json!({ "prepareProvider": true }));
}

#[test]
fn applying_edits() {
    let mut client = opened(json!({}));
    let id = client.ask("workspace/executeCommand", json!({ "command": "fes.minimise" }));
    let first = client.wait_for(|message| message.get("id").is_some());
    assert!(
        first["id"] == id && first["error"]["message"].as_str().unwrap().contains("use the code action"),
        "{first}"
    );
}

#[test]
fn the_first_known_format_of_hover() {
    for (formats, expected) in [
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["markdown", "plaintext"]), "markdown"),
        (json!(["html", "asciidoc", "markdown"]), "markdown"),
        (json!(["html"]), "plaintext"),
    ] {
        let mut client = opened(json!({ "textDocument": { "hover": { "contentFormat": formats } } }));
        assert_eq!(client.request("textDocument/hover", at(1, 8))["contents"]["kind"], expected, "{formats}");
    }
}

#[test]
fn an_unknown_value_costs_nothing_beside_it() {
    let capabilities = json!({
        "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["copy", "create"], "failureHandling": "retry" } },
        "textDocument": {
            "completion": { "completionItem": { "documentationFormat": ["html"], "insertTextModeSupport": { "valueSet": [9] } } },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["section"] } },
            "semanticTokens": { "requests": { "full": "lazily" } },
            "rename": { "prepareSupport": true, "prepareSupportDefaultBehavior": "word" },
        },
        "general": { "positionEncodings": [7, "utf-32"] },
    });
    let mut client = Client::start_with(json!({ "capabilities": capabilities, "trace": "compact" }), |command| command);
    assert!(client.offered["positionEncoding"] == "utf-32" && client.offered["renameProvider"].is_object());
    client.open(URI, SYSTEM);
    assert!(client.actions(URI, span(2, 0, 0))[0]["edit"]["documentChanges"].is_array());
}

#[test]
fn neovim_gets_diagnostics_pushed_though_it_could_pull() {
    let parameters =
        json!({ "clientInfo": { "name": "Neovim" }, "capabilities": { "textDocument": { "diagnostic": {} } } });
    let mut client = Client::start_with(parameters, |command| command);
    assert_eq!(client.offered.get("diagnosticProvider"), None);
    assert!(!client.open(URI, "pbes nu X = (").is_empty());
}

#[test]
fn semantic_tokens_are_never_cut_short() {
    let requests =
        json!({ "requests": { "range": true, "full": false }, "tokenTypes": [], "tokenModifiers": [], "formats": [] });
    let by_range = Client::start(json!({ "textDocument": { "semanticTokens": requests } }));
    assert_eq!(by_range.offered["semanticTokensProvider"].get("full"), None);

    let mut client = Client::start(modern());
    let padded = |megabytes: usize| format!("nu X = Y %{}\nnu Y = X", " ".repeat(megabytes << 20));
    let request = json!({ "textDocument": { "uri": "file:///a.fes" }, "range": span(1, 3, 4) });
    client.open("file:///a.fes", &padded(2));
    let tokens = client.request("textDocument/semanticTokens/full", request.clone());
    assert_eq!(tokens["data"].as_array().unwrap().len(), 7 * 5);
    client.change("file:///a.fes", 2, Value::Null, &padded(5));
    let full = client.ask("textDocument/semanticTokens/full", request.clone());
    assert_eq!(client.response(full)["error"]["code"], -32803);
    assert_eq!(client.request("textDocument/semanticTokens/range", request)["data"], json!([1, 3, 1, 0, 1]));
}

#[test]
fn a_range_request_for_tokens_may_be_declared_by_an_object() {
    let tokens = json!({ "requests": { "range": {} }, "tokenTypes": [], "tokenModifiers": [], "formats": [] });
    let client = Client::start(json!({ "textDocument": { "semanticTokens": tokens } }));
    assert_eq!(client.offered["semanticTokensProvider"].get("full"), None);
}

#[test]
fn a_client_that_drops_the_data_of_an_action_gets_its_edit_at_once() {
    let mut capabilities = modern();
    capabilities["textDocument"]["codeAction"]["dataSupport"] = json!(false);
    let flip = |capabilities: Value| {
        let actions = opened(capabilities).actions(URI, span(2, 0, 0));
        actions.into_iter().find(|action| action["kind"].as_str().unwrap().starts_with("refactor")).unwrap()
    };
    assert!(flip(capabilities)["edit"].is_object() && flip(modern())["edit"].is_null());
}

/// The parameters of `initialize` from VS Code 1.100 and Neovim 0.11.4 with our plugins, as they send them, and from
/// Helix after 25.07.1, as its source has them.
fn editors() -> [Value; 3] {
    [include_str!("editors/vscode.json"), include_str!("editors/neovim.json"), include_str!("editors/helix.json")]
        .map(|text| serde_json::from_str(text).unwrap())
}

#[test]
fn all_that_the_real_editors_declare_is_read() {
    // Each ability that is a flag, apart from these, must be found.
    let lacking = [
        "",
        "pulls_diagnostics refreshes_diagnostics registers_configuration tokens_by_range_only",
        "refreshes_hints registers_configuration related_information starts_renames symbol_trees \
         takes_explanations tokens_by_range_only",
    ];
    let others = [["Utf16", "Some(5000)"], ["Utf8", "None"], ["Utf8", "None"]];
    for ((parameters, lacking), [unit, folding_limit]) in editors().into_iter().zip(lacking).zip(others) {
        let log = crate::log::of_session(parameters, "fes=debug");
        assert!(!log.contains("ignored"), "{log}");
        let abilities = log.lines().find_map(|line| line.split_once("Abilities { ")).unwrap().1.trim_end_matches(" }");
        let found: BTreeSet<&str> = abilities.split(", ").filter_map(|field| field.strip_suffix(": false")).collect();
        assert_eq!(found, lacking.split_whitespace().collect());
        for field in [format!("unit: {unit},"), format!("folding_limit: {folding_limit},")] {
            assert!(abilities.contains(&field), "{field} in {abilities}");
        }
        assert!(!abilities.contains("symbol_kinds: []"), "{abilities}");
    }
}

#[test]
fn the_real_editors_learn_of_diagnostics_that_come_late() {
    let padding = format!("% {}\n", "-".repeat(40 << 10));
    let text = format!("map c: Nat;\neqn c = 1; {padding} c = 2;\npbes nu X = val(c == 1) && X;\ninit X;\n");
    let has_warning = |message: &Value| message.to_string().contains("contradictory-rules");
    for parameters in editors() {
        let mut client = Client::start_with(parameters, |command| command);
        let item = json!({ "uri": URI, "languageId": "pbes", "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        if client.offered.get("diagnosticProvider").is_some() {
            assert_eq!(client.called("workspace/diagnostic/refresh").get("params"), None);
            client.ask("textDocument/diagnostic", at(0, 0));
        }
        client.wait_for(has_warning);
    }
}
