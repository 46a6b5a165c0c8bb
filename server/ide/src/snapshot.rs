//! What a feature works on: one version of a text, and what the solver has found of it.

use crate::formats::Format;
use crate::front_end::{FrontEnd, Solved, Variables};
use crate::gate::{self, Draft, Passed};
use crate::results::Refusal;
use fes_solve::{Answer, Findings, Solution, SolvedForm, Survey};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

pub(crate) struct Snapshot {
    pub(crate) format: Format,
    pub(crate) front: Box<dyn FrontEnd>,
    pub(crate) version: Arc<Version>,
}

/// What the snapshots of one version share with the solver that works on it.
#[derive(Default)]
pub(crate) struct Version {
    is_stale: AtomicBool,
    pub(crate) survey: OnceLock<Survey>,
    /// They come later, and include the survey.
    pub(crate) findings: OnceLock<Findings>,
}

impl Version {
    pub(crate) fn retire(&self) {
        self.is_stale.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::Relaxed)
    }
}

impl Snapshot {
    pub(crate) fn pass(&self, draft: Draft) -> Result<Passed, Refusal> {
        Ok(gate::pass(&*self.front, self.format, draft)?)
    }

    fn survey(&self) -> Option<&Survey> {
        self.version.findings.get().map(|findings| &findings.survey).or(self.version.survey.get())
    }

    /// The solution of a variable, if it is known and depends on the arguments.
    pub(crate) fn closed_form(&self, variables: &dyn Variables, position: usize) -> Option<&SolvedForm> {
        self.version.findings.get()?.formulas.get(&variables.solver_index(position))
    }

    /// Nothing while the background solver has not finished.
    pub(crate) fn init(&self) -> Option<&Answer> {
        self.survey()?.init.as_ref()
    }

    pub(crate) fn solution(&self, variables: &dyn Variables, of: Solved) -> Option<&Solution> {
        match of {
            Solved::Variable(position) => self.survey()?.variables.get(variables.solver_index(position))?.as_ref(),
            Solved::Init => self.init()?.as_ref().ok(),
        }
    }
}
