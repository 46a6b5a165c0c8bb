//! The text of CADP's Boolean equation systems, after its manual page `bes`.

mod file;
mod layering;
mod read;
mod resolve;
mod system;
#[cfg(test)]
mod tests;
mod to_equations;
mod token;
mod write;

use crate::front_end::Definition;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &[],
    recognises: |text, _| token::is_cadp(text),
    open: file::CadpFile::open,
    write: write::write,
};
