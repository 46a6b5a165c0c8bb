//! Keeps what `crate::overview` says of the whole system.

use super::graph::{dependencies, has_damage, system};
use super::lower::lower;
use super::names::names;
use super::pages::outline;
use crate::overview::{BlockCounts, Listed};
use fes_syntax::ItemKind;

#[salsa::tracked]
pub(crate) fn irrelevant_signs(db: &dyn salsa::Database) -> Listed {
    Listed::irrelevant_signs(system(db))
}

/// The position of the equation that `init` names.
#[salsa::tracked(returns(copy))]
fn initial(db: &dyn salsa::Database) -> Option<usize> {
    let init = lower(db, outline(db).iter().find(|landmark| landmark.kind == ItemKind::Init)?.source);
    Some(names(db).get(init.name_of(init.occurrences.first()?))?.position())
}

#[salsa::tracked]
pub(crate) fn unreachable(db: &dyn salsa::Database) -> Listed {
    Listed::unreachable(unreached(db).iter().copied())
}

/// The positions of the equations that `init` surely does not reach.
#[salsa::tracked(returns(deref))]
pub(crate) fn unreached(db: &dyn salsa::Database) -> Vec<usize> {
    let reached = initial(db).and_then(|start| dependencies(db).reached_from(start).ok()).unwrap_or_default();
    let (repeats, nameless) = (&names(db).repeats, &names(db).nameless);
    let is_named =
        |position: &usize| repeats.binary_search(position).is_err() && nameless.binary_search(position).is_err();
    (0..reached.len()).filter(|&position| !reached[position]).filter(is_named).collect()
}

#[salsa::tracked(returns(copy))]
pub(crate) fn block_counts(db: &dyn salsa::Database) -> BlockCounts {
    let system = system(db);
    let is_known = system.dependencies.incomplete().next().is_none() && !has_damage(db);
    BlockCounts { present: fes_theory::count_blocks(system.signs), fewest: is_known.then(|| system.fewest_blocks()) }
}
