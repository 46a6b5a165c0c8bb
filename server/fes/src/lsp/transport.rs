//! Feeds standard input to tower-lsp's service, and its answers to standard output.
//!
//! tower-lsp's own loop runs handlers concurrently, stops at a malformed message and outlives
//! `exit`. This one finishes each notification before it reads on, and lets each request take its
//! snapshot first, so that all see the documents as they were when the client sent them.

use super::Server;
use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use std::io::{self, BufRead, Read, Write};
use std::panic::AssertUnwindSafe;
use std::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

const MAX_HEADER_LENGTH: u64 = 1 << 16;
/// A document of the largest size, with every character escaped.
const MAX_MESSAGE_LENGTH: u64 = 6 * fes_ide::MAX_FILE_SIZE as u64;

enum Incoming {
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

/// Serialised messages for the writing thread. None tells it to finish.
#[derive(Clone)]
struct Outbox(mpsc::Sender<Option<Vec<u8>>>);

impl Outbox {
    fn send(&self, message: &impl serde::Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            let _ = self.0.send(Some(body));
        }
    }
}

/// Gives the exit code: 0 after `shutdown`, else 1. The service is not dropped.
pub(super) async fn run(service: LspService<Server>, socket: ClientSocket) -> i32 {
    let service = Box::leak(Box::new(service));
    let (sender, mut inbox) = tokio::sync::mpsc::unbounded_channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(body)) = read_frame(&mut input) {
            let _ = sender.send(parse(&body));
        }
    });
    let (sender, receiver) = mpsc::channel();
    let outbox = Outbox(sender);
    let writer = std::thread::spawn(move || write_frames(&receiver));
    let (mut to_client, mut from_client) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(async move {
        while let Some(message) = to_client.next().await {
            forward.send(&message);
        }
    });
    let mut is_shut_down = false;
    let mut running = tokio::task::JoinSet::new();
    while let Some(incoming) = inbox.recv().await {
        while running.try_join_next().is_some() {}
        match incoming {
            Incoming::Malformed(id, error) => outbox.send(&Response::from_error(id, error)),
            Incoming::Response(response) => drop(from_client.send(response).await),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                let is_shutdown = request.method() == "shutdown" && request.id().is_some();
                if is_shutdown {
                    finish(&mut running).await;
                }
                let is_ordered = request.id().is_none() || is_shutdown || request.method() == "initialize";
                let (id, outbox) = (request.id().cloned(), outbox.clone());
                let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
                let mut answer = Box::pin(handler.map(move |result| {
                    let failure = || id.map(|id| Response::from_error(id, Error::internal_error()));
                    result
                        .map_or_else(|_| failure(), |answer| answer.ok().flatten())
                        .inspect(|response| outbox.send(response))
                        .is_some_and(|response| response.is_ok())
                }));
                if is_ordered {
                    is_shut_down |= answer.await && is_shutdown;
                } else if (&mut answer).now_or_never().is_none() {
                    running.spawn(answer);
                }
            }
        }
    }
    finish(&mut running).await;
    let _ = outbox.0.send(None);
    let _ = writer.join();
    i32::from(!is_shut_down)
}

/// Gives the requests that are under way a moment to be answered.
async fn finish(running: &mut tokio::task::JoinSet<bool>) {
    let all = async { while running.join_next().await.is_some() {} };
    let _ = tokio::time::timeout(std::time::Duration::from_millis(500), all).await;
}

/// The next body, or none at the end of the input. Text that is no header is skipped.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.by_ref().take(MAX_HEADER_LENGTH).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The header may follow the rest of a body whose length was understated.
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse().ok().filter(|&length| length <= MAX_MESSAGE_LENGTH),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(body))
}

fn parse(body: &[u8]) -> Incoming {
    let Ok(mut message) = serde_json::from_slice(body).or_else(|_| serde_json::from_str::<Value>(&mended(body))) else {
        return Incoming::Malformed(Id::Null, Error::parse_error());
    };
    let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
    let parsed = if message.get("method").is_some() {
        // Some clients send empty parameters with `shutdown`, which tower-lsp refuses.
        if let Some(fields) = message.as_object_mut().filter(|fields| fields["method"] == "shutdown") {
            fields.remove("params");
        }
        serde_json::from_value(message).map(Incoming::Request)
    } else {
        serde_json::from_value(message).map(Incoming::Response)
    };
    parsed.unwrap_or_else(|_| Incoming::Malformed(id.unwrap_or(Id::Null), Error::invalid_request()))
}

/// Replaces bytes that are not UTF-8, and escapes of half a surrogate pair. Neovim sends the first
/// and VS Code the second, and losing their message would put the document out of step.
fn mended(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |rest: &str| u16::from_str_radix(rest.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), &*text);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_whole) = match unit(rest) {
            Some(0xD800..0xDC00) if matches!(unit(&rest[6..]), Some(0xDC00..0xE000)) => (12, true),
            Some(0xD800..0xE000) => (6, false),
            _ => (rest.ceil_char_boundary(2), true),
        };
        mended += if is_whole { &rest[..length] } else { "\u{FFFD}" };
        rest = &rest[length..];
    }
    mended + rest
}

fn write_frames(messages: &mpsc::Receiver<Option<Vec<u8>>>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    while let Ok(Some(body)) = messages.recv() {
        write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
        output.write_all(&body)?;
        output.flush()?;
    }
    Ok(())
}
