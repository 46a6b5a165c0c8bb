//! Finds what a test needs from outside the repository, and says so if it is not there.
//!
//! The crate is internal to fes, and may change in any release.

use std::io::Write;
use std::path::PathBuf;

/// Says that the running test is left out. It writes past the test harness, which swallows what a
/// passing test prints.
pub fn skip(reason: &str) {
    let line = format!("skipped {}: {reason}\n", std::thread::current().name().unwrap_or("a test"));
    std::io::stderr().write_all(line.as_bytes()).expect("standard error is open");
}

/// A folder of the corpus that `FES_CORPUS` names. Without that variable the test is skipped.
pub fn corpus(folder: &str) -> Option<PathBuf> {
    let Some(root) = std::env::var_os("FES_CORPUS").filter(|root| !root.is_empty()) else {
        skip("FES_CORPUS is not set");
        return None;
    };
    let root = PathBuf::from(root);
    assert!(root.is_absolute() && root.is_dir(), "FES_CORPUS must be the absolute path of a folder: {root:?}");
    let path = Some(root.join(folder)).filter(|path| path.is_dir());
    if path.is_none() {
        skip(&format!("the corpus has no folder `{folder}`"));
    }
    path
}

/// A program on the `PATH`. Without it the test is skipped.
pub fn tool(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| path.is_file());
    if path.is_none() {
        skip(&format!("{name} is not on the PATH"));
    }
    path
}
