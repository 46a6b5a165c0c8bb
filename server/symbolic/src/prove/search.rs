//! Rounds of growing effort, each from the bottom components up to the goal.

use super::bounds::Bounds;
use super::cover::{estimate, is_valid};
use super::eliminate::Side;
use super::horn::{self, Fuel, Invariant};
use super::predicates::{self, Predicates};
use super::report::{ClosedForm, Proof, Reporter};
use super::{component, prepare, reach};
use crate::failure::{Failure, Outcome, attempted};
use crate::logic::Expr;
use crate::names::Names;
use crate::system::callees;
use crate::translate::{Choice, Translation, translate};
use crate::z3::{Smt, Z3};
use fes_data::{Body, TypedSystem};
use fes_meter::Meter;
use std::time::Duration;

const ROUNDS: usize = 9;
/// Later rounds try nothing new, but only try harder.
const LAST_NEW_ROUND: usize = 3;
const ROUNDS_FOR_CLOSED_FORMS: usize = 3;
/// For one question, and for one set of Horn clauses, in the first round. Each round doubles it.
const PATIENCE: Duration = Duration::from_millis(250);
const MOST_SPLITS: usize = 2;
const GOAL_QUESTIONS: usize = 1000;
const REACH_QUESTIONS: usize = 5000;

struct Search<'a> {
    smt: Smt<'a>,
    bounds: Bounds,
    goal: Expr,
    /// Each after all that it calls.
    components: Vec<Vec<usize>>,
    predicates: Vec<Predicates>,
    names: Names,
    sorts: Vec<Expr>,
}

/// The value of a closed formula. `explains` asks for the facts that prove it.
pub fn decide(system: &TypedSystem, goal: &Body, explains: bool, z3: &Z3, meter: &Meter) -> Result<Proof, Failure> {
    let mut smt = Smt::new(z3, meter);
    let mut translation = translate(system, Some(goal), &[], &mut smt)?;
    let choices = std::mem::take(&mut translation.choices);
    let assumed = Expr::all(choices.iter().map(|choice| choice.holds.clone()));
    let mut search = Search::new(translation, &[], smt)?;
    search.narrow()?;
    for round in 0..ROUNDS {
        let gains = search.bounds.gains;
        search.smt.was_cut_short = false;
        search.refine(round)?;
        for value in [true, false] {
            if search.shows(value, &assumed)? {
                let needs_choices = !search.shows(value, &Expr::truth(true))?;
                return search.proof(value, if needs_choices { &choices } else { &[] }, None, explains);
            }
        }
        if let Some(constant) = attempted(search.deciding_constant())?.flatten() {
            return Err(Failure::Depends(constant));
        }
        let is_exact = callees(&search.goal).iter().all(|&position| search.bounds.known[position].is_exact);
        let has_loop = search.components.iter().any(|members| search.bounds.system.is_loop(members));
        if (is_exact || !has_loop) && !search.smt.was_cut_short {
            break;
        }
        let fuel = Fuel { factor: 1 << (round / 2), constant: 4 << (2 * (round / 2)) };
        for value in [true, false] {
            let Search { smt, bounds, goal, .. } = &mut search;
            smt.allowance = GOAL_QUESTIONS << round;
            let time = smt.patience;
            if let Some(invariants) = attempted(horn::prove(smt, bounds, goal, &assumed, value, fuel, time))? {
                return search.proof(value, &choices, Some((fuel, invariants)), explains);
            }
        }
        if round >= LAST_NEW_ROUND && search.bounds.gains == gains && !search.smt.was_cut_short {
            break;
        }
    }
    Err(Failure::GaveUp)
}

