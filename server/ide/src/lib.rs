//! Everything that the editor and the command line offer, in plain types and byte offsets.
//!
//! A [`Document`] takes edits. An [`Analysis`] is a snapshot of it that answers questions, on any
//! thread; the next edit makes it unwind with [`Cancelled`]. Expressions may nest deeply, so run
//! it on a stack of [`STACK_SIZE`] bytes.

mod actions;
mod analysis;
mod db;
mod diagnostics;
mod document;
mod features;
mod formats;
mod logic;
mod queries;
mod solving;
#[cfg(test)]
mod testing;
mod wording;

pub use actions::{Action, ActionKind, ActionOptions, Minimised};
pub use analysis::Analysis;
pub use db::Format;
pub use document::{Document, MAX_FILE_SIZE};
pub use features::*;
pub use fes_solve::{Answer, Budget, Control, Lts, Unknown, Value};
pub use fes_syntax::{Code, Edit, Problem, Severity, apply_edits};
pub use formats::aut::read_aut;
pub use salsa::Cancelled;
pub use solving::{Noted, Refusal, Solver};

pub const STACK_SIZE: usize = 256 << 20;
