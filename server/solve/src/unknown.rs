//! Why there is no answer.

use fes_eval::Impasse;
use fes_meter::Halt;
use fes_reals::{Rational, Side, Stop};
use std::fmt;
use std::time::Duration;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    #[error("the time limit of {0:?} was reached")]
    Time(Duration),
    #[error("the limit of {0} states was reached")]
    States(usize),
    #[error("the memory limit of {} MB was reached", .0.div_ceil(1 << 20))]
    Memory(usize),
    #[error("solving was cancelled")]
    Cancelled,
    /// Holds the variable with its sort, as `n: Nat`.
    #[error("no guard bounds the variable `{0}`")]
    Unbounded(String),
    /// Holds the term, as `head([])`.
    #[error("no rule gives `{0}` a value")]
    Undefined(String),
    /// Holds the name of the function.
    #[error("the rules for `{0}` recurse too deeply, and may never end")]
    Endless(String),
    /// Holds the variable with its sort.
    #[error("the sum over `{0}` may count a value twice, since different terms of that sort may be equal")]
    Uncountable(String),
    #[error(
        "{}; the value is {}{}",
        .0.reason, .0, if .0.rests_on_globs { ", for one choice of the `glob` values" } else { "" }
    )]
    Bounded(Box<Bounds>),
    #[error("a number grows too large to compute with")]
    HugeNumber,
    #[error("the answer depends on the free variable `{0}`")]
    Free(String),
    #[error(
        "the system is not monotone: `{variable}` is negated in {}",
        .equation.as_ref().map_or("the goal".into(), |name| format!("the equation of `{name}`"))
    )]
    NotMonotone { variable: String, equation: Option<String> },
    #[error("a modality needs a transition system")]
    Modality,
    #[error("the system has operators on real numbers")]
    Real,
    #[error("add an `init`, such as `init X(0)`: the first variable has parameters")]
    NoInit,
    #[error("every variable has parameters, so there are no values to list")]
    AllHaveParameters,
    #[error("it records no transitions of a model, so it has no evidence; generate it with `lps2pbes -c`")]
    NoTransitions,
    #[error(
        "its `Zpos_` and `Zneg_` variables no longer hold whole transitions; use the file as `lps2pbes -c` wrote it"
    )]
    PartialTransitions,
    #[error("the evidence needs transitions that cannot be listed")]
    EndlessEvidence,
    #[error("an action of the evidence has data that is too long to write")]
    LongAction,
    #[error("no proof was found")]
    NoProof,
    /// Holds what is wrong with Z3, as a sentence.
    #[error("{0}. {1}")]
    WithoutZ3(Box<Unknown>, String),
}

/// What is proved of a real value that is not known. There is at least one bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    /// Why they do not meet.
    pub reason: Unknown,
    pub rests_on_globs: bool,
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lower = self.lower.iter().map(|bound| format!("at least {}", bound.as_bound(Side::Low)));
        let upper = self.upper.iter().map(|bound| format!("at most {}", bound.as_bound(Side::High)));
        f.write_str(&lower.chain(upper).collect::<Vec<_>>().join(" and "))
    }
}

impl Unknown {
    /// Whether the symbolic solver might answer where instantiation has given this.
    pub(crate) fn may_yield_to_reasoning(&self) -> bool {
        use Unknown::*;
        matches!(
            self,
            Time(_) | States(_) | Memory(_) | Unbounded(_) | Undefined(_) | Endless(_) | HugeNumber | NoProof
        )
    }

    /// The reason of instantiation, once the symbolic solver has failed too.
    pub(crate) fn after(self, symbolic: Unknown) -> Unknown {
        match symbolic {
            Unknown::Undefined(_) if self.is_budget() => symbolic,
            _ if !self.may_yield_to_reasoning() => self,
            Unknown::WithoutZ3(_, trouble) => Unknown::WithoutZ3(Box::new(self), trouble),
            Unknown::Cancelled => symbolic,
            _ => self,
        }
    }

    pub fn bounds(&self) -> Option<&Bounds> {
        if let Unknown::Bounded(bounds) = self { Some(bounds) } else { None }
    }

    /// Whether a larger budget, or not cancelling, might give an answer.
    pub fn is_budget(&self) -> bool {
        if let Unknown::WithoutZ3(reason, _) = self {
            return reason.is_budget();
        }
        let reason = self.bounds().map_or(self, |bounds| &bounds.reason);
        matches!(reason, Self::Time(_) | Self::States(_) | Self::Memory(_) | Self::Cancelled)
    }
}

impl From<Impasse> for Unknown {
    fn from(impasse: Impasse) -> Self {
        match impasse {
            Impasse::Undefined(term) => Unknown::Undefined(term),
            Impasse::Unbounded(variable) => Unknown::Unbounded(variable),
            Impasse::Endless(function) => Unknown::Endless(function),
            Impasse::HugeNumber => Unknown::HugeNumber,
        }
    }
}

impl From<Halt> for Unknown {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Time(time) => Unknown::Time(time),
            Halt::Memory(memory) => Unknown::Memory(memory),
            // A limit on steps only ends an attempt early.
            Halt::Cancelled | Halt::Steps => Unknown::Cancelled,
        }
    }
}

impl From<Stop> for Unknown {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Halted(halt) => halt.into(),
            Stop::HugeNumber => Unknown::HugeNumber,
        }
    }
}
