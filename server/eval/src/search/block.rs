//! Makes the blocked values that ask for a hole to be split, and says what is known of them.

use crate::machine::Machine;
use crate::parts::holes::{Block, Hole, OPEN_ENDED_RANK, Split};
use crate::parts::range::Range;
use crate::parts::sorts::{Shape, Size, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};

impl Machine<'_> {
    pub(crate) fn new_hole(&self, sort: SortId, variable: u32, depth: u32) -> Hole {
        let range = self.range_of_sort(sort);
        let (binding, between) = (Value::NONE, [Value::NONE; 2]);
        Hole { sort, variable, depth, binding, excluded: Value::NIL, range, between }
    }

    pub(crate) fn hole_value(&mut self, hole: usize) -> Value {
        self.store.intern(Kind::Hole, hole, &[], Class::Open)
    }

    pub(crate) fn is_finite(&mut self, hole: usize) -> bool {
        let Hole { sort, range, .. } = self.cases.holes[hole];
        match self.sorts.shape(sort) {
            Shape::Integer(_) => range.is_finite(),
            _ => matches!(self.sorts.size(sort), Size::Finite(_)),
        }
    }

    pub(crate) fn request(&mut self, hole: usize, split: Split) -> Value {
        let rank = match split {
            Split::Equal(_) | Split::Around(_) => 0,
            Split::Below(_) => 1,
            Split::Cases if self.is_finite(hole) => 2,
            Split::Cases => OPEN_ENDED_RANK + self.cases.holes[hole].depth,
        };
        self.blocked(Block { hole, split, rank, range: Range::ALL })
    }

    pub(crate) fn blocked(&mut self, block: Block) -> Value {
        self.cases.blocks.push(block);
        Value::of_block(self.cases.blocks.len() - 1)
    }

    /// The blocked value that asks for the most promising split in `values`, unless all are closed.
    pub fn blocked_on(&mut self, values: &[Value]) -> Option<Value> {
        let mut best: Option<Value> = None;
        for &value in values.iter().filter(|value| !value.is_closed()) {
            let found = match self.store.kind(value) {
                Kind::Immediate => value,
                Kind::Hole => self.request(self.store.head(value), Split::Cases),
                Kind::Pending => Value::of_block(self.store.head(value)),
                _ if !self.may_recurse() => self.blocked_on(&[self.store.first_open_leaf(value)])?,
                _ => {
                    let parts = self.store.children(value).to_vec();
                    self.blocked_on(&parts)?
                }
            };
            let rank = |value: Value| self.cases.blocks[value.index()].rank;
            best = best.filter(|&best| rank(best) <= rank(found)).or(Some(found));
        }
        best.map(|best| self.with_range(best, Range::ALL))
    }

    /// Whether `value` asks for a split that ends. That split is then best made at once: going on
    /// with holes costs more than it saves.
    pub fn is_split_due(&self, value: Value) -> bool {
        value.is_blocked() && self.cases.blocks[value.index()].rank < OPEN_ENDED_RANK
    }

    /// The result for what is not worth computing before a split that is due.
    pub(crate) fn postponed(&mut self) -> Option<Value> {
        let due = self.calls.doubt.filter(|&due| self.is_split_due(due))?;
        Some(self.with_range(due, Range::ALL))
    }

    pub(crate) fn with_range(&mut self, blocked: Value, range: Range) -> Value {
        let block = self.cases.blocks[blocked.index()];
        if block.range == range { blocked } else { self.blocked(Block { range, ..block }) }
    }

    /// Interns a node, of which children may be blocked.
    #[inline]
    pub(crate) fn node(&mut self, kind: Kind, head: usize, parts: &[Value], least: Class) -> Value {
        self.meter.count(2 + parts.len() / 4);
        if parts.iter().any(|part| part.is_blocked()) {
            let parts: Vec<Value> = parts.iter().map(|&part| self.as_part(part)).collect();
            return self.store.intern(kind, head, &parts, least);
        }
        self.store.intern(kind, head, parts, least)
    }

    fn as_part(&mut self, value: Value) -> Value {
        if !value.is_blocked() {
            return value;
        }
        let own = self.blocked(self.cases.blocks[value.index()]);
        self.store.intern(Kind::Pending, own.index(), &[], Class::Open)
    }

    pub(crate) fn range_of(&self, value: Value) -> Range {
        match (value.as_small(), self.store.kind(value)) {
            (Some(number), _) => Range::point(number),
            (_, Kind::Immediate) => self.cases.blocks[value.index()].range,
            (_, Kind::Hole) => self.cases.holes[self.store.head(value)].range,
            (_, Kind::Pending) => self.cases.blocks[self.store.head(value)].range,
            (_, Kind::Symbol) => self.range_of_symbol(value),
            (_, Kind::Number) => Range::around(&self.store.numbers[self.store.head(value)]),
            (_, Kind::Term) => self.range_of_sort(self.sorts.signatures[self.store.head(value)].result),
            _ => Range::ALL,
        }
    }

    pub(crate) fn range_of_sort(&self, sort: SortId) -> Range {
        match self.sorts.shape(sort) {
            Shape::Integer(Some(least)) => Range::at_least(*least),
            _ => Range::ALL,
        }
    }

    /// Notes in a blocked value that it will be of this sort.
    #[inline]
    pub(crate) fn within(&mut self, value: Value, sort: SortId) -> Value {
        if !value.is_blocked() {
            return value;
        }
        let range = self.range_of(value);
        self.with_range(value, Range { low: range.low.max(self.range_of_sort(sort).low), ..range })
    }
}
