//! What the solver is asked, from the editor's own type checking.

use super::db::{Db, language};
use super::layout::{Located, items};
use super::problems::{negation, negation_on_loop};
use super::queries::graph::monotonicity;
use super::queries::lattice::is_modal;
use super::typed::{Entry, Sources, within_budget};
use crate::front_end::{Locator, Question, Solved};
use crate::results::Refusal;
use fes_data::Action;
use fes_solve::{Budget, Control, Input, Lts, Occurrence};
use fes_syntax::ast::Modality;
use fes_syntax::{ItemKind, Kind, TextRange, TextSize};
use fes_theory::Monotonicity;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(super) fn question(db: &Db, model: Option<Arc<Lts>>) -> Result<Question, Refusal> {
    let unsupported = |reason: &str| Err(Refusal::Unsupported(reason.to_owned()));
    let is_real = language(db).real;
    if let Monotonicity::Negated(position) = monotonicity(db) {
        let problem = if is_real { negation_on_loop(db) } else { Some(negation(db, position)) };
        problem.map_or(Ok(()), |problem| Err(Refusal::Problems(vec![problem])))?;
    }
    if model.is_none() && is_modal(db) {
        return unsupported("a system with modalities needs a transition system: `fes solve FILE --lts MODEL.aut`");
    }
    let sources = Arc::new(Sources::of(db));
    let (bytes, located) = (sources.bytes(), sources.clone());
    let input = move |budget: &Budget, control: &Control| {
        let system = within_budget(budget, control, |poll| sources.typed_system(poll))?;
        Ok(if is_real { Input::Reals(system) } else { Input::Equations { system, lts: model.clone() } })
    };
    Ok(Question { input: Box::new(input), bytes, locator: Box::new(move || locator(located.clone())), note: None })
}

fn locator(sources: Arc<Sources>) -> Locator {
    let mut known: FxHashMap<(Option<usize>, usize), Vec<TextRange>> = FxHashMap::default();
    Box::new(move |Occurrence { within, variable, ordinal }| {
        let name = sources.body(Some(variable))?.lowered.name()?.text();
        let Entry { lowered, start, .. } = sources.body(within)?;
        let ranges = known.entry((within, variable)).or_insert_with(|| {
            let names = lowered.instances().map(|instance| instance.name());
            names.filter(|own| own.text() == name).map(|own| own.range() + *start).collect()
        });
        ranges.get(ordinal).copied()
    })
}

pub(super) fn modal_labels(db: &Db) -> Option<BTreeSet<String>> {
    let modalities = items(db).flat_map(|item| item.item().skeleton().nodes()).filter_map(Modality::cast);
    let labels = modalities.filter_map(|modality| match fes_data::action(modality.action()) {
        Action::Label(label) | Action::AllBut(label) => Some(label.into()),
        Action::Any | Action::None => None,
    });
    is_modal(db).then(|| labels.collect())
}

/// A solution is shown after `init`, and after an equation that does not say it itself.
pub(super) fn solution_place(item: Located<'_>) -> Option<(TextSize, Solved)> {
    let solved = match item.position {
        Some(position) if item.lowered.equation()?.body().kind() != Kind::Boolean => Solved::Variable(position),
        None if item.item().kind() == ItemKind::Init => Solved::Init,
        _ => return None,
    };
    Some((item.code_range().end(), solved))
}
