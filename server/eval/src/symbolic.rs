//! Evaluates for all values of a variable at once, by giving it a symbol.
//!
//! A symbol is treated like a term without a value: it equals itself, and what depends on it stays
//! a term. So `3 * j == 3 * j` is true, and is so for every `j`. One thing differs. A rule that
//! does not match `head([])` is passed over, but one that might match a symbol stops the call.

use crate::machine::Machine;
use crate::parts::holes::{Block, OPEN_ENDED_RANK};
use crate::parts::range::Range;
use crate::parts::sorts::{Operation, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use crate::search::Search;
use fes_data::Builtin;

/// The work after which a symbolic evaluation makes no more calls.
const MOST_STEPS: u64 = 1 << 14;

impl Search<'_> {
    /// Goes on from a case in which the body is `blocked`. Before a split that has no end in sight, the holes
    /// become symbols for one *trial*: if the body `is_neutral` then, the whole case is settled.
    /// `host` is what evaluates the body.
    #[inline]
    pub fn narrow<'a, Host: AsMut<Machine<'a>>>(
        &mut self,
        host: &mut Host,
        blocked: Value,
        is_neutral: impl FnOnce(&mut Host) -> bool,
    ) {
        let machine = host.as_mut();
        let Block { hole, rank, .. } = machine.blocks[blocked.index()];
        if hole >= self.base && rank >= OPEN_ENDED_RANK && self.quantifier.allowance.has_trials() {
            let (holes, enclosing) = (machine.holes[self.base..].to_vec(), machine.go_symbolic());
            for (index, hole) in (self.base..).zip(&holes).filter(|(_, hole)| hole.binding == Value::NONE) {
                machine.holes[index].binding = machine.symbol(index as i64, hole.sort, hole.range);
            }
            machine.fill_slots(self);
            let is_settled = is_neutral(host);
            host.as_mut().holes[self.base..].copy_from_slice(&holes);
            host.as_mut().symbolic_until = enclosing;
            self.quantifier.allowance.note_trial(is_settled);
            if is_settled {
                return;
            }
        }
        host.as_mut().refine(self, blocked);
    }
}

impl<'a> AsMut<Machine<'a>> for Machine<'a> {
    fn as_mut(&mut self) -> &mut Machine<'a> {
        self
    }
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn is_symbolic(&self) -> bool {
        self.symbolic_until.is_some()
    }

    /// Starts to evaluate symbolically, and gives what `symbolic_until` is to be afterwards.
    pub(crate) fn go_symbolic(&mut self) -> Option<u64> {
        let enclosing = self.symbolic_until;
        self.symbolic_until = enclosing.or(Some(self.steps() + MOST_STEPS));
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
    pub(crate) fn simplified(&mut self, builtin: Builtin, operands: &[Value]) -> Option<Value> {
        use Builtin::*;
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let (first, second) = (a.min(b), a.max(b));
        Some(match (builtin, first) {
            (Not | Negate, _) => self.stuck_operands(a, builtin)?[0],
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

    pub(crate) fn stuck_operands(&self, value: Value, builtin: Builtin) -> Option<&[Value]> {
        (self.stuck_builtin(value) == Some(builtin)).then(|| self.store.children(value))
    }

    /// A conjunction or a disjunction with its operands sorted, and each of them once.
    fn flat_junction(&mut self, builtin: Builtin, sides: [Value; 2]) -> Value {
        let own = |side| self.stuck_operands(side, builtin).map_or(vec![side], <[Value]>::to_vec);
        let mut operands = sides.map(own).concat();
        operands.sort_unstable();
        operands.dedup();
        let mut negated = operands.iter().filter_map(|&operand| self.stuck_operands(operand, Builtin::Not));
        if negated.any(|negated| operands.binary_search(&negated[0]).is_ok()) {
            return Value::of_bool(builtin == Builtin::Or);
        }
        let head = self.stuck_head(Operation { builtin, sort: SortId::UNKNOWN });
        if let [only] = operands[..] { only } else { self.irreducible(Kind::Stuck, head, &operands) }
    }
}
