//! The types and tables of which the machine is made. None of them knows the machine.

pub(crate) mod allowance;
pub(crate) mod caches;
pub(crate) mod calls;
pub(crate) mod code;
pub(crate) mod expr;
pub(crate) mod guards;
pub(crate) mod holes;
pub(crate) mod index;
pub(crate) mod memo;
mod nodes;
pub(crate) mod range;
pub(crate) mod sites;
pub(crate) mod sorts;
pub(crate) mod store;
pub(crate) mod strategy;
pub(crate) mod value;
