//! Removes and inlines, round after round, until nothing changes.

use super::errors;
use super::parameters::{replacement, without};
use super::remove::{self, Body};
use super::values::{facts, may_tell, study_system};
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::edits::print::{Callee, Callees};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::layout::{equation, equation_count, items, text};
use crate::formats::equations::problems::share_first_check;
use crate::formats::equations::queries::influence::{idle, influence};
use crate::formats::equations::queries::overview::unreached;
use crate::formats::equations::store::PagedText;
use crate::formats::equations::typed::Sources;
use crate::reductions::Reduced;
use crate::results::Refusal;
use crate::wording::{count, shortened};
use fes_flow::{Fact, Fate, Parameter, Role};
use fes_syntax::{Edit, apply_edits};
use rustc_hash::FxHashMap;

pub(super) fn is_possible(db: &Db) -> bool {
    let has_gain = !unreached(db).is_empty() || idle(db).exists || facts(db).is_some_and(|facts| facts.is_reducible);
    has_gain && errors::are_absent(db)
}

pub(super) fn reduce(db: &Db) -> Result<Reduced, Refusal> {
    let poll = || db.unwind_if_revision_cancelled();
    let (mut steps, mut latest): (Vec<String>, Option<PagedText>) = (Vec::new(), None);
    loop {
        let current: &Db = latest.as_ref().map_or(db, |text| text.database());
        if !errors::are_absent(current) {
            return Err(Refusal::Unsupported(
                "the reduced system cannot be written so that mCRL2 accepts it".to_owned(),
            ));
        }
        let Some(edits) = round(current, &poll, &mut steps) else {
            let [(equations, parameters), (fewer_equations, fewer_parameters)] = [db, current].map(sizes);
            let gain = match steps.is_empty() {
                true => {
                    format!("{}, {}, nothing to remove", count(equations, "equation"), count(parameters, "parameter"))
                }
                false => format!(
                    "{} to {fewer_equations}, {} to {fewer_parameters}",
                    count(equations, "equation"),
                    count(parameters, "parameter")
                ),
            };
            return Ok(Reduced { text: text(current), gain, steps, notes: notes(db, current) });
        };
        let next = PagedText::new(&apply_edits(&text(current), &edits), language(db).dialect);
        share_first_check(latest.insert(next).database());
    }
}

/// The numbers of equations and of parameters.
fn sizes(db: &Db) -> (usize, usize) {
    (equation_count(db), items(db).filter_map(|item| item.lowered.equation()).map(|root| root.declared().count()).sum())
}

fn notes(before: &Db, after: &Db) -> Vec<String> {
    let records = |db: &Db| {
        items(db).any(|item| {
            item.name().starts_with("Zpos_") && item.lowered.equation().is_some_and(|root| root.parameters().is_some())
        })
    };
    let notes = [
        (
            records(before) && !records(after),
            "The result no longer records the transitions of the model, so it gives no evidence.",
        ),
        (influence(after).is_none(), "The system is not monotone, so its parameters stay."),
    ];
    notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned()).collect()
}

/// Nothing if there is nothing to take out.
fn round(db: &Db, poll: &dyn Fn(), steps: &mut Vec<String>) -> Option<Vec<Edit>> {
    let sources = Sources::of(db);
    let has_values = may_tell(db) && sources.has_data();
    let by_values = has_values.then(|| by_values(db, &sources, poll)).flatten();
    let (edits, done) = by_values.or_else(|| by_graph(db))?;
    steps.extend(done);
    Some(edits)
}

type Round = (Vec<Edit>, Vec<String>);

fn by_values(db: &Db, sources: &Sources, poll: &dyn Fn()) -> Option<Round> {
    // Both the terms and the edits are made from these.
    sources.open_large_items();
    let (reduced, spellings) = study_system(sources, poll, |study, system| {
        let invariant = study.invariant(system);
        study.reduction(system, invariant.as_ref())
    })?;
    let (mut callees, mut bodies, mut steps) = (Callees::default(), FxHashMap::default(), Vec::new());
    for (position, left) in reduced.into_iter().enumerate() {
        let Some(left) = left.filter(|_| unreached(db).binary_search(&position).is_err()) else {
            steps.push(equation_step(db, position));
            callees.insert(position, Callee::Gone);
            continue;
        };
        let changed = left.parameters.iter().enumerate().filter(|(_, fate)| **fate != Fate::Stays);
        steps.extend(
            changed
                .clone()
                .map(|(index, fate)| parameter_step(db, Parameter { equation: position, index }, fate, &spellings)),
        );
        let inlined = changed.clone().filter_map(|(index, fate)| {
            if let Fate::Inlined(fact) = fate { Some((index, replacement(fact))) } else { None }
        });
        let replaced = inlined.collect();
        if changed.count() > 0 {
            callees
                .insert(position, Callee::Without(left.parameters.iter().map(|fate| *fate != Fate::Stays).collect()));
        }
        bodies.insert(position, Body { rewrite: left.rewrite, replaced });
    }
    Some((remove::edits(db, Some(&callees).filter(|callees| !callees.is_empty())?, &bodies, &spellings)?, steps))
}

/// What the dependencies and the influence show by themselves.
fn by_graph(db: &Db) -> Option<Round> {
    let (gone, spellings) = (unreached(db), Spellings::none(db));
    let mut idle = influence(db).map(|influence| influence.idle()).unwrap_or_default();
    idle.retain(|parameter| gone.binary_search(&parameter.equation).is_err());
    let mut callees = without(db, &idle);
    callees.extend(gone.iter().map(|&position| (position, Callee::Gone)));
    let parameters = idle.iter().map(|&parameter| parameter_step(db, parameter, &Fate::Idle, &spellings));
    let steps: Vec<String> = gone.iter().map(|&position| equation_step(db, position)).chain(parameters).collect();
    Some((remove::edits(db, Some(&callees).filter(|_| !steps.is_empty())?, &FxHashMap::default(), &spellings)?, steps))
}

fn equation_step(db: &Db, position: usize) -> String {
    format!("Remove the equation of {}: init never reaches it (Theorem 6.4)", equation(db, position).name())
}

fn parameter_step(db: &Db, parameter: Parameter, fate: &Fate, spellings: &Spellings<'_>) -> String {
    let item = equation(db, parameter.equation);
    let name =
        |index: usize| item.root().and_then(|root| root.declared().nth(index)).map_or("?", |(name, _)| name.text());
    let subject = format!("the parameter {} of {}", name(parameter.index), item.name());
    match fate {
        Fate::Inlined(Fact::Constant(number)) => {
            format!("Inline {subject}: always {} (invariant)", shortened(&spellings.all[*number].as_written))
        }
        Fate::Inlined(Fact::Equal(other)) => format!("Inline {subject}: always {} (invariant)", name(*other)),
        _ if influence(db).is_some_and(|known| known.role(parameter) != Role::Idle) => {
            format!("Remove {subject}: no condition depends on it for the values that init reaches (invariant)")
        }
        Fate::Idle | Fate::Stays => format!("Remove {subject}: no condition depends on it (no influence)"),
    }
}
