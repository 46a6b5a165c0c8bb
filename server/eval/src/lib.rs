//! Evaluates data terms.
//!
//! Terms are compiled once to [`Expr`]s, and all values are interned. Evaluation never fails: a
//! term that no rule rewrites, such as `head([])`, is a value about which nothing is known but that
//! it equals itself. Quantifiers are decided by narrowing, which [`Search`] explains.
//! `docs/evaluator.md` says how the crate is organised.

mod block;
mod call;
mod compare;
mod compile;
mod domains;
mod functions;
mod globals;
mod lists;
mod machine;
mod numbers;
mod operate;
mod partial;
mod parts;
mod patterns;
mod recall;
mod rules;
mod run;
mod scope;
mod search;
mod show;
mod split;
mod standard_maps;
mod symbolic;
mod tables;
mod terms;
mod tune;
mod undefined;
mod usage;

pub use machine::Machine;
pub use partial::{OpenTerm, Partial};
pub use parts::expr::{Expr, Quantifier};
pub use parts::guards::Guards;
pub use parts::index::{Candidates, Index};
pub use parts::sites::Site;
pub use parts::value::{Value, hash_values};
pub use recall::{Recall, Ticket};
pub use scope::Compiler;
pub use search::Search;

pub use tune::Footprint;
pub use undefined::Impasse;
