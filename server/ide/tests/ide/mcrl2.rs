//! Asks mCRL2's tools, where they are on the `PATH`.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// `pbessolve` does not end on some finite systems, whose terms it cannot tell apart.
const PATIENCE: Duration = Duration::from_secs(5);

pub fn is_installed() -> bool {
    ["txt2pbes", "txt2pres", "pbessolve"].iter().all(|name| fes_testing::tool(name).is_some())
}

fn start(program: &str, input: &[u8]) -> std::process::Child {
    let mut command = Command::new(program);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child
}

fn complaint(output: &std::process::Output) -> String {
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .filter(|line| !line.contains("Upcasting ") || line.contains("fails"))
        .take(4)
        .collect()
}

/// The compiled file, or what `txt2pbes` or `txt2pres` says against the text.
pub fn compile(text: &str) -> Result<Vec<u8>, String> {
    let program = if text.lines().any(|line| line.starts_with("pres")) { "txt2pres" } else { "txt2pbes" };
    let output = start(program, text.as_bytes()).wait_with_output().unwrap();
    if output.status.success() { Ok(output.stdout) } else { Err(complaint(&output)) }
}

/// What `pbessolve` answers or objects; nothing if it does not end.
pub fn solve(compiled: &[u8]) -> Option<Result<bool, String>> {
    solve_within(compiled, PATIENCE)
}

pub fn solve_within(compiled: &[u8], patience: Duration) -> Option<Result<bool, String>> {
    let (mut child, started) = (start("pbessolve", compiled), Instant::now());
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > patience {
            child.kill().and_then(|()| child.wait()).unwrap();
            return None;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    let output = child.wait_with_output().unwrap();
    Some(String::from_utf8_lossy(&output.stdout).trim().parse().map_err(|_| complaint(&output)))
}
