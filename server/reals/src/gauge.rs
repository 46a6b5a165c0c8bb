//! Holds the solver to its caller's budget.

use crate::number::{Real, words};
use dashu_ratio::RBig;
use std::cell::Cell;
use std::sync::Arc;

/// Steps of some nanoseconds each between two questions to the caller.
const STEPS_PER_POLL: usize = 1 << 13;
/// Of a numerator or a denominator. Beyond it one operation would take too long to be interrupted.
pub(crate) const MOST_BITS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The caller said so.
    Halted,
    HugeNumber,
}

pub struct Gauge<'a> {
    proceed: &'a dyn Fn(usize, usize) -> bool,
    steps: Cell<usize>,
    bytes: Cell<usize>,
}

/// Memory that counts until this is dropped.
pub(crate) struct Lease<'g> {
    total: &'g Cell<usize>,
    bytes: usize,
}

impl<'a> Gauge<'a> {
    /// `proceed` is asked often whether to go on, with the steps since the last time and the bytes in use.
    pub fn new(proceed: &'a dyn Fn(usize, usize) -> bool) -> Self {
        Gauge { proceed, steps: Cell::new(0), bytes: Cell::new(0) }
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.steps.set(self.steps.get() + steps);
        let may_go_on = self.steps.get() < STEPS_PER_POLL || (self.proceed)(self.steps.take(), self.bytes.get());
        if may_go_on { Ok(()) } else { Err(Stop::Halted) }
    }

    /// Counts the work of having computed a number in lowest terms.
    pub(crate) fn admit(&self, number: RBig) -> Result<RBig, Stop> {
        let (above, below) = (number.numerator().as_sign_words().1, number.denominator().as_words());
        if 8 * size_of_val(above).max(size_of_val(below)) > MOST_BITS {
            return Err(Stop::HugeNumber);
        }
        self.spend(16 + above.len() + (above.len() + 16) * below.len())?;
        Ok(number)
    }

    pub(crate) fn lease(&self, bytes: usize) -> Result<Lease<'_>, Stop> {
        let mut lease = Lease { total: &self.bytes, bytes: 0 };
        lease.grow(bytes);
        self.spend(bytes / 16)?;
        Ok(lease)
    }
}

impl Lease<'_> {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn grow(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.total.set(self.total.get() + bytes);
    }

    /// Puts a value in the place of another. Copies of one number count once.
    pub fn replace(&mut self, place: &mut Real, value: Real) {
        let unshared = |value: &Real| match value {
            Real::Finite(number) if Arc::strong_count(&number.0) == 1 => bytes_of(&number.0),
            _ => 0,
        };
        self.grow(unshared(&value));
        let freed = unshared(&std::mem::replace(place, value)).min(self.bytes);
        self.bytes -= freed;
        self.total.set(self.total.get() - freed);
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.total.set(self.total.get() - self.bytes);
    }
}

/// With its place on the heap.
pub(crate) fn bytes_of(number: &RBig) -> usize {
    80 + 9 * words(number)
}
