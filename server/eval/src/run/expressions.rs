//! Runs compiled expressions.

use crate::builtins::numbers::on_small;
use crate::machine::Machine;
use crate::parts::calls::Thunk;
use crate::parts::expr::{Expr, ExprKind, Slot};
use crate::parts::index::Index;
use crate::parts::range::Range;
use crate::parts::sites::{Recall, Site};
use crate::parts::sorts::SortId;
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};

use fes_data::Builtin;

impl Machine<'_> {
    /// The value of `expr` in the frame that starts at `frame`.
    #[inline(always)]
    pub(crate) fn value(&mut self, expr: &Expr, frame: usize) -> Value {
        match expr.0 {
            ExprKind::Const(value) => value,
            ExprKind::Slot(slot) => self.calls.stack[frame + slot],
            ExprKind::Is { slot, value, expected, .. } if self.calls.stack[frame + slot].is_exact() => {
                Value::of_bool((self.calls.stack[frame + slot] == value) == expected)
            }
            _ => self.compound(expr, frame),
        }
    }

    fn compound(&mut self, expr: &Expr, frame: usize) -> Value {
        self.meter.count(1);
        match &expr.0 {
            ExprKind::Not(operand) => {
                let value = self.value(operand, frame);
                self.not(value)
            }
            ExprKind::Junction { decisive, operands } => {
                let neutral = Value::of_bool(!decisive);
                for (index, operand) in operands.iter().enumerate() {
                    match self.value(operand, frame) {
                        value if value == neutral => {}
                        value if value.is_exact() => return value,
                        value => return self.doubt(*decisive, value, &operands[index + 1..], frame),
                    }
                }
                neutral
            }
            ExprKind::Select { selector, cases, sort } => {
                let selector = self.value(selector, frame);
                match cases.iter().find(|(case, _)| *case == selector) {
                    Some((_, branch)) => self.value(branch, frame),
                    None => self.select_any(selector, cases, *sort, frame),
                }
            }
            ExprKind::Equal(operands, sort) => {
                let (a, b) = (self.value(&operands[0], frame), self.value(&operands[1], frame));
                self.equal(a, b, *sort)
            }
            ExprKind::Less { operands, strict, sort } => {
                let (a, b) = (self.value(&operands[0], frame), self.value(&operands[1], frame));
                self.less(a, b, *strict, *sort)
            }
            ExprKind::Operate(operation, operands) => {
                let mut buffer = [Value::NONE; 3];
                for (value, operand) in buffer.iter_mut().zip(operands) {
                    *value = self.value(operand, frame);
                }
                let values = &buffer[..operands.len()];
                let small = values[0].as_small().zip(values[values.len() - 1].as_small());
                let quick = small.and_then(|(a, b)| on_small(operation.builtin, a, b));
                quick.unwrap_or_else(|| self.operate(*operation, values))
            }
            ExprKind::Call(function, arguments) => {
                let thunks = self.calls.thunks.len();
                let result = self.on_stack(arguments, frame, |m, base| m.call(*function, base));
                self.calls.thunks.truncate(thunks);
                self.within(result, self.sorts.signatures[*function].result)
            }
            ExprKind::Force(slot) => self.force(frame + slot),
            ExprKind::Once(known, _) if known.get() != Value::NONE => known.get(),
            ExprKind::Indexed { decisive, operands, index } => self.indexed(*decisive, operands, index),
            ExprKind::Remembered(site, expr) => self.at_site(*site, expr),
            _ => self.uncommon(expr, frame),
        }
    }

    #[inline(never)]
    fn indexed(&mut self, decisive: bool, operands: &[Expr], index: &Index) -> Value {
        let neutral = Value::of_bool(!decisive);
        for page in index.pages() {
            for position in self.candidates(index, page) {
                match self.evaluate(&operands[position]) {
                    value if value == neutral => {}
                    value if value.is_exact() => return value,
                    value => return self.doubt(decisive, value, &operands[position + 1..], 0),
                }
            }
        }
        neutral
    }

    #[inline(never)]
    fn at_site(&mut self, site: Site, expr: &Expr) -> Value {
        let ticket = match self.recall(site) {
            Recall::Found(place) => return self.recalled(site, place)[0],
            Recall::Missing(ticket) => ticket,
            Recall::Unused => return self.compound(expr, 0),
        };
        let value = self.compound(expr, 0);
        if value.is_closed() {
            self.retain(ticket, &[value], value.is_exact());
        }
        value
    }

    /// Kept apart so that the frames of deep recursions stay small.
    #[inline(never)]
    fn uncommon(&mut self, expr: &Expr, frame: usize) -> Value {
        match &expr.0 {
            &ExprKind::Is { slot, value, sort, expected } => {
                let same = self.equal(self.calls.stack[frame + slot], value, sort);
                if expected { same } else { self.not(same) }
            }
            ExprKind::Delay(expr) => {
                self.calls.thunks.push(Thunk { expr: expr.clone(), frame, value: Value::NONE });
                Value::of_thunk(self.calls.thunks.len() - 1)
            }
            ExprKind::List(elements) => {
                self.with_values(elements, frame, |machine, elements| machine.prepend(elements, Value::NIL))
            }
            ExprKind::Collect { empty, entries, sort } => {
                self.with_values(entries.as_flattened(), frame, |machine, items| machine.collect(*empty, items, *sort))
            }
            ExprKind::Apply(parts, key_sort) => {
                self.with_values(parts, frame, |machine, parts| machine.apply(parts[0], &parts[1..], *key_sort))
            }
            ExprKind::Closure(lambda, captured) => self.with_values(captured, frame, |machine, parts| {
                machine.node(Kind::Closure, *lambda, parts, Class::Loose)
            }),
            ExprKind::Comprehension { closure, quantifier, empty, sort } => {
                let closure = self.value(closure, frame);
                self.comprehend(closure, quantifier, *empty, *sort, frame).unwrap_or(closure)
            }
            ExprKind::Canonical(operand, sort) => {
                let value = self.value(operand, frame);
                if self.is_symbolic() { value } else { self.canonical(value, *sort, 0) }
            }
            ExprKind::Quantify { decisive, quantifier, body } => self
                .postponed()
                .unwrap_or_else(|| self.quantify(*decisive, quantifier, frame, |machine| machine.value(body, frame))),
            ExprKind::Let { first, values, body } => {
                for (slot, value) in (*first..).zip(values) {
                    self.calls.stack[frame + slot] = self.value(value, frame);
                }
                self.value(body, frame)
            }
            ExprKind::Once(known, expr) => {
                let (opaque_before, doubt) = (self.store.opaque_count, self.calls.doubt);
                self.calls.doubt = doubt.map(|_| Value::FALSE);
                let value = self.value(expr, frame);
                self.calls.doubt = doubt;
                // Under other circumstances more might have been computed.
                let is_final = self.store.opaque_count == opaque_before || !self.calls.is_cut_short(value);
                if value.is_exact() || is_final && !self.is_symbolic() {
                    known.set(value);
                }
                value
            }
            _ => self.value(expr, frame),
        }
    }

    #[inline(always)]
    fn on_stack(&mut self, operands: &[Expr], frame: usize, then: impl FnOnce(&mut Self, usize) -> Value) -> Value {
        let base = self.calls.stack.len();
        for operand in operands {
            let value = self.value(operand, frame);
            self.calls.stack.push(value);
        }
        let result = then(self, base);
        self.calls.stack.truncate(base);
        result
    }

    fn with_values(
        &mut self,
        operands: &[Expr],
        frame: usize,
        then: impl FnOnce(&mut Self, &[Value]) -> Value,
    ) -> Value {
        self.on_stack(operands, frame, |machine, base| machine.with_stack(base, then))
    }

    /// Lends the stack from `base` up beside the machine.
    #[inline]
    pub(crate) fn with_stack(&mut self, base: usize, then: impl FnOnce(&mut Self, &[Value]) -> Value) -> Value {
        let mut buffer = [Value::NONE; 12];
        let values = &self.calls.stack[base..];
        match buffer.get_mut(..values.len()) {
            Some(copy) => {
                copy.copy_from_slice(values);
                then(self, copy)
            }
            None => {
                let copy = values.to_vec();
                then(self, &copy)
            }
        }
    }

    /// The value at a place on the stack, which may hold a thunk.
    #[inline]
    pub(crate) fn force(&mut self, place: Slot) -> Value {
        let Some(index) = self.calls.stack[place].as_thunk() else { return self.calls.stack[place] };
        let Thunk { ref expr, frame, value } = self.calls.thunks[index];
        if value != Value::NONE {
            return value;
        }
        let expr = expr.clone();
        if !self.may_recurse() {
            return self.opaque(Cause::Endless);
        }
        let value = self.compound(&expr, frame);
        // A block does not outlive the case of the search in which it was made, nor a term its trial.
        if value.is_exact() || value.is_closed() && !self.is_symbolic() {
            self.calls.thunks[index].value = value;
        }
        value
    }

    /// Goes on with a junction of which one operand is not known, as another may still decide it.
    #[inline(never)]
    fn doubt(&mut self, decisive: bool, mut so_far: Value, rest: &[Expr], frame: usize) -> Value {
        let before = self.calls.doubt;
        for operand in rest {
            self.calls.doubt = self.most_pressing(before, so_far);
            let value = self.value(operand, frame);
            so_far = self.connect(decisive, so_far, value);
            if so_far.is_exact() {
                break;
            }
        }
        self.calls.doubt = before;
        so_far
    }

    fn most_pressing(&mut self, doubt: Option<Value>, other: Value) -> Option<Value> {
        self.blocked_on(&[doubt.unwrap_or(other), other]).or(Some(other))
    }

    /// What can be said of a selection without knowing the selector.
    #[inline(never)]
    fn select_any(&mut self, selector: Value, cases: &[(Value, Expr)], sort: SortId, frame: usize) -> Value {
        let before = self.calls.doubt;
        self.calls.doubt = self.most_pressing(before, selector);
        let results: Vec<Value> = cases.iter().map(|(_, case)| self.value(case, frame)).collect();
        self.calls.doubt = before;
        if !results[0].is_blocked() && results.iter().all(|&result| result == results[0]) {
            return results[0];
        }
        if selector.is_closed() {
            let is_if = cases[0].0.as_bool().is_some() && results.iter().all(|v| v.is_closed());
            return match is_if {
                true => self.stuck(Builtin::If, &[selector, results[0], results[1]]),
                false => self.unknown_through(selector),
            };
        }
        // A bound in a branch is worth having, but listing the values of a branch is not.
        let bounds = results.iter().filter(|&&result| sort == SortId::BOOL && result.is_blocked());
        let candidates: Vec<Value> = [&selector].into_iter().chain(bounds).copied().collect();
        let blocked = self.blocked_on(&candidates).unwrap_or(selector);
        let ranges = results.iter().map(|&result| self.range_of(result));
        let hull = ranges.fold(self.range_of(results[0]), Range::hull);
        self.with_range(blocked, hull)
    }
}
