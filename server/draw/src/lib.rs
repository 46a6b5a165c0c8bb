//! Pictures of dependency graphs: a [`View`] chooses what to show of a [`Graph`], and prints itself.
//!
//! The crate is internal to fes, and may change in any release.

mod dot;
mod label;
mod layout;
mod printable;
mod select;
mod svg;
mod view;

use fes_theory::Sign;

pub use svg::{Styling, TooLarge};
pub use view::{DEFAULT_MAX_NODES, Scope, View};

/// The dependency graph of a system, with the variables in the order of their equations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// The user's text: it may hold any character.
    pub name: String,
    pub sign: Sign,
    /// Whether the sign cannot matter.
    pub irrelevant: bool,
    pub solution: Option<Solution>,
    /// The nearest earlier variable that leads this one: its parent in the loop forest.
    pub leader: Option<usize>,
    /// The variables that this one depends on, each once.
    pub successors: Vec<usize>,
    /// Whether an error in the equation may hide further dependencies.
    pub incomplete: bool,
    /// The byte offset of the name in the source.
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Solution {
    /// In a real system, an infinity.
    Truth(bool),
    /// `exact` is an integer or a fraction, and `label` is short enough to draw.
    Number { exact: String, label: String },
}

impl std::fmt::Display for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Solution::Truth(truth) => truth.fmt(f),
            Solution::Number { label, .. } => label.fmt(f),
        }
    }
}
