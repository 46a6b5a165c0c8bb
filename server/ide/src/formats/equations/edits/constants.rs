//! Puts its solution for a right-hand side, or a constant for a variable in its own.

use super::write;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::equation;
use crate::formats::equations::queries::data::Tables;
use crate::formats::equations::queries::lattice::is_boolean;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::typed::{is_unclear, typed_equation};
use crate::gate::{Draft, Drafted, Meaning};
use fes_data::{Expression, Revision};
use fes_syntax::Kind;

pub(crate) fn has_solution_written(db: &Db, position: usize, solution: &Expression) -> bool {
    let Some(body) = equation(db, position).lowered.equation().map(|root| root.body().ungrouped()) else {
        return false;
    };
    body.kind() == Kind::Boolean
        || body.kind() == Kind::Val
            && typed_equation(db, position).is_ok_and(|old| old.says(Tables::of(db).fingerprints(), solution))
}

pub(crate) fn substitute(db: &Db, position: usize, solution: &Expression) -> Drafted {
    let (item, revision) =
        (equation(db, position), Revision::of(position, typed_equation(db, position)?.solved(solution)));
    let body = item.lowered.equation().map(|root| root.body().range() + item.start);
    let edits =
        write::edits(db, &revision, None)?.into_iter().zip(body).map(|(edit, body)| write::covering(db, edit, body));
    Ok(Draft::new(edits.collect(), Meaning::Revised(revision)))
}

pub(crate) fn can_eliminate(db: &Db, position: usize) -> bool {
    let item = equation(db, position);
    let is_simple = names(db).get(item.name()).is_some_and(|own| !own.has_parameters && !own.is_duplicated);
    is_simple
        && item.lowered.instances().any(|own| own.name().text() == item.name())
        && !is_unclear(db, item)
        && is_boolean(db)
}

pub(crate) fn eliminate(db: &Db, position: usize) -> Drafted {
    write::draft(db, Revision::of(position, typed_equation(db, position)?.eliminated(position)))
}
