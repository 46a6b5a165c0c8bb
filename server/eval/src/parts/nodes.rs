//! Takes the nodes of each kind apart.

use crate::parts::store::{Kind, Store};
use crate::parts::value::Value;
use fes_data::Builtin;

impl Store {
    #[inline]
    pub fn uncons(&self, list: Value) -> Option<(Value, Value)> {
        (self.kind(list) == Kind::Cons).then(|| {
            let children = self.children(list);
            (children[0], children[1])
        })
    }

    /// The known elements of a list, and what follows them: `[]`, unless that is not known.
    pub fn prefix(&self, mut list: Value) -> (Vec<Value>, Value) {
        let mut elements = Vec::new();
        while let Some((head, tail)) = self.uncons(list) {
            elements.push(head);
            list = tail;
        }
        (elements, list)
    }

    pub fn as_constant(&self, function: Value) -> Option<Value> {
        (self.kind(function) == Kind::Constant).then(|| self.children(function)[0])
    }

    /// The underlying function, and the exceptions to it in the order of their keys' bits.
    #[inline]
    pub fn table_parts(&self, table: Value) -> (Value, &[[Value; 2]]) {
        if self.kind(table) != Kind::Table {
            return (table, &[]);
        }
        let children = self.children(table);
        (children[0], children[1..].as_chunks().0)
    }

    /// The elements of a finite set or bag, with their membership or count.
    pub fn finite_entries(&self, table: Value) -> Option<Vec<(Value, Value)>> {
        let (base, entries) = self.table_parts(table);
        let is_empty = matches!(self.as_constant(base), Some(Value::FALSE | Value::ZERO));
        (is_empty && entries.iter().all(|[_, value]| value.is_exact()))
            .then(|| entries.iter().map(|&[key, value]| (key, value)).collect())
    }

    /// The declared function at the head of an application, the number of its lists of arguments,
    /// and all those arguments.
    pub fn unwind(&self, mut value: Value) -> (Option<usize>, usize, Vec<Value>) {
        let (mut depth, mut arguments) = (0, Vec::new());
        while self.kind(value) == Kind::Applied {
            let children = self.children(value);
            arguments.splice(..0, children[1..].iter().copied());
            (value, depth) = (children[0], depth + 1);
        }
        if self.kind(value) != Kind::Term {
            return (None, depth, arguments);
        }
        let first = self.children(value);
        arguments.splice(..0, first.iter().copied());
        (Some(self.head(value)), depth + usize::from(!first.is_empty()), arguments)
    }

    pub fn stuck_builtin(&self, value: Value) -> Option<Builtin> {
        (self.kind(value) == Kind::Stuck).then(|| self.stuck_operations[self.head(value)].builtin)
    }

    pub fn stuck_operands(&self, value: Value, builtin: Builtin) -> Option<&[Value]> {
        (self.stuck_builtin(value) == Some(builtin)).then(|| self.children(value))
    }

    #[inline]
    pub fn as_hole(&self, value: Value) -> Option<usize> {
        (self.kind(value) == Kind::Hole).then(|| self.head(value))
    }

    pub fn first_open_leaf(&self, mut value: Value) -> Value {
        while let Some(&open) = self.children(value).iter().find(|part| !part.is_closed()) {
            value = open;
        }
        value
    }
}
