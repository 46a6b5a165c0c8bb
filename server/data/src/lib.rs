//! mCRL2's data language: sorts, type checking, and the typed terms with their one traversal, substitution and printer.
//!
//! The crate is internal to fes, and may change in any release.

mod builtins;
mod check;
mod declarations;
mod fingerprint;
mod flow;
mod logic;
mod make;
mod place;
mod print;
mod revision;
mod sign;
mod sort;
mod sort_table;
mod spelling;
mod spot;
mod substitute;
mod system;
mod typed;
mod walk;
mod well_founded;

pub use builtins::{builtin_names, builtin_signatures, builtins};
pub use check::{CheckMemo, Checked, Predicate, Purpose, Use, action, check_item, check_rules, real_terms};
pub use declarations::Declarations;
pub use fingerprint::{Fingerprint, Fingerprints};
pub use flow::{Flow, Pass};
pub use logic::{Logic, View};
pub use place::Place;
pub use print::{Predicates, Printer, Source, Vocabulary};
pub use revision::Revision;
pub use sign::NumberSigns;
pub use sort::{Container, Sort};
pub use spelling::{nearest_name, suggest};
pub use spot::Spot;
pub use substitute::{Expression, Spots, Substitution};
pub use system::{check_text, parameter_sorts, sign_of};
pub use typed::*;
