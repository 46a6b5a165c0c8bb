//! Removes idle parameters, and inlines constant ones.

use super::remove::{self, Body};
use super::{errors, values};
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::print::{Callee, Callees};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::layout::equation;
use crate::formats::equations::queries::influence::influence;
use crate::formats::equations::typed::Sources;
use fes_flow::{Fact, Parameter, Rewrite};
use fes_syntax::Edit;
use rustc_hash::FxHashMap;

pub(super) fn removal(db: &Db, parameter: Parameter) -> Option<Vec<Parameter>> {
    let removal = influence(db)?.removal(parameter)?;
    let positions: Vec<usize> = removal.iter().map(|parameter| parameter.equation).collect();
    errors::allow_changing(db, &positions).then_some(removal)
}

pub(super) fn without(db: &Db, parameters: &[Parameter]) -> Callees {
    let mut callees = Callees::default();
    for parameter in parameters {
        let arity = || equation(db, parameter.equation).root().map_or(0, |root| root.declared().count());
        if let Callee::Without(goes) =
            callees.entry(parameter.equation).or_insert_with(|| Callee::Without(vec![false; arity()]))
        {
            goes[parameter.index] = true;
        }
    }
    callees
}

pub(super) fn remove(db: &Db, parameters: &[Parameter]) -> Option<Vec<Edit>> {
    remove::edits(db, &without(db, parameters), &FxHashMap::default(), &Spellings::none(db))
}

pub(super) fn replacement(fact: &Fact) -> Rewrite {
    match *fact {
        Fact::Constant(number) => Rewrite::Constant(number),
        Fact::Equal(other) => Rewrite::Parameter(other),
    }
}

pub(super) fn inline(db: &Db, parameter: Parameter) -> Option<Vec<Edit>> {
    let sources = Sources::of(db);
    let (body, spellings) = values::study_system(&sources, &|| db.unwind_if_revision_cancelled(), |study, system| {
        let invariant = study.invariant(system)?;
        let fact = study.fact(system, &invariant, parameter)?;
        let rewrite = study.inlined(system, &invariant, parameter, &fact)?;
        Some(Body { rewrite, replaced: vec![(parameter.index, replacement(&fact))] })
    })?;
    remove::edits(db, &without(db, &[parameter]), &FxHashMap::from_iter([(parameter.equation, body)]), &spellings)
}
