//! The type checker.
//!
//! It follows mCRL2 in what it accepts and in which overload it picks. Every expression has a
//! natural sort, found bottom up (`natural`). Checking then goes top down against the sort that
//! the context needs (`term`), and chooses each overload from both (`overload`).

mod call;
mod checker;
mod flow_notes;
mod formula;
mod holes;
mod memo;
mod natural;
mod overload;
mod rules;
mod scope;
mod term;
mod variables;

pub use checker::{Checked, Predicate, Purpose, Use};
pub use formula::{action, check_item};
pub use memo::CheckMemo;
pub use natural::real_terms;
pub(crate) use overload::builtin_result;
pub use rules::check_rules;
