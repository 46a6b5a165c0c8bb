//! `fes check`.

use super::exit::{Exit, Outcome};
use super::input::{File, Reading};
use super::output::{self, Style};
use super::report::{Lines, render, severity_name};
use fes_ide::{Analysis, Problem, Severity};
use std::panic::resume_unwind;
use std::path::PathBuf;

/// Report errors, warnings and signs that cannot matter
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  fes check system.txt\n  fes check *.fes --format json")]
pub(super) struct Check {
    /// The files to check, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
    #[command(flatten)]
    reading: Reading,
}

#[derive(serde::Serialize)]
struct Entry {
    file: String,
    line: usize,
    column: usize,
    severity: &'static str,
    code: &'static str,
    message: String,
}

impl Check {
    pub(super) fn run(&self) -> Outcome {
        let mut exit = Exit::Fine;
        let mut entries = Vec::new();
        for (index, path) in self.paths.iter().enumerate() {
            let read = File::try_read_system(path).map_err(|failure| exit = exit.max(failure));
            let Ok((file, fault)) = read else { continue };
            let document = self.reading.document(&file);
            let problems = fault.map_or_else(|| diagnostics(&document.analysis()), |fault| vec![fault]);
            if index + 1 == self.paths.len() {
                // The process is about to end, and freeing takes time.
                std::mem::forget(document);
            }
            if problems.iter().any(Problem::is_error) {
                exit = exit.max(Exit::Errors);
                file.note_encoding(&problems);
            }
            if self.format == Style::Text {
                output::print_coloured(&render(&file.name(), &file.text, &problems))?;
                if !problems.is_empty() {
                    file.note_locations();
                }
                output::note(format_args!("{}: {}", file.name(), tally(&problems)));
                continue;
            }
            let lines = Lines::new(&file.text);
            entries.extend(problems.into_iter().map(|problem| {
                let (line, column) = lines.place(problem.range.start().into());
                Entry {
                    file: file.name(),
                    line,
                    column,
                    severity: severity_name(problem.severity),
                    code: problem.code.name(),
                    message: problem.message,
                }
            }));
        }
        if self.format == Style::Json {
            output::print_json(&entries)?;
        }
        Ok(exit)
    }
}

/// A large data section has its rules compared beside the first check.
fn diagnostics(analysis: &Analysis) -> Vec<Problem> {
    let Some(rules) = analysis.rule_check() else { return analysis.diagnostics() };
    std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().stack_size(fes_ide::STACK_SIZE).spawn_scoped(scope, || rules.run());
        let problems = analysis.diagnostics();
        let has_more =
            helper.map_or_else(|_| rules.run(), |helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        if has_more { analysis.diagnostics() } else { problems }
    })
}

fn tally(problems: &[Problem]) -> String {
    let groups = [
        ("error", Severity::Error..=Severity::Error),
        ("warning", Severity::Warning..=Severity::Warning),
        ("hint", Severity::Information..=Severity::Hint),
    ];
    let counted = groups.into_iter().filter_map(|(noun, severities)| {
        match problems.iter().filter(|problem| severities.contains(&problem.severity)).count() {
            0 => (noun == "error").then(|| "no errors".to_owned()),
            1 => Some(format!("1 {noun}")),
            count => Some(format!("{count} {noun}s")),
        }
    });
    counted.collect::<Vec<_>>().join(", ")
}
