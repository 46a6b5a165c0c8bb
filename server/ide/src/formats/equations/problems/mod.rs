//! The problems of a file, other than the hints from its graph.

mod data;
mod first_check;
mod foreign;
mod structure;

use super::db::{Db, pages};
use super::layout::{Located, equation, equation_count, item_at, items, items_in};
use super::logic::polarity::Polarity;
use super::queries::check::item_check;
use super::queries::graph::dependencies;
use super::queries::names::{all_names, names};
use super::queries::page_check::page_check;
use super::queries::pages::layout;
use super::queries::polarity::polarities;
use crate::report::Report;
use fes_syntax::{Code, Problem, Severity, TextRange, TextSize, touch};

pub(super) use first_check::share_first_check;
pub(super) use foreign::other_language;

/// How many names are compared in all to find what undefined ones were meant to be.
const SUGGESTION_BUDGET: usize = 50_000;
const MAX_WITH_FIXES: usize = 50;

pub(super) fn report(db: &Db) -> Report {
    if let Some(problem) = other_language(db) {
        return Report::of(std::slice::from_ref(problem));
    }
    let mut report = Report::of(&structure::problems(db));
    for (&page, &offset) in pages(db).iter().zip(&layout(db).offsets) {
        report.add(&page_check(db, page).problems, offset);
    }
    data::add_to(&mut report, db);
    // An equation that starts with `MU` is there, but unseen.
    if report.problems.iter().any(|problem| problem.code == Code::KeywordCase) {
        report.problems.retain(|problem| !is_undefined(problem));
    }
    // The text of a compiled file says so itself, and the file that it stands for has real sums.
    if items(db).next().is_some_and(|first| first.text().starts_with("% Beware: txt2pres")) {
        report.problems.retain(|problem| problem.code != Code::SumAsSup);
    }
    let affordable = SUGGESTION_BUDGET / equation_count(db).max(1);
    for problem in report.problems.iter_mut().filter(|problem| is_undefined(problem)).take(affordable) {
        *problem = with_suggestion(db, problem.clone());
    }
    report
}

/// The problems that touch a range, with their fixes.
pub(super) fn problems_at(db: &Db, range: TextRange) -> Vec<Problem> {
    if other_language(db).is_some() {
        return Vec::new();
    }
    let widened = TextRange::new(range.start().checked_sub(1.into()).unwrap_or_default(), range.end());
    let around = items_in(db, widened).take(MAX_WITH_FIXES).flat_map(|item| {
        let touching = problems_of(db, item).filter(move |problem| touch(problem.range + item.start, range));
        touching.map(move |problem| problem.clone().shifted(item.start))
    });
    let touching = structure::problems(db).into_iter().filter(|problem| touch(problem.range, range)).chain(around);
    let suggest = |problem| if is_undefined(&problem) { with_suggestion(db, problem) } else { problem };
    touching.take(MAX_WITH_FIXES).map(suggest).collect()
}

/// With ranges relative to the item.
pub(super) fn problems_of<'a>(db: &'a Db, item: Located<'a>) -> impl Iterator<Item = &'a Problem> {
    item.item().problems().iter().chain(&item_check(db, item.source).problems)
}

pub(super) fn has_error(db: &Db, item: Located<'_>) -> bool {
    problems_of(db, item).any(Problem::is_error)
}

/// The error for whatever needs a monotone system, given the equation that is not monotone.
pub(super) fn negation(db: &Db, position: usize) -> Problem {
    let equation = equation(db, position);
    let (lowered, within) = (equation.lowered, equation.name());
    let negated = || polarities(db, equation.source, lowered).filter(|(_, polarity)| *polarity != Polarity::Positive);
    let defined = negated().find(|(occurrence, _)| names(db).get(lowered.name_of(occurrence)).is_some());
    let found = defined
        .or_else(|| negated().next())
        .map(|(occurrence, polarity)| (lowered.instance(occurrence).name(), polarity));
    let message = match found.map(|(name, polarity)| (name.text(), polarity)) {
        Some((name, Polarity::Unknown)) => format!(
            "the system may not be monotone: the factor of `{name}` in the equation of `{within}` may be negative"
        ),
        Some((name, _)) => format!("the system is not monotone: `{name}` is negated in the equation of `{within}`"),
        None => "the system is not monotone".to_owned(),
    };
    refusal(found.map(|(name, _)| name.range()).unwrap_or_default() + equation.start, message)
}

/// An occurrence that is surely negated, and leads back to its equation. The solver for real systems
/// takes all others, and sees for itself whether a factor is negative.
pub(super) fn negation_on_loop(db: &Db) -> Option<Problem> {
    let graph = dependencies(db);
    let mut outermost = Vec::with_capacity(graph.len());
    (0..graph.len()).for_each(|position| outermost.push(graph.leader(position).map_or(position, |up| outermost[up])));
    (0..graph.len()).find_map(|position| {
        let equation = equation(db, position);
        let (occurrence, _) = polarities(db, equation.source, equation.lowered).find(|(occurrence, polarity)| {
            let target = names(db).get(equation.lowered.name_of(occurrence));
            *polarity == Polarity::Negative && target.is_some_and(|it| outermost[it.position()] == outermost[position])
        })?;
        let (name, within) = (equation.lowered.instance(occurrence).name(), equation.name());
        let message = format!("the system is not monotone: `{}` is negated on a loop through `{within}`", name.text());
        Some(refusal(name.range() + equation.start, message))
    })
}

fn refusal(range: TextRange, message: String) -> Problem {
    let mut problem = Problem::new(Code::NonMonotone, range, message);
    problem.severity = Severity::Error;
    problem
}

fn is_undefined(problem: &Problem) -> bool {
    matches!(problem.code, Code::UndefinedVariable | Code::FreeVariable)
}

fn with_suggestion(db: &Db, problem: Problem) -> Problem {
    let start = problem.range.start();
    let Some(name) = item_at(db, start).and_then(|item| Some(item.root()?.covering(start - item.start))) else {
        return problem;
    };
    // A free variable is no mistake, and the paper's names are all a letter apart.
    if problem.code == Code::FreeVariable && name.range().len() < TextSize::from(3) {
        return problem;
    }
    let others = name.scope().into_iter().map(|variable| variable.text()).chain(["true", "false", "val"]);
    fes_data::suggest(problem, fes_data::nearest_name(name.text(), all_names(db).chain(others)))
}
