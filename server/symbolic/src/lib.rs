//! Solves equation systems over infinite data by reasoning about formulas, with Z3 as a child process.
//!
//! `docs/symbolic.md` has the method. The calling thread needs a stack of 256 MB.
//!
//! The crate is internal to fes, and may change in any release.

mod failure;
mod logic;
mod names;
mod prove;
mod system;
mod terms;
mod translate;
mod z3;

pub use failure::Failure;
pub use names::Condition;
pub use prove::{ClosedForm, Fact, Ground, Proof, closed_forms, decide};
pub use z3::Z3;
