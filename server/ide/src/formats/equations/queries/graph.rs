//! The dependency graph, the signs and monotonicity.

use super::data::data_names;
use super::names::names;
use super::pages::page_items;
use super::polarity::polarities;
use crate::formats::equations::db::{Page, language, pages};
use crate::formats::equations::logic::polarity::Polarity;
use fes_syntax::Dialect;
use fes_theory::{Dependencies, DependenciesBuilder, Monotonicity, Sign, System};

/// The edges of the equations on a page.
#[derive(Clone, Debug, Default, PartialEq)]
struct Links {
    equations: Vec<Linked>,
    targets: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Linked {
    /// Where its part of [`Links::targets`] ends.
    end: u32,
    /// False if an error may hide more targets.
    is_complete: bool,
}

/// An occurrence of a variable that has an equation. The effective ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    target: u32,
    has_no_effect: bool,
}

#[derive(Debug, PartialEq)]
struct DroppedEdge {
    /// The index of an equation on the page.
    from: usize,
    target: u32,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Resolved {
    effective: Links,
    /// The edges that have no effect.
    dropped: Vec<DroppedEdge>,
    /// The first equation on the page with a negated occurrence.
    negated: Option<usize>,
    /// The slots of the items that name something undefined, duplicated or short of arguments.
    pub(crate) suspect: Vec<usize>,
}

impl Resolved {
    fn add_equation(&mut self, edges: &mut Vec<Edge>, is_complete: bool) {
        let from = self.effective.equations.len();
        edges.sort_unstable();
        edges.dedup_by_key(|edge| edge.target);
        for &Edge { target, has_no_effect } in edges.iter() {
            if has_no_effect {
                self.dropped.push(DroppedEdge { from, target })
            } else {
                self.effective.targets.push(target)
            }
        }
        self.effective.equations.push(Linked { end: self.effective.targets.len() as u32, is_complete });
    }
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

pub(crate) fn has_damage(db: &dyn salsa::Database) -> bool {
    damage(db).anywhere
}

pub(crate) fn has_damaged_equation(db: &dyn salsa::Database) -> bool {
    damage(db).equation.is_some()
}

/// Whether a name without an equation is surely free. After a syntax error it may not be.
#[salsa::tracked(returns(copy))]
fn allows_free_variables(db: &dyn salsa::Database) -> bool {
    language(db).dialect == Dialect::Paper && !damage(db).anywhere
}

#[salsa::tracked]
pub(crate) fn page_resolved(db: &dyn salsa::Database, page: Page) -> Resolved {
    let (names, data_names) = (names(db), data_names(db));
    let mut resolved = Resolved::default();
    let mut edges = Vec::new();
    let items = &page_items(db, page).items;
    // Looked up in a loop of their own, where the cache misses of a large table overlap.
    let written: Vec<&str> = items
        .iter()
        .flat_map(|(_, lowered)| lowered.occurrences.iter().map(|occurrence| lowered.name_of(occurrence)))
        .collect();
    let mut looked_up = names.get_all(&written).into_iter().zip(written);
    for (slot, (source, lowered)) in items.iter().enumerate() {
        let is_duplicated =
            !names.duplicated.is_empty() && lowered.name().is_some_and(|name| names.duplicated.contains(name.text()));
        let mut is_complete = !lowered.item.is_damaged() && !is_duplicated;
        let (mut is_suspect, mut is_negated) = (false, false);
        for ((occurrence, polarity), (definition, name)) in polarities(db, *source, lowered).zip(&mut looked_up) {
            is_suspect |= definition.is_none_or(|definition| definition.has_parameters);
            match definition {
                Some(definition) => {
                    is_complete &= !definition.is_duplicated;
                    edges.push(Edge { target: definition.position() as u32, has_no_effect: !occurrence.is_effective });
                }
                // Data and free variables are constants of the system, under a negation too.
                None if occurrence.is_bound || data_names.contains(name) || allows_free_variables(db) => continue,
                None => is_complete = false,
            }
            is_negated |= polarity != Polarity::Positive;
        }
        resolved.suspect.extend(is_suspect.then_some(slot));
        if lowered.is_equation() {
            resolved.negated = resolved.negated.or(is_negated.then_some(resolved.effective.equations.len()));
            resolved.add_equation(&mut edges, is_complete);
        }
        edges.clear();
    }
    resolved
}

/// Shields the graph from changes in the rest of `Resolved`.
#[salsa::tracked]
fn page_links(db: &dyn salsa::Database, page: Page) -> Links {
    page_resolved(db, page).effective.clone()
}

/// `dropped` gives the edges of a page that count beside its effective ones.
fn build<'a>(db: &dyn salsa::Database, dropped: impl Fn(Page) -> &'a [DroppedEdge]) -> Dependencies {
    let mut builder =
        DependenciesBuilder::new(pages(db).iter().map(|&page| page_links(db, page).equations.len()).sum());
    for &page in pages(db) {
        let links = page_links(db, page);
        let mut dropped = dropped(page).iter().peekable();
        let mut start = 0;
        for (index, &Linked { end, is_complete }) in links.equations.iter().enumerate() {
            let extra = std::iter::from_fn(|| dropped.next_if(|edge| edge.from == index).map(|edge| edge.target));
            builder.push(links.targets[start..end as usize].iter().copied().chain(extra), is_complete);
            start = end as usize;
        }
    }
    builder.finish()
}

#[salsa::tracked(no_eq)]
pub(crate) fn dependencies(db: &dyn salsa::Database) -> Dependencies {
    build(db, |_| &[])
}

/// The graph in which every occurrence is an edge, if that is another graph.
#[salsa::tracked(no_eq)]
fn written_dependencies(db: &dyn salsa::Database) -> Option<Dependencies> {
    pages(db)
        .iter()
        .any(|&page| !page_resolved(db, page).dropped.is_empty())
        .then(|| build(db, |page| &page_resolved(db, page).dropped))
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

pub(crate) fn system(db: &dyn salsa::Database) -> System<'_> {
    System { dependencies: dependencies(db), signs: signs(db), monotonicity: monotonicity(db) }
}

pub(crate) fn written_system(db: &dyn salsa::Database) -> System<'_> {
    let system = system(db);
    System { dependencies: written_dependencies(db).as_ref().unwrap_or(system.dependencies), ..system }
}
