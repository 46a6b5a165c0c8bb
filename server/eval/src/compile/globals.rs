//! Gives each `glob` the value that mCRL2's tools give it, so that the answers agree.

use crate::compile::scope::Compiler;
use crate::compile::standard_maps::{StandardMap, first_standard_map};
use crate::machine::Machine;
use crate::parts::sorts::{Shape, SortId};
use crate::parts::store::Kind;
use crate::parts::value::{Class, Value};
use fes_data::{Container, Local, Sort, TermKind, Variable};
use std::sync::Arc;

impl Machine<'_> {
    /// If its sort has no closed term, it is a value of which nothing is known.
    pub(crate) fn global(&mut self, index: usize) -> Value {
        if self.globs.values[index].is_none() {
            let sort = self.sorts.id(&self.spec.globals[index].sort);
            // Of sorts that contain each other, the first to be asked for fixes the values of both.
            if self.is_built_from_parts(sort) {
                for earlier in &self.spec.globals[..index] {
                    let sort = self.sorts.id(&earlier.sort);
                    self.is_built_from_parts(sort).then(|| self.representative(sort, &mut Vec::new()));
                }
            }
            self.globs.values[index] = self.representative(sort, &mut Vec::new());
        }
        self.globs.values[index].unwrap_or_else(|| self.node(Kind::Global, index, &[], Class::Loose))
    }

    /// Makes [`Machine::chosen_globals`] name this one.
    pub fn choose_global(&mut self, index: usize) {
        self.global(index);
    }

    /// For each `glob`, its value in mCRL2's notation if what was compiled so far needed one.
    pub fn chosen_globals(&mut self) -> Vec<Option<String>> {
        let chosen = self.globs.values.clone().into_iter().zip(&self.spec.globals);
        chosen.map(|(value, global)| Some(self.show(value?, &global.sort))).collect()
    }

    fn is_built_from_parts(&self, sort: SortId) -> bool {
        matches!(self.sorts.shape(sort), Shape::Named(constructors) if !constructors.is_empty() && self.first_constant(constructors).is_none())
    }

    /// The constant whose name comes first.
    fn first_constant(&self, constructors: &[usize]) -> Option<usize> {
        let constants = constructors.iter().copied().filter(|&index| self.sorts.signatures[index].domain.is_empty());
        constants.min_by_key(|&index| &self.spec.functions[index].name)
    }

    /// A term of `sort` that needs none of the `enclosing` sorts.
    fn representative(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        if enclosing.contains(&sort) || !self.may_recurse() {
            return None;
        }
        if let Some(&known) = self.globs.representatives.get(&sort) {
            return Some(known);
        }
        enclosing.push(sort);
        let found = match (self.sorts.shape(sort).clone(), self.sorts.sort(sort)) {
            (Shape::Named(constructors), _) => match self.first_constant(&constructors) {
                Some(constant) => Some(self.call_with(constant, &[])),
                None => self.first_application(sort, enclosing),
            },
            // The reals have no constructors, so a constant that the user declared comes first.
            (Shape::Real, _) => {
                let constant = self.spec.functions.iter().position(|function| function.sort == Sort::Real);
                Some(constant.map_or(Value::ZERO, |constant| self.call_with(constant, &[])))
            }
            (Shape::Table { .. }, Sort::Function(..) | Sort::Container(Container::Set | Container::Bag, _)) => {
                self.function_of(sort, enclosing)
            }
            _ => self.some_value(sort),
        };
        enclosing.pop();
        self.globs.representatives.extend(found.map(|found| (sort, found)));
        found
    }

    /// Constructors come before maps, constants before functions, and then the first declared.
    fn first_application(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        let signatures = &self.sorts.signatures;
        let mut candidates: Vec<usize> = (0..signatures.len()).filter(|&at| signatures[at].result == sort).collect();
        candidates.sort_by_key(|&at| (!signatures[at].is_constructor, !signatures[at].domain.is_empty()));
        candidates.into_iter().find_map(|function| {
            let domain = self.sorts.signatures[function].domain.clone();
            let arguments = domain.iter().map(|&sort| self.representative(sort, enclosing));
            let arguments: Vec<Value> = arguments.collect::<Option<_>>()?;
            Some(self.call_with(function, &arguments))
        })
    }

    /// The map of this sort whose name comes first, or else a constant function. A set or a bag is
    /// the one of such a function.
    fn function_of(&mut self, sort: SortId, enclosing: &mut Vec<SortId>) -> Option<Value> {
        let Shape::Table { domain, range } = self.sorts.shape(sort).clone() else { return None };
        let is_container = matches!(self.sorts.sort(sort), Sort::Container(..));
        let (domain, result): (Vec<Sort>, _) =
            (domain.iter().map(|&id| self.sorts.sort(id).clone()).collect(), self.sorts.sort(range).clone());
        let function_sort = Sort::Function(domain.clone().into(), Arc::new(result.clone()));
        let declared = self.spec.functions.iter().enumerate().filter(|(index, function)| {
            function.sort == function_sort && !self.sorts.signatures[*index].is_constructor
        });
        let declared = declared.min_by_key(|(_, function)| &function.name);
        let standard = first_standard_map(&domain, &result, is_container);
        let function = match (standard, declared) {
            (Some(standard), _) if declared.is_none_or(|(_, own)| standard.name < own.name.as_str()) => {
                self.standard_function(standard, &domain)
            }
            (_, Some((index, _))) => self.call_with(index, &[]),
            _ => {
                let result = self.representative(range, enclosing)?;
                let is_usual = self.some_value(range) == Some(result);
                if is_usual { self.constant_function(result) } else { self.loose_constant_function(result) }
            }
        };
        Some(function)
    }

    fn standard_function(&mut self, standard: StandardMap, domain: &[Sort]) -> Value {
        if standard.body.kind == TermKind::Bool(false) {
            return self.constant_function(Value::FALSE);
        }
        let names = ["x", "y", "z"].into_iter().zip(domain);
        let locals: Vec<Variable> = names.map(|(name, sort)| Variable::new(name, sort.clone())).collect();
        let parameters: Vec<Local> = (0..locals.len()).collect();
        let closure = Compiler::new(self, &locals, 0).closure(&parameters, &standard.body);
        self.value(&closure, 0)
    }
}
