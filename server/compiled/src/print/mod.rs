//! From a system to its text.

mod data;
mod formula;
mod layout;
mod names;
mod overloads;
mod printer;
mod sections;

pub use sections::print;
