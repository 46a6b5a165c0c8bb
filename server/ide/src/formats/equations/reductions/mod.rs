//! Removing, inlining, instantiating and extracting. `fes-flow` says what is lawful; this finds the
//! places in the text and writes the result. Each method forwards.

mod errors;
pub(super) mod extract;
mod fresh;
mod instantiate;
mod reduce;
mod remove;
mod unused_data;
pub(super) mod values;
mod variables;

use super::db::{Database, Db};
use super::queries::data::declarations;
use super::queries::overview::unreached;
use super::queries::rules::rules;
use crate::gate::Drafted;
use crate::reductions::{CheckRules, DataVariable, Extraction, FindValues, Reached, Reductions, Round, Stock};
use crate::results::Refusal;
use fes_flow::Parameter;
use fes_syntax::{TextRange, TextSize};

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

    fn remove_equations(&self, positions: &[usize], with_data: bool) -> Drafted {
        remove::equations(self, positions, with_data)
    }

    fn variable_at(&self, range: TextRange) -> Option<DataVariable> {
        variables::at(self, range)
    }

    fn variable_cursors(&self, position: usize) -> Vec<TextSize> {
        variables::cursors(self, position)
    }

    fn removal(&self, parameter: Parameter) -> Option<Vec<Parameter>> {
        remove::idle_with(self, parameter)
    }

    fn remove_parameters(&self, parameters: &[Parameter]) -> Drafted {
        remove::parameters(self, parameters)
    }

    fn reached(&self, parameter: Parameter) -> Option<Reached> {
        values::facts(self)?.parameters.get(&parameter).cloned()
    }

    fn inline(&self, parameter: Parameter) -> Drafted {
        remove::inline(self, parameter)
    }

    fn sort_size(&self, variable: &DataVariable) -> Option<usize> {
        variables::sort_size(self, variable)
    }

    fn has_room_for(&self, variable: &DataVariable, copies: usize) -> bool {
        instantiate::has_room_for(self, variable, copies)
    }

    fn instantiate(&self, variable: &DataVariable, for_whole_sort: bool) -> Drafted {
        match variable.parameter() {
            Some(parameter) => instantiate::parameter(self, parameter, for_whole_sort),
            None => instantiate::quantified(self, variable),
        }
    }

    fn extract(&self, selection: TextRange) -> Option<Extraction> {
        extract::extraction(self, selection)
    }

    fn is_reducible(&self) -> bool {
        reduce::is_possible(self)
    }

    fn stock(&self) -> Stock {
        reduce::stock(self)
    }

    fn reduce_by_values(&self, poll: &dyn Fn()) -> Result<Option<Round>, Refusal> {
        reduce::by_values(self, poll)
    }

    fn reduce_by_graph(&self, with_parameters: bool) -> Result<Option<Round>, Refusal> {
        reduce::by_graph(self, with_parameters)
    }

    fn unwind_if_cancelled(&self) {
        salsa::Database::unwind_if_revision_cancelled(self);
    }

    fn may_lack_a_text(&self) -> bool {
        declarations(self as &Db).is_overloaded_by_result()
    }

    fn rule_check(&self) -> Option<Box<CheckRules>> {
        let rules = Some(rules(self as &Db)).filter(|rules| !rules.is_small())?.clone();
        Some(Box::new(move |is_cancelled| rules.compare(is_cancelled)))
    }

    fn value_search(&self) -> Option<Box<FindValues>> {
        values::search(self)
    }
}
