//! A small client of the protocol. The benchmark shares it.

use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only keeps a broken server from hanging the run.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    pub server: Child,
    /// The server's answer to `initialize`.
    pub offered: Value,
    messages: Receiver<Value>,
    /// What has arrived while something else was awaited.
    pub backlog: VecDeque<Value>,
    next_id: u64,
}

impl Client {
    pub fn start(capabilities: Value) -> Client {
        Client::start_with(json!({ "capabilities": capabilities }), |command| command.stderr(Stdio::null()))
    }

    /// `parameters` are those of `initialize`.
    pub fn start_with(parameters: Value, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fes"));
        command
            .args(["lsp", "--stdio"])
            .env("FES_TEST_PANIC_IN", "panics.fes")
            .env("FES_Z3", "off")
            .env_remove("FES_LOG");
        let mut server = prepare(&mut command).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length: usize = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                let mut body = vec![0; 2 + length];
                if output.read_exact(&mut body).is_err() || sender.send(serde_json::from_slice(&body).unwrap()).is_err()
                {
                    break;
                }
                header.clear();
            }
        });
        let mut client = Client { server, offered: Value::Null, messages, backlog: VecDeque::new(), next_id: 0 };
        client.offered = client.request("initialize", parameters)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_frame(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.server.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_frame(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({ "method": method, "params": parameters }));
    }

    /// Sends a request without waiting, and gives its id.
    pub fn ask(&mut self, method: &str, parameters: Value) -> u64 {
        self.next_id += 1;
        self.send(json!({ "id": self.next_id, "method": method, "params": parameters }));
        self.next_id
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            match self.messages.recv_timeout(PATIENCE).expect("the server has ended or hangs") {
                message if is_wanted(&message) => return message,
                other => self.backlog.push_back(other),
            }
        }
    }

    /// The next request or notification of the server with this method.
    #[allow(dead_code, reason = "the benchmark has no use for it")]
    pub fn called(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.ask(method, parameters);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// Opens version 1 and gives its diagnostics.
    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "fes", "version": 1, "text": text } }),
        );
        self.diagnostics(uri, 1)
    }

    pub fn change(&mut self, uri: &str, version: usize, range: Value, text: &str) {
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }),
        );
    }

    pub fn diagnostics(&mut self, uri: &str, version: usize) -> Vec<Value> {
        let mut message =
            self.wait_for(|message| message["params"]["uri"] == uri && message["params"]["version"] == version);
        std::mem::take(message["params"]["diagnostics"].as_array_mut().unwrap())
    }

    /// Other requests do not wait for the background solver.
    #[allow(dead_code, reason = "the benchmark has no use for it")]
    pub fn await_solutions(&mut self, uri: &str) {
        let parameters = json!({ "textDocument": { "uri": uri }, "waitForSolutions": true });
        while self.request("fes/graph", parameters.clone())["solving"] == true {}
    }

    pub fn actions(&mut self, uri: &str, range: Value) -> Vec<Value> {
        let parameters = json!({ "textDocument": { "uri": uri }, "range": range, "context": { "diagnostics": [] } });
        self.request("textDocument/codeAction", parameters).as_array().cloned().unwrap_or_default()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// A range within one line.
pub fn span(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// What VS Code and Neovim can do, apart from pulling diagnostics and settings.
pub fn modern() -> Value {
    json!({
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } }, "resolveSupport": { "properties": ["edit"] } },
        },
    })
}
