//! The solver for real equation systems. It instantiates them for `fes-reals`.

mod drift;
mod expand;
mod explain;
mod explore;
mod parameters;
mod quantify;
mod states;
mod template;

use crate::answer::{Answer, Explanation, Survey};
use crate::budget::{Budget, Control};
use crate::goals;
use crate::solver::Solver;
use crate::unknown::Unknown;
use explore::Run;
use fes_data::{Body, TypedSystem};
use fes_flow::{Parameter, idle_parameters};
use parameters::Parameters;

/// A system of up to this many instances is solved as it is written, which explains best.
const FEW_STATES: usize = 256;

pub(crate) struct Reals<'a> {
    system: &'a TypedSystem,
    idle: Vec<Parameter>,
}

impl<'a> Reals<'a> {
    pub fn new(system: &'a TypedSystem) -> Self {
        Reals { system, idle: idle_parameters(system) }
    }

    fn run<T>(&self, goals: &[Body], budget: &Budget, control: &Control, read: impl Fn(&mut Run) -> T) -> T {
        let (control, plain) = (control.started(), Parameters::new(&self.idle));
        let run = |parameters: &Parameters, most_states| {
            Run::solve((self.system, goals), parameters, most_states, (budget, &control), &read)
        };
        let shortened = plain
            .with_accumulators(self.system)
            .and_then(|found| run(&plain, FEW_STATES).or_else(|| run(&found, usize::MAX)));
        shortened.or_else(|| run(&plain, usize::MAX)).expect("nothing makes this run give up")
    }

    fn decide(&self, goals: &[Body], budget: &Budget, control: &Control) -> Vec<Answer> {
        self.run(goals, budget, control, |run| run.answers())
    }
}

impl Solver for Reals<'_> {
    fn solve(&self, budget: &Budget, control: &Control) -> Answer {
        self.decide(&[goals::main(self.system)?], budget, control).remove(0)
    }

    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown> {
        goals::all_plain(self.system, |goals| self.decide(goals, budget, control))
    }

    /// All is asked in one run, which leaves time for the bounds of `init`.
    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        let mut init = None;
        let variables = goals::all_constant(self.system, &self.idle, |mut goals| {
            goals.splice(..0, self.system.init.clone());
            let mut answers = self.decide(&goals, budget, control);
            init = self.system.init.as_ref().map(|_| answers.remove(0));
            answers
        });
        Ok(Survey { init, variables })
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        let goal = [goals::main(self.system)?];
        self.run(&goal, budget, control, |run| explain::explain(run, &goal[0]))
    }
}
