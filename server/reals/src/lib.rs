//! Finite real equation systems, over the rationals and the two infinities.

mod number;

pub use number::{Rational, Real, Side};
