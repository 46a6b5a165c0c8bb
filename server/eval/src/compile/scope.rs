//! The compiler's view of variables: slots, captures, and quantifiers that are written out.

use crate::machine::Machine;
use crate::parts::allowance::Allowance;
use crate::parts::expr::{Expr, ExprKind, Lambda, Quantifier, Slot};
use crate::parts::sorts::SortId;
use crate::parts::store::Cause;
use crate::parts::value::Value;
use fes_data::{Expression, Local, Term, Variable};
use smol_str::SmolStr;
use std::mem::replace;
use std::rc::Rc;

/// A quantifier over a sort of at most this size is written out, so that its body can be folded.
const SMALL_SORT: u64 = 64;
/// The most copies of any one term that this may make.
const MOST_COPIES: u64 = 512;
/// The number of compiled terms after which no more is written out, unless more are allowed.
const MOST_TERMS: usize = 50_000;
/// How far back an identical lambda is looked for, which makes their closures identical too.
const RECENT_LAMBDAS: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binding {
    Unbound,
    Slot(Slot),
    Lazy(Slot),
    Const(Value),
}

/// Compiles the terms of one rule or formula.
pub struct Compiler<'m, 'a> {
    pub(crate) machine: &'m mut Machine<'a>,
    pub locals: &'m [Variable],
    pub(crate) bindings: Vec<Binding>,
    was_read: Vec<bool>,
    pub(crate) next_slot: Slot,
    frame_size: usize,
    lowest_read: Slot,
    /// The slots that were read, while [`Compiler::noting_reads`] wants to know.
    slots_read: Option<Vec<Slot>>,
    copies: u64,
    pub(crate) terms: usize,
    most_terms: usize,
    /// Whether a quantifier was not written out for want of terms.
    is_abridged: bool,
    has_closures: bool,
    /// Whether this is a rule, in which an argument that is not needed may not terminate.
    pub(crate) in_rule: bool,
}

impl<'m, 'a> Compiler<'m, 'a> {
    /// The first `arity` locals are parameters, in the first slots.
    pub fn new(machine: &'m mut Machine<'a>, locals: &'m [Variable], arity: usize) -> Self {
        let binding = |local| if local < arity { Binding::Slot(local) } else { Binding::Unbound };
        Compiler {
            machine,
            locals,
            bindings: (0..locals.len()).map(binding).collect(),
            was_read: vec![false; locals.len()],
            next_slot: arity,
            frame_size: arity,
            lowest_read: Slot::MAX,
            slots_read: None,
            copies: 1,
            terms: 0,
            most_terms: MOST_TERMS,
            is_abridged: false,
            has_closures: false,
            in_rule: false,
        }
    }

    /// The slots that all that was compiled so far needs.
    pub fn frame_size(&self) -> usize {
        self.frame_size
    }

    /// Has quantifiers written out up to at least this many terms.
    pub fn allow_terms(&mut self, terms: usize) {
        self.most_terms = self.most_terms.max(terms);
    }

    /// Whether allowing more terms would give other code with the same values. A closure would be
    /// another value, as a variable that it captures may become a constant.
    pub fn could_write_more(&self) -> bool {
        self.is_abridged && !self.has_closures
    }

    /// Runs `compile`, and says for each slot in scope whether that read it.
    pub fn noting_reads<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> (T, Vec<bool>) {
        let mut outer = self.slots_read.replace(Vec::new());
        let compiled = compile(self);
        let mut was_read = vec![false; self.next_slot];
        for slot in self.slots_read.take().into_iter().flatten().filter(|&slot| slot < self.next_slot) {
            if !replace(&mut was_read[slot], true) {
                outer.iter_mut().for_each(|slots| slots.push(slot));
            }
        }
        self.slots_read = outer;
        (compiled, was_read)
    }

    pub(crate) fn reserve(&mut self, count: usize) -> Slot {
        self.next_slot += count;
        self.frame_size = self.frame_size.max(self.next_slot);
        self.next_slot - count
    }

    /// Gives `locals` the next slots, and returns the first.
    pub(crate) fn bind(&mut self, locals: &[Local]) -> Slot {
        let first = self.reserve(locals.len());
        for (slot, &local) in (first..).zip(locals) {
            self.bindings[local] = Binding::Slot(slot);
        }
        first
    }

    pub(crate) fn read(&mut self, local: Local) -> Expr {
        self.was_read[local] = true;
        if let Binding::Slot(slot) | Binding::Lazy(slot) = self.bindings[local] {
            self.lowest_read = self.lowest_read.min(slot);
            self.slots_read.iter_mut().for_each(|slots| slots.push(slot));
        }
        Expr(match self.bindings[local] {
            Binding::Slot(slot) => ExprKind::Slot(slot),
            Binding::Lazy(slot) => ExprKind::Force(slot),
            Binding::Const(value) => ExprKind::Const(value),
            Binding::Unbound => ExprKind::Const(self.machine.opaque(Cause::Value(Value::NONE))),
        })
    }

