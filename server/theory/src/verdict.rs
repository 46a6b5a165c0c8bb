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

impl Operation {
    /// The positions outside which the order stays as it is.
    pub fn affected(&self) -> Range<usize> {
        match self {
            Operation::Exchange(first, second) => first.start..second.end,
            Operation::Gather { marked, before } => {
                let start = marked.iter().take_while(|&mark| mark == before).count();
                start..marked.iter().rposition(|mark| mark == before).map_or(start, |last| start.max(last + 1))
            }
            Operation::Rearrange(plan) => 0..plan.blocks.len(),
            Operation::Flip(_) | Operation::Unfold { .. } | Operation::Substitute(_) => 0..0,
        }
    }

    /// The affected positions, in their new order.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = self.affected().collect();
        match self {
            Operation::Exchange(first, _) => order.rotate_left(first.len()),
            Operation::Gather { marked, before } => order.sort_by_key(|&position| marked[position] != *before),
            Operation::Rearrange(plan) => order = plan.order(),
            Operation::Flip(_) | Operation::Unfold { .. } | Operation::Substitute(_) => {}
        }
        order
    }

    /// The two adjacent blocks that change places, if that is all that this does.
    pub fn as_exchange(&self) -> Option<(Range<usize>, Range<usize>)> {
        match self {
            Operation::Exchange(first, second) => Some((first.clone(), second.clone())),
            Operation::Gather { marked, before } => {
                let span = self.affected();
                let middle = span.clone().find(|&position| marked[position] == *before)?;
                let is_exchange = marked[middle..span.end].iter().all(|mark| mark == before);
                is_exchange.then_some((span.start..middle, middle..span.end))
            }
            _ => None,
        }
    }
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
pub struct Justification {
    theorem: Theorem,
    operation: Operation,
    drift: Drift,
}

impl Justification {
    pub fn theorem(&self) -> Theorem {
        self.theorem
    }

    pub fn operation(&self) -> &Operation {
        &self.operation
    }

    pub fn drift(&self) -> Drift {
        self.drift
    }

    pub(crate) fn approximate(theorem: Theorem, operation: Operation, drift: Drift) -> Verdict {
        Ok(Justification { theorem, operation, drift })
    }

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
