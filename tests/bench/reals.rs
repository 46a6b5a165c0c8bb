//! Real equation systems: beside `pressolve`, and alone on larger ones.

use crate::{FES, median, milliseconds};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const ROUNDS: &str = "max_rounds  =  100;";
const PATIENCE: Duration = Duration::from_secs(20);
/// A quicker run of `pressolve` is mostly its start, and is left out of the mean.
const LEAST_MILLISECONDS: f64 = 500.0;

/// The chance to reach the top in a game in which one chooses between two coins.
fn ladder(size: usize) -> String {
    format!(
        "pres mu X(n: Int) = val(0) || val(n == {size}) && val(1) || val(0 < n && n < {size}) &&
            ((val(2/5) * X(n + 1) + val(3/5) * X(n - 1)) || (val(1/3) * X(min(n + 2, {size})) + val(2/3) * X(n - 1)));
        init X(1);"
    )
}

/// The expected steps of a walk to the edge of a square.
fn square(size: usize) -> String {
    format!(
        "pres mu X(x, y: Int) = val(0) || val(0 < x && x < {size} && 0 < y && y < {size}) &&
            (val(1) + val(1/4) * (X(x - 1, y) + X(x + 1, y) + X(x, y - 1) + X(x, y + 1)));
        init X(1, 1);"
    )
}

/// The best chance of at least half heads, with a fair coin and one that may also take a head away.
fn horizon(size: usize) -> String {
    format!(
        "pres mu X(n, heads: Int) = val(n == {size}) && val(if(2 * heads >= n, 1, 0)) || val(n < {size}) &&
            ((val(1/2) * X(n + 1, heads + 1) + val(1/2) * X(n + 1, heads))
            || (val(2/3) * X(n + 1, heads + 1) + val(1/3) * X(n + 1, heads - 1)));
        init X(0, 0);"
    )
}

/// A random stochastic parity game with four priorities, in which a play may stop with a prize.
fn game(size: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = "pres\n".to_owned();
    for at in 0..size {
        let [a, b, c] = [(); 3].map(|()| format!("X{}", random.usize(..size)));
        let other = if at % 8 == 0 { format!("(val({}/4))", random.u8(1..4)) } else { b };
        let (sign, choice) = (["nu", "mu"][4 * at / size % 2], ["||", "&&"][at % 2]);
        text += &format!("{sign} X{at} = val(0) || val(1) && ((val(1/2) * {a} + val(1/2) * {other}) {choice} {c});\n");
    }
    text + "init X0;\n"
}

type Shape = (&'static str, fn(usize) -> String, [usize; 2], usize);

/// Each with two sizes for the comparison, and one for `fes` alone.
const SHAPES: [Shape; 4] = [
    ("ladder", ladder, [5, 6], 2000),
    ("square", square, [3, 4], 100),
    ("horizon", horizon, [20, 30], 600),
    ("game", game, [4, 8], 2000),
];

/// The milliseconds and the first line of a run, unless it fails or outlasts our patience.
fn run(program: &str, arguments: &[&Path]) -> Option<(f64, String)> {
    let (mut command, printed) = (Command::new(program), tempfile::NamedTempFile::new().unwrap());
    command.args(arguments).stdout(printed.reopen().unwrap()).stderr(Stdio::null());
    let (started, mut child) = (Instant::now(), command.spawn().unwrap());
    while child.try_wait().unwrap().is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        std::thread::sleep(started.elapsed() / 100);
    }
    let time = started.elapsed().as_secs_f64() * 1000.0;
    let line = std::fs::read_to_string(printed).unwrap().lines().next()?.replace(' ', "");
    child.wait().unwrap().success().then_some((time, line))
}

fn corpus() -> Vec<(String, String)> {
    let entries = fes_testing::corpus("pres").into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let paths =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "txt"));
    let named =
        paths.map(|path| (path.file_stem().unwrap().display().to_string(), std::fs::read_to_string(path).unwrap()));
    let mut files: Vec<_> = named.filter(|(name, _)| !name.starts_with("small")).collect();
    files.sort();
    files
}

/// Both solve the file that `txt2pres` compiles, in which each `sum` has become a `sup`.
pub fn beside_pressolve() {
    if ["txt2pres", "pressolve"].iter().any(|name| fes_testing::tool(name).is_none()) {
        return;
    }
    println!("\n| System | `fes solve`, ms | `pressolve`, ms | Ratio |\n|---|--:|--:|--:|");
    let (folder, mut ratios) = (tempfile::tempdir().unwrap(), Vec::new());
    let [text, compiled] = ["system.txt", "system.pres"].map(|name| folder.path().join(name));
    let generated =
        SHAPES.iter().flat_map(|(name, make, sizes, _)| sizes.map(|size| (format!("{name} {size}"), make(size))));
    // With all its rounds, `pressolve` does not finish a slot machine.
    let shortened = corpus().into_iter().filter(|(_, text)| text.contains(ROUNDS)).map(|(name, text)| {
        let rounds = if name.starts_with('1') { 32 } else { 4 };
        (format!("{name}, {rounds} rounds"), text.replace(ROUNDS, &format!("max_rounds = {rounds};")))
    });
    for (name, system) in corpus().into_iter().chain(shortened).chain(generated) {
        std::fs::write(&text, system).unwrap();
        assert!(Command::new("txt2pres").args([&text, &compiled]).output().unwrap().status.success(), "{name}");
        let ours: Option<Vec<_>> = (0..3).map(|_| run(FES, &["solve".as_ref(), &compiled])).collect();
        let Some((times, values)) = ours.map(|runs| runs.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()) else {
            println!("| {name} | no answer | | |");
            continue;
        };
        let ours = median(times);
        match run("pressolve", &[&compiled]) {
            Some((theirs, value)) => {
                ratios.extend((theirs >= LEAST_MILLISECONDS).then_some(theirs / ours));
                let remark = if value == values[0] { "" } else { ", another value" };
                println!("| {name} | {ours:.0} | {theirs:.0}{remark} | {:.0} |", theirs / ours);
            }
            None => println!("| {name} | {ours:.0} | no answer | |"),
        }
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("| Geometric mean where `pressolve` takes over 0.5 s | | | {mean:.0} |");
}

pub fn alone() {
    println!("\n| System | `fes solve`, ms | Value |\n|---|--:|---|");
    let path = tempfile::Builder::new().suffix(".txt").tempfile().unwrap();
    let generated = SHAPES.iter().map(|(name, make, _, size)| (format!("{name} {size}"), make(*size)));
    for (name, system) in corpus().into_iter().chain(generated) {
        std::fs::write(&path, system).unwrap();
        let mut printed = Vec::new();
        let time = milliseconds(|| printed = Command::new(FES).arg("solve").arg(path.path()).output().unwrap().stdout);
        let value = String::from_utf8(printed).unwrap().trim().replace('\n', ", ");
        let value = if value.len() > 60 { format!("{} characters", value.len()) } else { value };
        println!("| {name} | {time:.0} | {value} |");
    }
}
