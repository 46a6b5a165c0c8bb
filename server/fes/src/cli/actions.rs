//! `fes actions` and `fes apply`.

use super::certificate::Certificate;
use super::exit::{Exit, Outcome};
use super::input::{File, OneFile};
use super::output::{self, Style, fail};
use super::report::Lines;
use crate::z3;
use fes_ide::{Action, ActionKind, ActionOptions, Analysis, Budget, Code, Refusal, TextRange, Z3, apply_edits, span};
use std::collections::HashSet;

/// Without `--at`, only this many equations are visited.
const MAX_EQUATIONS: usize = 200;

/// Words that fit just one action of another kind pick that one, even if they fit some of these too.
const YIELDING: [ActionKind; 6] = [
    ActionKind::Extract,
    ActionKind::RemoveParameter,
    ActionKind::InlineParameter,
    ActionKind::Instantiate,
    ActionKind::RemoveEquation,
    ActionKind::Reduce,
];

#[derive(clap::Args)]
struct Selection {
    #[command(flatten)]
    file: OneFile,
    /// An equation's name, a cursor LINE:COLUMN, or a selection LINE:COLUMN-LINE:COLUMN [default: everywhere]
    #[arg(long, value_name = "PLACE")]
    at: Option<String>,
    /// Include the actions that may change the solution in a stated direction
    #[arg(long)]
    approximations: bool,
}

/// List the editor's actions
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes actions system.txt\n  fes actions system.txt --at X\n  fes actions system.txt --at 3:9 --format json"
)]
pub(super) struct List {
    #[command(flatten)]
    selection: Selection,
    /// How to print the list
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
}

/// Apply one of the actions that `fes actions` lists, in place
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  fes apply system.txt 2\n  fes apply system.txt --at X 'unfold Y'\n  fes apply system.txt --at 3:9 refactor.rewrite.flipSign --stdout\n  fes apply system.txt --at X flip --certificate flip.v"
)]
pub(super) struct Apply {
    #[command(flatten)]
    selection: Selection,
    /// Its number in the list for the same --at, its kind, or words from its title
    action: String,
    /// Print the result and leave the file alone
    #[arg(long)]
    stdout: bool,
    #[command(flatten)]
    certificate: Certificate,
}

#[derive(serde::Serialize)]
struct Offer {
    number: usize,
    line: usize,
    column: usize,
    kind: &'static str,
    title: String,
    #[serde(skip)]
    action: Action,
}

impl std::fmt::Display for Offer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(
            f,
            "{:>3}  {:<7} {:<28} {}",
            self.number,
            format!("{}:{}", self.line, self.column),
            self.kind,
            self.title
        )
    }
}

impl Selection {
    fn offers(&self, file: &File, analysis: &Analysis, z3: Option<&Z3>) -> Outcome<Vec<Offer>> {
        let errors = analysis.errors();
        if errors.iter().any(|error| error.code == Code::BinaryFile) {
            return Err(file.refuse(Refusal::Problems(errors)));
        }
        if let Ok(solver) = analysis.solver(None) {
            solver.annotate(&crate::limits::BACKGROUND);
            if let Some(z3) = z3 {
                solver.annotate_further(&crate::limits::REASONING, z3);
            }
        }
        analysis.value_search().into_iter().for_each(|search| search.run(&Budget::UNLIMITED));
        let (lines, options) = (Lines::new(&file.text), ActionOptions::new(self.approximations));
        let mut seen = HashSet::new();
        let mut offers = Vec::new();
        for range in self.ranges(&lines, analysis)? {
            let (line, column) = lines.place(range.start().into());
            for action in analysis.actions(range, &options) {
                let (kind, title) = (action.kind.name(), action.title.clone());
                if seen.insert((title.clone(), action.problem.as_ref().map(|problem| problem.range))) {
                    offers.push(Offer { number: offers.len() + 1, line, column, kind, title, action });
                }
            }
        }
        Ok(offers)
    }

