//! mCRL2's data language: sorts and type checking.

mod builtins;
mod check;
mod declarations;
mod flow;
mod make;
mod place;
mod sign;
mod sort;
mod sort_table;
mod spelling;
mod spot;
mod system;
mod typed;
mod walk;
mod well_founded;

pub use builtins::{builtin_names, builtin_signatures, builtins};
pub use check::{
    CheckMemo, Checked, NaturalSorts, Predicate, Purpose, Use, action, check_item, check_rules, real_terms,
};
pub use declarations::Declarations;
pub use flow::{Flow, Pass};
pub use place::Place;
pub use sign::NumberSigns;
pub use sort::{Container, Sort};
pub use spelling::{nearest_name, suggest};
pub use spot::Spot;
pub use system::{check_text, parameter_sorts, sign_of};
pub use typed::*;
