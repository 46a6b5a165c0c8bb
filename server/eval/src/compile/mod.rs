//! From typed terms to expressions.

mod globals;
mod patterns;
mod rules;
pub(crate) mod scope;
mod standard_maps;
mod terms;
