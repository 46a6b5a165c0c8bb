//! Which equation each name stands for.

use super::pages::page_items;
use crate::formats::equations::db::{Page, pages};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
struct Head {
    name: Option<SmolStr>,
    has_parameters: bool,
}

#[salsa::tracked]
fn page_heads(db: &dyn salsa::Database, page: Page) -> Vec<Head> {
    let heads = page_items(db, page).equations().map(|lowered| Head {
        name: lowered.name().map(|name| name.text().into()),
        has_parameters: lowered.equation().is_some_and(|equation| equation.parameters().is_some()),
    });
    heads.collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Definition {
    position: u32,
    pub(crate) has_parameters: bool,
    /// Whether another equation has the same name.
    pub(crate) is_duplicated: bool,
}

impl Definition {
    pub(crate) fn position(self) -> usize {
        self.position as usize
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Names {
    /// The first equation of each name.
    first: FxHashMap<SmolStr, Definition>,
    /// The positions of the equations that repeat a name.
    pub(crate) repeats: Vec<usize>,
    /// The positions of the equations whose name cannot be read.
    pub(crate) nameless: Vec<usize>,
    pub(crate) duplicated: FxHashSet<SmolStr>,
}

impl Names {
    pub(crate) fn get(&self, name: &str) -> Option<Definition> {
        self.first.get(name).copied()
    }

    pub(crate) fn get_all(&self, names: &[&str]) -> Vec<Option<Definition>> {
        names.iter().map(|name| self.get(name)).collect()
    }
}

#[salsa::tracked]
pub(crate) fn names(db: &dyn salsa::Database) -> Arc<Names> {
    let mut names = Names::default();
    names.first.reserve(pages(db).iter().map(|&page| page_heads(db, page).len()).sum());
    for (position, head) in pages(db).iter().flat_map(|&page| page_heads(db, page)).enumerate() {
        let Some(name) = &head.name else {
            names.nameless.push(position);
            continue;
        };
        let definition =
            Definition { position: position as u32, has_parameters: head.has_parameters, is_duplicated: false };
        let first = names.first.entry(name.clone()).or_insert(definition);
        if first.position() != position {
            first.is_duplicated = true;
            names.repeats.push(position);
            names.duplicated.insert(name.clone());
        }
    }
    Arc::new(names)
}

/// The names of the equations, in order.
pub(crate) fn all_names(db: &dyn salsa::Database) -> impl Iterator<Item = &str> {
    pages(db).iter().flat_map(|&page| page_heads(db, page)).filter_map(|head| head.name.as_deref())
}
