//! What a theorem answers: why an operation is lawful, or what stands in its way.

use crate::Plan;
use std::fmt;
use std::ops::Range;

pub type Verdict = Result<Justification, Obstacle>;

/// Named by the labels in the paper's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theorem {
    Unfold,
    Partial,
    SwapSame,
    Migration2,
    MigIneq,
    SignIneq,
    SplitSolve,
    SignLoop,
    SwapLoop,
    UnfoldLoop,
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = match self {
            Theorem::Unfold => "4.3",
            Theorem::Partial => "4.4",
            Theorem::SwapSame => "5.1",
            Theorem::Migration2 => "5.7",
            Theorem::MigIneq => "5.9",
            Theorem::SignIneq => "5.10",
            Theorem::SplitSolve => "6.4",
            Theorem::SignLoop => "6.7",
            Theorem::SwapLoop => "6.9",
            Theorem::UnfoldLoop => "6.10",
        };
        write!(f, "Theorem {number}, {}", format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    Flip(usize),
    /// Two adjacent blocks change places.
    Exchange(Range<usize>, Range<usize>),
    /// The marked equations go before, or else after, the others. Both parts keep their order.
    Gather {
        marked: Vec<bool>,
        before: bool,
    },
    Rearrange(Plan),
    Unfold {
        variable: usize,
        into: usize,
    },
    Substitute(usize),
}

/// How the solution may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drift {
    None,
    MayGrow,
    MayShrink,
}

/// Evidence that a theorem applies. Only this crate can make one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Justification {
    pub theorem: Theorem,
    pub operation: Operation,
    pub drift: Drift,
}

impl Justification {
    pub(crate) fn exact(theorem: Theorem, operation: Operation) -> Verdict {
        Ok(Justification { theorem, operation, drift: Drift::None })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// [`crate::Dependencies::witness`] gives the loop.
    Loop { leader: usize, member: usize },
    /// This equation has a negated occurrence, and the theorem needs a monotone system.
    Negation(usize),
    /// An error in this equation hides what the theorem needs to know.
    Hidden(usize),
}
