//! Lists the values of a sort, and tells whether a value is in one.

use crate::machine::Machine;
use crate::parts::sorts::{Shape, Size, SortId};
use crate::parts::store::Kind;
use crate::parts::value::Value;
use fes_data::Sort;
use std::rc::Rc;

impl Machine<'_> {
    /// All values of a sort that has at most `most`.
    pub(crate) fn values_of(&mut self, sort: SortId, most: u64) -> Option<Rc<[Value]>> {
        if self.sorts.size(sort) > Size::Finite(most) {
            return None;
        }
        if let Some(values) = self.sorts.listed(sort) {
            return Some(values.clone());
        }
        let (mut values, opaque_before) = (Vec::new(), self.store.opaque_count);
        match self.sorts.shape(sort).clone() {
            Shape::Named(constructors) => {
                for &constructor in constructors.iter() {
                    let fields = self.sorts.signatures[constructor].domain.clone();
                    for arguments in self.tuples_of(&fields)? {
                        values.push(self.call_with(constructor, &arguments));
                    }
                }
            }
            Shape::Table { domain, .. } if domain.len() > 1 => {
                let curried = self.sorts.curried(sort)?;
                for &table in self.values_of(curried, u64::MAX)?.iter() {
                    values.push(self.uncurried(table, sort)?);
                }
            }
            Shape::Table { domain, range } => {
                let keys = self.values_of(domain[0], u64::MAX)?;
                let base = self.some_value(sort)?;
                for results in self.tuples_of(&vec![range; keys.len()])? {
                    values.push(self.with_entries(base, keys.iter().copied().zip(results), sort));
                }
            }
            _ => values.extend([Value::FALSE, Value::TRUE]),
        }
        // Rules for the constructors may not have been ready.
        let values = (self.store.opaque_count == opaque_before).then(|| values.into())?;
        Some(self.sorts.listed(sort).insert(values).clone())
    }

    pub(crate) fn tuples_of(&mut self, sorts: &[SortId]) -> Option<Vec<Vec<Value>>> {
        sorts.iter().try_fold(vec![vec![]], |tuples: Vec<Vec<Value>>, &sort| {
            let values = self.values_of(sort, u64::MAX)?;
            let extend =
                |tuple: &Vec<Value>| -> Vec<_> { values.iter().map(|value| [tuple, &[*value][..]].concat()).collect() };
            Some(tuples.iter().flat_map(extend).collect())
        })
    }

    /// Always the same value of a sort.
    pub(crate) fn some_value(&mut self, sort: SortId) -> Option<Value> {
        self.value_avoiding(sort, &mut Vec::new())
    }

    fn value_avoiding(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        match self.sorts.shape(sort).clone() {
            Shape::Unknown => None,
            Shape::Bool => Some(Value::FALSE),
            Shape::Integer(Some(1)) => Some(Value::ONE),
            Shape::Integer(_) | Shape::Real => Some(Value::ZERO),
            Shape::List(_) => Some(Value::NIL),
            Shape::Table { range, .. } => {
                self.value_avoiding(range, enclosing).map(|result| self.constant_function(result))
            }
            Shape::Named(_) if enclosing.contains(&sort) || !self.may_recurse() => None,
            Shape::Named(constructors) => {
                let mut constructors = constructors.to_vec();
                constructors.sort_by_key(|&index| !self.sorts.signatures[index].domain.is_empty());
                enclosing.push(sort);
                let found = constructors.into_iter().find_map(|constructor| {
                    let fields = self.sorts.signatures[constructor].domain.clone();
                    let values = fields.iter().map(|&field| self.value_avoiding(field, enclosing));
                    let arguments: Vec<Value> = values.collect::<Option<_>>()?;
                    Some(self.call_with(constructor, &arguments))
                });
                enclosing.pop();
                found
            }
        }
    }

    /// Whether a closed value of a sort to which `sort` widens is in `sort`, if that can be told.
    pub(crate) fn fits(&mut self, value: Value, sort: SortId) -> Option<bool> {
        let parts = match self.sorts.shape(sort) {
            &Shape::Integer(least) => {
                let number = self.as_number(value)?;
                return Some(number.is_int() && least.is_none_or(|least| number >= least.into()));
            }
            Shape::List(_) => self.elements(value).ok()?,
            Shape::Table { .. } if matches!(self.sorts.sort(sort), Sort::Container(..)) => {
                self.store.finite_entries(value)?.into_iter().map(|(key, _)| key).collect()
            }
            _ => return (self.store.kind(value) != Kind::Opaque).then_some(true),
        };
        let element = self.sorts.element(sort);
        parts.into_iter().try_fold(true, |all, part| Some(all && self.fits(part, element)?))
    }
}
