//! Decides when work runs. Nothing else in the server hands work to a thread.
//!
//! Work that waits has no thread and no snapshot, and work that runs never waits for its turn again. So no amount of
//! work can deadlock. `queue` says whose turn it is.

mod queue;
#[cfg(test)]
mod tests;

use queue::Queue;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tower_lsp::jsonrpc::{Error, Result};

/// Tells an open document from all others, also from an earlier one with its URI.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DocumentId(pub(super) u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Answers the client.
    Request,
    /// Reads a document unasked, for its diagnostics or to prepare a job.
    Check,
    /// A long job that the user has asked for.
    Command,
    /// A short try at a command that would have to wait. It may be stopped for another job.
    Attempt,
    /// A short job that nobody has asked for. It may be stopped for another job.
    Background,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    pub(super) document: DocumentId,
    pub(super) kind: Kind,
    /// The threads and child processes that it keeps busy at once.
    pub(super) cores: usize,
    /// The most bytes that it takes, with its child processes.
    pub(super) memory: usize,
}

impl Work {
    /// Work on one thread, which takes no memory beyond the document's own.
    pub(super) fn light(document: DocumentId, kind: Kind) -> Work {
        Work { document, kind, cores: 1, memory: 0 }
    }
}

/// Asks work to end. It keeps its share of the machine until it has.
#[derive(Clone, Default)]
pub(super) struct Stop(Arc<AtomicBool>);

impl Stop {
    pub(super) fn set(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub(super) fn is_set(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

/// Runs a function when a future ends in any way, as by `$/cancelRequest`.
pub(super) struct OnDrop<F: FnMut()>(pub(super) F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

#[derive(Clone)]
pub(super) struct Scheduler(Arc<Mutex<Queue>>);

impl Scheduler {
    pub(super) fn new(memory: usize) -> Scheduler {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Scheduler(Arc::new(Mutex::new(Queue::new(cores, memory))))
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets the bytes that all jobs share.
    pub(super) fn set_memory(&self, memory: usize) {
        self.queue().set_memory(memory);
    }

    /// Lets this document's work go first from now on.
    pub(super) fn put_first(&self, document: DocumentId) {
        self.queue().put_first(document);
    }

    /// Whether this work would start at once.
    pub(super) fn has_room(&self, work: &Work) -> bool {
        self.queue().has_room(work)
    }

    pub(super) fn has_waiting_command(&self) -> bool {
        self.queue().has_waiting_command()
    }

    /// Runs a function on a thread when it is its turn. Dropping the future gives up the turn, or sets the `Stop`.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: Work,
        function: impl FnOnce(&Stop) -> T + Send + 'static,
    ) -> Result<T> {
        let (scheduler, ticket) = (self.clone(), self.queue().add(work));
        let place = OnDrop(move || scheduler.queue().remove(ticket.number));
        let _ = ticket.turn.await;
        let stop = ticket.stop.clone();
        let _stop = OnDrop(|| ticket.stop.set());
        let thread = tokio::task::spawn_blocking(move || {
            let _place = place;
            function(&stop)
        });
        let failure = Error { message: "fes failed on this request, which is a bug".into(), ..Error::internal_error() };
        thread.await.map_err(|_| failure)
    }
}
