//! Gives each `glob` the value that mCRL2's tools give it, so that the answers agree.

use crate::sorts::{Shape, SortId};
use crate::value::{Class, Kind};
use crate::{Machine, Value};
use fes_data::Role;

impl Machine<'_> {
    /// If its sort has no closed term, it is a value of which nothing is known.
    pub(crate) fn global(&mut self, index: usize) -> Value {
        if self.globals[index].is_none() {
            let sort = self.sorts.id(&self.spec.globals[index].sort);
            self.globals[index] = self.representative(sort, &mut Vec::new());
        }
        self.globals[index].unwrap_or_else(|| self.node(Kind::Global, index, &[], Class::Loose))
    }

    /// For each `glob`, its value in mCRL2's notation if what was compiled so far needed one.
    pub fn chosen_globals(&mut self) -> Vec<Option<String>> {
        let chosen = self.globals.clone().into_iter().zip(&self.spec.globals);
        chosen.map(|(value, global)| Some(self.show(value?, &global.sort))).collect()
    }

    /// A term of `sort` that needs none of the `enclosing` sorts.
    fn representative(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        if enclosing.contains(&sort) || !self.may_recurse() {
            return None;
        }
        enclosing.push(sort);
        let found = match self.sorts.shape(sort).clone() {
            Shape::Named(constructors) => self.of_declared_sort(sort, &constructors, enclosing),
            _ => self.some_value(sort),
        };
        enclosing.pop();
        found
    }

    /// The constant constructor whose name comes first. Without one, constructors are preferred to
    /// maps, and then fewer arguments to more.
    fn of_declared_sort(&mut self, sort: SortId, constructors: &[usize], enclosing: &mut Vec<SortId>) -> Option<Value> {
        let functions = &self.spec.functions;
        let arity = |&function: &usize| self.sorts.signatures[function].domain.len();
        let constants = constructors.iter().filter(|constructor| arity(constructor) == 0);
        if let Some(&first) = constants.min_by_key(|&&constant| &functions[constant].name) {
            return Some(self.call_with(first, &[]));
        }
        let mut candidates: Vec<usize> =
            (0..functions.len()).filter(|&function| self.sorts.signatures[function].result == sort).collect();
        let is_map = |function: usize| !matches!(functions[function].role, Role::Constructor | Role::StructConstructor);
        candidates.sort_by_key(|function| (is_map(*function), arity(function)));
        candidates.into_iter().find_map(|function| {
            let domain = self.sorts.signatures[function].domain.clone();
            let arguments = domain.iter().map(|&sort| self.representative(sort, enclosing));
            let arguments: Vec<Value> = arguments.collect::<Option<_>>()?;
            Some(self.call_with(function, &arguments))
        })
    }
}
