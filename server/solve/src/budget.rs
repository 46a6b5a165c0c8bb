//! The limits of a run, and the meter that holds every phase to them.

use crate::unknown::Unknown;
use fes_symbolic::Z3;
use std::cell::Cell;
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

impl Control<'_> {
    /// Starts the clock unless it runs already, so that several runs share one budget.
    #[must_use]
    pub fn started(self) -> Self {
        Control { since: self.since.or_else(|| Some(Instant::now())), ..self }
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

/// Steps of some nanoseconds each between two looks at the clock.
const STEPS_PER_POLL: usize = 1 << 15;

pub(crate) struct Meter<'a> {
    pub budget: Budget,
    control: Control<'a>,
    steps: Cell<usize>,
    pub states: Cell<usize>,
    /// The bytes that the graph and its states take.
    pub graph_bytes: Cell<usize>,
    /// The bytes that data values take.
    pub value_bytes: Cell<usize>,
    /// The bytes that are kept to the end: the input and the result.
    held_bytes: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &Budget, control: &Control<'a>) -> Self {
        Meter {
            budget: *budget,
            control: control.started(),
            steps: Cell::new(STEPS_PER_POLL),
            states: Cell::new(0),
            graph_bytes: Cell::new(0),
            value_bytes: Cell::new(0),
            held_bytes: Cell::new(control.input_bytes),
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
        self.control.check(&self.budget)?;
        self.afford(0)?;
        self.steps.set(0);
        Ok(())
    }

    /// Counts memory that is kept to the end, and the work of filling it.
    pub fn hold(&self, bytes: usize) -> Result<(), Unknown> {
        self.held_bytes.set(self.held_bytes.get() + bytes);
        self.spend(16 + bytes / 4)
    }

    /// Checks that `bytes` fit beside what is in use.
    pub fn afford(&self, bytes: usize) -> Result<(), Unknown> {
        let total = self.graph_bytes.get() + self.value_bytes.get() + self.held_bytes.get() + bytes;
        if total > self.budget.memory { Err(Unknown::Memory(self.budget.memory)) } else { Ok(()) }
    }
}
