//! First-order formulas over integers, rationals and Booleans, kept in a normal form.

mod arithmetic;
mod connectives;
mod expr;
mod model;
mod rewrite;

pub(crate) use arithmetic::{Linear, Relation};
pub(crate) use expr::{Expr, Kind, Op, Range, Symbol};
pub(crate) use model::Model;
