//! mCRL2's data language: sorts and type checking.

mod builtins;
mod check;
mod declarations;
mod sort;
mod sort_table;
mod spelling;
mod system;
mod typed;
mod well_founded;

pub use builtins::{builtin_names, builtin_signatures, builtins};
pub use check::{Checked, Predicate, Use, check_item, check_rules, natural_sorts};
pub use declarations::{Declarations, Place};
pub use sort::{Container, Sort};
pub use spelling::{nearest_name, suggest};
pub use system::{check_system, check_text, parameter_sorts, sign_of};
pub use typed::*;
