//! MuVal's `.hes` files: a query, and first-order equations over numbers and datatypes.
//!
//! `item` cuts the tokens into the query and the equations, `parser` reads their formulas, and `check`
//! resolves the names. `source` holds the result, on which the features and the edits work. `typed`
//! turns it into mCRL2's terms, and `write` goes the other way.

mod arithmetic;
mod check;
mod cursor;
mod data;
mod datatypes;
mod division;
mod edits;
mod effect;
mod features;
mod file;
mod foreign;
mod item;
mod names;
mod navigation;
mod parser;
mod source;
mod system;
#[cfg(test)]
mod tests;
mod to_equations;
mod token;
mod tree;
mod typed;
mod unfold;
mod write;

use crate::front_end::Definition;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["hes"],
    recognises: |text, _| foreign::is_hes(text),
    open: file::HesFile::open,
    write: write::write,
};
