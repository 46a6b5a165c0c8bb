//! Solvers for fixpoint equation systems and parity games.
//!
//! A system is instantiated from its goals into a parity game, which is solved as it grows. What
//! cannot be decided is a leaf that either player might win, and an answer is given only if it
//! holds both ways.

mod budget;
mod expand;
mod explain;
mod explore;
mod export;
pub mod game;
mod graph;
mod instantiate;
pub mod lts;
mod monotone;
mod parity;
mod scan;
mod settle;
mod template;
mod unknown;

pub use budget::{Budget, Control};
pub use explain::{Ending, Explanation};
pub use scan::ParseError;
pub use unknown::Unknown;

use fes_data::{Body, System};
use game::Game;
use instantiate::Problem;
use lts::Lts;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// One for each goal.
    pub answers: Vec<Result<bool, Unknown>>,
    /// The instances of predicate variables that were met.
    pub states: usize,
    /// Whether a `glob` was given an arbitrary value.
    pub used_globals: bool,
}

/// Decides closed formulas over the variables of `system`. Needs a stack of 256 MB.
pub fn solve(system: &System, goals: &[Body], budget: &Budget, control: &Control) -> Solution {
    Problem { system, lts: None, budget, control }.solve(goals)
}

/// As [`solve`], in the initial state of `lts`.
pub fn solve_on(system: &System, goals: &[Body], lts: &Lts, budget: &Budget, control: &Control) -> Solution {
    Problem { system, lts: Some(lts), budget, control }.solve(goals)
}

/// Decides `goal`, and gives a play that shows why.
pub fn explain(system: &System, goal: &Body, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
    Problem { system, lts: None, budget, control }.instantiate(|run| run.explain(goal))
}

/// As [`explain`], in the initial state of `lts`.
pub fn explain_on(
    system: &System,
    goal: &Body,
    lts: &Lts,
    budget: &Budget,
    control: &Control,
) -> Result<Explanation, Unknown> {
    Problem { system, lts: Some(lts), budget, control }.instantiate(|run| run.explain(goal))
}

/// The whole game of `goal`, which is node 0. Of a BES, all equations are included.
pub fn to_game(system: &System, goal: &Body, budget: &Budget, control: &Control) -> Result<Game, Unknown> {
    Problem { system, lts: None, budget, control }.instantiate(|run| run.export(goal))
}
