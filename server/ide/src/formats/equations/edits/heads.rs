//! The predicate variables of a file after a revision.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, equation_count};
use crate::formats::equations::queries::data::Tables;
use fes_data::{Predicate, Predicates, Revision, Sort};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(super) struct Heads<'a> {
    db: &'a Db,
    pub(super) tables: Tables<'a>,
    /// The names and the parameters of the revised equations, by the indices of their variables.
    revised: FxHashMap<usize, (&'a str, Arc<[Sort]>)>,
    indices: FxHashMap<&'a str, usize>,
    /// The names that come, go, or get other parameters.
    pub(super) changed: FxHashSet<&'a str>,
}

impl<'a> Heads<'a> {
    pub(super) fn new(db: &'a Db, revision: &'a Revision) -> Self {
        let tables = Tables::of(db);
        let mut changed: FxHashSet<&str> = revision.equations.keys().map(|&at| equation(db, at).name()).collect();
        let (mut revised, mut indices) = (FxHashMap::default(), FxHashMap::default());
        for (index, new) in revision.equations.values().flatten() {
            let (name, sorts): (&str, Arc<[Sort]>) = (&new.name, new.parameter_sorts().into());
            if *index < equation_count(db)
                && tables.parameters(*index) == &*sorts
                && equation(db, *index).name() == name
            {
                changed.remove(name);
            } else {
                changed.insert(name);
            }
            indices.insert(name, *index);
            revised.insert(*index, (name, sorts));
        }
        Heads { db, tables, revised, indices, changed }
    }

    pub(super) fn predicate(&self, name: &str) -> Option<Predicate<'_>> {
        if !self.changed.contains(name) {
            return self.tables.predicate(name);
        }
        let index = *self.indices.get(name)?;
        Some(Predicate { index, parameters: Some(&self.revised[&index].1) })
    }
}

impl Predicates for Heads<'_> {
    fn head(&self, index: usize) -> (&str, &[Sort]) {
        match self.revised.get(&index) {
            Some((name, sorts)) => (name, sorts),
            None => (equation(self.db, index).name(), self.tables.parameters(index)),
        }
    }

    fn has_equation(&self, name: &str) -> bool {
        self.predicate(name).is_some()
    }
}
