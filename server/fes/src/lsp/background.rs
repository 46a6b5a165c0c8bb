//! The work that follows each new text: its diagnostics, and then the jobs whose findings later requests show.

use super::document::{OpenDocument, Revision};
use super::scheduler::{Kind, Stop, Work};
use super::server::Server;
use super::snapshot::Snapshot;
use crate::limits::{self, BACKGROUND, REASONING};
use crate::{allocator, z3};
use fes_ide::{Analysis, RuleCheck, Solver, ValueSearch};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};
use tokio::sync::watch;
use tower_lsp::lsp_types::*;

/// Solving a large or slow document waits this long for the next edit.
const PAUSE: Duration = Duration::from_millis(400);
/// An edit throws away the terms made so far. Those grow with the text, so the pause does too.
const PAUSE_PER_MEGABYTE: Duration = Duration::from_millis(300);
const LONGEST_PAUSE: Duration = Duration::from_millis(1500);
/// Spares a process for each key that is typed.
const PAUSE_BEFORE_Z3: Duration = Duration::from_millis(150);
/// A run that takes longer would still be at work when the next key is typed.
const SLOW: Duration = Duration::from_millis(80);

/// Work that is prepared from a snapshot, and runs without one.
struct Job<Prepared> {
    memory: usize,
    /// Nothing if this text needs no such job.
    prepare: fn(&Analysis) -> Option<Prepared>,
    /// Tells whether there is more to do or to show.
    run: fn(Prepared, &Revision, &Stop) -> bool,
}

const CHECK_RULES: Job<RuleCheck> = Job {
    memory: BACKGROUND.memory,
    prepare: Analysis::rule_check,
    run: |check, _, stop| check.run_until(&|| stop.is_set()),
};

const SOLVE: Job<Solver> = Job {
    memory: BACKGROUND.memory,
    prepare: |analysis| analysis.solver(None).ok(),
    run: |solver, revision, stop| {
        let started = Instant::now();
        solver.annotate_until(&BACKGROUND, &|| stop.is_set());
        let is_slow = started.elapsed() > SLOW;
        // A run that was cut short does not show that solving is quick.
        if is_slow || !stop.is_set() {
            revision.was_slow.store(is_slow, Ordering::Relaxed);
        }
        solver.has_open_solutions()
    },
};

const FIND_VALUES: Job<ValueSearch> = Job {
    memory: BACKGROUND.memory,
    prepare: Analysis::value_search,
    run: |search, _, stop| {
        search.run_until(&BACKGROUND, &|| stop.is_set());
        false
    },
};

const REASON: Job<Solver> = Job {
    memory: limits::memory_with_z3(&REASONING),
    prepare: SOLVE.prepare,
    run: |solver, _, stop| {
        z3::chosen().is_some_and(|z3| solver.annotate_further_until(&REASONING, z3, &|| stop.is_set()))
    },
};

impl Server {
    /// The next edit ends it, and so does closing the document.
    pub(super) fn start_background_work(&self, open: &mut OpenDocument) {
        let (solved, reasoned) = (watch::Sender::new(()), watch::Sender::new(()));
        (open.solved, open.reasoned) = (solved.subscribe(), reasoned.subscribe());
        let (server, revision) = (self.clone(), open.current.clone());
        tokio::spawn(async move { revision.while_current(server.follow(&revision, solved, reasoned)).await });
    }

    async fn follow(&self, revision: &Revision, solved: watch::Sender<()>, reasoned: watch::Sender<()>) {
        let (abilities, is_quick) = (self.abilities(), revision.is_quick());
        if !abilities.pulls_diagnostics {
            self.publish(revision).await;
        }
        if !is_quick {
            let megabytes = (revision.text.rope.len_bytes() >> 20) as u32;
            tokio::time::sleep(LONGEST_PAUSE.min(PAUSE + PAUSE_PER_MEGABYTE * megabytes)).await;
        }
        if self.run_job(revision, CHECK_RULES).await == Some(true) {
            if !abilities.pulls_diagnostics {
                self.publish(revision).await;
            } else if abilities.refreshes_diagnostics {
                drop(self.editor.ask::<request::WorkspaceDiagnosticRefresh>(()));
            }
        }
        let has_open_solutions = self.run_job(revision, SOLVE).await;
        drop(solved);
        if has_open_solutions.is_some() {
            self.refresh_hints();
        }
        if has_open_solutions != Some(true) || z3::chosen().is_none() {
            drop(reasoned);
            self.run_job(revision, FIND_VALUES).await;
            return;
        }
        self.run_job(revision, FIND_VALUES).await;
        tokio::time::sleep(PAUSE_BEFORE_Z3).await;
        if self.run_job(revision, REASON).await == Some(true) {
            self.refresh_hints();
        }
    }

    async fn publish(&self, revision: &Revision) {
        if let Ok(diagnostics) = self.read_revision(revision, Kind::Check, Snapshot::diagnostics).await {
            let parameters = PublishDiagnosticsParams::new(revision.uri.clone(), diagnostics, Some(revision.version));
            self.editor.notify::<notification::PublishDiagnostics>(parameters).await;
        }
    }

    /// What the job tells, if it is needed. It starts anew each time that it has had to give way.
    async fn run_job<Prepared: Send + 'static>(&self, revision: &Revision, job: Job<Prepared>) -> Option<bool> {
        let Job { memory, prepare, run } = job;
        let work = Work { document: revision.document, kind: Kind::Background, cores: 1, memory };
        loop {
            let prepared = self.read_revision(revision, Kind::Check, move |snapshot| prepare(&snapshot.analysis));
            let (prepared, revision) = (prepared.await.ok()??, revision.clone());
            let ended = self.scheduler.run(work, move |stop| {
                let has_more = run(prepared, &revision, stop);
                // After a stop, another job is waiting to use that memory.
                if !stop.is_set() || revision.is_closed() {
                    allocator::release_memory();
                }
                (has_more, stop.is_set())
            });
            let (has_more, was_stopped) = ended.await.ok()?;
            if has_more || !was_stopped {
                return Some(has_more);
            }
        }
    }

    pub(super) fn refresh_hints(&self) {
        if self.abilities().refreshes_hints {
            drop(self.editor.ask::<request::InlayHintRefreshRequest>(()));
        }
    }
}
