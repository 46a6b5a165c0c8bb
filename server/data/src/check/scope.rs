//! The variables around a tree that is checked by itself: those of a `var` section, or those that
//! are visible at a hole.

use crate::Sort;
use fes_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use std::hash::Hash;
use std::rc::Rc;
use xxhash_rust::xxh3::Xxh3Default;

#[derive(Clone)]
pub(super) struct Outer {
    pub(super) name: SmolStr,
    pub(super) sort: Sort,
    pub(super) declaration: TextRange,
}

/// Variables are numbered from the outermost on, so equal scopes number them alike.
#[derive(Default)]
pub(super) struct Scope {
    around: Option<Rc<Scope>>,
    /// The number of variables in `around`.
    first: usize,
    own: Vec<Outer>,
    by_name: FxHashMap<SmolStr, usize>,
    /// Of all the names and sorts.
    pub(super) digest: u128,
    /// Whether the tree is a rule. It sees no `glob`, and its variables are declared in another item.
    pub(super) is_of_rule: bool,
}

impl Scope {
    pub(super) fn of_rules(variables: Vec<Outer>) -> Rc<Scope> {
        Rc::new(Scope { is_of_rule: true, ..Scope::default() }).with(variables)
    }

    pub(super) fn with(self: &Rc<Scope>, own: Vec<Outer>) -> Rc<Scope> {
        let mut hasher = Xxh3Default::new();
        self.digest.hash(&mut hasher);
        own.iter().for_each(|variable| (&variable.name, &variable.sort).hash(&mut hasher));
        let by_name = own.iter().map(|variable| variable.name.clone()).zip(0..).collect();
        let (first, digest, is_of_rule) = (self.len(), hasher.digest128(), self.is_of_rule);
        Rc::new(Scope { around: Some(self.clone()), first, own, by_name, digest, is_of_rule })
    }

    pub(super) fn len(&self) -> usize {
        self.first + self.own.len()
    }

    fn levels(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self), |scope| scope.around.as_deref())
    }

    /// The innermost variable of a name, with its number.
    pub(super) fn get(&self, name: &str) -> Option<(usize, &Outer)> {
        self.levels().find_map(|scope| scope.by_name.get(name).map(|&index| (scope.first + index, &scope.own[index])))
    }

    /// The innermost first.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.levels().flat_map(|scope| &scope.own).map(|variable| variable.name.as_str())
    }
}
