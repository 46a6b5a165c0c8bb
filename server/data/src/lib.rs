//! mCRL2's data language: sorts, type checking and evaluation.

pub mod eval;
mod sort;
mod typed;

pub use sort::{Container, Sort};
pub use typed::*;
