//! Removing, inlining, instantiating and extracting. `fes-flow` says what is lawful; this finds the
//! places in the text and writes the result. Each method forwards.

mod errors;
mod extract;
mod fresh;
mod instantiate;
mod parameters;
mod reduce;
mod remove;
mod unused_data;
pub(super) mod values;
mod variables;
mod write_out;

use super::db::{Database, Db};
use super::queries::overview::unreached;
use super::queries::rules::rules;
use crate::reductions::{CheckRules, DataVariable, Extraction, FindValues, Reached, Reduced, Reductions};
use crate::results::Refusal;
use fes_flow::Parameter;
use fes_syntax::{Edit, TextRange, TextSize};

impl Reductions for Database {
    fn unreached(&self) -> &[usize] {
        unreached(self as &Db)
    }

    fn can_remove(&self, positions: &[usize]) -> bool {
        errors::allow_removing(self, positions)
    }

    fn frees_data(&self, positions: &[usize]) -> bool {
        unused_data::exists(self, positions)
    }

    fn remove_equations(&self, positions: &[usize], with_data: bool) -> Option<Vec<Edit>> {
        remove::equations(self, positions, with_data)
    }

    fn variable_at(&self, range: TextRange) -> Option<DataVariable> {
        variables::at(self, range)
    }

    fn variable_cursors(&self, position: usize) -> Vec<TextSize> {
        variables::cursors(self, position)
    }

    fn removal(&self, parameter: Parameter) -> Option<Vec<Parameter>> {
        parameters::removal(self, parameter)
    }

    fn remove_parameters(&self, parameters: &[Parameter]) -> Option<Vec<Edit>> {
        parameters::remove(self, parameters)
    }

    fn reached(&self, parameter: Parameter) -> Option<Reached> {
        values::facts(self)?.parameters.get(&parameter).cloned()
    }

    fn inline(&self, parameter: Parameter) -> Option<Vec<Edit>> {
        parameters::inline(self, parameter)
    }

    fn sort_size(&self, variable: &DataVariable) -> Option<usize> {
        variables::sort_size(self, variable)
    }

    fn has_room_for(&self, variable: &DataVariable, copies: usize) -> bool {
        instantiate::has_room_for(self, variable, copies)
    }

    fn instantiate(&self, variable: &DataVariable, for_whole_sort: bool) -> Option<Vec<Edit>> {
        match variable.parameter() {
            Some(parameter) => instantiate::edits(self, parameter, for_whole_sort),
            None => write_out::edits(self, variable),
        }
    }

    fn extract(&self, selection: TextRange) -> Option<Extraction> {
        extract::extraction(self, selection)
    }

    fn is_reducible(&self) -> bool {
        reduce::is_possible(self)
    }

    fn reduce(&self) -> Result<Reduced, Refusal> {
        reduce::reduce(self)
    }

    fn rule_check(&self) -> Option<Box<CheckRules>> {
        let rules = Some(rules(self as &Db)).filter(|rules| !rules.is_small())?.clone();
        Some(Box::new(move |is_cancelled| rules.compare(is_cancelled)))
    }

    fn value_search(&self) -> Option<Box<FindValues>> {
        values::search(self)
    }
}
