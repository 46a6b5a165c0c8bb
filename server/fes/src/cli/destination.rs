//! A file that a command writes beside its result.

use super::exit::{Exit, Outcome};
use super::input::File;
use super::output::fail;
use std::path::Path;

/// Refuses before the work what would fail after it, or destroy the input or a file of another kind.
pub(super) fn check_destination(path: &Path, extension: &str, input: &File) -> Outcome {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let is_of_kind = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension));
    let reason = if path == Path::new("-") {
        "standard output has the answer; name a file"
    } else if !is_of_kind && path.metadata().is_ok_and(|found| found.len() > 0) {
        &format!("it exists, and its name does not end in .{extension}")
    } else if path.canonicalize().is_ok_and(|path| Path::new(&input.name()).canonicalize().is_ok_and(|own| own == path))
    {
        "it is the input"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "there is no such folder"
    } else {
        return Ok(Exit::Fine);
    };
    Err(cannot_write(path, reason))
}

pub(super) fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Exit {
    fail(Exit::Usage, format!("cannot write {}: {reason}", path.display()))
}
