//! `fes solve`.

use super::exit::{Exit, Outcome};
use super::input::{File, OneFile};
use super::output;
use crate::limits::Limits;
use fes_ide::{Analysis, Control, Lts, Noted, Refusal, Solver, Unknown, read_aut};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A quick answer needs no progress bar.
const QUIET_TIME: Duration = Duration::from_millis(300);

/// Print the value of init; for a game, whether even wins the start node
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes solve system.txt --time-limit 10\n  fes solve system.fes --all\n  fes solve property.fes --lts model.aut --explain"
)]
pub(super) struct Solve {
    #[command(flatten)]
    file: OneFile,
    /// Print NAME = VALUE for each variable without parameters, or each node of a game
    #[arg(long, conflicts_with = "explain")]
    all: bool,
    /// Also print the path or loop that decides the answer
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    work: Work,
}

/// What instantiating a system needs.
#[derive(clap::Args)]
pub(super) struct Work {
    /// The transition system for a modal equation system, in Aldebaran format
    #[arg(long, value_name = "MODEL.aut")]
    lts: Option<PathBuf>,
    #[command(flatten)]
    pub(super) limits: Limits,
}

impl Work {
    /// Reads the model, and warns of the actions in modalities that it lacks.
    pub(super) fn model(&self, analysis: &Analysis) -> Outcome<Option<Lts>> {
        let Some(path) = &self.lts else { return Ok(None) };
        let file = File::read(path)?;
        let model = read_aut(&file.text).map_err(|problems| file.refuse(Refusal::Problems(problems)))?;
        for label in analysis.labels_missing_from(&model) {
            output::note(format_args!("warning: the transition system has no action `{label}`"));
        }
        Ok(Some(model))
    }

    /// Runs a job under a bar that shows how much of the budget is spent, if standard error is a terminal.
    pub(super) fn with_progress<T>(&self, job: impl FnOnce(&Control) -> T) -> T {
        const STEPS: f64 = 1000.0;
        let (budget, started) = (self.limits.budget(), Instant::now());
        let style =
            ProgressStyle::with_template("{spinner} solving: {msg} in {elapsed}  [{bar:24}] {percent}% of the budget");
        let bar = ProgressBar::new(STEPS as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "));
        let progress = |states: usize| {
            if !bar.is_hidden() && started.elapsed() > QUIET_TIME {
                let spent = (started.elapsed().as_secs_f64() / budget.time.as_secs_f64())
                    .max(states as f64 / budget.states as f64);
                bar.set_message(format!("{} states", indicatif::HumanCount(states as u64)));
                bar.set_position((spent * STEPS) as u64);
            }
        };
        let result = job(&Control { progress: &progress, ..Control::NONE });
        bar.finish_and_clear();
        result
    }
}

/// Prints the notes on standard error.
pub(super) fn show_notes<T>(noted: Noted<T>) -> T {
    noted.notes.iter().for_each(|note| output::note(format_args!("note: {note}")));
    noted.result
}

impl Solve {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.file.open()?;
        let solver = analysis.solver(self.work.model(analysis)?).map_err(|refusal| file.refuse(refusal))?;
        let (text, unknown) = match self.work.with_progress(|control| self.answer(&solver, control)) {
            Ok(answer) => show_notes(answer),
            Err(Refusal::Unknown(reason)) => ("unknown\n".to_owned(), Some(reason)),
            Err(refusal) => return Err(file.refuse(refusal)),
        };
        output::print(text)?;
        Ok(unknown.map_or(Exit::Fine, |reason| file.refuse(Refusal::Unknown(reason))))
    }

    /// What to print, and why a part of it is unknown.
    fn answer(&self, solver: &Solver, control: &Control) -> Result<Noted<(String, Option<Unknown>)>, Refusal> {
        let budget = self.work.limits.budget();
        if self.explain {
            return Ok(solver.explain(&budget, control)?.map(|(value, why)| (format!("{value}\n{why}\n"), None)));
        }
        if !self.all {
            return Ok(solver.solve(&budget, control)?.map(|value| (format!("{value}\n"), None)));
        }
        Ok(solver.solve_all(&budget, control)?.map(|answers| {
            let lines = answers.iter().map(|(name, answer)| match answer {
                Ok(solution) => format!("{name} = {}\n", solution.value),
                Err(_) => format!("{name} = unknown\n"),
            });
            (lines.collect(), answers.into_iter().find_map(|(_, answer)| answer.err()))
        }))
    }
}
