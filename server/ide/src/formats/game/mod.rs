//! Parity games in PGSolver's format.

pub(crate) mod read;
#[cfg(test)]
mod tests;
pub(crate) mod write;
