//! The salsa queries. Text flows one way: item, page, names, graph.
//!
//! Each query keeps only what the next needs and holds no absolute offset, so that most edits stop
//! at the first result that comes out equal.

pub(crate) mod check;
pub(crate) mod data;
pub(crate) mod graph;
pub(crate) mod influence;
pub(crate) mod lattice;
pub(crate) mod lower;
pub(crate) mod names;
pub(crate) mod overview;
pub(crate) mod page_check;
pub(crate) mod pages;
pub(crate) mod polarity;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
