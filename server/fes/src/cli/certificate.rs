//! The flag `--certificate` of `fes minimise` and `fes apply`.

use super::destination::{cannot_write, check_destination};
use super::exit::{Exit, Outcome};
use super::input::File;
use super::{output, rewrite};
use fes_ide::Refusal;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Certificate {
    /// Also write a proof that the new signs and order keep the solution, which `coqc OUT.v` checks
    #[arg(long = "certificate", value_name = "OUT.v")]
    certificate: Option<PathBuf>,
}

impl Certificate {
    /// Call it before the result is written, so that a failure leaves everything as it was.
    pub(super) fn write(&self, input: &File, make: impl FnOnce() -> Result<String, Refusal>) -> Outcome {
        let Some(path) = &self.certificate else { return Ok(Exit::Fine) };
        check_destination(path, "v", input)?;
        let text = make().map_err(|refusal| input.refuse(refusal))?;
        rewrite::write(path, text.as_bytes()).map_err(|error| cannot_write(path, error))?;
        if !is_module_name(path) {
            output::note(format_args!(
                "note: rename {} for coqc, which takes only a letter, then letters, digits or _, then .v",
                path.display()
            ));
        }
        Ok(Exit::Fine)
    }
}

/// Coq makes a file's name the name of a module.
fn is_module_name(path: &Path) -> bool {
    let stem = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".v")).unwrap_or_default();
    stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '\''))
}
