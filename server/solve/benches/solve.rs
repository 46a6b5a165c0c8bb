//! Times the solver on the models in the corpus that `FES_CORPUS` names, beside mCRL2 if that is on
//! the PATH, and on generated games.
//!
//! `cargo bench -p fes-solve [-- models|generated|hard]…`; `hard` runs only when it is named.

use fes_solve::{Budget, Control, Decided, Game, GameNode, Instantiation, Player};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const HARD: Budget = Budget { time: Duration::from_secs(60), states: usize::MAX, memory: 8 << 30 };

fn main() {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, fn()); 3] = [("models", models), ("generated", generated), ("hard", hard)];
    for (name, part) in parts {
        if named.iter().any(|word| word == name) || (named.is_empty() && name != "hard") {
            println!("\n{name}");
            let thread = std::thread::Builder::new().name(name.into()).stack_size(256 << 20).spawn(part);
            thread.expect("a thread starts").join().expect("the benchmark runs");
        }
    }
}

/// Each file of a corpus folder with the last column of its row.
fn rows(folder: &str) -> Vec<(PathBuf, String)> {
    let Some(folder) = fes_testing::corpus(folder) else { return Vec::new() };
    let table = read_to_string(folder.join("expected.tsv")).expect("the corpus is readable");
    let row = |line: &str| Some((folder.join(line.split_once('\t')?.0), line.rsplit_once('\t')?.1.into()));
    table.lines().skip(1).filter_map(row).collect()
}

fn name(path: &Path) -> String {
    format!("{:<68}", path.file_stem().unwrap_or_default().display())
}

/// The shortest time of some runs in seconds, with the last result.
fn fastest<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let timed = |_| {
        let start = Instant::now();
        let result = work();
        (start.elapsed().as_secs_f64(), result)
    };
    (0..runs).map(timed).reduce(|(a, _), (b, last)| (a.min(b), last)).expect("there is a run")
}

/// What a program prints, unless it is absent or fails.
fn output(program: &str, arguments: &[&Path]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

fn read_and_solve(path: &Path) -> Decided {
    let text = read_to_string(path).expect("the corpus is readable");
    let system = fes_data::check_text(&text, fes_syntax::Dialect::Mcrl2).expect("it is accepted");
    Instantiation { system: &system, lts: None }.decide(system.init.as_slice(), &HARD, &Control::NONE)
}

fn print_ratio(ours: f64, theirs: Option<f64>, ratios: &mut Vec<f64>) {
    ratios.extend(theirs.map(|theirs| theirs / ours));
    let beside = theirs.map(|theirs| format!(" {theirs:8.3} s {:6.1}x", theirs / ours));
    println!("{ours:8.3} s{}", beside.unwrap_or_default());
}

fn print_mean(peer: &str, ratios: &[f64]) {
    let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
    match ratios {
        [] => println!("no comparison with {peer}"),
        _ => println!("geometric mean: {:.1} times as fast as {peer}", mean.exp()),
    }
}

/// Our time includes parsing and type checking; that of `pbessolve` does not.
fn models() {
    let compiled = std::env::temp_dir().join(format!("fes-bench-{}.pbes", std::process::id()));
    let mut ratios = Vec::new();
    for (path, seconds) in rows("models") {
        if seconds.parse().is_ok_and(|seconds: f64| seconds >= 0.5) {
            let (ours, solution) = fastest(3, || read_and_solve(&path));
            let value = solution.answers[0].clone().expect("it is solved").value;
            let theirs = output("txt2pbes", &[&path, &compiled]).map(|_| {
                let (theirs, answer) = fastest(3, || output("pbessolve", &[&compiled]));
                assert_eq!(answer, Some(value.to_string()), "{}", path.display());
                theirs
            });
            print!("{}", name(&path));
            print_ratio(ours, theirs, &mut ratios);
        }
    }
    _ = std::fs::remove_file(compiled);
    print_mean("pbessolve", &ratios);
}

fn hard() {
    let (mut solved, mut tried) = (0, 0);
    for (path, _) in rows("models").into_iter().filter(|(_, seconds)| seconds == "-") {
        let (seconds, Decided { answers, states }) = fastest(1, || read_and_solve(&path));
        let answer = answers[0].as_ref().map_or_else(ToString::to_string, |solution| solution.value.to_string());
        println!("{}{seconds:8.3} s {states:>9} states  {answer}", name(&path));
        (solved, tried) = (solved + usize::from(answers[0].is_ok()), tried + 1);
    }
    println!("{solved} of {tried} solved");
}

/// Solving alone, on a tenth of the size and on all of it.
fn generated() {
    /// From a node and the size, to its priority and successors.
    type Shape = fn(&mut fastrand::Rng, usize, usize) -> (usize, Vec<usize>);
    let shapes: [(&str, Shape); 5] = [
        ("random, 8 priorities", |r, node, size| (8 * node / size, (0..3).map(|_| r.usize(..size)).collect())),
        ("random, a priority a node", |r, node, size| (node, (0..3).map(|_| r.usize(..size)).collect())),
        ("edges to near nodes, random priorities", |r, node, size| {
            (r.usize(..size), (0..2).map(|_| (node + size - 20 + r.usize(..41)) % size).collect())
        }),
        ("one loop", |_, node, size| (node, vec![(node + 1) % size])),
        ("nested loops", |_, node, size| (node, vec![node.saturating_sub(1), (node + 1).min(size - 1)])),
    ];
    for (name, shape) in shapes {
        print!("{name:<40}");
        for size in [100_000, 1_000_000] {
            let mut random = fastrand::Rng::with_seed(1);
            let node = |node: usize| {
                let (priority, successors) = shape(&mut random, node, size);
                let successors: Vec<u32> = successors.into_iter().map(|next| next as u32).collect();
                (priority as u32, Player::of_priority(random.u8(..2).into()), successors)
            };
            let nodes: Vec<_> = (0..size).map(node).collect();
            let nodes = nodes.iter().zip(0..).map(|(&(priority, owner, ref successors), number)| GameNode {
                number,
                priority,
                owner,
                successors,
                label: "",
            });
            let game = Game::new(nodes, 0);
            let budget = Budget { time: Duration::from_secs(5), ..HARD };
            match fastest(1, || game.strategies(&budget, &Control::NONE)) {
                (seconds, Ok(_)) => print!("{size:>10} nodes {seconds:7.3} s"),
                (_, Err(reason)) => print!("{size:>10} nodes: {reason}"),
            }
        }
        println!();
    }
}