    /// Runs `compile` in a scope of its own, and says whether it read no slot from outside.
    pub(crate) fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (first, lowest) = (self.next_slot, replace(&mut self.lowest_read, Slot::MAX));
        let compiled = compile(self);
        let closed = self.lowest_read >= first;
        (self.next_slot, self.lowest_read) = (first, lowest.min(self.lowest_read));
        (compiled, closed)
    }

    pub(crate) fn declared(&mut self, locals: &[Local]) -> Vec<(SmolStr, SortId)> {
        let variables = locals.iter().map(|&local| &self.locals[local]);
        variables.map(|v| (v.name.clone(), self.machine.sorts.id(&v.sort))).collect()
    }

    /// Compiles the body of a quantifier once for each value of its variables of small sorts, each
    /// time with the quantifier that remains for the others.
    pub fn quantify<T>(
        &mut self,
        locals: &[Local],
        mut body: impl FnMut(&mut Self) -> T,
    ) -> Vec<(Option<Quantifier>, T)> {
        let outer_copies = self.copies;
        let (mut listed, mut sorts, mut searched) = (Vec::new(), Vec::new(), Vec::new());
        for (&local, (_, sort)) in locals.iter().zip(self.declared(locals)) {
            self.was_read[local] = false;
            // Values of `cons` sorts are left to a search, which can equate them with any term.
            let values = self.machine.values_of(sort, SMALL_SORT.min(MOST_COPIES / self.copies));
            match values.filter(|values| values.iter().all(|value| value.is_exact())) {
                Some(values) if self.terms < self.most_terms => {
                    self.copies *= values.len().max(1) as u64;
                    listed.push(local);
                    sorts.push(sort);
                }
                values => {
                    self.is_abridged |= values.is_some();
                    searched.push(local);
                }
            }
        }
        let mut copies = Vec::new();
        let terms_before = self.terms;
        let tuples = self.machine.tuples_of(&sorts).expect("their values were listed");
        for values in &tuples {
            for (&local, &value) in listed.iter().zip(values) {
                self.bindings[local] = Binding::Const(value);
            }
            copies.push(self.search_over(&searched, &mut body));
            if !listed.iter().any(|&local| self.was_read[local]) {
                break;
            }
            // The first copy tells whether the others would be too many terms.
            if copies.len() == 1 && (self.terms - terms_before) * (tuples.len() - 1) > self.most_terms {
                (self.copies, self.is_abridged) = (outer_copies, true);
                copies = vec![self.search_over(locals, &mut body)];
                break;
            }
        }
        self.copies = outer_copies;
        copies
    }

    fn search_over<T>(&mut self, locals: &[Local], body: &mut impl FnMut(&mut Self) -> T) -> (Option<Quantifier>, T) {
        let ((first, compiled), closed) = self.scoped(|inner| (inner.bind(locals), body(inner)));
        let quantifier = locals.iter().any(|&local| self.was_read[local]).then(|| Quantifier {
            closed,
            ..Quantifier::new(self.declared(locals), first, Allowance::for_quantifier())
        });
        (quantifier, compiled)
    }

    pub(crate) fn closure(&mut self, parameters: &[Local], body: &Term) -> Expr {
        self.has_closures = true;
        let mut captured = body.free_locals();
        captured.retain(|local| !parameters.contains(local));
        let (mut fixed, mut constants) = (Vec::new(), Vec::new());
        captured.retain(|&local| {
            let Binding::Const(value) = self.bindings[local] else { return true };
            fixed.push(local);
            constants.push(value);
            false
        });
        let source = Expression::of(body, &[&fixed, &captured, parameters].concat(), self.locals);
        source.locals.iter().for_each(|local| _ = self.machine.sorts.id(&local.sort));
        let values = captured.iter().map(|&local| self.read(local)).collect();
        let outer: Vec<Binding> = captured.iter().map(|&local| self.bindings[local]).collect();
        let saved = (replace(&mut self.next_slot, 0), replace(&mut self.frame_size, 0));
        let reads = (self.lowest_read, self.slots_read.take());
        self.bind(parameters);
        self.bind(&captured);
        let body = self.term(body);
        let parameters = self.declared(parameters);
        let lambda = Lambda { parameters, frame_size: self.frame_size, body, source, constants };
        ((self.next_slot, self.frame_size), (self.lowest_read, self.slots_read)) = (saved, reads);
        captured.iter().zip(outer).for_each(|(&local, binding)| self.bindings[local] = binding);
        let lambdas = &mut self.machine.code.lambdas;
        let mut recent = (0..lambdas.len()).rev().take(RECENT_LAMBDAS);
        let index = recent.find(|&index| lambdas[index].is_same(&lambda)).unwrap_or_else(|| {
            lambdas.push(Rc::new(lambda));
            lambdas.len() - 1
        });
        Expr(ExprKind::Closure(index, values))
    }
}
