//! Feeds standard input to tower-lsp's service, and its answers to standard output.
//!
//! tower-lsp's own loop runs handlers concurrently, stops at a malformed message and outlives
//! `exit`. This one finishes each notification before it reads on, and lets each request note its
//! document's revision first, so that all see the documents as they were when the client sent them.

use super::server::Server;
use super::{abilities, framing, lenient, uri};
use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::mpsc;
use std::time::Instant;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::InitializeParams;
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

enum Incoming {
    Request(Request),
    Response(Response),
    Refused(Id, Error),
}

/// Serialised messages for the writing thread. None tells it to finish.
#[derive(Clone)]
struct Outbox(mpsc::Sender<Option<Vec<u8>>>);

impl Outbox {
    fn request(&self, request: Request) {
        tracing::debug!(method = request.method(), "to the client");
        if let Ok(mut message) = serde_json::to_value(request) {
            uri::unwrap_all(&mut message);
            // tower-lsp writes `null` for no parameters, which JSON-RPC does not allow.
            if let Value::Object(fields) = &mut message {
                fields.retain(|_, field| !field.is_null());
            }
            self.send(&message);
        }
    }

    fn respond(&self, response: Response) {
        let (id, mut result) = response.into_parts();
        result.iter_mut().for_each(uri::unwrap_all);
        self.send(&Response::from_parts(id, result));
    }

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
        while let Ok(Some(body)) = framing::read(&mut input) {
            let _ = sender.send((Instant::now(), parse(&body)));
        }
    });
    let (sender, receiver) = mpsc::channel();
    let outbox = Outbox(sender);
    let writer = std::thread::spawn(move || write_frames(&receiver));
    let (mut to_client, mut from_client) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(async move {
        while let Some(message) = to_client.next().await {
            forward.request(message);
        }
    });
    let mut is_shut_down = false;
    let mut running = tokio::task::JoinSet::new();
    while let Some((received, incoming)) = inbox.recv().await {
        while running.try_join_next().is_some() {}
        match incoming {
            Incoming::Refused(id, error) => {
                tracing::warn!(%id, %error, "refused a message");
                outbox.respond(Response::from_error(id, error));
            }
            Incoming::Response(response) => drop(from_client.send(response).await),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                let is_shutdown = request.method() == "shutdown" && request.id().is_some();
                if is_shutdown {
                    finish(&mut running).await;
                }
                let is_ordered = request.id().is_none() || is_shutdown || request.method() == "initialize";
                let mut answer = Box::pin(handle(service, request, received, outbox.clone()));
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

/// Tells whether the message was a request that succeeded. The time in the log includes that in the queue.
fn handle(
    service: &mut LspService<Server>,
    request: Request,
    received: Instant,
    outbox: Outbox,
) -> impl Future<Output = bool> + use<> {
    let (id, method) = (request.id().cloned(), request.method().to_owned());
    AssertUnwindSafe(service.call(request)).catch_unwind().map(move |result| {
        let failure = || id.map(|id| Response::from_error(id, Error::internal_error()));
        let Some(response) = result.map_or_else(|_| failure(), |answer| answer.ok().flatten()) else {
            tracing::debug!(%method, time = ?received.elapsed(), "notification");
            return false;
        };
        let (id, error) = (response.id().clone(), response.error().map(Error::to_string));
        outbox.respond(response);
        tracing::info!(%method, %id, time = ?received.elapsed(), error, "request");
        error.is_none()
    })
}

/// Gives the requests that are under way a moment to be answered.
async fn finish(running: &mut tokio::task::JoinSet<bool>) {
    let all = async { while running.join_next().await.is_some() {} };
    let _ = tokio::time::timeout(std::time::Duration::from_millis(500), all).await;
}

fn parse(body: &[u8]) -> Incoming {
    let Ok(mut message) = framing::parse(body) else { return Incoming::Refused(Id::Null, Error::parse_error()) };
    uri::wrap_all(&mut message);
    let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
    match (message["method"].as_str(), &id) {
        // tower-lsp leaves these unanswered, which the protocol allows only for notifications.
        (Some(method), Some(id)) if method.starts_with("$/") => {
            return Incoming::Refused(id.clone(), Error::method_not_found());
        }
        // Some clients send empty parameters with it, which tower-lsp refuses.
        (Some("shutdown"), _) => drop(message.as_object_mut().and_then(|fields| fields.remove("params"))),
        // A client may know a later version of the protocol, with more values in its enumerations.
        (Some("initialize"), _) => {
            abilities::respell(&mut message["params"]);
            for complaint in lenient::repair::<InitializeParams>(&mut message["params"], &Value::Null) {
                tracing::warn!("ignored in initialize: {complaint}");
            }
        }
        _ => {}
    }
    let parsed = match message.get("method") {
        Some(_) => serde_json::from_value(message).map(Incoming::Request),
        None => serde_json::from_value(message).map(Incoming::Response),
    };
    parsed.unwrap_or_else(|_| Incoming::Refused(id.unwrap_or(Id::Null), Error::invalid_request()))
}

fn write_frames(messages: &mpsc::Receiver<Option<Vec<u8>>>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    while let Ok(Some(body)) = messages.recv() {
        framing::write(&mut output, &body)?;
    }
    Ok(())
}
