//! Many documents and commands at once. A hang fails by the client's patience; nothing here is timed.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};
use std::collections::HashMap;

const DOCUMENTS: usize = 200;
/// It keeps the background solver busy for all of its budget.
const ENDLESS: &str = "pbes nu X(n: Nat) = val(#{n} == 1) && X(n + 1);\ninit X(0);\n";
/// True with `nu`, and false with `mu`.
const LOOP: &str = "pbes nu X = X;\ninit X;\n";
const EDITED: &str = "The solution is unknown: the text has changed since solving began.";

fn uri(number: usize) -> String {
    format!("file:///{number}.pbes")
}

/// No Solve ends by its budget while a test waits.
fn patient(capabilities: Value) -> Client {
    let settings = json!({ "solve": { "timeLimit": 1e6 } });
    Client::start_with(json!({ "capabilities": capabilities, "initializationOptions": settings }), |command| command)
}

fn open(client: &mut Client, number: usize, text: &str) {
    let item = json!({ "uri": uri(number), "languageId": "pbes", "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
}

fn close(client: &mut Client, number: usize) {
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri(number) } }));
}

/// Parameters that fit every request of these tests.
fn at_variable(number: usize) -> Value {
    let (range, context) = (span(0, 8, 8), json!({ "diagnostics": [], "triggerKind": 1 }));
    json!({ "textDocument": { "uri": uri(number) }, "position": range["start"], "range": range, "context": context })
}

/// The document's number is also the token of the progress.
fn solve(client: &mut Client, number: usize) -> u64 {
    let parameters = json!({ "command": "fes.solve", "arguments": [uri(number)], "workDoneToken": number });
    client.ask("workspace/executeCommand", parameters)
}

fn await_progress(client: &mut Client, number: usize, text: &str) {
    client.wait_for(|message| {
        message["params"]["token"] == number
            && message["params"]["value"]["message"].as_str().is_some_and(|message| message.contains(text))
    });
}

fn hover_with_solution(client: &mut Client, number: usize) -> String {
    client.await_solutions(&uri(number));
    client.request("textDocument/hover", at_variable(number))["contents"]["value"].to_string()
}

#[test]
fn typing_goes_on_among_busy_documents() {
    let mut client = Client::start(modern());
    (1..DOCUMENTS).for_each(|number| open(&mut client, number, ENDLESS));
    client.open(&uri(0), LOOP);
    for version in 2..40 {
        client.ask("textDocument/documentHighlight", at_variable(0));
        client.change(&uri(0), version, span(0, 5, 6), if version % 2 == 0 { "n" } else { "m" });
        client.diagnostics(&uri(0), version);
    }
    assert!(hover_with_solution(&mut client, 0).contains("Solution: false"));
    (1..DOCUMENTS).for_each(|number| _ = client.diagnostics(&uri(number), 1));
}

struct Opened {
    version: usize,
    is_endless: bool,
    is_greatest: bool,
}

/// A client that sends without waiting, and knows what each document holds.
struct Traffic {
    client: Client,
    random: fastrand::Rng,
    documents: HashMap<usize, Opened>,
    /// Each request, and for Solve the answer for the text of that moment.
    asked: Vec<(u64, Option<bool>)>,
}

impl Traffic {
    fn open(&mut self, number: usize) {
        let is_endless = self.random.bool();
        open(&mut self.client, number, if is_endless { ENDLESS } else { LOOP });
        self.documents.insert(number, Opened { version: 1, is_endless, is_greatest: true });
    }

    fn step(&mut self) {
        const REQUESTS: [&str; 7] =
            ["hover", "codeAction", "inlayHint", "completion", "documentSymbol", "diagnostic", "semanticTokens/full"];
        // Half of it goes to a few documents, so that their edits and requests meet.
        let among = if self.random.bool() { 3 } else { DOCUMENTS };
        let number = self.random.usize(..among);
        let Some(document) = self.documents.get_mut(&number) else { return self.open(number) };
        match self.random.u8(..20) {
            0 => {
                close(&mut self.client, number);
                self.documents.remove(&number);
            }
            1 => self.asked.push((solve(&mut self.client, number), Some(document.is_greatest))),
            2 => self.client.notify("window/workDoneProgress/cancel", json!({ "token": number })),
            3..5 => {
                let latest = self.asked.last().map_or(0, |&(id, _)| id);
                self.client.notify("$/cancelRequest", json!({ "id": latest.saturating_sub(self.random.u64(..5)) }));
            }
            5..11 => {
                (document.version, document.is_greatest) = (document.version + 1, !document.is_greatest);
                let sign = if document.is_greatest { "n" } else { "m" };
                self.client.change(&uri(number), document.version, span(0, 5, 6), sign);
            }
            11 => {
                let id = self.client.ask("textDocument/foldingRange", at_variable(number));
                assert!(self.client.response(id)["result"].is_array());
            }
            _ => {
                let method = format!("textDocument/{}", self.random.choice(REQUESTS).unwrap());
                self.asked.push((self.client.ask(&method, at_variable(number)), None));
            }
        }
    }
}

