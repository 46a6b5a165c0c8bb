//! The types and tables of which the machine is made. None of them knows the machine.

pub(crate) mod allowance;
pub(crate) mod canonical;
pub(crate) mod causes;
pub(crate) mod expr;
pub(crate) mod guards;
pub(crate) mod holes;
pub(crate) mod index;
pub(crate) mod memo;
pub(crate) mod range;
pub(crate) mod rationals;
pub(crate) mod recursion;
pub(crate) mod rules;
pub(crate) mod sites;
pub(crate) mod sorts;
pub(crate) mod store;
pub(crate) mod strategy;
pub(crate) mod value;
