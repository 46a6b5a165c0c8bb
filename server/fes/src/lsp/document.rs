//! An open document. An edit changes its text at once, and the next worker that reads it brings the analysis up to date.

use super::positions::{Text, Unit};
use super::scheduler::DocumentId;
use fes_ide::{Analysis, Document, Format, MAX_FILE_SIZE, TextRange};
use ropey::Rope;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

/// The characters that tell whether an edit has changed the format.
const BEGINNING: usize = 200;

enum Change {
    Whole(Rope, Format),
    Part(TextRange, String),
}

/// Only workers lock it, since a change waits for the snapshots of other workers to unwind.
struct Store {
    document: Option<Document>,
    changes: mpsc::Receiver<Change>,
}

impl Store {
    fn catch_up(&mut self) {
        while let Ok(change) = self.changes.try_recv() {
            match change {
                Change::Whole(rope, format) => {
                    self.clear();
                    self.document = Some(Document::new(&String::from(rope), format));
                }
                Change::Part(range, text) => self.document.iter_mut().for_each(|document| document.edit(range, &text)),
            }
        }
    }

    fn clear(&mut self) {
        if let Some(mut document) = self.document.take() {
            document.cancel();
        }
    }
}

/// One text of a document. Unlike a snapshot it holds up nothing, so it may be kept.
#[derive(Clone)]
pub(super) struct Revision {
    pub(super) document: DocumentId,
    pub(super) uri: Url,
    pub(super) text: Text,
    pub(super) version: i32,
    /// Unlike the version, never the same for two texts, also when a document is opened again.
    pub(super) stamp: u64,
    /// Whether the background solver took long when it last ran on this document.
    pub(super) was_slow: Arc<AtomicBool>,
    store: Arc<Mutex<Store>>,
    /// Sees each later edit, and closes with the document.
    edits: watch::Receiver<()>,
}

impl Revision {
    pub(super) fn is_current(&self) -> bool {
        matches!(self.edits.has_changed(), Ok(false))
    }

    pub(super) fn is_closed(&self) -> bool {
        self.edits.has_changed().is_err()
    }

    /// Whether solving starts with the diagnostics, and not after a pause.
    pub(super) fn is_quick(&self) -> bool {
        !self.was_slow.load(Ordering::Relaxed) && self.text.rope.len_bytes() <= 64 << 10
    }

    /// Drops the future and fails as soon as the document is edited or closed.
    pub(super) async fn while_current<T>(&self, future: impl Future<Output = T>) -> Result<T> {
        let mut edits = self.edits.clone();
        let result = tokio::select! {
            biased;
            _ = edits.changed() => None,
            result = future => Some(result),
        };
        match result {
            Some(result) if self.is_current() => Ok(result),
            _ => Err(Error { message: "the text has changed meanwhile".into(), ..Error::content_modified() }),
        }
    }

    /// Drops the future as soon as the document is closed.
    pub(super) async fn while_open<T>(&self, future: impl Future<Output = T>) -> Option<T> {
        let mut edits = self.edits.clone();
        tokio::select! {
            biased;
            () = async { while edits.changed().await.is_ok() {} } => None,
            result = future => Some(result),
        }
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a worker. Nothing if this is no longer the document's text.
    pub(super) fn analysis(&self) -> Option<Analysis> {
        let mut store = self.store();
        store.catch_up();
        if !self.is_current() {
            return None;
        }
        store.document.as_ref().map(Document::analysis)
    }

    /// For a worker, once the document is closed.
    pub(super) fn free_analysis(&self) {
        let mut store = self.store();
        store.changes.try_iter().for_each(drop);
        store.clear();
    }
}

pub(super) struct OpenDocument {
    pub(super) current: Revision,
    /// Closes when the background solver is done with this text.
    pub(super) solved: watch::Receiver<()>,
    /// Closes when the symbolic solver is done with it too.
    pub(super) reasoned: watch::Receiver<()>,
    format: Format,
    changes: mpsc::Sender<Change>,
    edits: watch::Sender<()>,
}

impl OpenDocument {
    pub(super) fn new(item: TextDocumentItem, format: Format, unit: Unit, stamp: u64) -> OpenDocument {
        let text = Text { rope: item.text.into(), unit };
        let ((changes, pending), edits) = (mpsc::channel(), watch::Sender::new(()));
        let _ = changes.send(Change::Whole(text.rope.clone(), format));
        let current = Revision {
            document: DocumentId(stamp),
            uri: item.uri,
            text,
            version: item.version,
            stamp,
            was_slow: Arc::default(),
            store: Arc::new(Mutex::new(Store { document: None, changes: pending })),
            edits: edits.subscribe(),
        };
        OpenDocument { current, solved: watch::channel(()).1, reasoned: watch::channel(()).1, format, changes, edits }
    }

    pub(super) fn edit(&mut self, events: Vec<TextDocumentContentChangeEvent>, version: i32, stamp: u64) {
        // First, so that a worker which has applied one of these changes knows that its revision is outdated.
        self.edits.send_replace(());
        (self.current.version, self.current.stamp, self.current.edits) = (version, stamp, self.edits.subscribe());
        let text = &mut self.current.text;
        for event in events {
            let size = text.rope.len_bytes();
            let range = event.range.map_or(text.all(), |range| text.offsets(range));
            text.replace(range, &event.text);
            let _ = self.changes.send(if size.max(text.rope.len_bytes()) > MAX_FILE_SIZE {
                Change::Whole(text.rope.clone(), self.format)
            } else {
                Change::Part(range, event.text)
            });
        }
        let format = self.format.after_edit(&text.rope.chars().take(BEGINNING).collect::<String>());
        if format != self.format {
            self.format = format;
            let _ = self.changes.send(Change::Whole(text.rope.clone(), format));
        }
    }
}
