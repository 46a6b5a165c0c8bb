//! A list of problems that is cut to a length worth showing.

use crate::results::Refusal;
use fes_syntax::{Fix, Problem, Severity, TextRange, TextSize, touch};

/// Editors slow down under long lists, and nobody reads them.
pub(crate) const MAX_ERRORS: usize = 1_000;
const MAX_OTHERS: usize = 200;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) problems: Vec<Problem>,
    /// How many are left out, and where the first of them is.
    pub(crate) omitted: Option<(usize, TextRange)>,
    /// By severity.
    counts: [usize; 4],
}

impl Report {
    pub(crate) fn of(problems: &[Problem]) -> Report {
        let mut report = Report::default();
        report.add(problems, TextSize::default());
        report
    }

    /// Adds problems whose ranges count from an offset.
    pub(crate) fn add(&mut self, problems: &[Problem], offset: TextSize) {
        for problem in problems {
            let seen = &mut self.counts[problem.severity as usize];
            *seen += 1;
            if *seen <= if problem.severity == Severity::Error { MAX_ERRORS } else { MAX_OTHERS } {
                self.problems.push(problem.clone().shifted(offset));
            } else {
                self.omitted.get_or_insert((0, problem.range + offset)).0 += 1;
            }
        }
    }

    /// In the order of the text.
    pub(crate) fn errors(mut self) -> Vec<Problem> {
        self.problems.retain(Problem::is_error);
        self.problems.sort_by_key(|problem| problem.range.start());
        self.problems
    }

    pub(crate) fn refuse_errors(self) -> Result<(), Refusal> {
        let errors = self.errors();
        if errors.is_empty() { Ok(()) } else { Err(Refusal::Problems(errors)) }
    }
}

/// The problems that touch a range, each with a way to mend it.
pub(crate) fn fixes_in(problems: &[Problem], range: TextRange) -> Vec<(Problem, Fix)> {
    let touching = problems.iter().filter(|problem| touch(problem.range, range));
    touching.flat_map(|problem| problem.fixes.iter().map(|fix| (problem.clone(), fix.clone()))).collect()
}
