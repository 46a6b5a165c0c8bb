//! The real binary: as a command, and as a server over stdio.

mod capabilities;
mod certificates;
mod client;
mod commands;
mod compiled;
mod docs;
mod editing;
mod evidence;
mod explanations;
mod features;
mod files;
mod formats;
mod graph;
#[cfg(unix)]
mod infinite;
mod load;
mod log;
mod proofs;
mod protocol;
mod reals;
mod reductions;
mod settings;
mod uris;
mod workspace_commands;
#[cfg(unix)]
mod writing;

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, standard output and standard error of `fes`, run in the repository's root.
fn fes(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fes"));
    command
        .args(arguments)
        .env("FES_Z3", "off")
        .env_remove("FES_LOG")
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code().unwrap(), text(&output.stdout), text(&output.stderr))
}
