//! Takes equations and parameters out of a file.

use super::{errors, unused_data, values};
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::write;
use crate::formats::equations::layout::{Located, items};
use crate::formats::equations::queries::check::Terms;
use crate::formats::equations::queries::influence::influence;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::typed::{Sources, terms_of, typed_equation};
use crate::gate::{Draft, Drafted, Meaning};
use fes_data::Revision;
use fes_flow::{Obstacle, Parameter, Removal};

pub(super) fn equations(db: &Db, positions: &[usize], with_data: bool) -> Drafted {
    let revision = revision(db, &Removal::new(positions.iter().copied(), []));
    if !with_data {
        return write::draft(db, revision);
    }
    let left = revision.applied_to(Sources::of(db).typed_system(&|| db.unwind_if_revision_cancelled()));
    let (data_edits, statement) = unused_data::removed(db, positions, left);
    Ok(Draft::new([data_edits, write::edits(db, &revision, None)?].concat(), Meaning::Stated(statement)))
}

pub(super) fn idle_with(db: &Db, parameter: Parameter) -> Option<Vec<Parameter>> {
    let removal = influence(db)?.removal(parameter)?;
    let positions: Vec<usize> = removal.iter().map(|parameter| parameter.equation).collect();
    errors::allow_changing(db, &positions).then_some(removal)
}

pub(super) fn parameters(db: &Db, parameters: &[Parameter]) -> Drafted {
    write::draft(db, revision(db, &Removal::new([], parameters.iter().copied())))
}

pub(super) fn inline(db: &Db, parameter: Parameter) -> Drafted {
    let body = values::study(&Sources::of(db), &|| db.unwind_if_revision_cancelled(), |study, system| {
        let invariant = study.invariant(system).ok_or(Obstacle::TooMuchWork)?;
        let fact = study.fact(system, &invariant, parameter).ok_or(Obstacle::TooMuchWork)?;
        study.inlined(system, &invariant, parameter, fact)
    })?;
    let (position, removal) = (parameter.equation, Removal::new([], [parameter]));
    let mut revision = revision(db, &removal);
    let inlined = removal.equation(position, &typed_equation(db, position)?.with_body(body));
    revision.equations.insert(position, vec![(position, inlined.into())]);
    write::draft(db, revision)
}

/// It needs the terms only of the items that change.
pub(super) fn revision(db: &Db, removal: &Removal) -> Revision {
    let is_affected = |item: &Located<'_>| {
        let named = item.lowered.instances().filter_map(|instance| names(db).get(instance.name().text()));
        item.position.into_iter().chain(named.map(|own| own.position())).any(|position| removal.affects(position))
    };
    let mut revision = Revision::default();
    for item in items(db).filter(is_affected) {
        if let Some(position) = item.position.filter(|position| removal.equations.contains(position)) {
            revision.equations.insert(position, Vec::new());
            continue;
        }
        match (terms_of(db, item), item.position) {
            (Terms::Equation(old), Some(at)) => {
                _ = revision.equations.insert(at, vec![(at, removal.equation(at, &old).into())])
            }
            (Terms::Init(init), _) => revision.init = Some(removal.body(&init)),
            _ => {}
        }
    }
    revision
}