/// Reports the solutions that it finds of the equations at these positions, each as soon as it is known.
pub fn closed_forms(
    system: &TypedSystem,
    positions: &[usize],
    z3: &Z3,
    meter: &Meter,
    mut report: impl FnMut(usize, ClosedForm),
) -> Result<(), Failure> {
    let mut smt = Smt::new(z3, meter);
    let mut search = Search::new(translate(system, None, positions, &mut smt)?, positions, smt)?;
    let mut wanted = vec![false; system.equations.len()];
    positions.iter().for_each(|&position| wanted[position] = true);
    for round in 0..ROUNDS_FOR_CLOSED_FORMS {
        let Search { smt, bounds, components, predicates, names, sorts, .. } = &mut search;
        smt.patience = PATIENCE * (1 << round);
        for members in components.iter() {
            component::refine(smt, bounds, members, predicates, round)?;
            for &position in members {
                if bounds.known[position].is_exact && std::mem::take(&mut wanted[position]) {
                    let form = Reporter { bounds, names, sorts }.closed_form(smt, position)?;
                    smt.probe()?;
                    form.into_iter().for_each(|form| report(position, form));
                }
            }
        }
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn new(translation: Translation, roots: &[usize], mut smt: Smt<'a>) -> Outcome<Self> {
        let Translation { mut system, mut goal, names, .. } = translation;
        // Without Z3 nothing is answered, also if no question should be needed.
        smt.scope(|_| Ok(()))?;
        prepare::drop_idle_parameters(&mut system, &mut goal, &smt)?;
        for equation in &mut system.equations {
            let body = prepare::without_data_quantifiers(&mut smt, &equation.body, &equation.domain)?;
            smt.allowance = GOAL_QUESTIONS;
            equation.body = prepare::resolved(&mut smt, &body, &equation.domain, MOST_SPLITS)?.pruned();
        }
        let roots = [roots, &callees(&goal)].concat();
        prepare::shorten_loops(&mut system, &roots, &smt)?;
        let components = system.components(&roots, |_| true);
        let predicates = predicates::from_text(&system, &goal, &components, || smt.meter.poll().is_ok());
        let sorts = system.equations.iter().map(|equation| equation.domain.clone()).collect();
        Ok(Search { smt, bounds: Bounds::new(system), goal, components, predicates, names, sorts })
    }

    fn narrow(&mut self) -> Outcome<()> {
        self.smt.allowance = REACH_QUESTIONS;
        let reached =
            reach::reached(&mut self.smt, &self.bounds.system, &self.goal, &self.components, &self.predicates);
        for (equation, reached) in self.bounds.system.equations.iter_mut().zip(attempted(reached)?.unwrap_or_default())
        {
            equation.domain = equation.domain.and(&reached);
        }
        Ok(())
    }

    fn refine(&mut self, round: usize) -> Outcome<()> {
        self.smt.patience = PATIENCE * (1 << round);
        for members in &self.components {
            component::refine(&mut self.smt, &mut self.bounds, members, &self.predicates, round)?;
        }
        Ok(())
    }

    fn shows(&mut self, value: bool, assumed: &Expr) -> Outcome<bool> {
        self.smt.allowance = GOAL_QUESTIONS;
        let sufficient = self.bounds.sufficient(&self.goal, value);
        Ok(attempted(is_valid(&mut self.smt, &sufficient, assumed))? == Some(true))
    }

    /// A constant without a rule, if such constants alone can give the goal either value.
    fn deciding_constant(&mut self) -> Outcome<Option<String>> {
        if self.names.undefined.is_empty() {
            return Ok(None);
        }
        let mut constants = Vec::new();
        for value in [true, false] {
            let sufficient = self.bounds.sufficient(&self.goal, value);
            let condition = estimate(&mut self.smt, &sufficient, &Expr::truth(true), Side::Under)?;
            constants = condition.leaves();
            if !constants.iter().all(|leaf| self.names.undefined.contains(leaf))
                || !self.smt.is_satisfiable(&condition)?
            {
                return Ok(None);
            }
        }
        Ok(constants.first().map(|constant| self.names.show(constant)))
    }

    fn proof(
        &mut self,
        value: bool,
        choices: &[Choice],
        horn: Option<(Fuel, Vec<Invariant>)>,
        explains: bool,
    ) -> Outcome<Proof> {
        self.smt.probe()?;
        if self.shows(!value, &Expr::truth(true))? {
            return Err(Failure::Broken("proved both a formula and its negation".to_owned()));
        }
        let mut reporter = Reporter { bounds: &self.bounds, names: &mut self.names, sorts: &self.sorts };
        let facts = if explains { reporter.facts(&mut self.smt, &self.goal, value, horn)? } else { Vec::new() };
        Ok(Proof { value, globs: choices.iter().map(|choice| (choice.index, choice.text.clone())).collect(), facts })
    }
}
