//! `fes solve` beside `pbessolve`, as whole processes. Both are taken from the PATH.

use crate::process::{Clock, Run, run};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// A model counts if it takes `pbessolve` this many seconds.
const LEAST_SECONDS: f64 = 0.5;
/// What `fes` gets for a model that `pbessolve` has answered.
const AMPLE: Duration = Duration::from_secs(120);

/// Each file of a corpus folder with the last column of its row.
pub fn rows(folder: &str) -> Vec<(PathBuf, String)> {
    let Some(folder) = fes_testing::corpus(folder) else { return Vec::new() };
    let table = read_to_string(folder.join("expected.tsv")).expect("the corpus is readable");
    let row = |line: &str| Some((folder.join(line.split_once('\t')?.0), line.rsplit_once('\t')?.1.into()));
    table.lines().skip(1).filter_map(row).collect()
}

pub fn name(path: &Path) -> String {
    format!("{:<68}", path.file_stem().unwrap_or_default().display())
}

fn limit(default_seconds: f64) -> Duration {
    let given = std::env::var("FES_BENCH_SECONDS").map(|text| text.parse().expect("FES_BENCH_SECONDS is a number"));
    Duration::from_secs_f64(given.unwrap_or(default_seconds))
}

fn all_models() -> impl Iterator<Item = PathBuf> {
    ["models", "heavy"].into_iter().flat_map(rows).map(|(path, _)| path)
}

pub fn models() {
    compare(all_models(), "jitty", Clock::Wall, limit(4.0));
}

/// Compiling takes most of a minute for each model, so all are taken only on request.
pub fn jittyc() {
    let with_figure = rows("heavy").into_iter().filter(|(_, seconds)| seconds != "-").map(|(path, _)| path);
    let paths: Vec<_> =
        if std::env::var_os("FES_BENCH_ALL").is_some() { all_models().collect() } else { with_figure.collect() };
    compare(paths.into_iter(), "jittyc", Clock::Own, limit(60.0));
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// `fes` reads the text and is timed by the wall. `pbessolve` gets a compiled file.
fn compare(paths: impl Iterator<Item = PathBuf>, rewriter: &str, clock: Clock, limit: Duration) {
    let [Some(fes), Some(pbessolve), Some(txt2pbes)] = ["fes", "pbessolve", "txt2pbes"].map(fes_testing::tool) else {
        return;
    };
    println!("{} beside `pbessolve -r{rewriter}`, which is stopped after {limit:?}", fes.display());
    // The compiling rewriter writes into the folder in which it runs.
    let folder = std::env::temp_dir().join(format!("fes-bench-{}", std::process::id()));
    std::fs::create_dir_all(&folder).expect("there is a folder for temporary files");
    // The ratios where both answered, and those that are lower bounds as `pbessolve` was stopped.
    let (mut exact, mut bounds) = (Vec::new(), Vec::new());
    let (mut neither, mut only_theirs) = (0, 0);
    for path in paths {
        let mut compiled = path.with_extension("pbes");
        if !compiled.exists() {
            compiled = folder.join("model.pbes");
            let status = Command::new(&txt2pbes).args([&path, &compiled]).status();
            assert!(status.is_ok_and(|status| status.success()), "txt2pbes accepts {}", path.display());
        }
        let mut command = Command::new(&pbessolve);
        let theirs = run(command.arg(format!("-r{rewriter}")).arg(compiled).current_dir(&folder), clock, limit);
        let our_limit = match theirs {
            Run::Answered(_, seconds) if seconds < LEAST_SECONDS => continue,
            Run::Answered(..) => AMPLE,
            Run::Stopped | Run::Failed => limit,
        };
        let ours = run(Command::new(&fes).arg("solve").arg(&path), Clock::Wall, our_limit);
        print!("{}{} {}", name(&path), shown(&ours), shown(&theirs));
        match (ours, theirs) {
            (Run::Answered(answer, ours), Run::Answered(expected, theirs)) => {
                assert_eq!(answer, expected, "{}", path.display());
                exact.push(theirs / ours);
                print!("   {:7.1}x", theirs / ours);
            }
            (Run::Answered(_, ours), Run::Stopped) => {
                bounds.push(limit.as_secs_f64() / ours);
                print!(" > {:7.1}x", limit.as_secs_f64() / ours);
            }
            (Run::Answered(..), Run::Failed) => print!("   left out"),
            (_, Run::Answered(..)) => only_theirs += 1,
            _ => neither += 1,
        }
        println!();
    }
    _ = std::fs::remove_dir_all(folder);
    println!("only pbessolve answered {only_theirs}, and neither answered {neither} in {limit:?}");
    if !exact.is_empty() {
        println!("geometric mean over the {} that both answered: {:.1}", exact.len(), geometric_mean(&exact));
    }
    if !bounds.is_empty() {
        let mean = geometric_mean(&[&exact[..], &bounds].concat());
        println!("with the {} on which pbessolve was stopped: at least {mean:.1}", bounds.len());
    }
}

fn shown(run: &Run) -> String {
    match run {
        Run::Answered(_, seconds) => format!("{seconds:8.3} s"),
        Run::Stopped => format!("{:>10}", "stopped"),
        Run::Failed => format!("{:>10}", "no answer"),
    }
}
