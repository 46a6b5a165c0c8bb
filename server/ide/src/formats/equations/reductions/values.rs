//! The values that the parameters take wherever `init` reaches. A large text gets them in the background.

use super::errors;
use crate::formats::equations::db::{Db, pages};
use crate::formats::equations::layout::{equation_count, first_of, size};
use crate::formats::equations::queries::influence::influence;
use crate::formats::equations::queries::pages::page_items;
use crate::formats::equations::queries::rules::proceeding;
use crate::formats::equations::typed::{Sources, within_budget};
use crate::reductions::{FindValues, Reached};
use fes_data::TypedSystem;
use fes_flow::{Parameter, Study};
use fes_syntax::ItemKind;
use fes_syntax::limits::VALUES_AT_ONCE;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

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
    if usize::from(size(db)) <= VALUES_AT_ONCE {
        finding.get_or_init(|| find(&Sources::of(db), &|| db.unwind_if_revision_cancelled()));
    }
    finding.get()?.as_ref()
}

/// Lends `work` the typed system. `poll` may unwind.
pub(super) fn study<T>(
    sources: &Sources,
    poll: &dyn Fn(),
    work: impl for<'a> FnOnce(&mut Study<'a>, &'a TypedSystem) -> T,
) -> T {
    let (system, proceed) = (sources.typed_system(poll), proceeding(poll));
    work(&mut Study::new(&system.spec, &proceed), &system)
}

fn find(sources: &Sources, poll: &dyn Fn()) -> Option<Facts> {
    if !sources.has_data() {
        return None;
    }
    study(sources, poll, |study, system| {
        let (invariant, mut parameters) = (study.invariant(system)?, FxHashMap::default());
        for (equation, own) in system.equations.iter().enumerate() {
            for parameter in (0..own.arity).map(|index| Parameter { equation, index }) {
                let always = study.fact(system, &invariant, parameter).map(|fact| study.show(&own.body, fact));
                parameters.insert(parameter, Reached { always, few: study.few_values(system, &invariant, parameter) });
            }
        }
        Some(Facts { parameters, is_reducible: study.is_reducible(system, &invariant) })
    })
}

pub(super) fn search(db: &Db) -> Option<Box<FindValues>> {
    if usize::from(size(db)) <= VALUES_AT_ONCE {
        return None;
    }
    let finding = finding(db).clone()?;
    let sources = Sources::of(db);
    Some(Box::new(move |budget, control| {
        if sources.bytes() <= budget.memory {
            // Out of time, the actions that rest on the values are not offered.
            let _ = within_budget(budget, control, |poll| _ = finding.get_or_init(|| find(&sources, poll)));
        }
    }))
}
