//! A system in the terms of mCRL2's text: fully typed, without internal symbols.

mod expr;
mod operators;
mod sort;

pub use expr::{Expr, Exprs, Function, Kind, Variable, Variables};
pub use operators::builtin;
pub use sort::{Container, Rank, Shape, Sort, Sorts, Typed};

/// An index in [`System::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub u32);

pub struct System {
    pub names: Vec<String>,
    pub exprs: Exprs,
    pub is_real: bool,
    pub sorts: Vec<(Sort, Definition)>,
    /// Each with its sort as the declaration writes it.
    pub constructors: Vec<(Function, Sort)>,
    pub maps: Vec<(Function, Sort)>,
    pub rules: Vec<Rule>,
    pub globals: Variables,
    pub equations: Vec<Equation>,
    pub init: Expr,
}

pub enum Definition {
    Opaque,
    Alias(Sort),
    Struct(Vec<Constructor>),
}

pub struct Constructor {
    pub function: Function,
    /// The projection, if any, and the sort as written.
    pub fields: Vec<(Option<Function>, Sort)>,
    pub recogniser: Option<Function>,
}

pub struct Rule {
    pub variables: Variables,
    pub condition: Expr,
    pub left: Expr,
    pub right: Expr,
}

pub struct Equation {
    pub sign: &'static str,
    pub name: Name,
    pub parameters: Variables,
    pub formula: Expr,
}
