//! Evaluates data terms.
//!
//! Terms are compiled once to [`Expr`]s, and all values are interned. Evaluation never fails: a
//! term that no rule rewrites, such as `head([])`, is a value about which nothing is known but that
//! it equals itself. Quantifiers are decided by narrowing, which [`Search`] explains.
//! `docs/evaluator.md` says how the crate is organised.
//!
//! The crate is internal to fes, and may change in any release.

mod builtins;
mod compile;
mod machine;
mod partial;
mod parts;
mod run;
mod search;
mod terms;

pub use machine::Machine;
pub use partial::{OpenTerm, Partial};
pub use parts::expr::{Expr, Quantifier};
pub use parts::guards::Guards;
pub use parts::index::{Candidates, Index};
pub use parts::sites::{Recall, Site, Ticket};
pub use parts::value::{Value, hash_values};

pub use compile::scope::Compiler;
pub use search::Search;

pub use run::tune::Footprint;
pub use run::undefined::Impasse;
