//! Solving. It runs outside salsa on a copy of the items, so it never holds up an edit.

mod explain;

use crate::Analysis;
use crate::logic::polarity::Polarity;
use crate::queries::lower::{Lowered, lower};
use explain::{explain_game, in_words};
use fes_data::{Body, Formula, Sort, System, Term, TermKind};
use fes_solve::game::{Game, Player};
use fes_solve::lts::Lts;
use fes_solve::{Budget, Control, Solution};
use fes_syntax::{Code, Kind, Problem};
use fes_theory::Monotonicity;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// An equation with up to this many parameters, all Boolean, is solved for all of them at once.
const MAX_BOOLEAN_PARAMETERS: usize = 8;

/// A truth value, or the reason why it is unknown.
pub type Answer = Result<bool, String>;

/// Why a file is not solved or converted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Problems(Vec<Problem>),
    Unsupported(String),
    /// There is no result within the budget.
    Unknown(String),
}

/// What is known of one version of a document beyond its analysis.
#[derive(Default)]
pub(crate) struct Version {
    is_stale: AtomicBool,
    values: OnceLock<Values>,
}

impl Version {
    pub(crate) fn retire(&self) {
        self.is_stale.store(true, Ordering::Relaxed);
    }

    pub(crate) fn values(&self) -> Option<&Values> {
        self.values.get()
    }
}

pub(crate) struct Values {
    pub(crate) init: Option<Answer>,
    /// By position; for a game, by node. With parameters: the value for all arguments.
    pub(crate) variables: Vec<Option<bool>>,
    /// Whether the values of the variables hold only for the choice that was made for a `glob`.
    pub(crate) used_globals: bool,
}

/// A file that is ready to be solved.
pub struct Solver {
    subject: Subject,
    version: Arc<Version>,
    model: Option<Lts>,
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
        Ok(Solver { subject, version: self.version.clone(), model })
    }

    /// The actions in modalities that no transition has, which are likely misspelt.
    pub fn labels_missing_from(&self, model: &Lts) -> std::collections::BTreeSet<&str> {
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
    pub(crate) fn value(&self, position: usize) -> Option<bool> {
        let index = self.game().map_or(position, |game| game.node(position));
        *self.version.values()?.variables.get(index)?
    }
}

impl Solver {
    /// The value of `init`; without one, of the first variable. For a game: whether even wins the start.
    pub fn solve(&self, budget: &Budget, control: &Control) -> Result<Answer, Refusal> {
        if let Subject::Game(game) = &self.subject {
            return Ok(winners(game, budget, control).map(|winners| winners[game.start()]));
        }
        let system = self.system(control)?;
        Ok(answers(self.run(&system, &[main_goal(&system)?], budget, control)).remove(0))
    }

    /// The name and value of each variable without parameters, or of each node.
    pub fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Refusal> {
        if let Subject::Game(game) = &self.subject {
            let winners = winners(game, budget, control).map_err(Refusal::Unknown)?;
            return Ok(winners
                .into_iter()
                .enumerate()
                .map(|(node, won)| (game.number(node).to_string(), Ok(won)))
                .collect());
        }
        let system = self.system(control)?;
        let positions: Vec<usize> =
            (0..system.equations.len()).filter(|&position| system.equations[position].arity == 0).collect();
        if positions.is_empty() {
            return Err(Refusal::Unsupported(
                "every variable has parameters, so there are no values to list".to_owned(),
            ));
        }
        let goals: Vec<Body> = positions.iter().map(|&position| instance(position)).collect();
        let names = positions.iter().map(|&position| system.equations[position].name.to_string());
        Ok(names.zip(answers(self.run(&system, &goals, budget, control))).collect())
    }

    /// The answer of [`Solver::solve`] with the play that decides it, in words.
    pub fn explain(&self, budget: &Budget, control: &Control) -> Result<(bool, String), Refusal> {
        let unknown = |unknown: fes_solve::Unknown| Refusal::Unknown(unknown.to_string());
        if let Subject::Game(game) = &self.subject {
            return Ok(explain_game(game, &game.solve(budget, control).map_err(unknown)?));
        }
        let system = self.system(control)?;
        let goal = main_goal(&system)?;
        let explanation = match &self.model {
            Some(model) => fes_solve::explain_on(&system, &goal, model, budget, control),
            None => fes_solve::explain(&system, &goal, budget, control),
        };
        explanation.map(|explanation| (explanation.value, in_words(&explanation))).map_err(unknown)
    }

