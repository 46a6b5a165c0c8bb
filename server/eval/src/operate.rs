//! Applies built-in operations and function values, and remembers recent results.

use crate::expr::Operation;
use crate::sorts::{Shape, SortId};
use crate::tables::LIFTS;
use crate::undefined::Cause;
use crate::value::{Kind, hash_values};
use crate::{Machine, Value};
use fes_data::Builtin;

const MOST_REMEMBERED_OPERANDS: usize = 6;
const MEMO_ENTRIES: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
struct Question {
    /// A declared function counts from 0, an operation from the middle of the range.
    subject: u32,
    operands: [Value; MOST_REMEMBERED_OPERANDS],
}

/// A cache in which a new result replaces an old one.
#[derive(Default)]
pub(crate) struct Memo(Vec<(Question, Value)>);

impl Machine<'_> {
    /// The result of `compute`, which depends only on `subject` and the stack from `base` up.
    #[inline]
    pub(crate) fn remembered(&mut self, subject: u32, base: usize, compute: impl FnOnce(&mut Self) -> Value) -> Value {
        let operands = &self.stack[base..];
        if operands.len() > MOST_REMEMBERED_OPERANDS || !operands.iter().all(|v| v.is_closed()) {
            return compute(self);
        }
        let mut question = Question { subject, operands: [Value::NONE; MOST_REMEMBERED_OPERANDS] };
        question.operands.iter_mut().zip(operands).for_each(|(to, from)| *to = *from);
        let place = hash_values(subject.into(), &question.operands) as usize % MEMO_ENTRIES;
        if let Some(&(_, answer)) = self.memo.0.get(place).filter(|known| known.0 == question) {
            return answer;
        }
        let opaque_before = self.causes.count;
        let answer = compute(self);
        if answer.is_exact() || self.causes.count == opaque_before {
            // One true entry serves to fill all places at first.
            self.memo.0.resize(MEMO_ENTRIES, (question, answer));
            self.memo.0[place] = (question, answer);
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
            let subject = 1 << 31 | operation.sort.0 << 6 | operation.builtin as u32;
            let base = self.stack.len();
            self.stack.extend_from_slice(operands);
            let result = self.remembered(subject, base, |machine| machine.built_in(operation, operands));
            self.stack.truncate(base);
            result
        } else {
            self.built_in(operation, operands)
        };
        if result.is_exact() {
            return result;
        }
        let written = if operation.builtin == Convert { &operands[..1] } else { operands };
        let is_undefined = result.is_closed() && self.is_undefined(result);
        is_undefined.then(|| self.by_rules(operation, written)).flatten().unwrap_or(result)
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
            _ => self.arithmetic(builtin, operands),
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
            Kind::Closure => {
                let lambda = self.lambdas[self.store.head(function)].clone();
                let base = self.stack.len();
                self.stack.extend_from_slice(arguments);
                self.stack.extend_from_slice(self.store.children(function));
                self.stack.resize(base + lambda.frame_size, Value::FALSE);
                let result = self.descend(|machine| machine.value(&lambda.body, base));
                self.stack.truncate(base);
                result
            }
            Kind::Pointwise => {
                let [a, b] = [0, 1].map(|index| self.store.children(function)[index]);
                let left = self.apply(a, arguments, key_sort);
                let right = if a == b { left } else { self.apply(b, arguments, key_sort) };
                self.lifted(LIFTS[self.store.head(function)].0, left, right)
            }
            Kind::Stuck if self.stuck_operations[self.store.head(function)] == Builtin::Update => {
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
