//! The commands that give a whole file in a new form: `fes minimise`, `fes reduce`, `fes fmt` and `fes convert`.

use super::certificate::Certificate;
use super::exit::{Exit, Outcome};
use super::input::{File, FormatName, OneFile, Reading};
use super::output;
use super::solve::{Work, show_notes};
use fes_ide::{Refusal, apply_edits};
use std::path::{Path, PathBuf};

/// Print the equivalent system with the fewest alternations, or the game with the fewest priorities
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes minimise system.txt --explain > fewer.txt\n  fes minimise game.pg > fewer.pg\n  fes minimise system.txt --certificate fewer.v > fewer.txt && coqc fewer.v"
)]
pub(super) struct Minimise {
    #[command(flatten)]
    file: OneFile,
    /// List each step with its theorem, on standard error
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    certificate: Certificate,
}

impl Minimise {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.file.open()?;
        let errors = analysis.errors();
        let minimised = if errors.is_empty() { analysis.minimise() } else { Err(Refusal::Problems(errors)) };
        let minimised = minimised.map_err(|refusal| file.refuse(refusal))?;
        self.certificate.write(&file, || analysis.certificate_of_minimised(&minimised))?;
        file.print(&apply_edits(&file.text, &minimised.edits))?;
        if self.explain && !minimised.steps.is_empty() {
            output::note(minimised.steps.join("\n"));
        }
        output::note(format_args!("{}: {}", file.name(), minimised.gain));
        Ok(Exit::Fine)
    }
}

/// Print the system without the equations and parameters that cannot affect init
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes reduce system.txt --explain > smaller.txt\n  fes reduce model.pbes | txt2pbes > smaller.pbes"
)]
pub(super) struct Reduce {
    #[command(flatten)]
    file: OneFile,
    /// List each step with its ground, on standard error
    #[arg(long)]
    explain: bool,
}

impl Reduce {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.file.open()?;
        let reduced = analysis.reduce().map_err(|refusal| file.refuse(refusal))?;
        file.print(&reduced.text)?;
        if self.explain && !reduced.steps.is_empty() {
            output::note(reduced.steps.join("\n"));
        }
        reduced.notes.iter().for_each(|note| output::note(format_args!("note: {note}")));
        output::note(format_args!("{}: {}", file.name(), reduced.gain));
        Ok(Exit::Fine)
    }
}

/// Format files in place, keeping comments, encoding and line ends
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes fmt system.txt\n  fes fmt --check *.fes\n  lps2pbes model.lps -f property.mcf | fes fmt - > system.txt"
)]
pub(super) struct Fmt {
    /// The files to format, or - for standard input and output
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing: print the names of the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Fmt {
    pub(super) fn run(&self) -> Outcome {
        Ok(self.paths.iter().map(|path| self.format(path).unwrap_or_else(|exit| exit)).max().unwrap_or(Exit::Fine))
    }

    fn format(&self, path: &Path) -> Outcome {
        let file = File::read_system(path)?;
        if !self.check {
            file.check_replaceable()?;
        }
        let edits = self
            .reading
            .document(&file)
            .analysis()
            .format_edits(fes_ide::span(0..file.text.len()))
            .map_err(|refusal| file.refuse(refusal))?;
        match (self.check, edits.is_empty()) {
            (false, _) => file.replace(&apply_edits(&file.text, &edits)),
            (true, true) => Ok(Exit::Fine),
            (true, false) => output::print(file.name() + "\n").map(|_| Exit::Errors),
        }
    }
}

/// Print the system in another format
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes convert compiled.pbes --to pbes > system.txt\n  fes convert paper.fes --to pbes | txt2pbes > paper.pbes\n  fes convert system.txt --to pg > game.pg"
)]
pub(super) struct Convert {
    #[command(flatten)]
    file: OneFile,
    /// The format to print; for pg the system is instantiated from init
    #[arg(long, value_name = "FORMAT")]
    to: FormatName,
    #[command(flatten)]
    work: Work,
}

impl Convert {
    pub(super) fn run(&self) -> Outcome {
        let file = self.file.read()?;
        // It is printed unchecked, since its errors can be seen nowhere else.
        if file.is_compiled && matches!(self.to, FormatName::Pbes) {
            return output::print(file.text);
        }
        let analysis = self.file.analyse(&file);
        let (model, budget) = (self.work.model(analysis)?, self.work.limits.budget());
        let converted = self.work.with_progress(|control| analysis.convert(self.to.into(), model, &budget, control));
        output::print(show_notes(converted.map_err(|refusal| file.refuse(refusal))?))
    }
}
