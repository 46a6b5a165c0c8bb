//! The server's state, and how requests get a snapshot of it.

use super::abilities::Abilities;
use super::editor::Editor;
use super::positions::Text;
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::uri;
use fes_ide::{Cancelled, Document};
use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{ProgressToken, Url};

/// How long a request waits for the background solver.
const BRIEF_WAIT: Duration = Duration::from_millis(25);
const WAIT_FOR_Z3: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub(super) struct Server {
    pub(super) editor: Editor,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) abilities: Arc<Abilities>,
    pub(super) settings: Settings,
    pub(super) documents: HashMap<Url, OpenDocument>,
    /// The flags that stop the commands that report progress.
    pub(super) stops: HashMap<ProgressToken, Arc<AtomicBool>>,
    counter: u64,
}

impl State {
    pub(super) fn next_number(&mut self) -> u64 {
        self.counter += 1;
        self.counter
    }
}

pub(super) struct OpenDocument {
    pub(super) document: Document,
    pub(super) text: Text,
    pub(super) version: i32,
    /// Unlike the version, never the same for two texts, also when a document is opened again.
    pub(super) stamp: u64,
    /// Closes when the background solver is done with this text.
    pub(super) solved: watch::Receiver<()>,
    /// Closes when the symbolic solver is done with it too.
    pub(super) reasoned: watch::Receiver<()>,
    /// Whether the background solver took long when it last ran.
    pub(super) was_slow: bool,
}

impl OpenDocument {
    /// Whether solving starts with the diagnostics, and not after a pause.
    pub(super) fn is_quick(&self) -> bool {
        !self.was_slow && self.text.rope.len_bytes() <= 64 << 10
    }
}

/// Runs a function when a request ends in any way, as by `$/cancelRequest`.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

pub(super) fn request_failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

impl Server {
    pub(super) fn new(client: Client) -> Server {
        Server { editor: Editor::new(client), state: Arc::default() }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn abilities(&self) -> Arc<Abilities> {
        self.state().abilities.clone()
    }

    /// Those of the open documents, in order.
    pub(super) fn uris(&self) -> Vec<Url> {
        let mut uris: Vec<Url> = self.state().documents.keys().cloned().collect();
        uris.sort();
        uris
    }

    /// What messages call a document.
    pub(super) fn name(&self, uri: &Url) -> String {
        uri::distinct_name(uri, self.state().documents.keys())
    }

    pub(super) fn stamp(&self, uri: &Url) -> Option<u64> {
        self.state().documents.get(uri).map(|open| open.stamp)
    }

    /// Answers from a snapshot, on a worker. A document that is not open gets the empty answer.
    /// No snapshot may be held across an `await`, because an edit waits for them all.
    pub(super) async fn read<T: Default + Send + 'static>(
        &self,
        uri: &Url,
        job: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        let Some(snapshot) = self.snapshot(uri) else { return Ok(T::default()) };
        let _cancel = OnDrop(snapshot.analysis.canceller());
        let work = move || {
            #[cfg(debug_assertions)]
            assert!(
                std::env::var("FES_TEST_PANIC_IN").ok().is_none_or(|name| !snapshot.uri.path().ends_with(&name)),
                "a test asks for this panic"
            );
            Cancelled::catch(AssertUnwindSafe(|| job(&snapshot)))
        };
        match tokio::task::spawn_blocking(work).await {
            Ok(answer) => answer.map_err(|_| Error::content_modified()),
            Err(_) => {
                Err(Error { message: "fes failed on this request, which is a bug".into(), ..Error::internal_error() })
            }
        }
    }

    fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        let state = self.state();
        let open = state.documents.get(uri)?;
        Some(Snapshot {
            analysis: open.document.analysis(),
            text: open.text.clone(),
            uri: uri.clone(),
            version: open.version,
            stamp: open.stamp,
            abilities: state.abilities.clone(),
            settings: state.settings.clone(),
        })
    }

    /// Waits a while for the background solver. Fails if the text changes meanwhile.
    pub(super) async fn wait_for_solution(&self, uri: &Url, patience: Duration) -> Result<()> {
        let Some((stamp, mut solved)) = self.state().documents.get(uri).map(|open| (open.stamp, open.solved.clone()))
        else {
            return Ok(());
        };
        let _ = tokio::time::timeout(patience, solved.changed()).await;
        if self.stamp(uri) == Some(stamp) { Ok(()) } else { Err(Error::content_modified()) }
    }

    /// A client that cannot be told to ask again would never show what Z3 finds, so in a short text it waits for that.
    pub(super) async fn wait_for_hints(&self, uri: &Url) -> Result<()> {
        let may_wait = !self.abilities().refreshes_hints && crate::z3::chosen().is_some();
        let is_short = |open: &&OpenDocument| may_wait && open.text.rope.len_bytes() <= 8 << 10;
        let found = self.state().documents.get(uri).filter(is_short).map(|open| (open.stamp, open.reasoned.clone()));
        let Some((stamp, mut reasoned)) = found else { return self.wait_for_quick_solution(uri).await };
        let _ = tokio::time::timeout(WAIT_FOR_Z3, reasoned.changed()).await;
        if self.stamp(uri) == Some(stamp) { Ok(()) } else { Err(Error::content_modified()) }
    }

    /// Waits briefly for the solution if it is likely to be there at once.
    pub(super) async fn wait_for_quick_solution(&self, uri: &Url) -> Result<()> {
        let is_quick = self.state().documents.get(uri).is_some_and(OpenDocument::is_quick);
        if is_quick { self.wait_for_solution(uri, BRIEF_WAIT).await } else { Ok(()) }
    }
}
