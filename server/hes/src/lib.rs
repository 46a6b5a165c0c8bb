//! MuVal's `.hes` files: a query, and first-order equations over numbers and datatypes.
//!
//! This crate is internal to `fes`. What it exports serves `fes-ide`, and may change at any time.
//!
//! `item` cuts the tokens into the query and the equations, `parser` reads their formulas, and `check` resolves the
//! names. A [`Source`] holds the result, on which navigation and the edits work. `typed` turns it into mCRL2's terms,
//! and `write` goes the other way.

mod check;
mod cursor;
mod data;
mod datatypes;
mod division;
mod edits;
mod effect;
mod foreign;
mod item;
mod names;
mod navigation;
mod number;
mod parser;
mod source;
mod to_equations;
mod token;
mod tree;
mod typed;
mod unfold;
mod write;

pub use datatypes::Duty;
pub use foreign::is_hes;
pub use names::{Role, Symbol};
pub use source::Source;
pub use token::{Tok, Token, is_name_char, keywords};
pub use tree::{Kind, Level};
pub use write::write;
