//! Calls declared functions.

use crate::machine::Machine;
use crate::parts::causes::Cause;
use crate::parts::memo::Question;
use crate::parts::rules::Subject;
use crate::parts::sorts::Operation;
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use fes_data::Role;

/// How many nested calls may go on past a condition that is not known. Recursion that such a
/// condition would have ended is stopped by this.
const MOST_DOUBTS: u32 = 3;

impl Machine<'_> {
    /// Runs the body of a function or a lambda, within the limits on recursion.
    #[inline]
    pub(crate) fn descend(&mut self, body: impl FnOnce(&mut Self) -> Value) -> Value {
        self.recursion.overflowed |= !self.may_recurse();
        let is_late = self.symbolic_until.is_some_and(|until| self.steps() > until);
        let recursion = &mut self.recursion;
        let doubt = recursion.doubt.take();
        recursion.doubts += u32::from(doubt.is_some());
        recursion.depth += 1;
        let result = match recursion.overflowed || is_late || recursion.doubts > MOST_DOUBTS {
            true => self.opaque(Cause::Endless),
            false => body(self),
        };
        let recursion = &mut self.recursion;
        recursion.doubt = doubt;
        recursion.doubts -= u32::from(doubt.is_some());
        recursion.depth -= 1;
        recursion.overflowed &= recursion.depth > 0;
        result
    }

    pub(crate) fn call_with(&mut self, function: usize, arguments: &[Value]) -> Value {
        let base = self.stack.len();
        self.stack.extend_from_slice(arguments);
        let result = self.call(function, base);
        self.stack.truncate(base);
        result
    }

    /// Calls a function on the stack from `base` up.
    pub(crate) fn call(&mut self, function: usize, base: usize) -> Value {
        let subject = Subject::Function(function, usize::from(self.stack.len() > base));
        let Some(group) = self.rules.group(subject) else { return self.by_role(function, base) };
        if let Some(due) = self.postponed()
            && !self.stack[base..].iter().all(|argument| argument.is_closed())
        {
            return due;
        }
        self.recursion.function = function;
        let top = self.stack.len();
        let result = self.remembered(group as u32, base, |machine| {
            machine.descend(|machine| {
                let rewritten = machine.rewrite(group, subject, base);
                rewritten.unwrap_or_else(|| machine.by_role(function, base))
            })
        });
        if self.is_symbolic() { self.as_written(result, function, base..top) } else { result }
    }

    /// A call of a map that could not be computed for a symbol still equals the same call.
    #[cold]
    fn as_written(&mut self, result: Value, function: usize, arguments: std::ops::Range<usize>) -> Value {
        if self.store.kind(result) != Kind::Opaque || self.spec.functions[function].role != Role::Map {
            return result;
        }
        self.stack.truncate(arguments.end);
        self.by_role(function, arguments.start)
    }

    /// The result of the first rule that applies to the stack from `base` up.
    #[inline]
    fn rewrite(&mut self, group: usize, subject: Subject, base: usize) -> Option<Value> {
        let Some(set) = self.rule_set(group, subject) else { return Some(self.opaque(Cause::Endless)) };
        let top = self.stack.len();
        self.stack.resize(top.max(base + set.frame_size), Value::FALSE);
        for rule in &set.rules {
            self.meter.count(1);
            let mut applies = Value::TRUE;
            for (slot, pattern) in &rule.patterns {
                let argument = self.force(base + slot);
                applies = self.matches(pattern, argument, base);
                if applies != Value::TRUE {
                    break;
                }
            }
            if let (Value::TRUE, Some(condition)) = (applies, &rule.condition) {
                applies = self.value(condition, base);
            }
            match applies {
                Value::TRUE => return Some(self.value(&rule.result, base)),
                Value::FALSE => {}
                _ => match self.mismatch(applies) {
                    Value::FALSE => {}
                    blocked if blocked.is_blocked() => return Some(blocked),
                    opaque => return Some(self.unknown_through(opaque)),
                },
            }
        }
        self.stack.truncate(top);
        None
    }

    pub(crate) fn rewrite_values(&mut self, subject: Subject, arguments: &[Value]) -> Option<Value> {
        let group = self.rules.group(subject)?;
        let base = self.stack.len();
        self.stack.extend_from_slice(arguments);
        let result = self.descend(|m| m.rewrite(group, subject, base).unwrap_or(Value::NONE));
        self.stack.truncate(base);
        (result != Value::NONE).then_some(result)
    }

    /// The result of the user's rules for a built-in operation.
    pub(crate) fn by_rules(&mut self, operation: Operation, operands: &[Value]) -> Option<Value> {
        self.rewrite_values(Subject::Operation(operation), operands)
    }

    /// What a function gives where no rule applies.
    #[inline(never)]
    fn by_role(&mut self, function: usize, base: usize) -> Value {
        for place in base..self.stack.len() {
            self.stack[place] = self.force(place);
        }
        let signature = &self.sorts.signatures[function];
        let is_applied = self.stack.len() - base == signature.domain.len();
        let class = if signature.is_free && is_applied { Class::Exact } else { Class::Loose };
        let subject = self.stack.get(base).copied().unwrap_or(Value::ZERO);
        let head = (self.store.kind(subject) == Kind::Term).then(|| self.store.head(subject));
        let functions = &self.spec.functions;
        match (&functions[function].role, head) {
            (Role::Constructor | Role::StructConstructor, _) => {
                return self.with_stack(base, |m, parts| m.node(Kind::Term, function, parts, class));
            }
            (Role::Projection(fields), Some(head)) => {
                if let Some(&(_, position)) = fields.iter().find(|field| field.0 == head) {
                    return self.store.children(subject)[position];
                }
            }
            (Role::Recogniser(own), Some(head)) if functions[head].role == Role::StructConstructor => {
                return Value::of_bool(*own == head);
            }
            _ => {}
        }
        self.with_stack(base, |machine, parts| machine.irreducible(Kind::Term, function, parts))
    }

    /// The declared function at the head of an application, the number of its lists of arguments,
    /// and all those arguments.
    pub(crate) fn unwind(&self, mut value: Value) -> (Option<usize>, usize, Vec<Value>) {
        let (mut depth, mut arguments) = (0, Vec::new());
        while self.store.kind(value) == Kind::Applied {
            let children = self.store.children(value);
            arguments.splice(..0, children[1..].iter().copied());
            (value, depth) = (children[0], depth + 1);
        }
        if self.store.kind(value) != Kind::Term {
            return (None, depth, arguments);
        }
        let first = self.store.children(value);
        arguments.splice(..0, first.iter().copied());
        (Some(self.store.head(value)), depth + usize::from(!first.is_empty()), arguments)
    }

    /// Applies a function that may have been given arguments before, as in `f(1)(2)`.
    pub(crate) fn apply_declared(&mut self, function: Value, arguments: &[Value]) -> Value {
        let (declared, depth, earlier) = self.unwind(function);
        if let (Some(declared), 0) = (declared, depth) {
            return self.call_with(declared, arguments);
        }
        let base = self.stack.len();
        self.stack.push(function);
        self.stack.extend_from_slice(arguments);
        let result = self.remembered(Question::APPLICATION, base, |machine| {
            let rewritten = declared.and_then(|declared| {
                machine.recursion.function = declared;
                machine.rewrite_values(Subject::Function(declared, depth + 1), &[&earlier, arguments].concat())
            });
            rewritten.unwrap_or_else(|| machine.irreducible(Kind::Applied, 0, &[&[function], arguments].concat()))
        });
        self.stack.truncate(base);
        result
    }
}
