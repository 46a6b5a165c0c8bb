//! Counts the infinite systems that `fes solve` decides: `cargo bench -p fes --bench infinite [-- FOLDER...]`.
//!
//! Without folders it takes `infinite`, `hes` and `muval` of the corpus. It fails if an answer is against a label.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;

const SECONDS: &str = "10";

/// Tells whether no answer is against its label.
fn count(folder: &Path) -> bool {
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap_or_default();
    let rows = || table.lines().filter_map(|row| row.split_once('\t'));
    let is_system = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "hes" || ending == "txt");
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).filter(is_system).collect();
    files.sort();
    let (mut times, mut wrong) = (Vec::new(), 0);
    for file in &files {
        let (name, started) = (file.file_name().unwrap().to_string_lossy(), Instant::now());
        let mut command = Command::new(env!("CARGO_BIN_EXE_fes"));
        let output = command.args(["solve", "--time-limit", SECONDS]).arg(file).output().unwrap();
        let (seconds, answer) = (started.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout));
        let label = rows().find(|(own, _)| *own == name).map_or("-", |(_, label)| label);
        let remark = match answer.trim() {
            "true" | "false" if label != "-" && label != answer.trim() => {
                wrong += 1;
                "against the label".into()
            }
            "true" | "false" => {
                times.push(seconds);
                "".into()
            }
            _ => String::from_utf8_lossy(&output.stderr),
        };
        println!("{name:56} {:8} {seconds:6.2} s  {}", answer.trim(), remark.trim());
    }
    times.sort_by(f64::total_cmp);
    let (median, longest) = (times.get(times.len() / 2).unwrap_or(&0.0), times.last().unwrap_or(&0.0));
    println!(
        "{}: {} of {} decided in {SECONDS} s each, {wrong} against a label; median {median:.2} s, longest {longest:.2} s\n",
        folder.display(),
        times.len(),
        files.len(),
    );
    wrong == 0
}

fn main() -> ExitCode {
    let mut folders: Vec<PathBuf> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).map(Into::into).collect();
    if folders.is_empty() {
        folders.extend(["infinite", "hes", "muval"].into_iter().filter_map(fes_testing::corpus));
    }
    if folders.iter().filter(|folder| !count(folder)).count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
