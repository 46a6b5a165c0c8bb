//! Checks what a hole in a large item stands for, unless the same text has passed in the same scope.

use super::checker::{Checker, HoleScope, Purpose};
use super::memo::{Passed, Question};
use super::scope::Outer;
use crate::Sort;
use fes_syntax::{Kind, Node, Tok};
use fixedbitset::FixedBitSet;
use std::sync::Arc;

impl<'a> Checker<'a> {
    /// `check` gets a checker of the content and the root above that, and says whether the content
    /// is what the hole's place needs. Gives that answer, or true if holes are passed over, and what was found.
    pub(super) fn hole(
        &mut self,
        hole: Node<'a>,
        parameters: Option<&Arc<[Sort]>>,
        check: impl for<'b> FnOnce(&mut Checker<'b>, Node<'b>) -> bool,
    ) -> (bool, Option<Arc<Passed>>) {
        let Purpose::Holes(item, memo) = self.purpose else { return (true, None) };
        let binder = self.scope_of(hole);
        let scope = self.hole_scopes[&binder].scope.clone();
        let question = Question { text: item.digest(hole), scope: scope.digest, parameters: parameters.cloned() };
        let mut fits = true;
        let passed = memo.get(&question).unwrap_or_else(|| {
            let tree = item.inside(hole);
            let mut inner = Checker::new(self.declarations, self.purpose, tree.node(0), scope);
            fits = check(&mut inner, tree.node(0));
            let mut names = inner.hole_names;
            let words = tree.tokens().iter().filter(|token| token.kind == Tok::Name);
            words.for_each(|token| names.insert(&tree.text()[token.range()]));
            // Which declared struct an anonymous one is does not go by a name.
            let has_struct = tree.tokens().iter().any(|token| token.kind == Tok::Struct);
            let is_in_doubt = inner.is_excused || has_struct || inner.locals.iter().any(|local| !local.sort.is_known());
            let argument_reads = std::mem::take(&mut inner.argument_reads).into();
            let passed = Arc::new(Passed {
                used: inner.settle_uses(),
                argument_reads,
                names,
                has_idle_part: inner.has_idle_part,
            });
            self.is_excused |= is_in_doubt;
            if fits && !is_in_doubt && inner.problems.is_empty() {
                memo.insert(question, passed.clone());
            }
            self.problems.append(&mut inner.problems);
            passed
        });
        self.hole_names.extend(&passed.names);
        self.has_idle_part |= passed.has_idle_part;
        self.hole_scopes.entry(binder).and_modify(|scope| scope.used.union_with(&passed.used));
        self.reads.extend(passed.used.ones().filter(|_| parameters.is_none()).map(|number| number as u32));
        (fits, Some(passed))
    }

    /// The key in `hole_scopes` of the scope that a node stands in.
    fn scope_of(&mut self, node: Node<'a>) -> usize {
        let binder = node.ancestors().skip(1).find(|above| above.bound_in().is_some_and(|body| body.contains(node)));
        let key = binder.map_or(usize::MAX, Node::id);
        if !self.hole_scopes.contains_key(&key) {
            let (scope, locals) = match binder {
                Some(binder) => {
                    let (own, around) = (self.bound_by(binder), self.scope_of(binder));
                    let describe = |&local: &usize| Outer {
                        name: self.locals[local].name.clone(),
                        sort: self.locals[local].sort.clone(),
                        declaration: self.bindings[local].declaration,
                    };
                    let around = &self.hole_scopes[&around];
                    (around.scope.with(own.iter().map(describe).collect()), [&around.locals[..], &own].concat())
                }
                None => (self.outer.clone(), Vec::new()),
            };
            self.hole_scopes.insert(key, HoleScope { used: FixedBitSet::with_capacity(scope.len()), scope, locals });
        }
        key
    }
}

/// The hole that stands for all of the arguments of an instance.
pub(super) fn arguments_hole<'a>(given: &[Node<'a>]) -> Option<Node<'a>> {
    given.first().copied().filter(|first| first.kind() == Kind::Hole)
}
