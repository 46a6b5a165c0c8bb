//! Solvers for fixpoint equation systems and parity games.
//!
//! An [`Input`] gives the [`Solver`] for it. Its [`Answer`] is a [`Solution`], or else says why the
//! value is [`Unknown`]. Nothing here reads or writes a file format.
//!
//! The crate is internal to fes, and may change in any release.

mod answer;
mod budget;
mod equations;
mod evidence;
mod expand;
mod explain;
mod explore;
mod export;
mod game;
mod globs;
mod goals;
mod graph;
mod input;
mod instantiate;
mod label;
mod lts;
mod marks;
mod monotone;
mod parity;
mod portfolio;
mod real;
mod replay;
mod settle;
mod solver;
mod states;
mod symbolic;
mod template;
mod trace;
mod tune;
mod unknown;

pub use answer::{
    Answer, Ending, Evidence, Explanation, Findings, GlobChoice, GlobChoices, Move, Occurrence, Solution, SolvedForm,
    Survey, Value,
};
pub use budget::{Budget, Control};
pub use equations::{Decided, Instantiation};
pub use fes_symbolic::{Fact, Ground, Z3};
pub use game::{Game, GameNode, Strategies};
pub use input::Input;
pub use lts::{Lts, LtsBuilder};
pub use parity::Player;
pub use solver::Solver;
pub use symbolic::Symbolic;
pub use unknown::{Bounds, Unknown};
