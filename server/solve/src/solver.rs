//! The interface behind which every solver stands.

use crate::answer::{Answer, Evidence, Explanation, Findings, Survey};
use crate::budget::{Budget, Control};
use crate::unknown::Unknown;

/// A method together with its input. The calling thread needs a stack of 256 MB.
pub trait Solver {
    /// The value of `init`, or else of the first variable. For a game, that of its start.
    fn solve(&self, budget: &Budget, control: &Control) -> Answer;

    /// The name and value of each variable without parameters, or of each node.
    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown>;

    /// Solves as many variables as it can, also those with parameters.
    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown>;

    /// Goes on from a survey by slower means, if there are any and they might add to it.
    fn complete(&self, _: &Survey, _: &Budget, _: &Control) -> Option<Findings> {
        None
    }

    /// The answer of [`Solver::solve`], and why.
    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown>;

    /// The answer of [`Solver::solve`] with a witness or a counterexample, if the input records its model.
    fn evidence(&self, _: &Budget, _: &Control) -> Result<Evidence, Unknown> {
        Err(Unknown::NoTransitions)
    }
}
