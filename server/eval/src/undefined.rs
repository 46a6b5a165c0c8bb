//! Values that cannot be computed, and what is to blame for them.

use crate::machine::Machine;
use crate::parts::causes::Cause;
use crate::parts::sorts::{Operation, Shape, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use fes_data::{Builtin, Sort};

/// Why a condition is neither true nor false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Impasse {
    /// A term that no rule rewrites.
    Undefined(String),
    /// A variable with its sort.
    Unbounded(String),
    /// A function whose rules recurse too deeply.
    Endless(String),
    HugeNumber,
}

impl Machine<'_> {
    /// A value of which nothing is known.
    #[cold]
    pub(crate) fn opaque(&mut self, cause: Cause) -> Value {
        let causes = &mut self.causes;
        let key = (cause, self.recursion.function);
        let head = *causes.indices.entry(key.clone()).or_insert(causes.list.len());
        if head == causes.list.len() {
            causes.list.push(key);
        }
        self.another_opaque(head)
    }

    fn another_opaque(&mut self, head: usize) -> Value {
        self.causes.count += 1;
        // The store is full long before the count leaves the small integers.
        let serial = Value::of_small(self.causes.count).unwrap_or(Value::ZERO);
        self.node(Kind::Opaque, head, &[serial], Class::Loose)
    }

    /// Replaces each opaque argument by one that depends only on its cause and position, so that
    /// they make finitely many states. Other inexact arguments might hold such a one already.
    pub fn share_opaque(&mut self, arguments: &mut [Value]) {
        if arguments.iter().all(|&value| value.is_exact() || self.store.kind(value) == Kind::Opaque) {
            for (position, argument) in (1..).zip(arguments).filter(|pair| !pair.1.is_exact()) {
                let serial = self.integer(-position);
                *argument = self.node(Kind::Opaque, self.store.head(*argument), &[serial], Class::Loose);
            }
        }
    }

    /// An unknown value that depends on the undefined `culprit`.
    pub(crate) fn unknown_through(&mut self, culprit: Value) -> Value {
        match self.store.kind(culprit) {
            Kind::Opaque => self.another_opaque(self.store.head(culprit)),
            _ => self.opaque(Cause::Value(culprit)),
        }
    }

    /// The node for an application that has no result, unless it may yet get one.
    pub(crate) fn irreducible(&mut self, kind: Kind, head: usize, operands: &[Value]) -> Value {
        if let Some(blocked) = self.blocked_on(operands) {
            return blocked;
        }
        match operands.iter().find(|&&operand| self.store.kind(operand) == Kind::Opaque) {
            Some(&opaque) => self.unknown_through(opaque),
            None => self.node(kind, head, operands, Class::Loose),
        }
    }

    /// For an operation whose operands tell all: it means the same in every sort that has them.
    #[inline]
    pub(crate) fn stuck(&mut self, builtin: Builtin, operands: &[Value]) -> Value {
        self.stuck_in(Operation { builtin, sort: SortId::UNKNOWN }, operands)
    }

    #[cold]
    pub(crate) fn stuck_in(&mut self, operation: Operation, operands: &[Value]) -> Value {
        if let Some(blocked) = self.blocked_on(operands) {
            return blocked;
        }
        if self.is_symbolic()
            && let Some(simpler) = self.simplified(operation.builtin, operands)
        {
            return simpler;
        }
        let head = self.stuck_head(operation);
        self.irreducible(Kind::Stuck, head, operands)
    }

    /// A partial operation is a different function in each sort: `head([])` may be 0 among the
    /// naturals and -1 among the integers.
    pub(crate) fn stuck_head(&mut self, Operation { builtin, sort }: Operation) -> usize {
        use Builtin::*;
        let is_partial = match builtin {
            Head | Tail | RHead | RTail | ElementAt | Pick | Divide => true,
            Less | LessEqual => matches!(self.sorts.sort(sort), Sort::Function(..)),
            _ => false,
        };
        let operation = Operation { builtin, sort: if is_partial { sort } else { SortId::UNKNOWN } };
        self.stuck_operations.iter().position(|&known| known == operation).unwrap_or_else(|| {
            self.stuck_operations.push(operation);
            self.stuck_operations.len() - 1
        })
    }

    pub(crate) fn stuck_builtin(&self, value: Value) -> Option<Builtin> {
        (self.store.kind(value) == Kind::Stuck).then(|| self.stuck_operations[self.store.head(value)].builtin)
    }

    /// Whether `value` is an application without a result, rather than data or a function.
    pub(crate) fn is_undefined(&self, value: Value) -> bool {
        match self.store.kind(value) {
            Kind::Stuck | Kind::Opaque | Kind::Symbol => true,
            Kind::Term | Kind::Applied => {
                let (function, depth, _) = self.unwind(value);
                let Some(function) = function else { return true };
                let signature = &self.sorts.signatures[function];
                let result = (1..depth).fold(signature.result, |sort, _| self.sorts.range(sort));
                let is_function = (depth == 0 && !signature.domain.is_empty())
                    || matches!(self.sorts.shape(result), Shape::Table { .. });
                !is_function && !signature.is_constructor
            }
            _ => false,
        }
    }

    /// What keeps a closed condition from being true or false: its innermost undefined part.
    pub fn impasse(&self, mut value: Value) -> Impasse {
        while self.store.kind(value) != Kind::Immediate {
            if self.store.kind(value) == Kind::Opaque {
                let (cause, function) = &self.causes.list[self.store.head(value)];
                value = match cause {
                    Cause::Value(culprit) => *culprit,
                    Cause::Unbounded(name, sort) => {
                        return Impasse::Unbounded(format!("{name}: {}", self.sorts.sort(*sort)));
                    }
                    Cause::Endless => {
                        let name = self.spec.functions.get(*function).map(|known| &known.name);
                        return Impasse::Endless(name.map_or("lambda", |name| name).into());
                    }
                    Cause::HugeNumber => return Impasse::HugeNumber,
                };
                continue;
            }
            match self.store.children(value).iter().find(|&&part| self.is_undefined(part)) {
                Some(&part) => value = part,
                None => break,
            }
        }
        Impasse::Undefined(self.show_as(value, SortId::UNKNOWN))
    }
}
