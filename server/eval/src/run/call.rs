//! Calls declared functions, by matching their rules.

use crate::machine::Machine;
use crate::parts::code::{Pattern, Subject};
use crate::parts::memo::Question;
use crate::parts::sorts::{Operation, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use fes_data::{Builtin, Role};

/// How many nested calls may go on past a condition that is not known. Recursion that such a
/// condition would have ended is stopped by this.
const MOST_DOUBTS: u32 = 3;

impl Machine<'_> {
    /// Runs the body of a function or a lambda, within the limits on recursion.
    #[inline]
    pub(crate) fn descend(&mut self, body: impl FnOnce(&mut Self) -> Value) -> Value {
        self.calls.overflowed |= !self.may_recurse();
        let is_late = self.cases.symbolic_until.is_some_and(|until| self.steps() > until);
        let calls = &mut self.calls;
        let doubt = calls.doubt.take();
        calls.doubts += u32::from(doubt.is_some());
        calls.depth += 1;
        let result = match calls.overflowed || is_late || calls.doubts > MOST_DOUBTS {
            true => self.opaque(Cause::Endless),
            false => body(self),
        };
        let calls = &mut self.calls;
        calls.doubt = doubt;
        calls.doubts -= u32::from(doubt.is_some());
        calls.depth -= 1;
        calls.overflowed &= calls.depth > 0;
        result
    }

    pub(crate) fn call_with(&mut self, function: usize, arguments: &[Value]) -> Value {
        self.with_frame(&[arguments], |machine, base| machine.call(function, base))
    }

    /// Puts values on the stack while `compute` runs, which is told where they start.
    #[inline]
    pub(crate) fn with_frame(&mut self, parts: &[&[Value]], compute: impl FnOnce(&mut Self, usize) -> Value) -> Value {
        let base = self.calls.stack.len();
        parts.iter().for_each(|part| self.calls.stack.extend_from_slice(part));
        let result = compute(self, base);
        self.calls.stack.truncate(base);
        result
    }

    /// Calls a function on the stack from `base` up.
    pub(crate) fn call(&mut self, function: usize, base: usize) -> Value {
        let subject = Subject::Function(function, usize::from(self.calls.stack.len() > base));
        let Some(group) = self.code.group(subject) else { return self.by_role(function, base) };
        if let Some(due) = self.postponed()
            && !self.calls.stack[base..].iter().all(|argument| argument.is_closed())
        {
            return due;
        }
        self.calls.function = Some(function);
        let top = self.calls.stack.len();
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
        self.calls.stack.truncate(arguments.end);
        self.by_role(function, arguments.start)
    }

    /// The result of the first rule that applies to the stack from `base` up.
    #[inline]
    fn rewrite(&mut self, group: usize, subject: Subject, base: usize) -> Option<Value> {
        let Some(set) = self.rule_set(group, subject) else { return Some(self.opaque(Cause::Endless)) };
        let top = self.calls.stack.len();
        self.calls.stack.resize(top.max(base + set.frame_size), Value::FALSE);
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
        self.calls.stack.truncate(top);
        None
    }

    pub(crate) fn rewrite_values(&mut self, subject: Subject, arguments: &[Value]) -> Option<Value> {
        let group = self.code.group(subject)?;
        let rewrite =
            |machine: &mut Self, base| machine.descend(|m| m.rewrite(group, subject, base).unwrap_or(Value::NONE));
        let result = self.with_frame(&[arguments], rewrite);
        (result != Value::NONE).then_some(result)
    }

    /// The result of the user's rules for a built-in operation.
    pub(crate) fn by_rules(&mut self, operation: Operation, operands: &[Value]) -> Option<Value> {
        self.rewrite_values(Subject::Operation(operation), operands)
    }

    /// What a function gives where no rule applies.
    #[inline(never)]
    fn by_role(&mut self, function: usize, base: usize) -> Value {
        for place in base..self.calls.stack.len() {
            self.calls.stack[place] = self.force(place);
        }
        let signature = &self.sorts.signatures[function];
        let is_applied = self.calls.stack.len() - base == signature.domain.len();
        let class = if signature.is_free && is_applied { Class::Exact } else { Class::Loose };
        let subject = self.calls.stack.get(base).copied().unwrap_or(Value::ZERO);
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

    /// Applies a function that may have been given arguments before, as in `f(1)(2)`.
    pub(crate) fn apply_declared(&mut self, function: Value, arguments: &[Value]) -> Value {
        let (declared, depth, earlier) = self.store.unwind(function);
        if let (Some(declared), 0) = (declared, depth) {
            return self.call_with(declared, arguments);
        }
        let compute = |machine: &mut Self| {
            let rewritten = declared.and_then(|declared| {
                machine.calls.function = Some(declared);
                machine.rewrite_values(Subject::Function(declared, depth + 1), &[&earlier, arguments].concat())
            });
            rewritten.unwrap_or_else(|| machine.irreducible(Kind::Applied, 0, &[&[function], arguments].concat()))
        };
        self.with_frame(&[&[function], arguments], |machine, base| {
            machine.remembered(Question::APPLICATION, base, compute)
        })
    }

    /// Whether `value` matches: true, false, or a value that is blocked or opaque.
    #[inline]
    fn matches(&mut self, pattern: &Pattern, value: Value, frame: usize) -> Value {
        match *pattern {
            Pattern::Bind(slot) => {
                self.calls.stack[frame + slot] = value;
                Value::TRUE
            }
            Pattern::Const(wanted, sort) => self.identical(wanted, value, sort),
            Pattern::Same(slot, sort) => self.identical(self.calls.stack[frame + slot], value, sort),
            _ => self.matches_compound(pattern, value, frame),
        }
    }

    /// As in mCRL2, closed terms match by their form and not by `==`.
    #[inline(always)]
    fn identical(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_exact() || (a == b && a.is_closed()) {
            return Value::of_bool(a == b);
        }
        self.identical_inexact(a, b, sort)
    }

    fn identical_inexact(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_closed() && !self.is_symbolic() {
            return self.mismatch(if self.store.kind(a) == Kind::Opaque { a } else { b });
        }
        let same = self.equal(a, b, sort);
        match same {
            _ if same.is_exact() || same.is_blocked() => same,
            _ if self.is_symbolic() => self.unknown_through(same),
            _ => self.stuck(Builtin::Equal, &[a, b]),
        }
    }

    /// A value that was not computed might have matched, and so might one that depends on a symbol.
    fn mismatch(&mut self, value: Value) -> Value {
        match self.store.kind(value) {
            Kind::Opaque => value,
            Kind::Hole | Kind::Pending | Kind::Immediate => self.blocked_on(&[value]).unwrap_or(Value::FALSE),
            Kind::Atom | Kind::Cons | Kind::Number => Value::FALSE,
            Kind::Term if self.sorts.signatures[self.store.head(value)].is_constructor => Value::FALSE,
            _ if self.is_symbolic() => self.unknown_through(value),
            _ => Value::FALSE,
        }
    }

    fn matches_compound(&mut self, pattern: &Pattern, value: Value, frame: usize) -> Value {
        match pattern {
            Pattern::Node(kind, head, parts) => {
                if self.store.kind(value) != *kind || self.store.head(value) != *head {
                    return self.mismatch(value);
                }
                let mut found = Value::of_bool(self.store.children(value).len() == parts.len());
                for (index, part) in parts.iter().enumerate() {
                    if found != Value::TRUE {
                        break;
                    }
                    found = self.matches(part, self.store.children(value)[index], frame);
                }
                found
            }
            Pattern::Within(sort, inner) => match self.blocked_on(&[value]) {
                Some(blocked) => blocked,
                None if self.fits(value, *sort) == Some(true) => self.matches(inner, value, frame),
                None if self.is_symbolic() && !value.is_exact() => self.unknown_through(value),
                None => self.mismatch(value),
            },
            Pattern::Offset(offset, inner) => {
                let rest = self.arithmetic(Builtin::Minus, &[value, *offset]);
                self.matches(inner, rest, frame)
            }
            _ => self.matches(pattern, value, frame),
        }
    }
}
