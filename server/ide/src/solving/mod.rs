//! Solving. It runs apart from the snapshot, so it never holds up an edit.

#[cfg(test)]
mod tests;
pub(crate) mod words;

use crate::front_end::{FrontEnd, Question};
use crate::results::{Noted, Refusal};
use crate::snapshot::{Snapshot, Version};
use fes_solve::{Answer, Budget, Control, GlobChoice, Input, Lts, Solution, Value};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A file that is ready to be solved.
pub struct Solver {
    question: Question,
    version: Arc<Version>,
}

pub(crate) fn solver(snapshot: &Snapshot, model: Option<Lts>) -> Result<Solver, Refusal> {
    snapshot.front.report().refuse_errors()?;
    Ok(Solver { question: snapshot.front.question(model.map(Arc::new))?, version: snapshot.version.clone() })
}

pub(crate) fn labels_missing_from(front: &dyn FrontEnd, model: &Lts) -> BTreeSet<String> {
    front.modal_labels().into_iter().flatten().filter(|label| !model.has_label(label)).collect()
}

impl Solver {
    /// The value of `init`; without one, of the first variable. For a game: whether even wins the start.
    pub fn solve(&self, budget: &Budget, control: &Control) -> Result<Noted<Value>, Refusal> {
        let Solution { value, globs } = self.input(control)?.solver().solve(budget, control)?;
        Ok(Noted { result: value, notes: self.notes(&globs) })
    }

    /// The name and value of each variable without parameters, or of each node.
    pub fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Noted<Vec<(String, Answer)>>, Refusal> {
        let answers = self.input(control)?.solver().solve_all(budget, control)?;
        let mut named = BTreeSet::new();
        let globs = answers.iter().flat_map(|(_, answer)| answer).flat_map(|solution| solution.globs.iter());
        let globs: Vec<GlobChoice> = globs.filter(|glob| named.insert(&glob.name)).cloned().collect();
        Ok(Noted { result: answers, notes: words::glob_note(&globs).into_iter().collect() })
    }

    /// The answer of [`Solver::solve`] with the play that decides it, in words.
    pub fn explain(&self, budget: &Budget, control: &Control) -> Result<Noted<(Value, String)>, Refusal> {
        let explanation = self.input(control)?.solver().explain(budget, control)?;
        let (play, Solution { value, globs }) = (words::play(&explanation), explanation.solution);
        Ok(Noted { result: (value, play), notes: self.notes(&globs) })
    }

    /// Solves what it can, for the hints, hover and actions of this version. An edit ends it.
    pub fn annotate(&self, budget: &Budget) {
        let is_stale = || self.version.is_stale();
        let control = Control { cancelled: &is_stale, ..Control::NONE };
        if let Some(survey) = self.input(&control).ok().and_then(|input| input.solver().survey(budget, &control).ok()) {
            self.version.survey.get_or_init(|| survey);
        }
    }

    fn notes(&self, globs: &[GlobChoice]) -> Vec<String> {
        self.question.note.iter().cloned().chain(words::glob_note(globs)).collect()
    }

    fn input(&self, control: &Control) -> Result<Input, Refusal> {
        (self.question.input)(control)
    }
}
