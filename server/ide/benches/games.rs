//! Times reading and solving the largest games in the corpus that `FES_CORPUS` names, beside Oink if
//! that is on the PATH: `cargo bench -p fes-ide --bench games`.

use fes_ide::{Budget, Control, Document, Format};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const GAMES: usize = 4;
const RUNS: usize = 7;

/// The shortest time of some runs, in milliseconds.
fn fastest(work: impl Fn()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..RUNS).map(timed).fold(f64::INFINITY, f64::min)
}

fn read_and_solve(path: &Path) {
    let text = std::fs::read_to_string(path).expect("the corpus is readable");
    let solver = Document::new(&text, Format::Game).analysis().solver(None).expect("it is a game");
    solver.solve(&Budget::UNLIMITED, &Control::NONE).expect("it is solved");
}

fn main() {
    let Some(folder) = fes_testing::corpus("games") else { return };
    let files = folder.read_dir().expect("the corpus is readable").flatten().map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = files.filter(|path| !path.ends_with("expected.tsv")).collect();
    paths.sort_by_key(|path| path.metadata().map_or(0, |file| file.len()));
    let oink = fes_testing::tool("oink");
    for path in paths.iter().rev().take(GAMES) {
        let ours = fastest(|| read_and_solve(path));
        let beside = oink.as_ref().map(|oink| {
            let theirs =
                fastest(|| assert!(Command::new(oink).arg(path).output().expect("Oink runs").status.success()));
            format!(" {theirs:8.1} ms {:6.1}x", theirs / ours)
        });
        println!("{:<48}{ours:8.1} ms{}", path.file_stem().unwrap_or_default().display(), beside.unwrap_or_default());
    }
}
