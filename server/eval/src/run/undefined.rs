//! Values that are not known, and what is to blame for them.
//!
//! A *symbol* stands for any one value of a variable, and is treated like a term without a value: it equals
//! itself, and what depends on it stays a term. So `3 * j == 3 * j` is true, and is so for every `j`. One thing
//! differs. A rule that does not match `head([])` is passed over, but one that might match a symbol stops the call.

use crate::machine::Machine;
use crate::parts::range::Range;
use crate::parts::sorts::{Operation, Shape, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use fes_data::{Builtin, Sort};

/// The work after which a symbolic evaluation makes no more calls.
const MOST_STEPS: u64 = 1 << 14;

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
        let (head, _) = self.store.causes.insert_full((cause, self.calls.function));
        self.another_opaque(head)
    }

    fn another_opaque(&mut self, head: usize) -> Value {
        self.store.opaque_count += 1;
        // The store is full long before the count leaves the small integers.
        let serial = Value::of_small(self.store.opaque_count).unwrap_or(Value::ZERO);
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
        self.store.stuck_operations.insert_full(operation).0
    }

    /// Whether `value` is an application without a result, rather than data or a function.
    pub(crate) fn is_undefined(&self, value: Value) -> bool {
        match self.store.kind(value) {
            Kind::Stuck | Kind::Opaque | Kind::Symbol => true,
            Kind::Term | Kind::Applied => {
                let (function, depth, _) = self.store.unwind(value);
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
                let (cause, function) = &self.store.causes[self.store.head(value)];
                value = match cause {
                    Cause::Value(culprit) => *culprit,
                    Cause::Unbounded(name, sort) => {
                        return Impasse::Unbounded(format!("{name}: {}", self.sorts.sort(*sort)));
                    }
                    Cause::Endless => {
                        let name = function.map(|function| &self.spec.functions[function].name);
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
        Impasse::Undefined(self.show(value, &Sort::Unknown))
    }

    #[inline]
    pub(crate) fn is_symbolic(&self) -> bool {
        self.cases.symbolic_until.is_some()
    }

    /// Starts to evaluate symbolically, and gives what `symbolic_until` is to be afterwards.
    pub(crate) fn go_symbolic(&mut self) -> Option<u64> {
        let enclosing = self.cases.symbolic_until;
        self.cases.symbolic_until = enclosing.or(Some(self.steps() + MOST_STEPS));
        enclosing
    }

    /// Symbols that are in use together must differ in their names.
    pub(crate) fn symbol(&mut self, name: i64, sort: SortId, range: Range) -> Value {
        let parts = [name, range.low, range.high].map(|number| self.integer(number));
        self.node(Kind::Symbol, sort.0 as usize, &parts, Class::Loose)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn range_of_symbol(&self, symbol: Value) -> Range {
        let [low, high] = [1, 2].map(|part| self.range_of(self.store.children(symbol)[part]));
        Range { low: low.low, high: high.high }
    }

    /// Applies laws that give equal terms the same form more often. The operands are closed.
    fn simplified(&mut self, builtin: Builtin, operands: &[Value]) -> Option<Value> {
        use Builtin::*;
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let (first, second) = (a.min(b), a.max(b));
        Some(match (builtin, first) {
            (Not | Negate, _) => self.store.stuck_operands(a, builtin)?[0],
            (Abs, _) if self.range_of(a).low >= 0 => a,
            (Succ, _) => self.arithmetic(Plus, &[a, Value::ONE]),
            (Pred, _) => self.arithmetic(Minus, &[a, Value::ONE]),
            (Div | Exp, _) if b == Value::ONE => a,
            (And | Or, _) => self.flat_junction(builtin, [a, b]),
            (Plus, Value::ZERO) | (Times, Value::ONE) => second,
            (Times, Value::ZERO) => first,
            (Minus, _) if b == Value::ZERO => a,
            (Min | Max, _) if a == b => a,
            (Min | Max, _) if self.range_of(first).high <= self.range_of(second).low => {
                if builtin == Min {
                    first
                } else {
                    second
                }
            }
            (Plus | Times | Min | Max | Equal, _) if first != a => self.stuck(builtin, &[first, second]),
            _ => return None,
        })
    }

    /// A conjunction or a disjunction with its operands sorted, and each of them once.
    fn flat_junction(&mut self, builtin: Builtin, sides: [Value; 2]) -> Value {
        let own = |side| self.store.stuck_operands(side, builtin).map_or(vec![side], <[Value]>::to_vec);
        let mut operands = sides.map(own).concat();
        operands.sort_unstable();
        operands.dedup();
        let mut negated = operands.iter().filter_map(|&operand| self.store.stuck_operands(operand, Builtin::Not));
        if negated.any(|negated| operands.binary_search(&negated[0]).is_ok()) {
            return Value::of_bool(builtin == Builtin::Or);
        }
        let head = self.stuck_head(Operation { builtin, sort: SortId::UNKNOWN });
        if let [only] = operands[..] { only } else { self.irreducible(Kind::Stuck, head, &operands) }
    }
}
