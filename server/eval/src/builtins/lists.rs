//! Lists, which are interned cell by cell.

use crate::machine::Machine;
use crate::parts::range::Range;
use crate::parts::sorts::{Operation, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use fes_data::Builtin;

impl Machine<'_> {
    pub(crate) fn cons(&mut self, head: Value, tail: Value) -> Value {
        self.node(Kind::Cons, 0, &[head, tail], Class::Exact)
    }

    /// All elements of a list, or else its end that is not known.
    pub(crate) fn elements(&mut self, list: Value) -> Result<Vec<Value>, Value> {
        let (elements, end) = self.store.prefix(list);
        self.spend(elements.len());
        if end == Value::NIL { Ok(elements) } else { Err(end) }
    }

    pub(crate) fn prepend(&mut self, elements: &[Value], mut list: Value) -> Value {
        for &element in elements.iter().rev() {
            if !self.spend(1) {
                return self.opaque(Cause::Endless);
            }
            list = self.cons(element, list);
        }
        list
    }

    pub(crate) fn on_list(&mut self, builtin: Builtin, operands: &[Value], sort: SortId) -> Value {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let found = match builtin {
            Builtin::Cons => Ok(self.cons(first, last)),
            Builtin::Head => self.store.uncons(first).map(|(head, _)| head).ok_or(first),
            Builtin::Tail => self.store.uncons(first).map(|(_, tail)| tail).ok_or(first),
            Builtin::In => Ok(self.contains(last, first, self.sorts.element(sort))),
            Builtin::Size => self.length(first),
            Builtin::ElementAt => self.element_at(first, last),
            Builtin::Concat if last == Value::NIL => Ok(first),
            _ => self.elements(first).and_then(|elements| match (builtin, elements.split_last()) {
                (Builtin::Concat, _) => Ok(self.prepend(&elements, last)),
                (Builtin::Snoc, _) => {
                    let end = self.cons(last, Value::NIL);
                    Ok(self.prepend(&elements, end))
                }
                (Builtin::RHead, Some((&last, _))) => Ok(last),
                (Builtin::RTail, Some((_, rest))) => Ok(self.prepend(rest, Value::NIL)),
                _ => Err(first),
            }),
        };
        // Splitting the list's elements would not help.
        found.unwrap_or_else(|missing| match self.blocked_on(&[missing]) {
            Some(blocked) => self.within(blocked, self.sorts.element(sort)),
            None => self.stuck_in(Operation { builtin, sort }, operands),
        })
    }

    fn contains(&mut self, mut list: Value, wanted: Value, element: SortId) -> Value {
        let mut found = Value::FALSE;
        while let Some((head, tail)) = self.store.uncons(list) {
            self.meter.count(1);
            let same = self.equal(wanted, head, element);
            found = self.connect(true, found, same);
            if found == Value::TRUE {
                return found;
            }
            list = tail;
        }
        if list == Value::NIL {
            return found;
        }
        let further = self.stuck(Builtin::In, &[wanted, list]);
        self.connect(true, found, further)
    }

    fn length(&mut self, mut list: Value) -> Result<Value, Value> {
        let mut length = 0;
        while let Some((_, tail)) = self.store.uncons(list) {
            length += 1;
            list = tail;
        }
        self.spend(length as usize);
        if list == Value::NIL {
            return Ok(self.integer(length));
        }
        let blocked = self.blocked_on(&[list]).ok_or(list)?;
        Ok(self.with_range(blocked, Range::at_least(length)))
    }

    fn element_at(&mut self, mut list: Value, position: Value) -> Result<Value, Value> {
        for _ in 0..position.as_small().ok_or(position)? {
            self.meter.count(1);
            list = self.store.uncons(list).ok_or(list)?.1;
        }
        Ok(self.store.uncons(list).ok_or(list)?.0)
    }
}
