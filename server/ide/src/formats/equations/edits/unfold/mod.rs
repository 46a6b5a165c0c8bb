//! Writes a variable's definition in the place of each of its occurrences in an equation.

mod size;
mod substitute;

use super::rewrite::replace;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{Located, equation};
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::data::Tables;
use crate::formats::equations::queries::names::names;
use fes_data::Purpose;
use fes_syntax::{Edit, Item, apply_edits};
use fes_theory::{Justification, Operation};
use substitute::Substitution;

/// The most text that one action may write.
pub(crate) const MAX_WRITTEN: usize = 16 << 20;
/// A smaller result is checked before it is offered. A larger one rests on its construction alone.
const CHECKED_SIZE: usize = 16 << 10;

pub(crate) fn check(db: &Db, variable: usize, into: usize) -> Result<(), String> {
    let (definition, target) = (equation(db, variable), equation(db, into));
    for equation in [definition, target] {
        if equation.root().is_none() || names(db).duplicated.contains(equation.name()) || has_error(db, equation) {
            return Err(format!("the equation of `{}` has an error", equation.name()));
        }
    }
    if size::exceeds(definition, target, MAX_WRITTEN) {
        return Err(format!("it would write more than {} MB, which is the limit", MAX_WRITTEN >> 20));
    }
    if target.text().len() > CHECKED_SIZE || size::exceeds(definition, target, CHECKED_SIZE) {
        return Ok(());
    }
    let result = Item::parse(apply_edits(target.text(), &relative_edits(db, definition, target)), language(db));
    let checked =
        result.whole().root().map(|root| Tables::of(db).check(Purpose::Terms, root).problems).unwrap_or_default();
    match result.problems().iter().chain(&checked).find(|problem| problem.is_error()) {
        Some(error) => {
            Err(format!("mCRL2 would not accept the result: {}", error.message.lines().next().unwrap_or_default()))
        }
        None => Ok(()),
    }
}

pub(crate) fn edits(db: &Db, justification: &Justification) -> Vec<Edit> {
    let &Operation::Unfold { variable, into } = justification.operation() else { return Vec::new() };
    let target = equation(db, into);
    let edits = relative_edits(db, equation(db, variable), target);
    edits.into_iter().map(|edit| replace(db, target, edit.range, edit.text)).collect()
}

fn relative_edits(db: &Db, definition: Located<'_>, target: Located<'_>) -> Vec<Edit> {
    Substitution::new(db, definition, target).map(Substitution::edits).unwrap_or_default()
}
