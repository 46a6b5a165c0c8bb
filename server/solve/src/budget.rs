//! The limits of a run, and the caller's hold on it.

use crate::unknown::Unknown;
use fes_meter::{Limits, Meter};
use fes_symbolic::Z3;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub time: Duration,
    /// Instances of predicate variables.
    pub states: usize,
    /// In bytes, for the input, the solver's tables and its stack.
    pub memory: usize,
}

impl Budget {
    pub const UNLIMITED: Budget = Budget { time: Duration::MAX, states: usize::MAX, memory: usize::MAX };
}

/// The caller's hold on a run. Its functions are called about once a millisecond.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub cancelled: &'a (dyn Fn() -> bool + Sync),
    /// Is told the number of states so far.
    pub progress: &'a (dyn Fn(usize) + Sync),
    /// The moment from which the budget's time counts, if that is before the run.
    pub since: Option<Instant>,
    /// The bytes of the budget that the input takes.
    pub input_bytes: usize,
    /// Without it the symbolic solver is not used.
    pub z3: Option<&'a Z3>,
    /// Stops the symbolic solver, and leaves the others at work.
    pub outdated: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Control<'a> {
    /// Starts the clock unless it runs already, so that several runs share one budget.
    #[must_use]
    pub fn started(self) -> Self {
        Control { since: self.since.or_else(|| Some(Instant::now())), ..self }
    }

    /// Holds every phase of a run to the budget's time and memory. It starts the clock.
    pub(crate) fn meter(self, budget: &Budget) -> Meter<'a> {
        let limits = Limits { memory: budget.memory, time: budget.time, since: self.started().since, ..Limits::NONE };
        let meter = Meter::new(limits, move |meter| {
            (self.progress)(meter.progress.get());
            !(self.cancelled)()
        });
        meter.hold(self.input_bytes);
        meter
    }

    /// Fails if the run is cancelled, or if the clock runs and the time is up.
    pub fn check(&self, budget: &Budget) -> Result<(), Unknown> {
        if (self.cancelled)() {
            return Err(Unknown::Cancelled);
        }
        if self.since.is_some_and(|since| since.elapsed() >= budget.time) {
            return Err(Unknown::Time(budget.time));
        }
        Ok(())
    }
}

impl Control<'static> {
    pub const NONE: Self =
        Control { cancelled: &|| false, progress: &|_| (), since: None, input_bytes: 0, z3: None, outdated: &|| false };
}
