//! `fes solve`.

use super::input::{File, OneFile};
use super::{Exit, Outcome, output};
use crate::limits::Limits;
use fes_ide::{Code, Control, Lts, Problem, Refusal};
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
    pub(super) fn model(&self) -> Outcome<Option<Lts>> {
        let Some(path) = &self.lts else { return Ok(None) };
        let file = File::read(path)?;
        let model = Lts::parse(&file.text).map_err(|error| Problem::new(Code::Syntax, error.range, error.message));
        model.map(Some).map_err(|problem| file.refuse(Refusal::Problems(vec![problem])))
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

impl Solve {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.file.open()?;
        let model = self.work.model()?;
        for label in model.iter().flat_map(|model| analysis.labels_missing_from(model)) {
            output::note(format_args!("warning: the transition system has no action `{label}`"));
        }
        let solver = analysis.solver(model).map_err(|refusal| file.refuse(refusal))?;
        let budget = self.work.limits.budget();
        let answered = self.work.with_progress(|control| {
            if self.explain {
                return solver.explain(&budget, control).map(|(value, why)| (format!("{value}\n{why}\n"), None));
            }
            if !self.all {
                return Ok((format!("{}\n", solver.solve(&budget, control)?.map_err(Refusal::Unknown)?), None));
            }
            let answers = solver.solve_all(&budget, control)?;
            let lines = answers.iter().map(|(name, answer)| {
                format!("{name} = {}\n", answer.as_ref().map_or("unknown".to_owned(), bool::to_string))
            });
            Ok((lines.collect(), answers.into_iter().find_map(|(_, answer)| answer.err())))
        });
        let (text, unknown) = match answered {
            Ok(answer) => answer,
            Err(Refusal::Unknown(reason)) => ("unknown\n".to_owned(), Some(reason)),
            Err(refusal) => return Err(file.refuse(refusal)),
        };
        output::print(text)?;
        Ok(unknown.map_or(Exit::Fine, |reason| file.refuse(Refusal::Unknown(reason))))
    }
}
