//! Sets, bags and updated functions. Each is a function with a finite table of exceptions: a set is
//! a function to `Bool`, a bag one to `Nat`, and a finite one is constant outside its table.

use crate::machine::Machine;
use crate::parts::allowance::Allowance;
use crate::parts::expr::Quantifier;
use crate::parts::sorts::{Operation, Shape, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use fes_data::{Builtin, Sort};
use rustc_hash::FxHashMap;

/// An operation on sets or bags, by what it does to the membership or count of each element.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lift {
    Or,
    And,
    AndNot,
    Not,
    Add,
    Min,
    Monus,
    ToCount,
    ToMembership,
}

/// By the heads of the nodes of kind `Pointwise`, each with its symbol.
pub(crate) const LIFTS: [(Lift, Builtin); 9] = [
    (Lift::Or, Builtin::Plus),
    (Lift::And, Builtin::Times),
    (Lift::AndNot, Builtin::Minus),
    (Lift::Not, Builtin::Not),
    (Lift::Add, Builtin::Plus),
    (Lift::Min, Builtin::Times),
    (Lift::Monus, Builtin::Minus),
    (Lift::ToCount, Builtin::Set2Bag),
    (Lift::ToMembership, Builtin::Bag2Set),
];

impl Machine<'_> {
    /// Meant for the one result of [`Machine::some_value`], and else not exact.
    pub(crate) fn constant_function(&mut self, result: Value) -> Value {
        self.node(Kind::Constant, 0, &[result], Class::Exact)
    }

    pub(crate) fn loose_constant_function(&mut self, result: Value) -> Value {
        self.node(Kind::Constant, 1, &[result], Class::Loose)
    }

    fn everywhere(&mut self, result: Value) -> Value {
        match result {
            Value::FALSE | Value::ZERO => self.constant_function(result),
            _ => self.loose_constant_function(result),
        }
    }

    /// The sort by which `key` is compared with a table's keys.
    pub(crate) fn look_up(&mut self, table: Value, key: Value, key_sort: SortId) -> Value {
        let (base, entries) = self.store.table_parts(table);
        if let Ok(at) = entries.binary_search_by_key(&key, |entry| entry[0]) {
            return entries[at][1];
        }
        if !key.is_exact() || entries.last().is_some_and(|[last, _]| !last.is_exact()) {
            // Small integers come first and in order, so those out of range can be passed over.
            let range = self.range_of(key);
            let count_below = |bound| entries.partition_point(|[key, _]| key.as_small().is_some_and(|key| key < bound));
            let in_range = count_below(range.low)..count_below(range.high + 1);
            for index in in_range.chain(count_below(i64::MAX)..entries.len()) {
                let [known, value] = self.store.table_parts(table).1[index];
                match self.equal(key, known, key_sort) {
                    Value::TRUE => return value,
                    Value::FALSE => _ = self.meter.count(1),
                    unknown if unknown.is_blocked() => return unknown,
                    _ => return self.irreducible(Kind::Applied, 0, &[table, key]),
                }
            }
        }
        self.store.as_constant(base).unwrap_or_else(|| self.apply(base, &[key], key_sort))
    }

    /// `table` with new values at some keys, of which later ones win.
    pub(crate) fn with_entries(
        &mut self,
        table: Value,
        updates: impl IntoIterator<Item = (Value, Value)>,
        sort: SortId,
    ) -> Value {
        let key_sort = self.sorts.element(sort);
        let (base, entries) = self.store.table_parts(table);
        let mut entries = entries.to_vec();
        entries.extend(updates.into_iter().map(|(key, value)| [key, value]));
        self.spend(entries.len());
        if !(base.is_closed() && entries.as_flattened().iter().all(|part| part.is_closed())) {
            return self.updates_in_order(base, &entries);
        }
        if entries.iter().any(|[key, _]| !key.is_exact()) {
            for later in 0..entries.len() {
                if !self.spend(later) {
                    return self.opaque(Cause::Endless);
                }
                for earlier in 0..later {
                    match self.equal(entries[earlier][0], entries[later][0], key_sort) {
                        Value::TRUE => entries[later][0] = entries[earlier][0],
                        Value::FALSE => {}
                        _ => return self.updates_in_order(base, &entries),
                    }
                }
            }
        }
        entries.reverse();
        entries.sort_by_key(|entry| entry[0]);
        entries.dedup_by_key(|entry| entry[0]);
        entries.retain(|&[key, value]| self.look_up(base, key, key_sort) != value);
        if entries.is_empty() {
            return base;
        }
        self.node(Kind::Table, 0, &[&[base], entries.as_flattened()].concat(), Class::Exact)
    }

    /// For keys that may or may not be equal. [`Machine::apply`] can still look through it.
    fn updates_in_order(&mut self, base: Value, entries: &[[Value; 2]]) -> Value {
        let head = self.stuck_head(Operation { builtin: Builtin::Update, sort: SortId::UNKNOWN });
        let update =
            |before, &[key, value]: &[Value; 2]| self.node(Kind::Stuck, head, &[before, key, value], Class::Loose);
        entries.iter().fold(base, update)
    }

    /// Adds elements, each with `true` or a count, to an empty set or bag.
    pub(crate) fn collect(&mut self, empty: Value, items: &[Value], sort: SortId) -> Value {
        let pairs = items.as_chunks().0.iter().map(|&[key, value]| (key, value));
        if self.store.as_constant(empty) == Some(Value::FALSE) {
            return self.with_entries(empty, pairs, sort);
        }
        if items.iter().all(|item| item.is_exact()) {
            let mut counts = FxHashMap::default();
            for (key, count) in pairs {
                let total = counts.entry(key).or_insert(Value::ZERO);
                *total = self.lifted(Lift::Add, *total, count);
            }
            return self.with_entries(empty, counts, sort);
        }
        pairs.fold(empty, |bag, pair| {
            let single = self.with_entries(empty, [pair], sort);
            self.combine(Lift::Add, bag, single, sort)
        })
    }

    pub(crate) fn lifted(&mut self, lift: Lift, a: Value, b: Value) -> Value {
        match lift {
            Lift::Or | Lift::And => self.connect(lift == Lift::Or, a, b),
            Lift::Not => self.not(a),
            Lift::AndNot => {
                let absent = self.not(b);
                self.connect(false, a, absent)
            }
            Lift::Add => self.arithmetic(Builtin::Plus, &[a, b]),
            Lift::Min => self.arithmetic(Builtin::Min, &[a, b]),
            Lift::Monus => {
                let difference = self.arithmetic(Builtin::Minus, &[a, b]);
                self.arithmetic(Builtin::Max, &[Value::ZERO, difference])
            }
            Lift::ToCount => match a.as_bool() {
                Some(member) => self.integer(member.into()),
                None => self.stuck(Builtin::If, &[a, Value::ONE, Value::ZERO]),
            },
            Lift::ToMembership => self.less(Value::ZERO, a, true, SortId::NAT),
        }
    }

    /// An operation with one operand gets it twice.
    fn combine(&mut self, lift: Lift, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_blocked() {
            return self.stuck(Builtin::Plus, &[a, b]);
        }
        let ((a_base, a_entries), (b_base, b_entries)) = (self.store.table_parts(a), self.store.table_parts(b));
        let keys: Vec<Value> = a_entries.iter().chain(b_entries).map(|entry| entry[0]).collect();
        let base = self.combine_bases(lift, a_base, b_base);
        let key_sort = self.sorts.element(sort);
        let entry = |key: Value| {
            let (left, right) = (self.look_up(a, key, key_sort), self.look_up(b, key, key_sort));
            (key, self.lifted(lift, left, right))
        };
        let entries: Vec<_> = keys.into_iter().map(entry).collect();
        if entries.is_empty() { base } else { self.with_entries(base, entries, sort) }
    }

    fn combine_bases(&mut self, lift: Lift, a: Value, b: Value) -> Value {
        const EMPTY: [Option<Value>; 2] = [Some(Value::FALSE), Some(Value::ZERO)];
        let (left, right) = (self.store.as_constant(a), self.store.as_constant(b));
        match (lift, left, right) {
            (_, Some(left), Some(right)) => {
                let result = self.lifted(lift, left, right);
                self.everywhere(result)
            }
            (Lift::Or | Lift::And | Lift::Min, ..) if a == b => a,
            (Lift::Or | Lift::Add, ..) if EMPTY.contains(&left) => b,
            (Lift::Or | Lift::Add | Lift::AndNot | Lift::Monus, ..) if EMPTY.contains(&right) => a,
            (Lift::And | Lift::Min | Lift::AndNot | Lift::Monus, ..) if EMPTY.contains(&left) => a,
            (Lift::And | Lift::Min, ..) if EMPTY.contains(&right) => b,
            (Lift::Or, Some(Value::TRUE), _) | (Lift::And, _, Some(Value::TRUE)) => a,
            (Lift::Or, _, Some(Value::TRUE)) | (Lift::And, Some(Value::TRUE), _) => b,
            _ => self.node(Kind::Pointwise, lift as usize, &[a, b], Class::Loose),
        }
    }

    pub(crate) fn on_table(&mut self, builtin: Builtin, operands: &[Value], sort: SortId) -> Value {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let is_set = self.sorts.range(sort) == SortId::BOOL;
        let lift = match (builtin, is_set) {
            (Builtin::In | Builtin::Count, _) => {
                let found = self.apply(last, &[first], self.sorts.element(sort));
                let is_answer = is_set || builtin == Builtin::Count;
                return if is_answer { found } else { self.lifted(Lift::ToMembership, found, found) };
            }
            (Builtin::Update, _) => return self.with_entries(first, [(operands[1], last)], sort),
            (Builtin::Not, _) => {
                let complement = self.combine(Lift::Not, first, first, sort);
                return self.tabulate(complement, sort).unwrap_or(complement);
            }
            (Builtin::Plus, true) => Lift::Or,
            (Builtin::Times, true) => Lift::And,
            (Builtin::Minus, true) => Lift::AndNot,
            (Builtin::Plus, false) => Lift::Add,
            (Builtin::Times, false) => Lift::Min,
            (Builtin::Minus, false) => Lift::Monus,
            (Builtin::Set2Bag, _) => Lift::ToCount,
            (Builtin::Bag2Set, _) => Lift::ToMembership,
            _ => {
                let found = self.summarise(builtin, first, self.sorts.element(sort));
                return found.unwrap_or_else(|| self.stuck_in(Operation { builtin, sort }, operands));
            }
        };
        self.combine(lift, first, last, sort)
    }

    /// The size of a finite set or bag, or its least element.
    fn summarise(&mut self, builtin: Builtin, table: Value, element: SortId) -> Option<Value> {
        let mut entries = self.store.finite_entries(table)?.into_iter();
        if builtin == Builtin::Size {
            return Some(entries.fold(Value::ZERO, |sum, (_, count)| {
                self.lifted(Lift::Add, sum, if count == Value::TRUE { Value::ONE } else { count })
            }));
        }
        let (first, _) = entries.next()?;
        entries.try_fold(first, |least, (key, _)| match self.less(key, least, true, element) {
            Value::TRUE => Some(key),
            _ => (self.less(least, key, true, element) == Value::TRUE).then_some(least),
        })
    }

    /// Equality of functions, sets and bags, or inclusion of the last two.
    pub(crate) fn compare_tables(&mut self, builtin: Builtin, a: Value, b: Value, sort: SortId) -> Option<Value> {
        let Shape::Table { domain, range } = self.sorts.shape(sort).clone() else { return None };
        let is_function = matches!(self.sorts.sort(sort), Sort::Function(..));
        let has_hole = self.store.as_hole(a).or(self.store.as_hole(b)).is_some();
        if has_hole || (is_function && !(builtin == Builtin::Equal && a.max(b).is_closed())) {
            return None;
        }
        if builtin == Builtin::Less {
            let (included, same) = (self.less(a, b, false, sort), self.equal(a, b, sort));
            let differs = self.not(same);
            return Some(self.connect(false, included, differs));
        }
        let holds_at = |machine: &mut Self, arguments: &[Value]| {
            let left = machine.apply(a, arguments, domain[0]);
            let right = machine.apply(b, arguments, domain[0]);
            match builtin {
                Builtin::Equal => machine.equal(left, right, range),
                _ => machine.less(left, right, false, range),
            }
        };
        let ((a_base, a_entries), (b_base, b_entries)) = (self.store.table_parts(a), self.store.table_parts(b));
        let keys: Vec<Value> = a_entries.iter().chain(b_entries).map(|entry| entry[0]).collect();
        let at_keys = keys.into_iter().fold(Value::TRUE, |all, key| {
            let holds = holds_at(self, &[key]);
            self.connect(false, all, holds)
        });
        let is_finite_part = builtin != Builtin::Equal && self.store.finite_entries(a).is_some();
        if a_base == b_base || at_keys == Value::FALSE || is_finite_part {
            return Some(at_keys);
        }
        let variables = domain.iter().map(|&sort| ("x".into(), sort)).collect();
        let first = self.calls.stack.len();
        let quantifier = Quantifier::new(variables, first, Allowance::for_comparison());
        self.calls.stack.resize(first + domain.len(), Value::FALSE);
        let result = self.quantify(false, &quantifier, 0, |machine| {
            let arguments = machine.calls.stack[first..][..domain.len()].to_vec();
            holds_at(machine, &arguments)
        });
        self.calls.stack.truncate(first);
        Some(result).filter(|result| result.is_exact() || result.is_blocked())
    }
}
