//! What solvers give.

use crate::unknown::Unknown;
use fes_data::{Logic, Term};
use fes_reals::{Rational, Real};
use fes_symbolic::{Condition, Fact};
use fes_theory::Sign;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// An element of the lattice in which a system is solved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// In a game: whether even wins. Among the reals: an infinity.
    Truth(bool),
    Number(Rational),
}

impl Value {
    #[doc(hidden)]
    pub fn term(&self) -> Term {
        match self {
            Value::Truth(truth) => Term::truth(*truth),
            Value::Number(number) => Term::number(number.exact()),
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::Truth(truth) => Some(*truth),
            Value::Number(_) => None,
        }
    }

    /// With a decimal beside a long fraction, and without the middle of a very long number.
    pub fn brief(&self) -> String {
        if let Value::Number(number) = self { number.brief() } else { self.to_string() }
    }
}

impl From<Real> for Value {
    fn from(real: Real) -> Value {
        match real {
            Real::Finite(number) => Value::Number(number),
            infinite => Value::Truth(infinite == Real::Top),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Truth(truth) => truth.fmt(f),
            Value::Number(number) => number.fmt(f),
        }
    }
}

/// The value that a `glob` was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlobChoice {
    pub name: String,
    /// In mCRL2's notation.
    pub value: String,
}

/// The choices on which a result rests, in the order of their declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GlobChoices(Option<Arc<[GlobChoice]>>);

impl std::ops::Deref for GlobChoices {
    type Target = [GlobChoice];

    fn deref(&self) -> &[GlobChoice] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl FromIterator<GlobChoice> for GlobChoices {
    fn from_iter<I: IntoIterator<Item = GlobChoice>>(choices: I) -> Self {
        let choices: Vec<GlobChoice> = choices.into_iter().collect();
        GlobChoices((!choices.is_empty()).then(|| choices.into()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub value: Value,
    /// With other values for these, the solution may differ.
    pub globs: GlobChoices,
}

impl From<bool> for Solution {
    fn from(truth: bool) -> Self {
        Solution { value: Value::Truth(truth), globs: GlobChoices::default() }
    }
}

pub type Answer = Result<Solution, Unknown>;

/// What was found out about a whole input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Survey {
    /// Nothing if there is no `init`.
    pub init: Option<Answer>,
    /// For each equation or node. With parameters, it is the solution for all arguments.
    pub variables: Vec<Option<Solution>>,
}

impl Survey {
    /// Whether something is unknown.
    pub fn is_open(&self) -> bool {
        matches!(self.init, Some(Err(_))) || self.variables.contains(&None)
    }
}

/// A survey with what reasoning has added to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    pub survey: Survey,
    /// By position, the solutions that depend on the arguments.
    pub formulas: BTreeMap<usize, SolvedForm>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SolvedForm {
    /// The variable with its parameters, as `X(n)`.
    pub instance: String,
    /// Such as `n >= 3`.
    pub condition: Condition,
}

/// A short play by a winning strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub solution: Solution,
    /// Instances such as `X(n = 3)`, with the parameters that differ from the one before, or the
    /// numbers of a game's nodes. It is empty if the goal is decided without any.
    pub path: Vec<String>,
    /// The way into each instance of the path, and then into the ending. A game has none.
    pub moves: Vec<Move>,
    pub ending: Ending,
    /// Whether the loser could have left the path. Every other choice loses too.
    pub opponent_had_choices: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// The operand that was taken. Nothing for a constant, or if it cannot be told.
    pub operand: Option<Occurrence>,
    /// Those of the model. Nothing if the system does not record them, or they cannot be told.
    pub actions: Option<Vec<String>>,
}

/// A place where a variable is named. Variables are given by the positions of their equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// Nothing for `init`.
    pub within: Option<usize>,
    pub variable: usize,
    /// How often that right-hand side names the variable before this place.
    pub ordinal: usize,
}

/// A part of the model on which the formula has the same value. Its initial state is 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evidence {
    pub solution: Solution,
    pub states: usize,
    pub labels: Vec<String>,
    /// Each is a source, the index of a label, and a target.
    pub transitions: Vec<[u32; 3]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The right-hand side of the last instance is the solution.
    Constant,
    /// The last instance leads back to `path[start]`. Of the variables on that loop, `variable`
    /// has the earliest equation, so its sign decides.
    Loop { start: usize, variable: String, sign: Sign },
    /// The last node of a game leads back to `path[start]`, and `priority` is the highest on that loop.
    GameLoop { start: usize, priority: u32 },
    /// There is no play. The path has the variable of each of these facts, with its parameters.
    Proof(Vec<Fact>),
    /// The path is no play, but the equations that give a real value. These sentences follow them.
    Equations { remarks: Vec<String> },
}
