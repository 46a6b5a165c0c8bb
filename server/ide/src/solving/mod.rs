//! Solving. It runs outside salsa on a copy of the items, so it never holds up an edit.

#[cfg(test)]
mod tests;
pub(crate) mod words;

use crate::Analysis;
use crate::formats::game::write::write;
use crate::logic::polarity::Polarity;
use crate::queries::lower::{Lowered, lower};
use fes_data::System;
use fes_solve::{
    Answer, Budget, Control, Game, GlobChoice, Input, Instantiation, Lts, Solution, Survey, Unknown, Value,
};
use fes_syntax::{Code, Kind, Problem};
use fes_theory::Monotonicity;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// A result, with the sentences that the user must be shown beside it. Their only markup is `code`.
#[derive(Clone, Debug, PartialEq)]
pub struct Noted<T> {
    pub result: T,
    pub notes: Vec<String>,
}

impl<T> Noted<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Noted<U> {
        Noted { result: change(self.result), notes: self.notes }
    }
}

impl<T> From<T> for Noted<T> {
    fn from(result: T) -> Self {
        Noted { result, notes: Vec::new() }
    }
}

/// Why a file is not solved or converted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Problems(Vec<Problem>),
    Unsupported(String),
    /// The solver found no result.
    Unknown(Unknown),
}

impl From<Unknown> for Refusal {
    fn from(unknown: Unknown) -> Self {
        match unknown {
            Unknown::NoInit | Unknown::AllHaveParameters => Refusal::Unsupported(unknown.to_string()),
            _ => Refusal::Unknown(unknown),
        }
    }
}

/// What is known of one version of a document beyond its analysis.
#[derive(Default)]
pub(crate) struct Version {
    is_stale: AtomicBool,
    values: OnceLock<Survey>,
}

impl Version {
    pub(crate) fn retire(&self) {
        self.is_stale.store(true, Ordering::Relaxed);
    }

    pub(crate) fn values(&self) -> Option<&Survey> {
        self.values.get()
    }
}

/// A file that is ready to be solved.
pub struct Solver {
    subject: Subject,
    version: Arc<Version>,
    model: Option<Arc<Lts>>,
    start_note: Option<String>,
}

enum Subject {
    Items(Vec<Arc<Lowered>>),
    Game(Arc<Game>),
}

impl Analysis {
    /// `model` is the transition system for a modal equation system.
    pub fn solver(&self, model: Option<Lts>) -> Result<Solver, Refusal> {
        self.refuse_errors()?;
        let subject = match self.game() {
            Some(game) => Subject::Game(game.game.clone()),
            None if self.language().real => {
                return Err(Refusal::Unsupported(
                    "fes does not solve real equation systems; mCRL2's `pressolve` does".to_owned(),
                ));
            }
            None => Subject::Items(self.items().map(|item| lower(self.db(), item.source).clone()).collect()),
        };
        if let (Subject::Items(_), Monotonicity::Negated(position)) = (&subject, self.monotonicity()) {
            let equation = self.equation(position);
            let mut negated =
                equation.lowered.occurrences.iter().filter(|occurrence| occurrence.polarity != Polarity::Positive);
            let name = negated.find(|occurrence| self.equation_named(equation.lowered.name_of(occurrence)).is_some());
            let range = name.map_or(0..0, |occurrence| equation.lowered.instance(occurrence).first().range());
            let mut problem = Problem::new(
                Code::NonMonotone,
                equation.absolute(range),
                self.describe(fes_theory::Obstacle::Negation(position)).0,
            );
            problem.severity = fes_syntax::Severity::Error;
            return Err(Refusal::Problems(vec![problem]));
        }
        if model.is_none() && self.is_modal() {
            return Err(Refusal::Unsupported(
                "a system with modalities needs a transition system: `fes solve FILE --lts MODEL.aut`".to_owned(),
            ));
        }
        let start_note = self.game().and_then(|game| game.text.start_note.clone());
        Ok(Solver { subject, version: self.version.clone(), model: model.map(Arc::new), start_note })
    }

    /// The actions in modalities that no transition has, which are likely misspelt.
    pub fn labels_missing_from(&self, model: &Lts) -> BTreeSet<&str> {
        let nodes = self.items().filter_map(|item| item.root()).flat_map(|root| root.descendants());
        let actions = nodes
            .filter(|node| node.kind() == Kind::Modality)
            .map(|node| node.first())
            .filter(|action| action.kind() != Kind::Boolean);
        actions.map(|action| action.text().trim_matches('"')).filter(|label| !model.has_label(label)).collect()
    }

    pub(crate) fn refuse_errors(&self) -> Result<(), Refusal> {
        Some(self.errors()).filter(|errors| !errors.is_empty()).map_or(Ok(()), |errors| Err(Refusal::Problems(errors)))
    }

    fn monotonicity(&self) -> Monotonicity {
        crate::queries::graph::monotonicity(self.db())
    }

    /// The solution of a variable, if [`Solver::annotate`] has found it.
    pub(crate) fn solution(&self, position: usize) -> Option<&Solution> {
        let index = self.game().map_or(position, |game| game.node(position));
        self.version.values()?.variables.get(index)?.as_ref()
    }

    pub(crate) fn value(&self, position: usize) -> Option<bool> {
        self.solution(position)?.value.as_bool()
    }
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

    /// The text of the game whose start has the value of `init`.
    pub(crate) fn to_game(&self, budget: &Budget, control: &Control) -> Result<Noted<String>, Refusal> {
        match self.input(control)? {
            Input::Game(game) => Ok(write(&game).into()),
            Input::Equations { system, lts } => {
                let (game, globs) = Instantiation { system: &system, lts: lts.as_deref() }.to_game(budget, control)?;
                Ok(Noted { result: write(&game), notes: self.notes(&globs) })
            }
        }
    }

    /// Solves what it can, for the hints, hover and actions of this version. An edit ends it.
    pub fn annotate(&self, budget: &Budget) {
        let is_stale = || self.version.is_stale.load(Ordering::Relaxed);
        let control = Control { cancelled: &is_stale, ..Control::NONE };
        if let Some(survey) = self.input(&control).ok().and_then(|input| input.solver().survey(budget, &control).ok()) {
            self.version.values.get_or_init(|| survey);
        }
    }

    fn notes(&self, globs: &[GlobChoice]) -> Vec<String> {
        self.start_note.iter().cloned().chain(words::glob_note(globs)).collect()
    }

    fn input(&self, control: &Control) -> Result<Input, Refusal> {
        Ok(match &self.subject {
            Subject::Items(items) => Input::Equations { system: typed(items, control)?, lts: self.model.clone() },
            Subject::Game(game) => Input::Game(game.clone()),
        })
    }
}

fn typed(items: &[Arc<Lowered>], control: &Control) -> Result<System, Refusal> {
    let items: Vec<_> = items.iter().map(|lowered| &lowered.item).collect();
    let refusal = |error| if (control.cancelled)() { Unknown::Cancelled.into() } else { Refusal::Unsupported(error) };
    fes_data::check_system(&items, control.cancelled).map_err(refusal)
}
