//! Equality and order, with the connectives that they need.

use crate::machine::Machine;
use crate::parts::holes::Split;
use crate::parts::range::Range;
use crate::parts::sorts::{Operation, Shape, Size, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::Value;
use fes_data::{Builtin, Role};

/// The size above which a finite sort of sets or functions is split like an infinite one.
const MANY_VALUES: u64 = 64;

impl Machine<'_> {
    #[inline]
    pub(crate) fn not(&mut self, value: Value) -> Value {
        match value.as_bool() {
            Some(known) => Value::of_bool(!known),
            None => self.stuck(Builtin::Not, &[value]),
        }
    }

    /// Disjunction if `true` is `decisive`, and else conjunction.
    pub(crate) fn connect(&mut self, decisive: bool, a: Value, b: Value) -> Value {
        match (a.as_bool(), b.as_bool()) {
            (Some(known), _) if known == decisive => a,
            (_, Some(known)) if known == decisive => b,
            (Some(_), _) => b,
            (_, Some(_)) => a,
            _ => self.stuck(if decisive { Builtin::Or } else { Builtin::And }, &[a, b]),
        }
    }

    #[inline]
    pub(crate) fn equal(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_exact() { Value::of_bool(a == b) } else { self.equal_inexact(a, b, sort) }
    }

    fn equal_inexact(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a == b && !a.is_blocked() {
            return Value::TRUE;
        }
        if !self.may_recurse() {
            return self.opaque(Cause::Endless);
        }
        if self.sorts.is_number(sort) && !self.range_of(a).meets(self.range_of(b)) {
            return Value::FALSE;
        }
        // The later hole belongs to the inner search, which is the one that can be refined.
        let (other, later) = if self.store.as_hole(a) > self.store.as_hole(b) { (b, a) } else { (a, b) };
        if let Some(hole) = self.store.as_hole(later) {
            return self
                .equal_to_hole(hole, other, sort)
                .unwrap_or_else(|| self.stuck(Builtin::Equal, &[later, other]));
        }
        let found = match self.sorts.shape(sort) {
            _ if a.max(b).is_blocked() => None,
            Shape::Named(_) => (self.by_rules(Operation { builtin: Builtin::Equal, sort }, &[a, b]))
                .or_else(|| self.equal_by_parts(a, b, sort)),
            Shape::List(_) => self.equal_by_parts(a, b, sort),
            Shape::Table { .. } => self.compare_tables(Builtin::Equal, a, b, sort),
            Shape::Bool if a == Value::TRUE => Some(b),
            Shape::Bool if b == Value::TRUE => Some(a),
            _ => None,
        };
        found.unwrap_or_else(|| self.stuck(Builtin::Equal, &[a, b]))
    }

    fn equal_to_hole(&mut self, index: usize, other: Value, sort: SortId) -> Option<Value> {
        let hole = self.cases.holes[index];
        let excluded = self.elements(hole.excluded).unwrap_or_default();
        if excluded.contains(&other) {
            return Some(Value::FALSE);
        }
        // Each evaluation makes new opaque values, so splitting on them would never end.
        let is_loose = |value: &Value| value.is_closed() && !value.is_exact();
        let has_many_loose = excluded.iter().filter(|value| is_loose(value)).count() >= MANY_VALUES as usize;
        if is_loose(&other) && (has_many_loose || self.store.kind(other) == Kind::Opaque) {
            return Some(self.unknown_through(other));
        }
        let fits = match other.is_closed() {
            true if sort == hole.sort => Some(true),
            true => self.fits(other, hole.sort),
            false => None,
        };
        let range = self.range_of(other);
        let split = match (self.store.as_hole(other), self.sorts.shape(hole.sort).clone()) {
            (Some(earlier), _) if self.covers(index, earlier) => Split::Equal(other),
            _ if fits == Some(false) => return Some(Value::FALSE),
            (_, Shape::Integer(_)) if other.is_exact() && Range::is_near(range.low) => Split::Around(other),
            (_, Shape::Integer(_)) if other.is_exact() => Split::Equal(other),
            (_, Shape::Integer(_) | Shape::Real) if is_loose(&other) => {
                // An undefined number is some value of its sort, which may be wider than the hole's.
                if fits.is_none() || self.is_finite(index) {
                    return Some(self.unknown_through(other));
                }
                Split::Equal(other)
            }
            (_, Shape::Integer(_)) => {
                let whole = self.hole_value(index);
                return (self.cut(whole, range.high + 1).or_else(|| self.cut(whole, range.low)))
                    .or_else(|| self.cut(other, hole.range.high + 1))
                    .or_else(|| self.cut(other, hole.range.low));
            }
            (_, Shape::Real) if other.is_exact() => match self.side_of(index, other) {
                Some(_) => return Some(Value::FALSE),
                None => Split::Around(other),
            },
            (_, shape) if fits == Some(true) => {
                let by_value = match (self.sorts.size(hole.sort), shape) {
                    (Size::Finite(size), Shape::Table { .. }) => {
                        size > MANY_VALUES && excluded.len() < MANY_VALUES as usize / 2
                    }
                    (Size::Finite(_), _) => self.is_undefined(other),
                    _ => true,
                };
                by_value.then_some(Split::Equal(other))?
            }
            _ => return None,
        };
        Some(self.request(index, split))
    }

    /// Whether an infinite hole has all the values of another.
    fn covers(&mut self, hole: usize, other: usize) -> bool {
        let (own, theirs) = (self.cases.holes[hole], self.cases.holes[other]);
        let included = match (self.sorts.shape(own.sort), self.sorts.shape(theirs.sort)) {
            (Shape::Integer(_), Shape::Integer(_)) => own.range.includes(theirs.range),
            (Shape::Real, _) => own.between == [Value::NONE; 2],
            _ => own.sort == theirs.sort,
        };
        included && !self.is_finite(hole)
    }

    /// The split of an integer hole below `bound`, if it has values on both sides.
    fn cut(&mut self, value: Value, bound: i64) -> Option<Value> {
        let index = self.store.as_hole(value)?;
        let (hole, near) = (self.cases.holes[index], Range::is_near(bound));
        let inside = near && hole.range.low < bound && bound <= hole.range.high;
        (inside && hole.sort != SortId::REAL).then(|| self.request(index, Split::Below(bound)))
    }

    /// Whether all of a real hole is below `number`, unless it has values on both sides.
    fn side_of(&mut self, hole: usize, number: Value) -> Option<bool> {
        let [low, high] = self.cases.holes[hole].between;
        let mut at_most =
            |a: Value, b: Value| a.max(b) != Value::NONE && self.less(a, b, false, SortId::REAL) == Value::TRUE;
        if at_most(high, number) { Some(true) } else { at_most(number, low).then_some(false) }
    }

    /// For a list or a struct, the rank of its constructor and the sorts of its children.
    fn construction(&self, value: Value, sort: SortId) -> Option<(usize, Vec<SortId>)> {
        match self.store.kind(value) {
            Kind::Atom => Some((self.store.head(value), vec![])),
            Kind::Cons => Some((usize::MAX, vec![self.sorts.element(sort), sort])),
            Kind::Term => {
                let function = self.store.head(value);
                let in_struct = self.spec.functions[function].role == Role::StructConstructor;
                in_struct.then(|| (function, self.sorts.signatures[function].domain.to_vec()))
            }
            _ => None,
        }
    }

    fn equal_by_parts(&mut self, a: Value, b: Value, sort: SortId) -> Option<Value> {
        let ((own, fields), (theirs, _)) = (self.construction(a, sort)?, self.construction(b, sort)?);
        let mut result = Value::of_bool(own == theirs);
        for (index, field) in fields.into_iter().enumerate() {
            if result == Value::FALSE {
                break;
            }
            let same = self.equal(self.store.children(a)[index], self.store.children(b)[index], field);
            result = self.connect(false, result, same);
        }
        Some(result)
    }

    #[inline]
    pub(crate) fn less(&mut self, a: Value, b: Value, strict: bool, sort: SortId) -> Value {
        match a.max(b).as_small() {
            Some(_) => Value::of_bool(if strict { a < b } else { a <= b }),
            None => self.less_in_general(a, b, strict, sort),
        }
    }

    fn less_in_general(&mut self, a: Value, b: Value, strict: bool, sort: SortId) -> Value {
        if a == b && !a.is_blocked() {
            return Value::of_bool(!strict);
        }
        if !self.may_recurse() {
            return self.opaque(Cause::Endless);
        }
        let builtin = if strict { Builtin::Less } else { Builtin::LessEqual };
        let found = match self.sorts.shape(sort) {
            Shape::Integer(_) | Shape::Real => self.less_numbers(a, b, strict),
            Shape::Bool => {
                let negated = self.not(a);
                Some(self.connect(!strict, negated, b))
            }
            _ if a.max(b).is_blocked() => None,
            Shape::Table { .. } => self.compare_tables(builtin, a, b, sort),
            _ => {
                (self.by_rules(Operation { builtin, sort }, &[a, b])).or_else(|| self.less_by_parts(a, b, strict, sort))
            }
        };
        found.unwrap_or_else(|| self.stuck_in(Operation { builtin, sort }, &[a, b]))
    }

    fn less_numbers(&mut self, a: Value, b: Value, strict: bool) -> Option<Value> {
        if a.max(b).is_exact() {
            return Some(Value::of_bool(self.as_number(a)? < self.as_number(b)?));
        }
        let (left, right): (Range, Range) = (self.range_of(a), self.range_of(b));
        let gap = i64::from(strict);
        if left.high + gap <= right.low || left.low + gap > right.high {
            return Some(Value::of_bool(left.high + gap <= right.low));
        }
        if a.max(b).is_closed() {
            return None;
        }
        for (value, other, is_left) in [(a, b, true), (b, a, false)] {
            if other.is_closed() && !other.is_exact() {
                return Some(self.unknown_through(other));
            }
            if other.is_exact()
                && let Some(hole) = self.store.as_hole(value)
                && self.cases.holes[hole].sort == SortId::REAL
            {
                return Some(match self.side_of(hole, other) {
                    Some(is_below) => Value::of_bool(is_below == is_left),
                    None => self.request(hole, Split::Around(other)),
                });
            }
        }
        self.cut(a, right.high + 1 - gap).or_else(|| self.cut(b, left.low + gap))
    }

    /// By the order of the constructors, and then by the first argument that differs.
    fn less_by_parts(&mut self, a: Value, b: Value, strict: bool, sort: SortId) -> Option<Value> {
        let ((own, fields), (theirs, _)) = (self.construction(a, sort)?, self.construction(b, sort)?);
        if own != theirs {
            return Some(Value::of_bool(own < theirs));
        }
        let (mut result, mut tied) = (Value::FALSE, Value::TRUE);
        for (index, &field) in fields.iter().enumerate() {
            let (a, b) = (self.store.children(a)[index], self.store.children(b)[index]);
            let is_last = index + 1 == fields.len();
            let below = self.less(a, b, strict || !is_last, field);
            let decides = self.connect(false, tied, below);
            result = self.connect(true, result, decides);
            if is_last || result == Value::TRUE {
                break;
            }
            let same = self.equal(a, b, field);
            tied = self.connect(false, tied, same);
            if tied == Value::FALSE {
                break;
            }
        }
        Some(result)
    }
}
