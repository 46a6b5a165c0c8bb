//! Rename. The format finds the mentions, and the gate finds the clashes.

use crate::front_end::NOTHING_TO_RENAME;
use crate::gate::{self, Draft, Flaw, Meaning, Statement};
use crate::snapshot::Snapshot;
use fes_syntax::{Edit, TextSize};

pub(crate) fn rename(snapshot: &Snapshot, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
    let front = &*snapshot.front;
    let (old, edits) = (front.renameable(offset).ok_or(NOTHING_TO_RENAME)?, front.rename(offset, new)?);
    let statement = Statement::renaming(&front.typed().ok_or(NOTHING_TO_RENAME)?, Some((&front.text()[old], new)));
    match gate::pass(front, snapshot.format, Draft::new(edits, Meaning::Stated(statement))) {
        Ok(passed) => Ok(passed.edits()),
        Err(Flaw::Refused(message)) => Err(format!("`{new}` would clash: {message}")),
        Err(_) => Err(format!("`{new}` would capture another name, or be captured by one")),
    }
}
