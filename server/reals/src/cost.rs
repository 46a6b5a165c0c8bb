//! What computing with numbers of any length takes.

use crate::number::words;
use dashu_ratio::RBig;
use fes_meter::{Halt, Lease, Meter};

/// Of a numerator or a denominator. Beyond it one operation would take too long to be interrupted.
pub(crate) const MOST_BITS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halted(Halt),
    HugeNumber,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        Stop::Halted(halt)
    }
}

/// Counts the work of having computed a number in lowest terms.
pub(crate) fn admit(meter: &Meter, number: RBig) -> Result<RBig, Stop> {
    let (above, below) = (number.numerator().as_sign_words().1, number.denominator().as_words());
    if 8 * size_of_val(above).max(size_of_val(below)) > MOST_BITS {
        return Err(Stop::HugeNumber);
    }
    meter.spend(16 + above.len() + (above.len() + 16) * below.len())?;
    Ok(number)
}

/// Counts memory, and the work of filling it.
pub(crate) fn allocate<'m>(meter: &'m Meter, bytes: usize) -> Result<Lease<'m>, Stop> {
    let lease = meter.lease();
    lease.set(bytes);
    meter.spend(bytes / 16)?;
    Ok(lease)
}

/// With its place on the heap.
pub(crate) fn bytes_of(number: &RBig) -> usize {
    80 + 9 * words(number)
}
