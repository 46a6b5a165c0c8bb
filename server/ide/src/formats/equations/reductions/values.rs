//! The values that the parameters take wherever `init` reaches. A large text gets them in the background.

use super::errors;
use crate::formats::equations::db::{Db, pages};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::edits::study::study;
use crate::formats::equations::layout::{equation_count, first_of, size};
use crate::formats::equations::queries::influence::influence;
use crate::formats::equations::queries::pages::page_items;
use crate::formats::equations::typed::{Sources, within_budget};
use crate::reductions::{FindValues, Reached};
use fes_data::TypedSystem;
use fes_flow::{Fact, Fate, Origin, Parameter, Study};
use fes_syntax::{ItemKind, TextSize};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// In a text of up to this size the values are found on request.
const FOUND_AT_ONCE: TextSize = TextSize::new(128 << 10);
const FEW_EQUATIONS: usize = 2_048;

pub(crate) struct Facts {
    pub(crate) parameters: FxHashMap<Parameter, Reached>,
    pub(super) is_reducible: bool,
}

type Finding = OnceLock<Option<Facts>>;

/// Whether the values are worth a look, in a monotone system. Without parameters they tell only of equations
/// behind closed conditions.
pub(super) fn may_tell(db: &Db) -> bool {
    influence(db).is_some_and(|known| !known.is_empty() || equation_count(db) <= FEW_EQUATIONS)
}

/// Nothing unless the system is monotone, has an `init` and has no error.
#[salsa::tracked(no_eq)]
fn finding(db: &dyn salsa::Database) -> Option<Arc<Finding>> {
    first_of(db, ItemKind::Init).filter(|_| may_tell(db) && errors::are_absent(db))?;
    // Each edit must bring a new one.
    pages(db).iter().for_each(|&page| _ = page_items(db, page));
    Some(Arc::default())
}

pub(crate) fn facts(db: &Db) -> Option<&Facts> {
    let finding = finding(db).as_ref()?;
    if size(db) <= FOUND_AT_ONCE {
        finding.get_or_init(|| find(&Sources::of(db), &|| db.unwind_if_revision_cancelled()));
    }
    finding.get()?.as_ref()
}

/// Lends `work` the typed system. Gives its result with the values that it has spelt.
pub(super) fn study_system<'s, T>(
    sources: &'s Sources,
    poll: &dyn Fn(),
    work: impl for<'a> FnOnce(&mut Study<'a, '_>, &'a TypedSystem) -> Option<T>,
) -> Option<(T, Spellings<'s>)> {
    let (system, tables) = (sources.typed_system(poll), sources.tables());
    let text_of = |Origin { equation, instance, argument }| {
        let root = sources.body(equation)?.lowered.item.whole().root()?;
        let occurrences = root.descendants().filter_map(fes_syntax::ast::Instance::cast);
        let mut defined = occurrences.filter(|occurrence| tables.predicate(occurrence.name().text()).is_some());
        Some(defined.nth(instance)?.arguments().nth(argument)?.flat_text())
    };
    study(&system.spec, &system, Spellings::new(tables, sources.language, sources.texts()), &text_of, poll, work)
}

fn find(sources: &Sources, poll: &dyn Fn()) -> Option<Facts> {
    sources.has_data().then_some(())?;
    let ((found, is_reducible), spellings) = study_system(sources, poll, |study, system| {
        let (invariant, mut found) = (study.invariant(system)?, Vec::new());
        for (equation, own) in system.equations.iter().enumerate() {
            for parameter in (0..own.arity).map(|index| Parameter { equation, index }) {
                let fact = study.fact(system, &invariant, parameter).map(|fact| match fact {
                    Fact::Constant(number) => Ok(number),
                    Fact::Equal(other) => Err(own.body.locals[other].name.to_string()),
                });
                found.push((parameter, fact, study.few_values(system, &invariant, parameter)));
            }
        }
        let is_reducible = found.iter().any(|(_, fact, _)| fact.is_some())
            || study.reduction(system, Some(&invariant))?.iter().any(|equation| {
                equation.as_ref().is_none_or(|left| left.parameters.iter().any(|fate| *fate != Fate::Stays))
            });
        Some((found, is_reducible))
    })?;
    let parameters = found.into_iter().map(|(parameter, fact, few)| {
        let always = fact.map(|fact| fact.map_or_else(|name| name, |number| spellings.all[number].as_written.clone()));
        (parameter, Reached { always, few })
    });
    Some(Facts { parameters: parameters.collect(), is_reducible })
}

pub(super) fn search(db: &Db) -> Option<Box<FindValues>> {
    let finding = finding(Some(db).filter(|&db| size(db) > FOUND_AT_ONCE)?).clone()?;
    let sources = Sources::of(db);
    Some(Box::new(move |budget, control| {
        if sources.bytes() <= budget.memory {
            // Out of time, the actions that rest on the values are not offered.
            let _ = within_budget(budget, control, |poll| _ = finding.get_or_init(|| find(&sources, poll)));
        }
    }))
}
