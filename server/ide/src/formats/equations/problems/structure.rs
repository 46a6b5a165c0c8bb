//! The problems between items: their order, what is missing, and what is there twice.

use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{Located, equation, equation_named, item_at, landmarks, previous, size};
use crate::formats::equations::queries::names::names;
use crate::report::MAX_ERRORS;
use fes_syntax::{Code, Dialect, Edit, ItemKind, Problem, TextRange};

pub(super) fn problems(db: &Db) -> Vec<Problem> {
    let landmarks: Vec<Located<'_>> = landmarks(db).collect();
    let mut problems = misplaced(&landmarks);
    problems.extend(missing(db, &landmarks));
    for &position in names(db).repeats.iter().take(MAX_ERRORS + 1) {
        let name = equation(db, position).name();
        let problem = Problem::new(
            Code::DuplicateEquation,
            equation(db, position).name_range(),
            format!("`{name}` already has an equation"),
        );
        problems.extend(
            equation_named(db, name).map(|first| problem.with_related(first.name_range(), "its first equation")),
        );
    }
    problems
}

/// The parts of a file in their order, and whether each may come more than once.
fn stage(kind: ItemKind) -> (u8, bool) {
    match kind {
        ItemKind::Glob => (1, false),
        ItemKind::Pbes | ItemKind::Pres => (2, false),
        ItemKind::Equation => (3, true),
        ItemKind::Init => (4, false),
        _ => (0, true),
    }
}

fn word(item: Located<'_>) -> String {
    match item.item().kind() {
        ItemKind::Equation => "the equations".to_owned(),
        kind => format!("`{kind:?}`").to_lowercase(),
    }
}

fn misplaced(landmarks: &[Located<'_>]) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut furthest: Option<Located<'_>> = None;
    for (index, &item) in landmarks.iter().enumerate() {
        let kind = item.item().kind();
        let report = |message: String| Problem::new(Code::MisplacedSection, item.keyword_range(), message);
        let (stage_here, repeats) = stage(kind);
        match furthest.map(|earlier| (earlier, stage(earlier.item().kind()).0)) {
            Some((earlier, reached)) if stage_here < reached => {
                let problem = report(format!("{} must come before {}", word(item), word(earlier)));
                problems.push(problem.with_related(earlier.keyword_range(), "here"));
            }
            Some((earlier, reached)) if stage_here == reached && !repeats => {
                let problem = report(format!("a file has only one {}", word(earlier)));
                problems.push(problem.with_related(earlier.keyword_range(), "the first one"));
            }
            _ => furthest = Some(item),
        }
        let next = landmarks.get(index + 1).map(|next| next.item().kind());
        if kind == ItemKind::Var && next != Some(ItemKind::Eqn) && !item.item().is_damaged() {
            problems.push(report("`var` must be followed by `eqn`".to_owned()));
        }
    }
    problems
}

fn missing(db: &Db, landmarks: &[Located<'_>]) -> Vec<Problem> {
    let find = |wanted: u8| landmarks.iter().copied().find(|item| stage(item.item().kind()).0 == wanted);
    // Text that cannot be read may be the very word that seems to be missing.
    let is_misspelt = |item: Option<Located<'_>>| {
        item.is_some_and(|item| item.item().problems().iter().any(|problem| problem.code == Code::KeywordCase))
    };
    let Some(first) = find(3) else {
        let message = "the file has no equations; a system looks like `pbes nu X = true; init X;`";
        let problem = Problem::new(
            Code::MissingEquations,
            find(2).map_or_else(TextRange::default, Located::keyword_range),
            message,
        );
        return (!landmarks.iter().any(|item| item.item().is_damaged())).then_some(problem).into_iter().collect();
    };
    let mut problems = Vec::new();
    if language(db).dialect == Dialect::Mcrl2 && find(2).is_none() && !is_misspelt(previous(db, first)) {
        let problem = Problem::new(Code::Syntax, first.keyword_range(), "expected `pbes` before the first equation");
        problems.push(problem.with_fix("Add `pbes`", vec![Edit::insert(first.start, "pbes ")]));
    }
    let last = item_at(db, size(db));
    if let Some(last) =
        last.filter(|_| language(db).dialect == Dialect::Mcrl2 && find(4).is_none() && !is_misspelt(last))
    {
        let range = fes_syntax::tokenize(last.text()).last().map_or_else(TextRange::default, |token| token.range());
        problems.push(Problem::new(
            Code::MissingInit,
            range + last.start,
            "expected `init` after the equations, to say which variable is asked for",
        ));
    }
    problems
}
