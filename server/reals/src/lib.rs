//! Finite real equation systems, over the rationals and the two infinities.
//!
//! A [`System`] is built node by node. [`System::solve`] gives its exact solution, and
//! [`System::estimate`] proves bounds on it. Nothing here knows of data or of text.
//!
//! The crate is internal to fes, and may change in any release.

mod affine;
mod cost;
mod estimate;
mod graph;
mod lifting;
mod linear;
mod modular;
mod number;
mod program;
mod solve;
mod system;

pub use cost::Stop;
pub use number::{Rational, Real, Side};
pub use solve::Solution;
pub use system::{Node, Operator, System, Term, Test};
