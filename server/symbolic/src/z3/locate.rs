//! Finds the program, but never through the current folder: that may be a stranger's workspace.

use crate::failure::{Failure, Outcome};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Where Z3 is to be found. Nothing is looked up until it is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Z3 {
    program: PathBuf,
}

impl Z3 {
    /// An absolute path, or a name that is looked up on the `PATH`.
    pub fn new(program: impl Into<PathBuf>) -> Z3 {
        Z3 { program: program.into() }
    }

    pub(super) fn locate(&self) -> Outcome<PathBuf> {
        self.locate_on(&std::env::var_os("PATH").unwrap_or_default()).map_err(Failure::Missing)
    }

    fn locate_on(&self, folders: &OsStr) -> Result<PathBuf, String> {
        let (program, shown) = (&self.program, self.program.display());
        if program.is_absolute() {
            return if is_program(program) { Ok(program.clone()) } else { Err(format!("`{shown}` is no program")) };
        }
        if program.file_name() != Some(program.as_os_str()) {
            return Err(format!("`{shown}` is not an absolute path"));
        }
        let file = if cfg!(windows) { program.with_extension("exe") } else { program.clone() };
        let folders = std::env::split_paths(folders).filter(|folder| folder.is_absolute());
        let found = folders.map(|folder| folder.join(&file)).find(|path| is_program(path));
        found.ok_or_else(|| format!("`{shown}` is not on the PATH"))
    }
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    let runs = |found: std::fs::Metadata| std::os::unix::fs::MetadataExt::mode(&found) & 0o111 != 0;
    #[cfg(not(unix))]
    let runs = |_| true;
    path.is_file() && path.metadata().is_ok_and(runs)
}
