//! Solving. It runs apart from the snapshot, so it never holds up an edit.

mod explanation;
#[cfg(test)]
mod tests;
pub(crate) mod words;

pub use explanation::{Step, Why};

use crate::front_end::{FrontEnd, Notation, Question};
use crate::results::{Noted, Refusal};
use crate::snapshot::{Snapshot, Version};
use fes_solve::{Answer, Budget, Control, Ending, GlobChoice, Lts, Solution, SolvedForm, Survey, Unknown, Value, Z3};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The terms of a larger file are not made a second time only to find that they are too many.
const MOST_BYTES_TO_REASON: usize = 4 << 20;

/// A file that is ready to be solved.
pub struct Solver {
    question: Question,
    notation: Option<Box<dyn Notation>>,
    version: Arc<Version>,
}

pub(crate) fn solver(snapshot: &Snapshot, model: Option<Lts>) -> Result<Solver, Refusal> {
    snapshot.front.report().refuse_errors()?;
    Ok(Solver {
        question: snapshot.front.question(model.map(Arc::new))?,
        notation: snapshot.front.notation(),
        version: snapshot.version.clone(),
    })
}

pub(crate) fn labels_missing_from(front: &dyn FrontEnd, model: &Lts) -> BTreeSet<String> {
    front.modal_labels().into_iter().flatten().filter(|label| !model.has_label(label)).collect()
}

impl Solver {
    /// The value of `init`; without one, of the first variable. For a game: whether even wins the start.
    pub fn solve(&self, budget: &Budget, control: &Control) -> Result<Noted<Value>, Refusal> {
        let Solution { value, globs } = self.run(budget, control, |solver, control| solver.solve(budget, control))?;
        Ok(Noted { result: value, notes: self.notes(&globs) })
    }

    /// The name and value of each variable without parameters, or of each node.
    pub fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Noted<Vec<(String, Answer)>>, Refusal> {
        let answers = self.run(budget, control, |solver, control| solver.solve_all(budget, control))?;
        let mut named = BTreeSet::new();
        let globs = answers.iter().flat_map(|(_, answer)| answer).flat_map(|solution| solution.globs.iter());
        let globs: Vec<GlobChoice> = globs.filter(|glob| named.insert(&glob.name)).cloned().collect();
        Ok(Noted { result: answers, notes: words::glob_note(&globs).into_iter().collect() })
    }

    /// The answer of [`Solver::solve`] with the play that decides it.
    pub fn explain(&self, budget: &Budget, control: &Control) -> Result<Noted<(Value, Why)>, Refusal> {
        let mut found = self.run(budget, control, |solver, control| solver.explain(budget, control))?;
        if let (Ending::Proof(facts), Some(notation)) = (&mut found.ending, &self.notation) {
            for condition in facts.iter_mut().filter_map(|fact| fact.condition.as_mut()) {
                if let Some(text) = notation.condition(&condition.expression) {
                    condition.text = text;
                }
            }
        }
        let mut locate = (self.question.locator)();
        let operands = found.moves.iter().map(|way| locate(way.operand?)).collect();
        let (why, Solution { value, globs }) =
            (explanation::why(&found, operands, words::start(self.notation.as_deref())), found.solution);
        Ok(Noted { result: (value, why), notes: self.notes(&globs) })
    }

    /// The answer of [`Solver::solve`] with its witness or counterexample, as the text of an `.aut` file.
    pub fn evidence(&self, budget: &Budget, control: &Control) -> Result<Noted<(Value, String)>, Refusal> {
        let found = self.run(budget, control, |solver, control| solver.evidence(budget, control))?;
        let mut notes = self.notes(&found.solution.globs);
        notes.extend(explanation::multi_action_note(&found));
        Ok(Noted { result: (found.solution.value.clone(), explanation::aut(&found)), notes })
    }

    /// Solves what it can, for the hints, hover and actions of this version. An edit ends it.
    pub fn annotate(&self, budget: &Budget) {
        self.annotate_until(budget, &|| false);
    }

    /// If it is stopped it keeps nothing, and can be run again.
    pub fn annotate_until(&self, budget: &Budget, is_stopped: &(dyn Fn() -> bool + Sync)) {
        let control = Control { cancelled: &|| self.is_stale() || is_stopped(), ..Control::NONE };
        if let Ok(survey) = self.run(budget, &control, |solver, control| solver.survey(budget, control))
            && !is_stopped()
        {
            self.version.survey.get_or_init(|| survey);
        }
    }

    /// Whether [`Solver::annotate`] has left something unknown.
    pub fn has_open_solutions(&self) -> bool {
        self.version.survey.get().is_some_and(Survey::is_open)
    }

    /// Goes on from [`Solver::annotate`] with the symbolic solver, and tells whether that added anything.
    pub fn annotate_further(&self, budget: &Budget, z3: &Z3) -> bool {
        self.annotate_further_until(budget, z3, &|| false)
    }

    /// If it is stopped it keeps nothing, and can be run again.
    pub fn annotate_further_until(&self, budget: &Budget, z3: &Z3, is_stopped: &(dyn Fn() -> bool + Sync)) -> bool {
        let Some(survey) = self.version.survey.get().filter(|_| self.question.bytes <= MOST_BYTES_TO_REASON) else {
            return false;
        };
        let control = Control { cancelled: &|| self.is_stale() || is_stopped(), z3: Some(z3), ..Control::NONE };
        let found = self.run(budget, &control, |solver, control| Ok(solver.complete(survey, budget, control)));
        if is_stopped() {
            return false;
        }
        let mut found = found.ok().flatten();
        if let (Some(found), Some(notation)) = (&mut found, &self.notation) {
            found.formulas.retain(|_, SolvedForm { condition, .. }| {
                notation.condition(&condition.expression).map(|text| condition.text = text).is_some()
            });
        }
        let news = found.filter(|found| found.survey != *survey || !found.formulas.is_empty());
        news.is_some_and(|findings| self.version.findings.set(findings).is_ok())
    }

    /// Whether the text has changed since.
    pub fn is_stale(&self) -> bool {
        self.version.is_stale()
    }

    fn notes(&self, globs: &[GlobChoice]) -> Vec<String> {
        self.question.note.iter().cloned().chain(words::glob_note(globs)).collect()
    }

    fn run<T>(
        &self,
        budget: &Budget,
        control: &Control,
        job: impl FnOnce(&dyn fes_solve::Solver, &Control) -> Result<T, Unknown>,
    ) -> Result<T, Refusal> {
        let (input, control) = self.question.pose(budget, control)?;
        Ok(job(&*input.solver(), &control)?)
    }
}