#[test]
fn random_traffic_gets_every_answer_and_leaves_every_document_in_step() {
    const CANCELLED_OR_OVERTAKEN: [i64; 3] = [-32800, -32801, -32802];
    let mut pulling = modern();
    pulling["textDocument"]["diagnostic"] = json!({});
    for (seed, capabilities) in [(1, modern()), (2, pulling)] {
        let (client, random) = (patient(capabilities), fastrand::Rng::with_seed(seed));
        let mut traffic = Traffic { client, random, documents: HashMap::new(), asked: Vec::new() };
        (0..DOCUMENTS).for_each(|number| traffic.open(number));
        (0..2000).for_each(|_| traffic.step());
        let Traffic { mut client, documents, asked, .. } = traffic;
        for (&number, document) in &documents {
            if !document.is_endless {
                let hover = hover_with_solution(&mut client, number);
                assert!(hover.contains(&format!("Solution: {}", document.is_greatest)), "seed {seed}: {hover}");
            }
        }
        documents.keys().for_each(|&number| close(&mut client, number));
        for (id, solution) in asked {
            let response = client.response(id);
            if let Some(code) = response["error"]["code"].as_i64() {
                assert!(CANCELLED_OR_OVERTAKEN.contains(&code), "seed {seed}: {response}");
            } else if let Some(solution) = solution {
                let answer = response["result"]["answer"].as_str().unwrap();
                assert!(answer == "unknown" || answer.parse() == Ok(solution), "seed {seed}: {response}");
            }
        }
    }
}

#[test]
fn long_solves_take_turns_and_hold_up_no_short_one() {
    let mut client = patient(modern());
    let [first, second, third] = [0, 1, 2].map(|number| {
        open(&mut client, number, ENDLESS);
        let id = solve(&mut client, number);
        await_progress(&mut client, number, if number == 0 { "states" } else { "waiting" });
        id
    });
    open(&mut client, 3, LOOP);
    let short = solve(&mut client, 3);
    assert_eq!(client.response(short)["result"]["answer"], "true");
    assert!(hover_with_solution(&mut client, 3).contains("Solution: true"));

    client.notify("window/workDoneProgress/cancel", json!({ "token": 2 }));
    assert_eq!(client.response(third)["result"]["message"], "2.pbes: The solution is unknown: solving was cancelled.");
    close(&mut client, 0);
    assert_eq!(
        client.response(first)["result"]["message"],
        "0.pbes: The solution is unknown: the document was closed."
    );
    await_progress(&mut client, 1, "states");
    let mut shown = client.backlog.iter().filter(|message| message["method"] == "window/showMessage");
    assert!(shown.all(|message| !message.to_string().contains("0.pbes")));

    // A Solve of an old text gives way.
    client.change(&uri(1), 2, span(0, 0, 0), " ");
    solve(&mut client, 2);
    assert_eq!(client.response(second)["result"]["message"], format!("1.pbes: {EDITED}"));
}

#[test]
fn the_answer_for_an_old_text_is_not_given_as_the_files() {
    let mut client = Client::start(json!({ "window": { "workDoneProgress": true } }));
    client.open(&uri(0), LOOP);
    let id = client.ask("workspace/executeCommand", json!({ "command": "fes.solve" }));
    // It has taken the text by now, and goes on when it has this reply.
    let question = client.called("window/workDoneProgress/create");
    client.change(&uri(0), 2, span(0, 5, 6), "m");
    client.send(json!({ "id": question["id"], "result": null }));
    let message = format!("0.pbes: {EDITED} For the earlier text it was true.");
    assert_eq!(client.response(id)["result"], json!({ "answer": "unknown", "message": message }));
    assert_eq!(client.called("window/showMessage")["params"]["message"], message);
}
