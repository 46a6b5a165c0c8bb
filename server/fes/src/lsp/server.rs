//! The server's state, and how requests get a snapshot of it.

use super::abilities::Abilities;
use super::document::{OpenDocument, Revision};
use super::editor::Editor;
use super::scheduler::{Kind, OnDrop, Scheduler, Stop, Work};
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::uri;
use fes_ide::Cancelled;
use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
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
    pub(super) scheduler: Scheduler,
    /// Only the thread that reads the messages locks it, and no worker.
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) abilities: Arc<Abilities>,
    pub(super) settings: Settings,
    pub(super) documents: HashMap<Url, OpenDocument>,
    /// The flags that stop the commands that report progress.
    pub(super) stops: HashMap<ProgressToken, Stop>,
    counter: u64,
}

impl State {
    pub(super) fn next_number(&mut self) -> u64 {
        self.counter += 1;
        self.counter
    }
}

pub(super) fn request_failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

impl Server {
    pub(super) fn new(client: Client) -> Server {
        let scheduler = Scheduler::new(Settings::default().solve.budget().memory);
        Server { editor: Editor::new(client), scheduler, state: Arc::default() }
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

    pub(super) fn revision(&self, uri: &Url) -> Option<Revision> {
        self.state().documents.get(uri).map(|open| open.current.clone())
    }

    /// For a request that shows where the user is.
    pub(super) fn mark_in_use(&self, uri: &Url) {
        if let Some(revision) = self.revision(uri) {
            self.scheduler.put_first(revision.document);
        }
    }

    /// Answers a request from a snapshot, on a worker. A document that is not open gets the empty answer.
    pub(super) async fn read<T: Default + Send + 'static>(
        &self,
        uri: &Url,
        job: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        let Some(revision) = self.revision(uri) else { return Ok(T::default()) };
        self.read_revision(&revision, Kind::Request, job).await
    }

    /// Fails as soon as the text changes. The worker takes the snapshot, so an edit never waits for a queue.
    pub(super) async fn read_revision<T: Send + 'static>(
        &self,
        revision: &Revision,
        kind: Kind,
        job: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        let (abilities, settings) = (self.abilities(), self.state().settings.clone());
        let canceller = Arc::new(OnceLock::new());
        let (own, own_canceller) = (revision.clone(), canceller.clone());
        let read = move |stop: &Stop| {
            #[cfg(debug_assertions)]
            assert!(
                std::env::var("FES_TEST_PANIC_IN").ok().is_none_or(|name| !own.uri.path().ends_with(&name)),
                "a test asks for this panic"
            );
            let analysis = own.analysis()?;
            own_canceller.get_or_init(|| analysis.canceller());
            if stop.is_set() {
                return None;
            }
            let Revision { text, uri, version, stamp, .. } = own;
            let snapshot = Snapshot { analysis, text, uri, version, stamp, abilities, settings };
            Cancelled::catch(AssertUnwindSafe(|| job(&snapshot))).ok()
        };
        let _cancel = OnDrop(|| canceller.get().into_iter().for_each(|cancel| cancel()));
        let answer = revision.while_current(self.scheduler.run(Work::light(revision.document, kind), read)).await;
        answer??.ok_or_else(Error::content_modified)
    }

    /// Lets the document go first, and waits a while for its background work. Fails if the text changes meanwhile.
    async fn wait_for(
        &self,
        uri: &Url,
        work: fn(&OpenDocument) -> &watch::Receiver<()>,
        patience: Duration,
    ) -> Result<()> {
        let found = self.state().documents.get(uri).map(|open| (open.current.clone(), work(open).clone()));
        let Some((revision, mut done)) = found else { return Ok(()) };
        self.scheduler.put_first(revision.document);
        revision.while_current(tokio::time::timeout(patience, done.changed())).await.map(drop)
    }

    pub(super) async fn wait_for_solution(&self, uri: &Url, patience: Duration) -> Result<()> {
        self.wait_for(uri, |open| &open.solved, patience).await
    }

    /// A client that cannot be told to ask again would never show what Z3 finds, so in a short text it waits for that.
    pub(super) async fn wait_for_hints(&self, uri: &Url) -> Result<()> {
        let is_short = self.revision(uri).is_some_and(|revision| revision.text.rope.len_bytes() <= 8 << 10);
        if is_short && !self.abilities().refreshes_hints && crate::z3::chosen().is_some() {
            return self.wait_for(uri, |open| &open.reasoned, WAIT_FOR_Z3).await;
        }
        self.wait_for_quick_solution(uri).await
    }

    /// Waits briefly for the solution if it is likely to be there at once.
    pub(super) async fn wait_for_quick_solution(&self, uri: &Url) -> Result<()> {
        if self.revision(uri).is_some_and(|revision| revision.is_quick()) {
            return self.wait_for_solution(uri, BRIEF_WAIT).await;
        }
        self.mark_in_use(uri);
        Ok(())
    }
}
