//! The solver that instantiates a system from its goals into a parity game.

use crate::answer::{Answer, Evidence, Explanation, GlobChoices, Solution, Survey, Value};
use crate::budget::{Budget, Control};
use crate::explore::DIVE_AFTER;
use crate::game::Game;
use crate::instantiate::Instantiator;
use crate::lts::Lts;
use crate::marks::Mark;
use crate::solver::Solver;
use crate::unknown::Unknown;
use crate::{globs, goals};
use fes_data::{Body, FormulaKind, TypedSystem};
use fes_flow::{Parameter, idle_parameters};

/// In a game of up to this many states, an explanation also shows the parameters that do not matter.
const FEW_STATES: usize = 2_000;

/// The game is solved as it grows. What cannot be decided is a leaf that either player might win,
/// and an answer is given only if it holds both ways.
#[derive(Clone, Copy)]
pub struct Instantiation<'a> {
    pub system: &'a TypedSystem,
    pub lts: Option<&'a Lts>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decided {
    /// One for each goal.
    pub answers: Vec<Answer>,
    /// The instances of predicate variables that were met.
    pub states: usize,
}

impl Instantiation<'_> {
    /// Decides closed formulas over the variables of the system.
    pub fn decide(&self, goals: &[Body], budget: &Budget, control: &Control) -> Decided {
        Instantiator::run(self.system, self.lts, budget, control, |run| {
            run.idle = idle_parameters(self.system);
            let mut roots = Vec::with_capacity(goals.len());
            let stop = run.decide(goals, &mut roots, DIVE_AFTER).err();
            let unreached = std::iter::repeat_n(stop.clone(), goals.len() - roots.len()).flatten().map(Err);
            let truths = run.answers(&roots, stop.as_ref()).into_iter().chain(unreached);
            let choices = globs::for_each_goal(self.system, goals, &run.glob_choices());
            let answers = truths.zip(choices).map(|(truth, globs)| Ok(Solution { value: Value::Truth(truth?), globs }));
            Decided { answers: answers.collect(), states: run.graph.state_count() }
        })
    }

    /// The whole game of `init`, which is node 0. Of a BES, all equations are included.
    pub fn to_game(&self, budget: &Budget, control: &Control) -> Result<(Game, GlobChoices), Unknown> {
        let goal = goals::main(self.system)?;
        Instantiator::run(self.system, self.lts, budget, control, |run| {
            Ok((run.export(&goal)?, run.glob_choices().into_iter().flatten().collect()))
        })
    }
}

impl Solver for Instantiation<'_> {
    fn solve(&self, budget: &Budget, control: &Control) -> Answer {
        self.decide(&[goals::main(self.system)?], budget, control).answers.remove(0)
    }

    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown> {
        goals::all_plain(self.system, |goals| self.decide(goals, budget, control).answers)
    }

    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        let (system, control) = (self.system, &control.started());
        let variables =
            goals::all_constant(system, &idle_parameters(system), |goals| self.decide(&goals, budget, control).answers);
        let init = system.init.as_ref().map(|init| {
            let known = if let FormulaKind::Instance(position, _) = init.formula.kind {
                variables[position].clone()
            } else {
                None
            };
            known.map_or_else(|| self.solve(budget, control), Ok)
        });
        Ok(Survey { init, variables })
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        let goal = goals::main(self.system)?;
        let (mut idle, control) = (idle_parameters(self.system), &control.started());
        let explain = |idle: Vec<Parameter>, budget: &Budget| {
            Instantiator::run(self.system, self.lts, budget, control, |run| {
                run.idle = idle;
                run.explain(&goal)
            })
        };
        // The arguments of a mark are the actions of the play.
        if self.system.equations.iter().any(|equation| Mark::of(equation).is_some()) {
            idle.clear();
        }
        let small = Budget { states: budget.states.min(FEW_STATES), time: budget.time / 4, ..*budget };
        let in_full = (!idle.is_empty()).then(|| explain(Vec::new(), &small).ok()).flatten();
        in_full.map_or_else(|| explain(idle, budget), Ok)
    }

    fn evidence(&self, budget: &Budget, control: &Control) -> Result<Evidence, Unknown> {
        let goal = goals::main(self.system)?;
        Instantiator::run(self.system, self.lts, budget, control, |run| run.evidence(&goal))
    }
}
