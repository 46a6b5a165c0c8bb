//! Applies built-in operations and function values, and remembers recent results.

use crate::builtins::tables::LIFTS;
use crate::machine::Machine;
use crate::parts::code::Subject;
use crate::parts::memo::Question;
use crate::parts::sorts::{Operation, Shape, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::Value;
use fes_data::Builtin;

impl Machine<'_> {
    /// The result of `compute`, which depends only on `subject` and the stack from `base` up.
    #[inline]
    pub(crate) fn remembered(&mut self, subject: u32, base: usize, compute: impl FnOnce(&mut Self) -> Value) -> Value {
        let Some(question) = Question::new(subject, &self.calls.stack[base..]) else { return compute(self) };
        let place = match self.caches.memo.get(&question) {
            Ok(answer) => return answer,
            Err(place) => place,
        };
        let opaque_before = self.store.opaque_count;
        let answer = compute(self);
        if answer.is_exact() || self.store.opaque_count == opaque_before && !self.is_symbolic() {
            self.caches.memo.put(place, question, answer);
        }
        answer
    }

    pub(crate) fn operate(&mut self, operation: Operation, operands: &[Value]) -> Value {
        use Builtin::*;
        let is_costly = match self.sorts.shape(operation.sort) {
            Shape::List(_) => matches!(operation.builtin, Snoc | Concat | RTail | RHead),
            Shape::Table { .. } => !matches!(operation.builtin, In | Count),
            _ => false,
        };
        let result = if is_costly {
            let compute = |machine: &mut Self| machine.built_in(operation, operands);
            self.with_frame(&[operands], |machine, base| machine.remembered(Question::about(operation), base, compute))
        } else {
            self.built_in(operation, operands)
        };
        if result.is_exact() {
            return result;
        }
        // Rules complete an operation where it is undefined, which it need not be for a symbol.
        if !result.is_closed() || !self.is_undefined(result) || self.is_symbolic() {
            return result;
        }
        let completed = match operation.builtin {
            Convert => self.converted_by_rules(operation.sort, operands[0], operands[1]),
            _ => self.by_rules(operation, operands),
        };
        completed.unwrap_or(result)
    }

    /// Tries the rules of the conversion that was written, and then of those by which it is defined:
    /// `Real2Pos` goes by way of `Int2Pos`, and that by way of `Nat2Pos`.
    fn converted_by_rules(&mut self, from: SortId, number: Value, least: Value) -> Option<Value> {
        let to = SortId::with_least(least.as_small()?);
        let way = [SortId::REAL, SortId::INT, SortId::NAT].into_iter().skip_while(|&sort| sort != from);
        way.take_while(|&sort| sort != to).find_map(|sort| {
            // A real has been through `Real2Int` already.
            let is_wrapped = sort == SortId::REAL && to != SortId::INT && self.is_stuck_real_to_int(number);
            let operand = if is_wrapped { self.store.children(number)[0] } else { number };
            let applies = sort != SortId::NAT || sort == from || number == Value::ZERO;
            applies.then(|| self.rewrite_values(Subject::Conversion(sort, to), &[operand]))?
        })
    }

    fn is_stuck_real_to_int(&self, value: Value) -> bool {
        self.store.stuck_builtin(value) == Some(Builtin::Convert) && self.store.children(value)[1] < Value::ZERO
    }

    fn built_in(&mut self, Operation { builtin, sort }: Operation, operands: &[Value]) -> Value {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match (builtin, self.sorts.shape(sort)) {
            (Builtin::NotEqual, _) => {
                let same = self.equal(a, b, sort);
                self.not(same)
            }
            (Builtin::Greater, _) => self.less(b, a, true, sort),
            (Builtin::GreaterEqual, _) => self.less(b, a, false, sort),
            (_, Shape::List(_)) => self.on_list(builtin, operands, sort),
            (_, Shape::Table { .. }) => self.on_table(builtin, operands, sort),
            _ => self.on_numbers(Operation { builtin, sort }, operands),
        }
    }

    /// Applies a function value. `key_sort` is the sort of the first argument.
    pub(crate) fn apply(&mut self, function: Value, arguments: &[Value], key_sort: SortId) -> Value {
        if !self.may_recurse() {
            return self.opaque(Cause::Endless);
        }
        match self.store.kind(function) {
            Kind::Table => self.look_up(function, arguments[0], key_sort),
            Kind::Constant => self.store.children(function)[0],
            Kind::Curried => {
                let mut sort = SortId(self.store.head(function) as u32);
                arguments.iter().fold(self.store.children(function)[0], |partial, &argument| {
                    let key_sort = self.sorts.element(sort);
                    sort = self.sorts.range(sort);
                    self.apply(partial, &[argument], key_sort)
                })
            }
            Kind::Closure => {
                // A closure that captures a chain of others could not be followed to its end.
                if self.is_symbolic()
                    && let Some(&form) = self.caches.forms.get(&[function, arguments[0]])
                {
                    return form;
                }
                let lambda = self.code.lambdas[self.store.head(function)].clone();
                let base = self.calls.stack.len();
                self.calls.stack.extend_from_slice(arguments);
                self.calls.stack.extend_from_slice(self.store.children(function));
                self.calls.stack.resize(base + lambda.frame_size, Value::FALSE);
                let result = self.descend(|machine| machine.value(&lambda.body, base));
                self.calls.stack.truncate(base);
                // What could not be computed for a symbol still equals the same application.
                match self.is_symbolic() && self.store.kind(result) == Kind::Opaque {
                    true => self.irreducible(Kind::Applied, 0, &[&[function], arguments].concat()),
                    false => result,
                }
            }
            Kind::Pointwise => {
                let [a, b] = [0, 1].map(|index| self.store.children(function)[index]);
                let left = self.apply(a, arguments, key_sort);
                let right = if a == b { left } else { self.apply(b, arguments, key_sort) };
                self.lifted(LIFTS[self.store.head(function)].0, left, right)
            }
            Kind::Stuck if self.store.stuck_builtin(function) == Some(Builtin::Update) => {
                let [before, key, value] = [0, 1, 2].map(|at| self.store.children(function)[at]);
                match self.equal(arguments[0], key, key_sort) {
                    Value::TRUE => value,
                    Value::FALSE => self.apply(before, arguments, key_sort),
                    same => match self.apply(before, arguments, key_sort) {
                        other if other == value => value,
                        other => self.stuck(Builtin::If, &[same, value, other]),
                    },
                }
            }
            Kind::Hole | Kind::Pending | Kind::Immediate => self.irreducible(Kind::Applied, 0, &[function]),
            _ => self.apply_declared(function, arguments),
        }
    }
}
