//! Finds the program, but never through the current folder: that may be a stranger's workspace.

use crate::failure::{Failure, Outcome};
use std::env::consts::EXE_SUFFIX;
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
        self.locate_on(&std::env::var_os("PATH").unwrap_or_default(), EXE_SUFFIX).map_err(Failure::Missing)
    }

    /// `suffix` ends the names of programs on this system, and the user may have left it out.
    fn locate_on(&self, folders: &OsStr, suffix: &str) -> Result<PathBuf, String> {
        let (program, shown) = (&self.program, self.program.display());
        let find = |path: PathBuf| {
            // It is appended, since a dot in `z3-4.8.12` starts no extension.
            let mut suffixed = path.clone().into_os_string();
            suffixed.push(suffix);
            [suffixed.into(), path].into_iter().find(|path| is_program(path))
        };
        if program.is_absolute() {
            return find(program.clone()).ok_or_else(|| format!("`{shown}` is no program"));
        }
        if program.file_name() != Some(program.as_os_str()) {
            return Err(format!("`{shown}` is not an absolute path"));
        }
        let mut folders = std::env::split_paths(folders).filter(|folder| folder.is_absolute());
        folders.find_map(|folder| find(folder.join(program))).ok_or_else(|| format!("`{shown}` is not on the PATH"))
    }
}

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    let runs = |found: std::fs::Metadata| std::os::unix::fs::MetadataExt::mode(&found) & 0o111 != 0;
    #[cfg(not(unix))]
    let runs = |_| true;
    path.is_file() && path.metadata().is_ok_and(runs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_suffix_of_windows_is_added_and_replaces_nothing() {
        let own = std::env::current_exe().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for name in ["z3.exe", "z3-4.8.exe", "z3-4.8.12.exe"] {
            std::fs::write(path(name), "").unwrap();
            std::fs::set_permissions(path(name), own.metadata().unwrap().permissions()).unwrap();
        }
        let found = |program: PathBuf| Z3::new(program).locate_on(folder.path().as_os_str(), ".exe").ok();
        for program in ["z3-4.8.12".into(), "z3-4.8.12.exe".into(), path("z3-4.8.12"), path("z3-4.8.12.exe")] {
            assert_eq!(found(program), Some(path("z3-4.8.12.exe")));
        }
        assert_eq!(found("z3".into()), Some(path("z3.exe")));
        assert_eq!(found("z3-4.8.13".into()), None);
    }
}
