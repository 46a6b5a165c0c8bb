//! The one meter of work, memory and time.
//!
//! A *step* is some nanoseconds of work. Counting steps is cheap, and now and then the meter *polls*: it asks
//! its caller whether to go on, and checks the limits.
//!
//! The crate is internal to fes, and may change in any release.

use std::cell::Cell;
use std::time::{Duration, Instant};

const STEPS_PER_POLL: u64 = 1 << 15;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: u64,
    /// In bytes.
    pub memory: usize,
    pub time: Duration,
    /// The moment from which the time counts. Without one it does not run.
    pub since: Option<Instant>,
}

impl Limits {
    pub const NONE: Limits = Limits { steps: u64::MAX, memory: usize::MAX, time: Duration::MAX, since: None };

    pub fn time_left(&self) -> Duration {
        self.time.saturating_sub(self.since.map_or(Duration::ZERO, |since| since.elapsed()))
    }
}

/// Why the work must end, with the limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Halt {
    Cancelled,
    Steps,
    Memory(usize),
    Time(Duration),
}

pub struct Meter<'a> {
    pub limits: Limits,
    /// How much the work has found so far, for the caller to show.
    pub progress: Cell<usize>,
    proceed: Box<dyn Fn(&Meter) -> bool + 'a>,
    steps: Cell<u64>,
    next_poll: Cell<u64>,
    bytes: Cell<usize>,
}

impl<'a> Meter<'a> {
    /// Each poll asks `proceed`. The first is at the first step.
    pub fn new(limits: Limits, proceed: impl Fn(&Meter) -> bool + 'a) -> Self {
        let (progress, steps, next_poll, bytes) = Default::default();
        Meter { limits, progress, proceed: Box::new(proceed), steps, next_poll, bytes }
    }

    /// For a part of the work that counts its own steps. Its memory counts here too, and it halts when this does.
    pub fn part(&self) -> Meter<'_> {
        let lease = self.lease();
        Meter::new(Limits::NONE, move |part| {
            lease.set(part.bytes());
            self.poll().is_ok()
        })
    }

    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    /// Counts work without polling, and says whether a poll is due.
    #[inline]
    pub fn count(&self, steps: usize) -> bool {
        self.steps.set(self.steps() + steps as u64);
        self.steps() >= self.next_poll.get()
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Halt> {
        if self.count(steps) { self.poll() } else { Ok(()) }
    }

    #[cold]
    pub fn poll(&self) -> Result<(), Halt> {
        if !(self.proceed)(self) {
            return Err(Halt::Cancelled);
        }
        if self.limits.since.is_some() && self.limits.time_left().is_zero() {
            return Err(Halt::Time(self.limits.time));
        }
        if self.steps() > self.limits.steps {
            return Err(Halt::Steps);
        }
        self.afford(0)?;
        self.next_poll.set(self.limits.steps.min(self.steps() + STEPS_PER_POLL));
        Ok(())
    }

    /// Checks that `bytes` fit beside what is in use.
    pub fn afford(&self, bytes: usize) -> Result<(), Halt> {
        if self.bytes() + bytes > self.limits.memory { Err(Halt::Memory(self.limits.memory)) } else { Ok(()) }
    }

    /// Counts memory that is kept to the end.
    pub fn hold(&self, bytes: usize) {
        self.bytes.set(self.bytes() + bytes);
    }

    /// For work that measures all its memory itself, and has no leases.
    pub fn set_bytes(&self, bytes: usize) {
        self.bytes.set(bytes);
    }

    /// It starts with no bytes.
    pub fn lease(&self) -> Lease<'_> {
        Lease { total: &self.bytes, bytes: Cell::new(0) }
    }
}

/// Memory that counts until this is dropped.
pub struct Lease<'m> {
    total: &'m Cell<usize>,
    bytes: Cell<usize>,
}

impl Lease<'_> {
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    #[inline]
    pub fn set(&self, bytes: usize) {
        self.total.set(self.total.get() + bytes - self.bytes.replace(bytes));
    }

    pub fn grow(&self, bytes: usize) {
        self.set(self.bytes() + bytes);
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.set(0);
    }
}