    fn ranges(&self, lines: &Lines<'_>, analysis: &Analysis) -> Outcome<Vec<TextRange>> {
        let mut cursors = match self.at.as_deref() {
            None => {
                if !analysis.cursors(MAX_EQUATIONS).is_empty() {
                    output::note(format_args!(
                        "note: only the first {MAX_EQUATIONS} equations are visited; name another with --at"
                    ));
                }
                let problems =
                    analysis.diagnostics().into_iter().filter(|problem| problem.severity <= fes_ide::Severity::Warning);
                let at_problems = problems.take(MAX_EQUATIONS).map(|problem| problem.range.start());
                (0..MAX_EQUATIONS).flat_map(|position| analysis.cursors(position)).chain(at_problems).collect()
            }
            Some(place) if place.contains(':') => {
                let offset = |text: &str| {
                    text.split_once(':')
                        .and_then(|(line, column)| lines.offset(line.parse().ok()?, column.parse().ok()?))
                };
                let (start, end) = place.split_once('-').unwrap_or((place, place));
                let range = offset(start).zip(offset(end)).map(|(start, end)| span(start.min(end)..start.max(end)));
                return Ok(vec![range.ok_or_else(|| {
                    fail(Exit::Usage, format!("`{place}` is no LINE:COLUMN in this file; both count from 1"))
                })?]);
            }
            Some(name) => {
                let position = analysis.variable_named(name);
                analysis.cursors(position.ok_or_else(|| {
                    fail(Exit::Usage, format!("there is no equation `{name}`; --at takes a name or LINE:COLUMN"))
                })?)
            }
        };
        cursors.sort_unstable();
        Ok(cursors.into_iter().map(TextRange::empty).collect())
    }
}

impl List {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.selection.file.open()?;
        let offers = self.selection.offers(&file, analysis, z3::chosen())?;
        match self.format {
            Style::Text => output::print(offers.iter().map(Offer::to_string).collect::<String>())?,
            Style::Json => output::print_json(&offers)?,
        };
        if analysis.errors().is_empty() {
            return Ok(Exit::Fine);
        }
        output::note(format_args!("note: {} has errors, so some actions are withheld; see `fes check`", file.name()));
        Ok(Exit::Errors)
    }
}

impl Apply {
    pub(super) fn run(&self) -> Outcome {
        let (file, analysis) = self.selection.file.open()?;
        if !self.stdout {
            file.check_replaceable()?;
        }
        let is_meant = |offer: &&Offer| match self.action.parse::<usize>() {
            Ok(number) => offer.number == number,
            Err(_) => offer.kind == self.action || has_words(&offer.title, &self.action),
        };
        // Words that pick an action without Z3 need not wait for it. A number is one of the whole list.
        let mut offers = self.selection.offers(&file, analysis, None)?;
        if let Some(z3) = z3::chosen()
            && (self.action.parse::<usize>().is_ok() || !offers.iter().any(|offer| is_meant(&offer)))
        {
            offers = self.selection.offers(&file, analysis, Some(z3))?;
        }
        let mut meant: Vec<&Offer> = offers.iter().filter(is_meant).collect();
        if meant.iter().filter(|offer| !YIELDING.contains(&offer.action.kind)).count() == 1 {
            meant.retain(|offer| !YIELDING.contains(&offer.action.kind));
        }
        let [offer] = meant[..] else {
            let (problem, listed) = if meant.is_empty() {
                ("is not offered here", offers.iter().collect())
            } else {
                ("fits several actions", meant)
            };
            let list: String = listed.iter().map(ToString::to_string).collect();
            return Err(fail(Exit::Usage, format!("`{}` {problem}\n{list}", self.action).trim_end()));
        };
        let edits = analysis.try_edits(&offer.action).map_err(|refusal| match refusal {
            Refusal::Unsupported(reason) => fail(Exit::Errors, format!("{}: {reason}", offer.title)),
            other => file.refuse(other),
        })?;
        let text = apply_edits(&file.text, &edits);
        self.certificate.write(&file, || analysis.certificate(&offer.action))?;
        if self.stdout { file.print(&text) } else { file.replace(&text) }?;
        output::note(format_args!("applied: {}", offer.title));
        Ok(Exit::Fine)
    }
}

/// Whether the words stand in the title, whole and in a row. Only the first may differ in case,
/// since `x` and `X` are different variables.
fn has_words(title: &str, wanted: &str) -> bool {
    let words = |text| -> Vec<&str> {
        str::split(text, [' ', ',', ':', ';', '(', ')', '`']).filter(|word| !word.is_empty()).collect()
    };
    let (title, wanted) = (words(title), words(wanted));
    !wanted.is_empty()
        && title.windows(wanted.len()).any(|run| run[0].eq_ignore_ascii_case(wanted[0]) && run[1..] == wanted[1..])
}
