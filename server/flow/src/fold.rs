//! Partial evaluation: one pass over a right-hand side, with what is known of its variables.
//!
//! The same pass finds the instances that can have an effect, and writes down what is left.
//! `formulas`, `terms` and `assume` hold its cases.

use crate::evaluator::Evaluator;
use crate::known::{Known, Values};
use crate::rewrite::Rewrite;
use fes_data::{Formula, Local, Sort, Term, Variable};
use fes_eval::{Machine, Value};

/// Gives a number to the text of a value.
pub(crate) type Spell<'s, 'a> = &'s mut dyn FnMut(&mut Machine<'a>, Value, &'a Sort) -> Option<usize>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// Data is evaluated where a variable is replaced.
    Plain,
    /// And an operand is read knowing that the ones before it did not decide.
    Guarded,
    /// All data that has a value is replaced by it.
    Closed,
}

/// An instance that may have an effect.
pub(crate) struct Call<'a> {
    pub(crate) instance: &'a Formula,
    pub(crate) arguments: Vec<Known>,
    /// For each argument, the first one that surely equals it.
    pub(crate) classes: Vec<usize>,
}

/// What a pass wants to know of the instances of each equation.
pub(crate) trait Interest {
    /// Whether a call could tell anything about this parameter.
    fn wants(&self, equation: usize, parameter: usize) -> bool;

    /// For each parameter, the first that it may still equal. Nothing if equality is of no interest.
    fn classes(&self, equation: usize) -> Option<&[usize]>;

    fn is_news(&self, equation: usize, arguments: &[Known], classes: &[usize]) -> bool;
}

pub(crate) struct Folder<'a, 'r> {
    pub(crate) evaluator: &'r mut Evaluator<'a>,
    pub(crate) locals: &'a [Variable],
    pub(crate) mode: Mode,
    /// For each local. One that equals another refers to it, and that holds the values.
    pub(crate) scope: Vec<Known>,
    /// What the assumptions in force have overwritten.
    pub(crate) trail: Vec<(Local, Known)>,
    /// For each local, what stands in its place.
    pub(crate) replaced: Vec<Rewrite>,
    /// Nothing if no rewrite is wanted.
    pub(crate) spell: Option<Spell<'r, 'a>>,
    pub(crate) interest: Option<&'r dyn Interest>,
    pub(crate) calls: Vec<Call<'a>>,
    /// Whether the values of a variable are being tried one by one.
    pub(crate) is_trying: bool,
}

impl<'a, 'r> Folder<'a, 'r> {
    pub(crate) fn new(evaluator: &'r mut Evaluator<'a>, locals: &'a [Variable], mode: Mode) -> Self {
        Folder {
            evaluator,
            locals,
            mode,
            scope: vec![Known::default(); locals.len()],
            trail: Vec::new(),
            replaced: Vec::new(),
            spell: None,
            interest: None,
            calls: Vec::new(),
            is_trying: false,
        }
    }

    pub(crate) fn replace(&mut self, local: Local, rewrite: Rewrite) {
        self.replaced.resize(self.replaced.len().max(local + 1), Rewrite::Kept);
        self.replaced[local] = rewrite;
    }

    /// Lets a variable take any value of its sort.
    pub(crate) fn open(&mut self, local: Local) {
        let sort = &self.locals[local].sort;
        self.scope[local] = if self.mode == Mode::Guarded { self.evaluator.domain(sort) } else { Values::Any }.into();
    }

    pub(crate) fn lookup(&self, local: Local) -> Known {
        Folder::resolved(&self.scope, local)
    }

    pub(crate) fn resolved(scope: &[Known], mut local: Local) -> Known {
        while let Some(other) = scope[local].local {
            local = other;
        }
        Known { values: scope[local].values.clone(), local: Some(local) }
    }

    /// What is known of a term, without writing anything down.
    pub(crate) fn known(&mut self, term: &'a Term) -> Known {
        let spell = self.spell.take();
        let (known, _) = self.term(term);
        self.spell = spell;
        known
    }

    /// Room for the rewrites of some parts, which is none if they are not wanted.
    pub(crate) fn rewrites(&self, count: usize) -> Rewrites {
        Rewrites { parts: Vec::new(), count: if self.spell.is_some() { count } else { 0 } }
    }
}

/// The rewrites of the parts of one node. Most keep all, and then nothing is allocated.
pub(crate) struct Rewrites {
    parts: Vec<Rewrite>,
    count: usize,
}

impl Rewrites {
    pub(crate) fn set(&mut self, index: usize, rewrite: Rewrite) {
        if index < self.count && !rewrite.is_kept() {
            self.parts.resize(self.count, Rewrite::Kept);
            self.parts[index] = rewrite;
        }
    }

    pub(crate) fn all(self) -> Rewrite {
        Rewrite::of_parts(self.parts)
    }

    pub(crate) fn only(mut self, index: usize, sort: &Sort) -> Rewrite {
        let part = self.parts.get_mut(index).map(std::mem::take).unwrap_or_default();
        if self.count == 0 { part } else { Rewrite::Only(self.count - 1 - index, sort.clone(), part.into()) }
    }
}
