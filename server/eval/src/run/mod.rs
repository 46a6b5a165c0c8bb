//! From expressions to values.

mod call;
mod expressions;
mod operate;
pub(crate) mod tune;
pub(crate) mod undefined;
