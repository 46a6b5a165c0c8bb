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
        let plain = self.system.equations.iter().enumerate().filter(|(_, equation)| equation.arity == 0);
        let (names, goals): (Vec<_>, Vec<_>) =
            plain.map(|(at, known)| (known.name.to_string(), goals::variable(at))).unzip();
        let answers = (!goals.is_empty()).then(|| self.decide(&goals, budget, control));
        Ok(names.into_iter().zip(answers.ok_or(Unknown::AllHaveParameters)?).collect())
    }

    /// All is asked in one run, which leaves time for the bounds of `init`.
    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        let asked: Vec<Vec<Body>> =
            (0..self.system.equations.len()).map(|at| goals::bounds(self.system, &self.idle, at)).collect();
        let goals: Vec<Body> = self.system.init.iter().chain(asked.iter().flatten()).cloned().collect();
        let mut answers = self.decide(&goals, budget, control).into_iter();
        let init = self.system.init.as_ref().and_then(|_| answers.next());
        let agreed = |own: &Vec<Body>| {
            let mut found: Vec<Answer> = answers.by_ref().take(own.len()).collect();
            found.dedup();
            found.pop().filter(|_| found.is_empty())?.ok()
        };
        Ok(Survey { init, variables: asked.iter().map(agreed).collect() })
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        let goal = [goals::main(self.system)?];
        self.run(&goal, budget, control, |run| explain::explain(run, &goal[0]))
    }
}
