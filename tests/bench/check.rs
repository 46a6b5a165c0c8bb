//! `fes check` as a whole process, with `txt2pbes` beside it.

use crate::shapes::SHAPES;
use crate::{FES, median, megabytes, milliseconds};
use std::path::Path;
use std::process::{Command, Stdio};

pub fn time(program: &str, arguments: &[&Path], runs: usize) -> f64 {
    let run = |_| {
        milliseconds(|| {
            assert!(
                Command::new(program)
                    .args(arguments)
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .status()
                    .unwrap()
                    .success()
            )
        })
    };
    median((0..runs).map(run).collect())
}

/// The process is held at its end by a second file, standard input, so that its peak can be read.
fn peak_memory(file: &Path) -> f64 {
    use std::io::BufRead;
    let mut command = Command::new(FES);
    let mut child = command
        .arg("check")
        .arg(file)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    std::io::BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
    let peak = megabytes(child.id(), "VmHWM:");
    child.wait().unwrap();
    peak.unwrap_or(f64::NAN)
}

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("system.txt");
    let has_peer = fes_testing::tool("txt2pbes").is_some();
    println!(
        "\n| Shape | Equations | `fes check`, ms | Growth | Peak, MB | Growth | `txt2pbes` |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for shape in SHAPES {
        let mut smaller: Option<(f64, f64)> = None;
        for (count, runs) in [(10_000, 15), (100_000, 7), (1_000_000, 3)] {
            std::fs::write(&file, shape.text(count)).unwrap();
            let (ours, memory) = (time(FES, &["check".as_ref(), &file], runs), peak_memory(&file));
            let [slower, larger] = smaller
                .map(|(time, peak)| [ours / time, memory / peak].map(|ratio| format!("{ratio:.1}×")))
                .unwrap_or_default();
            let peer =
                (has_peer && smaller.is_none()).then(|| format!("{:.0}× slower", time("txt2pbes", &[&file], 3) / ours));
            println!(
                "| {} | {count} | {ours:.0} | {slower} | {memory:.0} | {larger} | {} |",
                shape.name,
                peer.unwrap_or_default()
            );
            smaller = Some((ours, memory));
        }
    }
}
