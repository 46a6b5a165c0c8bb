//! What the data of a system does: which parameters matter, which values they take, and what is left
//! of a right-hand side once those are known.
//!
//! It works on typed terms, and gives typed terms. `docs/parameters.md` has the arguments. The crate is internal.

mod assume;
mod conflicts;
mod evaluator;
mod extract;
mod fold;
mod formulas;
mod guards;
mod influence;
mod instantiate;
mod invariant;
mod known;
mod quantifiers;
mod reads;
mod reducer;
mod reduction;
mod removal;
mod samples;
mod simplify;
mod study;
mod terms;
mod truth_table;

pub use conflicts::{Conflict, conflicts};
pub use evaluator::Proceed;
pub use extract::Extraction;
pub use guards::Guards;
pub use influence::{Influence, Parameter, Role};
pub use invariant::Invariant;
pub use known::MOST_VALUES;
pub use reads::idle_parameters;
pub use reducer::{Connective, Hazard, Proposition, Reader, Reducer};
pub use reduction::{Step, reduced};
pub use removal::Removal;
pub use simplify::simplified;
pub use study::{Fact, Obstacle, Study};
