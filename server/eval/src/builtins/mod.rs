//! The built-in sorts.

mod compare;
mod domains;
mod functions;
mod lists;
pub(crate) mod numbers;
pub(crate) mod tables;
