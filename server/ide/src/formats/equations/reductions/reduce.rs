//! One round of removing and inlining.

use super::values::{facts, may_tell};
use super::{errors, remove};
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::write;
use crate::formats::equations::layout::{equation, equation_count, items};
use crate::formats::equations::queries::influence::{idle, influence};
use crate::formats::equations::queries::overview::unreached;
use crate::formats::equations::queries::rules::proceeding;
use crate::formats::equations::typed::Sources;
use crate::reductions::{Round, Stock};
use crate::results::Refusal;
use fes_flow::{Parameter, Removal, Step};

pub(super) fn is_possible(db: &Db) -> bool {
    let has_gain = !unreached(db).is_empty() || idle(db).exists || facts(db).is_some_and(|facts| facts.is_reducible);
    has_gain && errors::are_absent(db)
}

pub(super) fn stock(db: &Db) -> Stock {
    let heads = || items(db).filter_map(|item| item.lowered.equation());
    Stock {
        equations: equation_count(db),
        parameters: heads().map(|head| head.declared().count()).sum(),
        records_transitions: heads().any(|head| head.name().text().starts_with("Zpos_") && head.parameters().is_some()),
    }
}

pub(super) fn by_values(db: &Db, poll: &dyn Fn()) -> Result<Option<Round>, Refusal> {
    let sources = Sources::of(db);
    if !may_tell(db) || !sources.has_data() {
        return Ok(None);
    }
    // Both the terms and the edits are made from these.
    sources.open_large_items();
    // If the values take too much work, what the graph shows can still go.
    match fes_flow::reduced(&sources.typed_system(poll), unreached(db), &proceeding(poll)) {
        Ok((revision, steps)) if !steps.is_empty() => Ok(Some(Round { draft: write::draft(db, revision)?, steps })),
        _ => Ok(None),
    }
}

pub(super) fn by_graph(db: &Db, with_parameters: bool) -> Result<Option<Round>, Refusal> {
    let gone = unreached(db);
    let mut idle =
        if with_parameters { influence(db).map(|known| known.idle()).unwrap_or_default() } else { Vec::new() };
    idle.retain(|parameter| gone.binary_search(&parameter.equation).is_err());
    let mut steps: Vec<Step> =
        gone.iter().map(|&at| Step::Unreached { equation: equation(db, at).name().to_owned() }).collect();
    for parameters in idle.chunk_by(|a, b| a.equation == b.equation) {
        let item = equation(db, parameters[0].equation);
        let names: Vec<&str> =
            item.root().into_iter().flat_map(|root| root.declared()).map(|(name, _)| name.text()).collect();
        steps.extend(parameters.iter().map(|&Parameter { index, .. }| Step::Idle {
            equation: item.name().to_owned(),
            parameter: names[index].to_owned(),
            needs_values: false,
        }));
    }
    if steps.is_empty() {
        return Ok(None);
    }
    let revision = remove::revision(db, &Removal::new(gone.iter().copied(), idle));
    Ok(Some(Round { draft: write::draft(db, revision)?, steps }))
}
