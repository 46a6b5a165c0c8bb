//! The limits of a run, and the meter that holds every phase to them.

use crate::unknown::Unknown;
use std::cell::Cell;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub time: Duration,
    /// Instances of predicate variables.
    pub states: usize,
    /// In bytes, for the solver's own tables.
    pub memory: usize,
}

impl Budget {
    pub const UNLIMITED: Budget = Budget { time: Duration::MAX, states: usize::MAX, memory: usize::MAX };
}

/// The caller's hold on a run. Both functions are called about once a millisecond.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub cancelled: &'a (dyn Fn() -> bool + Sync),
    /// Is told the number of states so far.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

impl Control<'static> {
    pub const NONE: Self = Control { cancelled: &|| false, progress: &|_| () };
}

/// Steps of some nanoseconds each between two looks at the clock.
const STEPS_PER_POLL: usize = 1 << 15;

pub(crate) struct Meter<'a> {
    pub budget: Budget,
    control: Control<'a>,
    started: Instant,
    steps: Cell<usize>,
    pub states: Cell<usize>,
    /// The bytes that the graph and its states take.
    pub graph_bytes: Cell<usize>,
    /// The bytes that data values take.
    pub value_bytes: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &Budget, control: &Control<'a>) -> Self {
        Meter {
            budget: *budget,
            control: *control,
            started: Instant::now(),
            steps: Cell::new(STEPS_PER_POLL),
            states: Cell::new(0),
            graph_bytes: Cell::new(0),
            value_bytes: Cell::new(0),
        }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Unknown> {
        self.steps.set(self.steps.get() + steps);
        if self.steps.get() < STEPS_PER_POLL { Ok(()) } else { self.poll() }
    }

    #[cold]
    pub fn poll(&self) -> Result<(), Unknown> {
        (self.control.progress)(self.states.get());
        if (self.control.cancelled)() {
            return Err(Unknown::Cancelled);
        }
        if self.started.elapsed() >= self.budget.time {
            return Err(Unknown::Time(self.budget.time));
        }
        self.afford(0)?;
        self.steps.set(0);
        Ok(())
    }

    /// Checks that `bytes` fit beside what is in use.
    pub fn afford(&self, bytes: usize) -> Result<(), Unknown> {
        let total = self.graph_bytes.get() + self.value_bytes.get() + bytes;
        if total > self.budget.memory { Err(Unknown::Memory(self.budget.memory)) } else { Ok(()) }
    }
}
