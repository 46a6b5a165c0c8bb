//! The search for proofs. `docs/symbolic.md` has the method and why it is sound.

mod bounds;
mod component;
mod cover;
mod eliminate;
mod fixpoint;
mod horn;
mod predicates;
mod prepare;
mod ranks;
mod reach;
mod report;
mod search;

pub use report::{ClosedForm, Fact, Ground, Proof};
pub use search::{closed_forms, decide};
