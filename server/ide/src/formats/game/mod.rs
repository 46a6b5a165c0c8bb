//! Parity games in PGSolver's format.

mod file;
mod read;
mod system;
#[cfg(test)]
mod tests;
mod to_equations;
mod write;

use crate::front_end::Definition;
use fes_syntax::Tok;

pub(super) use system::Order;
pub(crate) use write::instantiate;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["pg", "gm"],
    recognises: |text, _| {
        let first = fes_syntax::tokenize(text).next();
        first.is_some_and(|first| first.kind == Tok::Number || matches!(&text[first.range()], "parity" | "start"))
    },
    open: file::GameFile::open,
    write: |source, budget, control| instantiate(source, None, budget, control),
};
