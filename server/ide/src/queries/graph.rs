//! The dependency graph, the signs and monotonicity.

use super::data::data_names;
use super::game::game;
use super::lower::Lowered;
use super::names::names;
use super::pages::page_items;
use crate::db::{Format, Page, format, pages};
use crate::logic::polarity::Polarity;
use fes_theory::{Dependencies, DependenciesBuilder, Monotonicity, Sign, System};

/// The edges of the equations on a page.
#[derive(Debug, Default, PartialEq)]
struct Links {
    /// For each equation: where its targets end, and whether they are all that it has.
    equations: Vec<(u32, bool)>,
    targets: Vec<u32>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Resolved {
    effective: Links,
    /// Edges that have no effect, from the index of an equation on the page.
    dropped: Vec<(usize, u32)>,
    /// The first equation on the page with a negated occurrence.
    negated: Option<usize>,
    /// The slots of the items that name something undefined, duplicated or short of arguments.
    pub(crate) suspect: Vec<usize>,
}

#[derive(Debug, Default, PartialEq)]
struct Damage {
    anywhere: bool,
    /// The first damaged equation.
    equation: Option<usize>,
}

#[salsa::tracked]
fn page_damage(db: &dyn salsa::Database, page: Page) -> (usize, Damage) {
    let items = page_items(db, page);
    let anywhere = items.items.iter().any(|(_, lowered)| lowered.item.is_damaged());
    let equation = items.equations().position(|lowered| lowered.item.is_damaged());
    (items.equations.len(), Damage { anywhere, equation })
}

#[salsa::tracked]
fn damage(db: &dyn salsa::Database) -> Damage {
    let (mut damage, mut before) = (Damage::default(), 0);
    for (count, on_page) in pages(db).iter().map(|&page| page_damage(db, page)) {
        damage.anywhere |= on_page.anywhere;
        damage.equation = damage.equation.or(on_page.equation.map(|index| before + index));
        before += count;
    }
    damage
}

pub(crate) fn has_damaged_equation(db: &dyn salsa::Database) -> bool {
    damage(db).equation.is_some()
}

/// Whether a name without an equation is surely free. After a syntax error it may not be.
#[salsa::tracked(returns(copy))]
fn allows_free_variables(db: &dyn salsa::Database) -> bool {
    format(db) == Format::Paper && !damage(db).anywhere
}

#[salsa::tracked]
pub(crate) fn page_resolved(db: &dyn salsa::Database, page: Page) -> Resolved {
    let (names, data_names) = (names(db), data_names(db));
    let mut resolved = Resolved::default();
    let mut targets = Vec::new();
    let items = &page_items(db, page).items;
    // Looked up in a loop of their own, where the cache misses of a large table overlap.
    let written: Vec<&str> = items
        .iter()
        .flat_map(|(_, lowered)| lowered.occurrences.iter().map(|occurrence| lowered.name_of(occurrence)))
        .collect();
    let mut looked_up = names.get_all(&written).into_iter().zip(written);
    for (slot, (_, lowered)) in items.iter().enumerate() {
        let index = resolved.effective.equations.len();
        let is_duplicated =
            |lowered: &Lowered| lowered.name().is_some_and(|name| names.duplicated.contains(name.text()));
        let mut complete = !lowered.item.is_damaged() && (names.duplicated.is_empty() || !is_duplicated(lowered));
        let mut is_suspect = false;
        for (occurrence, (definition, name)) in lowered.occurrences.iter().zip(&mut looked_up) {
            let mut counts = true;
            match definition {
                Some(definition) => {
                    complete &= !definition.is_duplicated;
                    is_suspect |= definition.has_parameters;
                    targets.push((definition.position() as u32, !occurrence.is_effective));
                }
                None if occurrence.is_bound || data_names.contains(name) => (is_suspect, counts) = (true, false),
                None => {
                    // A free variable is a constant of the system, under a negation too.
                    (is_suspect, counts) = (true, !allows_free_variables(db));
                    complete &= !counts;
                }
            }
            if counts && occurrence.polarity != Polarity::Positive && lowered.is_equation() {
                resolved.negated.get_or_insert(index);
            }
        }
        resolved.suspect.extend(is_suspect.then_some(slot));
        if lowered.is_equation() {
            targets.sort_unstable();
            targets.dedup_by_key(|(target, _)| *target);
            for &(target, is_dropped) in &targets {
                if is_dropped {
                    resolved.dropped.push((index, target))
                } else {
                    resolved.effective.targets.push(target)
                }
            }
            resolved.effective.equations.push((resolved.effective.targets.len() as u32, complete));
        }
        targets.clear();
    }
    resolved
}

/// Shields the graph from changes in the rest of `Resolved`.
#[salsa::tracked]
fn page_links(db: &dyn salsa::Database, page: Page) -> Links {
    let links = &page_resolved(db, page).effective;
    Links { equations: links.equations.clone(), targets: links.targets.clone() }
}

fn build(db: &dyn salsa::Database, with_dropped: bool) -> Dependencies {
    let mut builder =
        DependenciesBuilder::new(pages(db).iter().map(|&page| page_links(db, page).equations.len()).sum());
    for &page in pages(db) {
        let links = page_links(db, page);
        let mut dropped = if with_dropped { &page_resolved(db, page).dropped[..] } else { &[] }.iter().peekable();
        let mut start = 0;
        for (index, &(end, complete)) in links.equations.iter().enumerate() {
            let extra = std::iter::from_fn(|| dropped.next_if(|edge| edge.0 == index).map(|edge| edge.1));
            builder.push(links.targets[start..end as usize].iter().copied().chain(extra), complete);
            start = end as usize;
        }
    }
    builder.finish()
}

#[salsa::tracked(no_eq)]
pub(crate) fn dependencies(db: &dyn salsa::Database) -> Dependencies {
    build(db, false)
}

/// The graph in which every occurrence is an edge, if that is another graph.
#[salsa::tracked(no_eq)]
pub(crate) fn written_dependencies(db: &dyn salsa::Database) -> Option<Dependencies> {
    pages(db).iter().any(|&page| !page_resolved(db, page).dropped.is_empty()).then(|| build(db, true))
}

#[salsa::tracked]
fn page_signs(db: &dyn salsa::Database, page: Page) -> Vec<Sign> {
    page_items(db, page).equations().map(|lowered| lowered.sign).collect()
}

#[salsa::tracked(returns(deref))]
fn signs(db: &dyn salsa::Database) -> Vec<Sign> {
    pages(db).iter().flat_map(|&page| page_signs(db, page)).copied().collect()
}

#[salsa::tracked(returns(copy))]
pub(crate) fn monotonicity(db: &dyn salsa::Database) -> Monotonicity {
    let mut before = 0;
    for resolved in pages(db).iter().map(|&page| page_resolved(db, page)) {
        if let Some(index) = resolved.negated {
            return Monotonicity::Negated(before + index);
        }
        before += resolved.effective.equations.len();
    }
    match damage(db) {
        Damage { equation: Some(position), .. } => Monotonicity::Unknown(*position),
        // Stray text may be an equation with a misspelt sign, which matters once it is referred to.
        Damage { anywhere: true, .. } => {
            dependencies(db).incomplete().next().map_or(Monotonicity::Holds, Monotonicity::Unknown)
        }
        _ => Monotonicity::Holds,
    }
}

/// What the theorems ask of the file, which may also be a game.
pub(crate) fn system(db: &dyn salsa::Database) -> System<'_> {
    match game(db) {
        Some(Ok(game)) => game.system(),
        _ => System { dependencies: dependencies(db), signs: signs(db), monotonicity: monotonicity(db) },
    }
}

/// The number of sign blocks, and the fewest possible if the whole graph is known.
#[salsa::tracked(returns(copy))]
pub(crate) fn block_counts(db: &dyn salsa::Database) -> (usize, Option<usize>) {
    let system = system(db);
    let is_known = system.dependencies.incomplete().next().is_none() && !damage(db).anywhere;
    let present = match game(db) {
        Some(Ok(game)) => game.priority_count(),
        _ => fes_theory::count_blocks(system.signs),
    };
    (present, is_known.then(|| system.fewest_blocks()))
}
