//! The settings, however a client sends them.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};

const URI: &str = "file:///a.pbes";
/// It has 1,001 states, and a flip of `X` is an approximation.
const SYSTEM: &str = "pbes nu X(n: Nat) = val(n >= 1000) || X(n + 1); init X(0);";

fn opened(capabilities: Value) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, SYSTEM);
    client
}

fn set(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

fn approximates(client: &mut Client) -> bool {
    client.actions(URI, span(0, 5, 5)).iter().any(|action| action["kind"] == "refactor.rewrite.approximate")
}

fn solve(client: &mut Client) -> Value {
    client.request("workspace/executeCommand", json!({ "command": "fes.solve" }))
}

#[test]
fn they_are_fetched_and_change_without_a_restart() {
    let mut client = opened(json!({ "workspace": { "configuration": true } }));
    let question = client.called("workspace/configuration");
    assert!(!approximates(&mut client));
    client.send(json!({ "id": question["id"], "result": [{ "approximations": true }] }));
    assert!((0..1000).any(|_| approximates(&mut client)));
    set(&mut client, json!({ "fes": {} }));
    assert!(!approximates(&mut client));
}

#[test]
fn another_section_changes_nothing() {
    let mut client = opened(modern());
    set(&mut client, json!({ "approximations": true }));
    for other in
        [json!({ "python": { "path": "x" } }), json!({ "fes": null, "lua": 1 }), json!({}), json!([]), json!(null)]
    {
        set(&mut client, other.clone());
        assert!(approximates(&mut client), "{other}");
    }
}

#[test]
fn a_count_is_any_number_and_null_is_the_default() {
    let mut client = opened(modern());
    set(&mut client, json!({ "fes": { "inlayHints": null, "solve": { "maxStates": 50.0, "timeLimit": null } } }));
    assert_eq!(solve(&mut client)["message"], "a.pbes: The solution is unknown: the limit of 50 states was reached.");
    for limit in [json!(1_000_000_000.0), json!(1e300), json!(null)] {
        set(&mut client, json!({ "fes": { "solve": { "maxStates": 50 } } }));
        set(&mut client, json!({ "fes": { "solve": { "maxStates": limit, "maxMemory": 512.5 } } }));
        assert_eq!(solve(&mut client)["answer"], "true", "{limit}");
    }
    assert!(!json!(client.backlog).to_string().contains("ignores"));
}

#[test]
fn a_wrong_value_is_named_and_leaves_its_own_setting_as_it_was() {
    let mut client = opened(modern());
    set(&mut client, json!({ "fes": { "approximations": true } }));
    set(&mut client, json!({ "fes": { "approximations": "no", "solve": { "maxMemory": -1, "maxStates": 50 } } }));
    let warning = client.called("window/showMessage")["params"].take();
    let message = warning["message"].as_str().unwrap();
    assert!(warning["type"] == 2 && message.contains("approximations:") && message.contains("solve.maxMemory:"));
    assert!(approximates(&mut client));
    assert!(solve(&mut client)["message"].as_str().unwrap().contains("50 states"));
}

#[test]
fn they_can_come_with_initialize() {
    let options = json!({ "approximations": true, "inlayHints": { "solutions": 1 } });
    let mut client =
        Client::start_with(json!({ "capabilities": {}, "initializationOptions": options }), |command| command);
    assert!(
        client.called("window/showMessage")["params"]["message"].as_str().unwrap().contains("inlayHints.solutions")
    );
    client.open(URI, SYSTEM);
    assert!(approximates(&mut client));
}