    pub(crate) fn to_game(&self, budget: &Budget, control: &Control) -> Result<String, Refusal> {
        let system = self.system(control)?;
        let game = fes_solve::to_game(&system, &main_goal(&system)?, budget, control);
        game.map(|game| game.to_string()).map_err(|unknown| Refusal::Unknown(unknown.to_string()))
    }

    /// Solves what it can, for the hints, hover and actions of this version. An edit ends it.
    pub fn annotate(&self, budget: &Budget) {
        let is_stale = || self.version.is_stale.load(Ordering::Relaxed);
        let control = Control { cancelled: &is_stale, ..Control::NONE };
        if let Some(values) = self.values(budget, &control) {
            self.version.values.get_or_init(|| values);
        }
    }

    fn values(&self, budget: &Budget, control: &Control) -> Option<Values> {
        if let Subject::Game(game) = &self.subject {
            let winners = winners(game, budget, control).ok()?;
            return Some(Values {
                init: None,
                variables: winners.into_iter().map(Some).collect(),
                used_globals: false,
            });
        }
        let system = self.system(control).ok()?;
        let asked: Vec<Vec<Body>> = (0..system.equations.len()).map(|position| bounds(&system, position)).collect();
        let counts: Vec<usize> = asked.iter().map(Vec::len).collect();
        let solution = self.run(&system, &asked.into_iter().flatten().collect::<Vec<_>>(), budget, control);
        let mut found = solution.answers.into_iter().map(Result::ok);
        let variables: Vec<Option<bool>> =
            counts.iter().map(|&count| found.by_ref().take(count).reduce(|a, b| a.filter(|_| a == b))?).collect();
        let init = system.init.as_ref().map(|init| match &init.formula {
            Formula::Instance(position, _) if variables[*position].is_some() => Ok(variables[*position] == Some(true)),
            _ => answers(self.run(&system, std::slice::from_ref(init), budget, control)).remove(0),
        });
        Some(Values { init, variables, used_globals: solution.used_globals })
    }

    fn system(&self, control: &Control) -> Result<System, Refusal> {
        let Subject::Items(items) = &self.subject else {
            return Err(Refusal::Unsupported("this is a parity game".to_owned()));
        };
        fes_data::check_system(&items.iter().map(|lowered| &lowered.item).collect::<Vec<_>>(), control.cancelled)
            .map_err(Refusal::Unknown)
    }

    fn run(&self, system: &System, goals: &[Body], budget: &Budget, control: &Control) -> Solution {
        match &self.model {
            Some(model) => fes_solve::solve_on(system, goals, model, budget, control),
            None => fes_solve::solve(system, goals, budget, control),
        }
    }
}

fn answers(solution: Solution) -> Vec<Answer> {
    solution.answers.into_iter().map(|answer| answer.map_err(|unknown| unknown.to_string())).collect()
}

fn winners(game: &Game, budget: &Budget, control: &Control) -> Result<Vec<bool>, String> {
    let solution = game.solve(budget, control).map_err(|unknown| unknown.to_string())?;
    Ok(solution.winners.iter().map(|&winner| winner == Player::Even).collect())
}

fn instance(position: usize) -> Body {
    Body { locals: Vec::new(), formula: Formula::Instance(position, Vec::new()) }
}

fn main_goal(system: &System) -> Result<Body, Refusal> {
    let first = system.equations.first().filter(|equation| equation.arity == 0).map(|_| instance(0));
    let advice = "add an `init`, such as `init X(0)`: the first variable has parameters";
    system.init.clone().or(first).ok_or_else(|| Refusal::Unsupported(advice.to_owned()))
}

/// Goals that agree exactly if a variable has one value for all arguments; none if there are too many.
fn bounds(system: &System, position: usize) -> Vec<Body> {
    let equation = &system.equations[position];
    let parameters = &equation.body.locals[..equation.arity];
    if parameters.is_empty() {
        return vec![instance(position)];
    }
    if parameters.len() > MAX_BOOLEAN_PARAMETERS || parameters.iter().any(|parameter| parameter.sort != Sort::Bool) {
        return Vec::new();
    }
    let arguments = (0..parameters.len()).map(|local| Term { sort: Sort::Bool, kind: TermKind::Local(local) });
    let applied = Box::new(Formula::Instance(position, arguments.collect()));
    let over_all = |quantifier: fn(_, _) -> Formula| Body {
        locals: parameters.to_vec(),
        formula: quantifier((0..parameters.len()).collect(), applied.clone()),
    };
    vec![over_all(Formula::Forall), over_all(Formula::Exists)]
}
