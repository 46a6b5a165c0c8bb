//! Everything that the editor and the command line offer, in plain types and byte offsets.
//!
//! A [`Document`] takes edits. An [`Analysis`] is a snapshot of it that answers questions, on any
//! thread; the next edit makes it unwind with [`Cancelled`]. Expressions may nest deeply, so run
//! it on a stack of [`STACK_SIZE`] bytes.
//!
//! An offset is a [`TextSize`]. A `usize` that is called a position counts equations.

mod actions;
mod analysis;
mod certificate;
mod deferred;
mod diagnostics;
mod document;
mod features;
mod formats;
mod front_end;
mod gate;
mod overview;
mod reductions;
mod report;
mod results;
mod snapshot;
mod solving;
#[cfg(test)]
mod testing;
mod verdicts;
mod wording;

pub use actions::{Action, ActionKind, ActionOptions, Minimised};
pub use analysis::Analysis;
pub use deferred::{RuleCheck, ValueSearch};
pub use document::Document;
pub use fes_solve::{Answer, Budget, Control, Lts, Unknown, Value, Z3};
pub use fes_syntax::{Code, Edit, Problem, STACK_SIZE, Severity, TextRange, TextSize, apply_edits, offset, span};
pub use formats::{Format, MAX_FILE_SIZE, read_aut};
pub use reductions::Reduced;
pub use results::*;
pub use salsa::Cancelled;
pub use solving::{Solver, Step, Why};
