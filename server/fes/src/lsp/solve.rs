//! The command `fes.solve`, and how it and its explanation share the machine with other commands.

use super::document::Revision;
use super::execute::Report;
use super::explain::Answered;
use super::progress::Progress;
use super::scheduler::{Kind, Stop, Work};
use super::server::Server;
use super::snapshot::Snapshot;
use super::target::Target;
use crate::limits::{self, BACKGROUND};
use crate::{allocator, z3};
use fes_ide::{Budget, Control, Noted, Refusal, Solver, Unknown};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::ProgressToken;

const REPORT_INTERVAL: Duration = Duration::from_millis(250);
const EDITED: &str = "the text has changed since solving began";

type Found<T> = std::result::Result<T, Refusal>;

/// One question to the solver of a revision.
pub(super) struct Search<T> {
    pub(super) revision: Revision,
    pub(super) solver: Arc<Solver>,
    pub(super) question: fn(&Solver, &Budget, &Control) -> Found<T>,
}

impl Server {
    pub(super) async fn solve(&self, target: &Target, token: Option<ProgressToken>) -> Result<Report> {
        let revision = self.revision(&target.uri).ok_or_else(Error::content_modified)?;
        let name = &target.name;
        let prepare = |snapshot: &Snapshot| snapshot.analysis.solver(None).map_err(|refusal| snapshot.reason(refusal));
        let solver = match self.read_revision(&revision, Kind::Request, prepare).await {
            Ok(Ok(solver)) => Arc::new(solver),
            Ok(Err(reason)) => return Ok(Report::failure(format!("Cannot solve: {reason}")).with("answer", "unknown")),
            Err(_) if !revision.is_current() => return Ok(outdated(&revision)),
            Err(error) => return Err(error),
        };
        let progress = Progress::begin(self, token, format!("Solving {name}")).await;
        let search = Search { revision: revision.clone(), solver: solver.clone(), question: Solver::solve };
        match self.search(search, progress).await? {
            _ if revision.is_closed() => Ok(outdated(&revision)),
            Ok(Noted { result: value, notes }) => {
                // On one line, which is all that Helix shows.
                let with_notes = |sentence: String| [&[sentence], &notes[..]].concat().join(" ");
                if !revision.is_current() {
                    return Ok(unknown(with_notes(format!(
                        "{EDITED}. For the earlier text it was {}.",
                        value.brief()
                    ))));
                }
                let message = with_notes(format!("The solution is {}.", value.brief()));
                let answered = Answered { revision: revision.clone(), name: name.clone(), message: message.clone() };
                tokio::spawn(self.clone().explain(answered, solver));
                Ok(Report::success(message).with("answer", value.to_string()))
            }
            Err(_) if !revision.is_current() => Ok(outdated(&revision)),
            Err(Refusal::Unknown(reason)) => Ok(unknown(reason.to_string())),
            Err(Refusal::Unsupported(reason)) => Ok(unknown(reason)),
            Err(Refusal::Problems(_)) => Err(Error::internal_error()),
        }
    }

    /// Runs it within the user's budget, and reports its progress until it ends. Closing the document ends it.
    pub(super) async fn search<T: Send + 'static>(&self, search: Search<T>, progress: Progress) -> Result<Found<T>> {
        let watched = Watched { cancel: progress.stop.clone(), states: watch::Sender::new(None) };
        let mut run = Box::pin(self.search_in_turn(&search, &watched));
        let found = loop {
            match search.revision.while_open(tokio::time::timeout(REPORT_INTERVAL, &mut run)).await {
                Some(Ok(found)) => break found,
                Some(Err(_)) => {}
                None => break Ok(Err(Unknown::Cancelled.into())),
            }
            // The answer for an old text is not worth the wait of another command.
            if !search.revision.is_current() && self.scheduler.has_waiting_command() {
                watched.cancel.set();
            }
            let states = *watched.states.borrow();
            match states {
                Some(states) => progress.report(format!("{states} states")).await,
                None if watched.cancel.is_set() => break Ok(Err(Unknown::Cancelled.into())),
                None => progress.report("waiting for another Solve".to_owned()).await,
            }
        };
        drop(run);
        progress.end().await;
        found
    }

    /// Most questions take a moment, and those need not wait for another command to end.
    async fn search_in_turn<T: Send + 'static>(&self, search: &Search<T>, watched: &Watched) -> Result<Found<T>> {
        let budget = self.state().settings.solve.budget();
        if !self.scheduler.has_room(&search.work(Kind::Command, &budget)) {
            let small = Budget {
                time: budget.time.min(BACKGROUND.time),
                states: budget.states.min(BACKGROUND.states),
                memory: budget.memory.min(BACKGROUND.memory),
            };
            if let Ok(found) = self.search_once(search, watched, Kind::Attempt, small).await? {
                return Ok(Ok(found));
            }
        }
        self.search_once(search, watched, Kind::Command, budget).await
    }

    async fn search_once<T: Send + 'static>(
        &self,
        search: &Search<T>,
        watched: &Watched,
        kind: Kind,
        budget: Budget,
    ) -> Result<Found<T>> {
        let (revision, solver, question) = (search.revision.clone(), search.solver.clone(), search.question);
        let watched = watched.clone();
        let run = move |stop: &Stop| {
            watched.states.send_replace(Some(0));
            let control = Control {
                cancelled: &|| stop.is_set() || watched.cancel.is_set(),
                progress: &|states| _ = watched.states.send_replace(Some(states)),
                z3: z3::chosen(),
                outdated: &|| !revision.is_current(),
                ..Control::NONE
            };
            let found = question(&solver, &budget, &control);
            allocator::release_memory();
            watched.states.send_replace(None);
            found
        };
        self.scheduler.run(search.work(kind, &budget), run).await
    }
}

impl<T> Search<T> {
    /// Z3 works beside instantiation.
    fn work(&self, kind: Kind, budget: &Budget) -> Work {
        let (cores, memory) = match z3::chosen() {
            Some(_) => (2, limits::memory_with_z3(budget)),
            None => (1, budget.memory),
        };
        Work { document: self.revision.document, kind, cores, memory }
    }
}

/// What a search shares with the report of its progress.
#[derive(Clone)]
struct Watched {
    cancel: Stop,
    /// Nothing while it waits for its turn.
    states: watch::Sender<Option<usize>>,
}

fn outdated(revision: &Revision) -> Report {
    if revision.is_closed() { unknown("the document was closed").unshown() } else { unknown(EDITED) }
}

fn unknown(reason: impl AsRef<str>) -> Report {
    let reason = reason.as_ref().trim_end_matches('.');
    Report::failure(format!("The solution is unknown: {reason}.")).with("answer", "unknown")
}
