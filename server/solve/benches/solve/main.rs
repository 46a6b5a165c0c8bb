//! Times the solver on the corpus that `FES_CORPUS` names, beside mCRL2, and on generated games.
//!
//! `cargo bench -p fes-solve -- [models|jittyc|generated|hard|heavy]…`; without a name, `models` and
//! `generated` run. `docs/solver.md` says what each part measures.

mod peers;
mod process;

use fes_solve::{Budget, Control, Decided, Game, GameNode, Instantiation, Player};
use peers::{name, rows};
use std::fs::read_to_string;
use std::path::Path;
use std::time::{Duration, Instant};

const HARD: Budget = Budget { time: Duration::from_secs(60), states: usize::MAX, memory: 4 << 30 };

fn main() {
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, fn()); 5] = [
        ("models", peers::models),
        ("jittyc", peers::jittyc),
        ("generated", generated),
        ("hard", || unanswered("models")),
        ("heavy", || unanswered("heavy")),
    ];
    for (name, part) in parts {
        if named.iter().any(|word| word == name) || (named.is_empty() && ["models", "generated"].contains(&name)) {
            println!("\n{name}");
            let thread = std::thread::Builder::new().name(name.into()).stack_size(256 << 20).spawn(part);
            thread.expect("a thread starts").join().expect("the benchmark runs");
        }
    }
}

/// The seconds that it takes, with the result.
fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

fn read_and_solve(path: &Path) -> Decided {
    let text = read_to_string(path).expect("the corpus is readable");
    let system = fes_data::check_text(&text, fes_syntax::Dialect::Mcrl2).expect("it is accepted");
    Instantiation { system: &system, lts: None }.decide(system.init.as_slice(), &HARD, &Control::NONE)
}

/// The files of a folder for which the corpus has no time of `pbessolve`.
fn unanswered(folder: &str) {
    let (mut solved, mut tried) = (0, 0);
    for (path, _) in rows(folder).into_iter().filter(|(_, seconds)| seconds == "-") {
        let (seconds, Decided { answers, states }) = timed(|| read_and_solve(&path));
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
            match timed(|| game.strategies(&budget, &Control::NONE)) {
                (seconds, Ok(_)) => print!("{size:>10} nodes {seconds:7.3} s"),
                (_, Err(reason)) => print!("{size:>10} nodes: {reason}"),
            }
        }
        println!();
    }
}
