//! Z3 as a child process that speaks SMT-LIB.

mod locate;
mod process;
mod read;
mod sexp;
mod smt;
mod write;

pub use locate::Z3;
pub(crate) use smt::{Clause, Law, Smt};
