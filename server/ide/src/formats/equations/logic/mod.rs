//! Reasoning about a single right-hand side.

pub(crate) mod effect;
pub(crate) mod polarity;
