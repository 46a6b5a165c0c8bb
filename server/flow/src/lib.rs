//! What the data of a system does: which parameters matter, which values they take, and what is left
//! of a right-hand side once those are known.
//!
//! It works on typed terms and writes no text. A change is a [`Rewrite`], which has the shape of the
//! formula that it applies to. `docs/parameters.md` gives the arguments.

mod assume;
mod conflicts;
mod evaluator;
mod fold;
mod formulas;
mod influence;
mod invariant;
mod known;
mod parts;
mod reads;
mod reduction;
mod rewrite;
mod samples;
mod study;
mod terms;

pub use conflicts::{Conflict, conflicts};
pub use evaluator::Proceed;
pub use influence::{Influence, Parameter, Role};
pub use invariant::Invariant;
pub use known::MOST_VALUES;
pub use reads::idle_parameters;
pub use reduction::{Fate, Reduced};
pub use rewrite::{Constant, Origin, Rewrite, Speller};
pub use study::{Fact, Instances, Specialised, Study};
