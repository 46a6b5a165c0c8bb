//! A compiled file of mCRL2 as the text that all commands work on.

use fes_compiled::Error;
use fes_ide::{Code, Document, Format, MAX_FILE_SIZE, Problem, TextRange, apply_edits, span};
use std::path::Path;

/// As `fes fmt` lays it out. What the formatter refuses, such as nesting beyond the limit, keeps its long lines.
pub(super) fn text(bytes: &[u8]) -> Result<String, Problem> {
    let text = fes_compiled::to_text(bytes, MAX_FILE_SIZE).map_err(|error| {
        let is_limit = matches!(error, Error::TooLarge { .. } | Error::TooLong);
        Problem::new(
            if is_limit { Code::LimitExceeded } else { Code::BinaryFile },
            TextRange::default(),
            error.to_string(),
        )
    })?;
    let edits = Document::new(&text, Format::Mcrl2).analysis().format_edits(span(0..text.len()));
    let formatted = edits.ok().map(|edits| apply_edits(&text, &edits));
    Ok(formatted.filter(|formatted| formatted.len() <= MAX_FILE_SIZE).unwrap_or(text))
}

/// The command that prints the text, for the user to paste.
pub(super) fn command(path: &Path) -> String {
    format!("fes convert {} --to pbes", quoted(&path.to_string_lossy()))
}

pub(super) fn command_to_copy(path: &Path) -> String {
    format!("{} > {}", command(path), quoted(&format!("{}.txt", path.display())))
}

fn quoted(name: &str) -> String {
    // It would be taken for a flag.
    let name = if name.starts_with('-') && name != "-" { format!("./{name}") } else { name.to_owned() };
    if name.chars().all(|letter| letter.is_alphanumeric() || "+,-./:=@_".contains(letter)) {
        name
    } else if cfg!(windows) {
        format!("\"{name}\"")
    } else {
        format!("'{}'", name.replace('\'', r"'\''"))
    }
}
