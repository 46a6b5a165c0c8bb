//! Everything that is reported about a file.

mod hints;
mod items;
mod structure;
#[cfg(test)]
mod tests;

use crate::Analysis;
use crate::analysis::Located;
use crate::db::pages;
use crate::document::MAX_FILE_SIZE;
use crate::queries::game::game;
use crate::queries::names::all_names;
use crate::queries::pages::layout;
use crate::wording::count;
use fes_syntax::{Code, Problem, Severity};
use std::ops::Range;

/// Editors slow down under long lists, and nobody reads them.
const MAX_ERRORS: usize = 1_000;
const MAX_OTHERS: usize = 200;
/// How many names are compared in all to find what undefined ones were meant to be.
const SUGGESTION_BUDGET: usize = 50_000;

impl Analysis {
    /// All problems and hints, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Problem> {
        let (mut problems, is_readable) = self.faults(true);
        if is_readable {
            problems.extend(hints::hints(self));
        }
        problems.sort_by_key(|problem| (problem.range.start, problem.severity));
        problems
    }

    /// The errors alone, which needs no dependency graph.
    pub fn errors(&self) -> Vec<Problem> {
        let (mut problems, _) = self.faults(false);
        problems.retain(Problem::is_error);
        problems.sort_by_key(|problem| problem.range.start);
        problems
    }

    /// The problems that do not come from the graph, and whether there is a system to speak of.
    fn faults(&self, with_note: bool) -> (Vec<Problem>, bool) {
        if let Some(refusal) = self.refusal() {
            return (vec![refusal], false);
        }
        let mut list = CappedList::default();
        match game(self.db()) {
            Some(Ok(game)) => game.text.warnings.iter().for_each(|warning| list.push(warning, 0)),
            Some(Err(errors)) => errors.iter().for_each(|error| list.push(error, 0)),
            None => {
                structure::problems(self).iter().for_each(|problem| list.push(problem, 0));
                for (&page, &offset) in pages(self.db()).iter().zip(&layout(self.db()).offsets) {
                    items::page_problems(self.db(), page).iter().for_each(|problem| list.push(problem, offset));
                }
            }
        }
        let mut problems = list.kept;
        // An equation that starts with `MU` is there, but unseen.
        if problems.iter().any(|problem| problem.code == Code::KeywordCase) {
            problems.retain(|problem| !is_undefined(problem));
        }
        let affordable = SUGGESTION_BUDGET / layout(self.db()).positions.last().map_or(1, |&count| count.max(1));
        for problem in problems.iter_mut().filter(|problem| is_undefined(problem)).take(affordable) {
            *problem = self.with_suggestion(problem.clone());
        }
        if let Some(range) = list.first_omitted.filter(|_| with_note) {
            problems.push(Problem::new(
                Code::Omitted,
                range,
                format!("not listed: {}", count(list.omitted, "more problem")),
            ));
        }
        (problems, game(self.db()).as_ref().is_none_or(Result::is_ok))
    }

    /// The problems that touch a range, with their fixes. Hints from the graph are not among them.
    pub(crate) fn problems_at(&self, range: Range<usize>) -> Vec<Problem> {
        const MAX_WITH_FIXES: usize = 50;
        if self.refusal().is_some() || game(self.db()).is_some() {
            return Vec::new();
        }
        let around = self.items_in(range.start.saturating_sub(1)..range.end).take(MAX_WITH_FIXES);
        let problems =
            around.flat_map(|item| self.problems_of(item).map(move |problem| problem.clone().shifted(item.start)));
        let touching = structure::problems(self)
            .into_iter()
            .chain(problems)
            .filter(|problem| problem.range.start <= range.end && range.start <= problem.range.end);
        touching
            .take(MAX_WITH_FIXES)
            .map(|problem| if is_undefined(&problem) { self.with_suggestion(problem) } else { problem })
            .collect()
    }

    /// With ranges relative to the item.
    pub(crate) fn problems_of<'a>(&'a self, item: Located<'a>) -> impl Iterator<Item = &'a Problem> {
        item.item().problems().iter().chain(items::type_check(self.db(), item.source))
    }

    pub(crate) fn has_error(&self, item: Located<'_>) -> bool {
        self.problems_of(item).any(Problem::is_error)
    }

    /// The one problem of a file that is not worth reading.
    pub(crate) fn refusal(&self) -> Option<Problem> {
        if self.size() > MAX_FILE_SIZE {
            let message = format!("the file is larger than {} MB, which is the limit", MAX_FILE_SIZE >> 20);
            return Some(Problem::new(Code::LimitExceeded, 0..0, message));
        }
        // An editor may have replaced the first byte, which is zero, and decoded the next in any way.
        let first: &str = self.item_at(0)?.source.text(self.db());
        let is_binary = first.starts_with('\0')
            || first.chars().take(2).any(|character| character == '\u{8B}')
            || first.chars().skip(1).take(3).eq(['\u{FFFD}'; 3]) && !first.starts_with('%');
        let message = "this is a compiled file, not text: `pbespp` prints its text (`prespp` for a PRES)";
        is_binary.then(|| Problem::new(Code::BinaryFile, 0..0, message))
    }

    fn with_suggestion(&self, problem: Problem) -> Problem {
        let Some(item) = self.item_at(problem.range.start) else { return problem };
        let Some(name) = item.root().map(|root| root.covering(problem.range.start - item.start)) else {
            return problem;
        };
        // A free variable is no mistake, and the paper's names are all a letter apart.
        if problem.code == Code::FreeVariable && name.text().len() < 3 {
            return problem;
        }
        let others = name.scope().into_iter().map(|variable| variable.text()).chain(["true", "false", "val"]);
        fes_data::suggest(problem, fes_data::nearest_name(name.text(), all_names(self.db()).chain(others)))
    }
}

fn is_undefined(problem: &Problem) -> bool {
    matches!(problem.code, Code::UndefinedVariable | Code::FreeVariable)
}

#[derive(Default)]
struct CappedList {
    kept: Vec<Problem>,
    /// By severity.
    counts: [usize; 4],
    omitted: usize,
    first_omitted: Option<Range<usize>>,
}

impl CappedList {
    fn push(&mut self, problem: &Problem, offset: usize) {
        let seen = &mut self.counts[problem.severity as usize];
        *seen += 1;
        if *seen <= if problem.severity == Severity::Error { MAX_ERRORS } else { MAX_OTHERS } {
            self.kept.push(problem.clone().shifted(offset));
        } else {
            self.omitted += 1;
            self.first_omitted.get_or_insert(problem.range.start + offset..problem.range.end + offset);
        }
    }
}
