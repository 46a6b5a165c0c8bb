//! Remembers the pieces of large items that have no problem.

use crate::{Declarations, Sort};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Each keystroke adds a few. Forgetting them all costs one check of the edited item.
const MAX_REMEMBERED: usize = 100_000;

#[derive(Debug, Default)]
pub struct CheckMemo(Mutex<Known>);

#[derive(Debug, Default)]
struct Known {
    /// Those under which the pieces have passed.
    declarations: Arc<Declarations>,
    passed: FxHashMap<Question, Arc<Passed>>,
}

/// All that the check of a piece depends on, beside the declarations.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub(super) text: u128,
    pub(super) scope: u128,
    /// For the arguments of an instance.
    pub(super) parameters: Option<Arc<[Sort]>>,
}

#[derive(Debug)]
pub(super) struct Passed {
    /// The variables of the scope that the piece uses.
    pub(super) used: FixedBitSet,
    /// See [`super::checker::Checker::argument_reads`].
    pub(super) argument_reads: Box<[[u32; 2]]>,
    pub(super) names: NameFilter,
    pub(super) has_idle_part: bool,
}

/// A set of names, as one bit for each. It may seem to have a name that it lacks, and never the reverse.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NameFilter([u64; 16]);

impl NameFilter {
    pub(super) fn insert(&mut self, name: &str) {
        let hash = FxBuildHasher.hash_one(name) as usize;
        self.0[hash / 64 % self.0.len()] |= 1 << (hash % 64);
    }

    pub(super) fn extend(&mut self, other: &NameFilter) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
    }

    fn meets(&self, other: &NameFilter) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }
}

impl CheckMemo {
    fn lock(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prepares for checks against these declarations, by forgetting the pieces with a name that
    /// has come to mean something else.
    pub fn follow(&self, declarations: &Arc<Declarations>) -> &CheckMemo {
        let mut known = self.lock();
        let old = std::mem::replace(&mut known.declarations, declarations.clone());
        if !Arc::ptr_eq(&old, declarations) {
            let mut changed = NameFilter::default();
            let names = declared_names(&old).chain(declared_names(declarations));
            names
                .filter(|name| meaning(&old, name) != meaning(declarations, name))
                .for_each(|name| changed.insert(name));
            known.passed.retain(|_, passed| !passed.names.meets(&changed));
        }
        self
    }

    pub(super) fn get(&self, question: &Question) -> Option<Arc<Passed>> {
        self.lock().passed.get(question).cloned()
    }

    pub(super) fn insert(&self, question: Question, passed: Arc<Passed>) {
        let known = &mut self.lock().passed;
        if known.len() == MAX_REMEMBERED {
            known.clear();
        }
        known.insert(question, passed);
    }

    /// How many pieces are remembered.
    pub fn count(&self) -> usize {
        self.lock().passed.len()
    }
}

fn declared_names(declarations: &Declarations) -> impl Iterator<Item = &str> {
    let functions = declarations.functions.iter().map(|function| function.name.as_str());
    let globals = declarations.globals.iter().map(|global| global.name.as_str());
    functions.chain(globals).chain(declarations.sorts().map(|(name, ..)| name))
}

/// What a name stands for as a function, as a global variable and as a sort.
fn meaning<'a>(declarations: &'a Declarations, name: &str) -> (Vec<&'a Sort>, Option<&'a Sort>, Option<&'a Sort>) {
    (
        declarations.overloads(name).iter().map(|&index| &declarations.functions[index].sort).collect(),
        declarations.global(name).map(|index| &declarations.globals[index].sort),
        declarations.sorts.by_name.get(name).map(|(sort, _)| sort),
    )
}
