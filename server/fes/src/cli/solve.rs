//! `fes solve`.

use super::destination::{cannot_write, check_destination};
use super::exit::{Exit, Outcome};
use super::input::{File, OneFile};
use super::output;
use super::report::Lines;
use super::rewrite::write;
use crate::limits::Limits;
use crate::z3;
use fes_ide::{Analysis, Control, Lts, Noted, Refusal, Solver, Unknown, read_aut};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A quick answer needs no progress bar.
const QUIET_TIME: Duration = Duration::from_millis(300);

/// Print the value of init; for a game, whether even wins the start node
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes solve system.txt --time-limit 10\n  fes solve system.fes --all\n  fes solve property.fes --lts model.aut --explain\n  lps2pbes -c -f property.mcf model.lps | fes solve - --explain --evidence why.aut"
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
    /// Write the counterexample or witness of a PBES from `lps2pbes -c`, in Aldebaran format
    #[arg(long, value_name = "OUT.aut", conflicts_with_all = ["all", "lts"])]
    evidence: Option<PathBuf>,
    #[command(flatten)]
    z3: z3::Flag,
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
    /// The time limit counts from the start of the command.
    #[arg(skip = Instant::now())]
    started: Instant,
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
        let (budget, started) = (self.limits.budget(), self.started);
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
        let result = job(&Control { progress: &progress, since: Some(started), z3: z3::chosen(), ..Control::NONE });
        bar.finish_and_clear();
        result
    }
}

/// Prints the notes on standard error.
pub(super) fn show_notes<T>(noted: Noted<T>) -> T {
    noted.notes.iter().for_each(|note| output::note(format_args!("note: {note}")));
    noted.result
}

/// What solving has given.
#[derive(Default)]
struct Found {
    text: String,
    /// Why a part of the text is unknown.
    unknown: Option<Unknown>,
    evidence: Option<String>,
}

/// The word, and the bounds on a real value if any are proved.
fn unknown(reason: &Unknown, separator: &str) -> String {
    format!("unknown{}\n", reason.bounds().map(|bounds| format!("{separator}{bounds}")).unwrap_or_default())
}

impl Solve {
    pub(super) fn run(&self) -> Outcome {
        self.z3.apply();
        let (file, analysis) = self.file.open()?;
        if let Some(path) = &self.evidence {
            check_destination(path, "aut", &file)?;
        }
        let solver = analysis.solver(self.work.model(analysis)?).map_err(|refusal| file.refuse(refusal))?;
        // The process is about to end, and freeing takes time.
        let solver = Box::leak(Box::new(solver));
        let found = match self.work.with_progress(|control| self.answer(solver, &file, control)) {
            Ok(found) => show_notes(found),
            Err(Refusal::Unknown(reason)) => {
                Found { text: unknown(&reason, "\n"), unknown: Some(reason), evidence: None }
            }
            Err(refusal) => return Err(file.refuse(refusal)),
        };
        // First, since a reader of the output may end this process after one line.
        let written =
            self.evidence.as_deref().zip(found.evidence).map(|(path, aut)| (path, write(path, aut.as_bytes())));
        output::print(found.text)?;
        if let Some((path, Err(error))) = written {
            return Err(cannot_write(path, error));
        }
        Ok(found.unknown.map_or(Exit::Fine, |reason| file.refuse(Refusal::Unknown(reason))))
    }

    fn answer(&self, solver: &Solver, file: &File, control: &Control) -> Result<Noted<Found>, Refusal> {
        let budget = self.work.limits.budget();
        let explain = || -> Result<Noted<String>, Refusal> {
            let lines = Lines::new(&file.text);
            let explained = solver.explain(&budget, control)?;
            Ok(explained.map(|(value, why)| format!("{value}\n{}", why.text(|at| lines.place(at.start().into())))))
        };
        if self.evidence.is_some() {
            let Noted { result: (value, aut), notes } = solver.evidence(&budget, control)?;
            let text = if self.explain { explain()?.result } else { format!("{value}\n") };
            return Ok(Noted { result: Found { text, unknown: None, evidence: Some(aut) }, notes });
        }
        let plain = |text| Found { text, ..Found::default() };
        if self.explain {
            return Ok(explain()?.map(plain));
        }
        if !self.all {
            let Noted { result: value, mut notes } = solver.solve(&budget, control)?;
            notes.extend((value.brief() != value.to_string()).then(|| format!("The value is {}.", value.brief())));
            return Ok(Noted { result: plain(format!("{value}\n")), notes });
        }
        Ok(solver.solve_all(&budget, control)?.map(|answers| {
            let lines = answers.iter().map(|(name, answer)| match answer {
                Ok(solution) => format!("{name} = {}\n", solution.value),
                Err(reason) => format!("{name} = {}", unknown(reason, ", ")),
            });
            let text = lines.collect();
            Found { text, unknown: answers.into_iter().find_map(|(_, answer)| answer.err()), evidence: None }
        }))
    }
}
