//! Reasoning about a single right-hand side.

pub(crate) mod polarity;
pub(crate) mod proposition;
pub(crate) mod reduce;
mod truth_table;
