//! What the checker knows while it goes through one tree, and what it yields.

use super::memo::{CheckMemo, NameFilter};
use super::scope::Scope;
use crate::{Declarations, Flow, Local, Sort, Variable};
use fes_syntax::{Item, Node, Problem, TextRange};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// What the checker needs to know of an equation that is referred to.
#[derive(Clone, Copy, Debug)]
pub struct Predicate<'a> {
    pub index: usize,
    /// Absent if the head of the equation cannot be read.
    pub parameters: Option<&'a Arc<[Sort]>>,
}

/// What a check is for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// The problems and the terms. Holes are passed over, so that suits a whole tree.
    Terms,
    /// Also what each name stands for, outside the holes.
    Uses,
    /// The problems of this item, inside the holes of its skeleton too.
    Holes(&'a Item, &'a CheckMemo),
}

/// What a name or an operator stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    /// A parameter or bound variable, with the range of its declaration.
    Local(TextRange, Sort),
    /// A variable of the `var` section before a rule, with the range of its declaration there.
    RuleVariable(TextRange, Sort),
    Global(usize),
    Function(usize),
    Builtin(Sort),
    Predicate(usize),
    /// A predicate variable without an equation, with the sorts of its arguments.
    Free(Vec<Sort>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Checked<T> {
    pub value: T,
    pub problems: Vec<Problem>,
    /// In the order of the text. Declarations of variables count as uses of themselves. Only the
    /// free variables are listed unless the purpose is [`Purpose::Uses`].
    pub uses: Vec<(TextRange, Use)>,
    pub unused_parameters: Vec<TextRange>,
    pub flow: Flow,
    /// For each parameter, the first condition that tests it.
    pub conditions: Vec<Option<TextRange>>,
    /// Whether data negates a negation or a constant, an `if` tests a constant, or a quantifier has a variable that is not used.
    pub has_idle_part: bool,
}

/// Where a local comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Parameter,
    Quantifier,
    OtherBinder,
    /// With its number in the scope around the tree.
    Outer(usize),
}

pub(super) struct Binding {
    pub(super) origin: Origin,
    pub(super) declaration: TextRange,
    pub(super) is_used: bool,
}

/// A scope in which holes stand.
pub(super) struct HoleScope {
    pub(super) scope: Rc<Scope>,
    /// Its variables beyond those around the tree.
    pub(super) locals: Vec<Local>,
    pub(super) used: FixedBitSet,
}

pub(super) struct Checker<'a> {
    pub(super) declarations: &'a Declarations,
    pub(super) purpose: Purpose<'a>,
    pub(super) root: Node<'a>,
    pub(super) outer: Rc<Scope>,
    /// By node: the local that a name declares or refers to.
    pub(super) local_at: Vec<Option<u32>>,
    /// By node: the natural sort once it is known, or none if the expression has an error.
    pub(super) natural_at: Vec<Option<Option<Sort>>>,
    pub(super) locals: Vec<Variable>,
    /// For each local.
    pub(super) bindings: Vec<Binding>,
    /// By the id of the innermost binder.
    pub(super) hole_scopes: FxHashMap<usize, HoleScope>,
    pub(super) problems: Vec<Problem>,
    pub(super) uses: Vec<(TextRange, Use)>,
    pub(super) has_idle_part: bool,
    /// The variables that were read since this was last emptied: parameters by their index, and others
    /// around the tree by their number, which is higher.
    pub(super) reads: Vec<u32>,
    /// For a hole with arguments: each index of one, with the number of a variable that it reads.
    pub(super) argument_reads: Vec<[u32; 2]>,
    /// The names in the holes.
    pub(super) hole_names: NameFilter,
    /// Whether the check rests on more than what its names mean, as when a problem went unreported
    /// because a syntax error may hide a declaration.
    pub(super) is_excused: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn empty(
        declarations: &'a Declarations,
        purpose: Purpose<'a>,
        root: Node<'a>,
        outer: Rc<Scope>,
    ) -> Self {
        let size = root.descendants().count();
        Checker {
            declarations,
            purpose,
            root,
            outer,
            local_at: vec![None; size],
            natural_at: vec![None; size],
            locals: Vec::new(),
            bindings: Vec::new(),
            hole_scopes: FxHashMap::default(),
            problems: Vec::new(),
            uses: Vec::new(),
            has_idle_part: false,
            reads: Vec::new(),
            argument_reads: Vec::new(),
            hole_names: NameFilter::default(),
            is_excused: false,
        }
    }

    pub(super) fn slot(&self, node: Node<'_>) -> usize {
        node.id() - self.root.id()
    }

    pub(super) fn local_at(&self, name: Node<'_>) -> Option<Local> {
        self.local_at[self.slot(name)].map(|local| local as Local)
    }

    /// Whether a name may be declared in text that cannot be read.
    pub(super) fn excuses(&mut self, name: &str) -> bool {
        let is_unread = self.declarations.sorts.unread.contains(name);
        self.is_excused |= is_unread;
        is_unread
    }

    pub(super) fn note(&mut self, range: TextRange, used: impl FnOnce(&Self) -> Use) {
        if matches!(self.purpose, Purpose::Uses) {
            self.uses.push((range, used(self)));
        }
    }

    /// Takes over what the holes use, and gives the variables around the tree that are used.
    pub(super) fn settle_uses(&mut self) -> FixedBitSet {
        let outer_count = self.outer.len();
        let mut outer_used = FixedBitSet::with_capacity(outer_count);
        for HoleScope { locals, used, .. } in std::mem::take(&mut self.hole_scopes).into_values() {
            for number in used.ones() {
                match number.checked_sub(outer_count) {
                    Some(index) => self.bindings[locals[index]].is_used = true,
                    None => outer_used.insert(number),
                }
            }
        }
        for binding in &self.bindings {
            match binding.origin {
                Origin::Outer(number) => outer_used.insert(number),
                Origin::Quantifier => self.has_idle_part |= !binding.is_used,
                Origin::Parameter | Origin::OtherBinder => {}
            }
        }
        outer_used
    }

    pub(super) fn finish<T>(mut self, make: impl FnOnce(Vec<Variable>) -> T) -> Checked<T> {
        self.settle_uses();
        self.problems.sort_by_key(|problem| problem.range.start());
        self.uses.sort_by_key(|(range, _)| range.start());
        let unused = self.bindings.iter().filter(|binding| binding.origin == Origin::Parameter && !binding.is_used);
        Checked {
            unused_parameters: unused.map(|binding| binding.declaration).collect(),
            flow: Flow::default(),
            conditions: Vec::new(),
            value: make(self.locals),
            problems: self.problems,
            uses: self.uses,
            has_idle_part: self.has_idle_part,
        }
    }
}

/// "1 argument", "2 arguments".
pub(super) fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
