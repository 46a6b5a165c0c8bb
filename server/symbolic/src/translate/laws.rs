//! What is known of an unknown function, and is told to Z3 for each application that it meets.

use super::{Meaning, Translator};
use crate::failure::{Failure, Outcome, attempted};
use crate::logic::{Expr, Kind, Op};
use crate::z3::Law;
use fes_data::Sort;

/// How the calls of a declared function are translated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Treatment {
    /// Its law is being made.
    Pending,
    /// It is recursive and ends, so its rules are its law.
    ByLaw,
    Unfolded,
}

fn symbol_id(expr: &Expr) -> Option<usize> {
    if let Op::Apply(symbol) = expr.op() { Some(symbol.id) } else { None }
}

fn same_parts(a: &[Expr], b: &[Expr]) -> Expr {
    Expr::all(a.iter().zip(b).map(|(a, b)| a.equals(b)))
}

/// Each application of one of these symbols, with a condition under which its value matters.
fn applications(expr: &Expr, symbols: &[usize], guard: &Expr, found: &mut Vec<(Expr, Expr)>) {
    let is_wanted = |part: &Expr| symbol_id(part).is_some_and(|id| symbols.contains(&id));
    if is_wanted(expr) {
        found.push((guard.clone(), expr.clone()));
    }
    let plain = || expr.operands().iter().filter(|operand| operand.collect(is_wanted).is_empty()).cloned();
    let shared = match expr.op() {
        Op::And => guard.and(&Expr::all(plain())),
        Op::Or => guard.and(&Expr::any(plain()).not()),
        _ => guard.clone(),
    };
    for (index, operand) in expr.operands().iter().enumerate() {
        let own = match (expr.op(), index) {
            (Op::If, 1) => shared.and(&expr.operands()[0]),
            (Op::If, 2) => shared.and(&expr.operands()[0].not()),
            _ => shared.clone(),
        };
        applications(operand, symbols, &own, found);
    }
}

impl Translator<'_, '_> {
    fn add_law(&mut self, applied: &[Expr], domain: &Expr, holds: &Expr) {
        let law = Law { parameters: applied[0].operands().to_vec(), holds: domain.not().or(holds) };
        self.smt.laws.extend(applied.iter().filter_map(symbol_id).map(|id| (id, law.clone())));
    }

    /// That `selections` of a value give back the parts that `meaning` has made it of. It is added once.
    pub(super) fn add_inverse(
        &mut self,
        meaning: Meaning,
        domain: &[&Sort],
        result: &Sort,
        selections: impl FnOnce(&mut Self, &[Expr], &[Expr]) -> Vec<Expr>,
    ) {
        let arguments: Vec<Vec<Expr>> = domain.iter().map(|sort| self.variables(sort)).collect();
        let parts = arguments.concat();
        let made = self.unknown(meaning, &parts, domain, result);
        if symbol_id(&made[0]).is_some_and(|id| !self.smt.laws.contains_key(&id)) {
            let fits: Vec<Expr> = arguments.iter().zip(domain).map(|(own, sort)| self.within(own, sort)).collect();
            let selected = selections(self, &parts, &made);
            self.add_law(&made, &Expr::all(fits), &same_parts(&selected, &parts));
        }
    }

    pub(super) fn treatment(&mut self, function: usize, domain: &[Sort], result: &Sort) -> Outcome<Treatment> {
        if let Some(&known) = self.treatments.get(&function) {
            self.pending_calls.extend((known == Treatment::Pending).then_some(function));
            return Ok(known);
        }
        self.treatments.insert(function, Treatment::Pending);
        let earlier = self.pending_calls.len();
        self.unfolding.push(function);
        let has_law = self.define(function, domain, result, earlier);
        self.unfolding.pop();
        self.pending_calls.retain(|&called| called != function);
        let has_law = if has_law == Err(Failure::Unsuitable) { false } else { has_law? };
        let treatment = if has_law { Treatment::ByLaw } else { Treatment::Unfolded };
        self.treatments.insert(function, treatment);
        Ok(treatment)
    }

    /// Rules that never end may have no model, and then anything would follow. So one part of the arguments must
    /// fall at each recursive call, and no other law may be waiting for this one.
    fn define(&mut self, function: usize, domain: &[Sort], result: &Sort, earlier_calls: usize) -> Outcome<bool> {
        let arguments: Vec<Vec<Expr>> = domain.iter().map(|sort| self.variables(sort)).collect();
        let (parts, sorts): (_, Vec<&Sort>) = (arguments.concat(), domain.iter().collect());
        let applied = self.unknown(Meaning::Function(function), &parts, &sorts, result);
        let stuck = self.unknown(Meaning::Stuck(function), &parts, &sorts, result);
        let value = self.unfolded(function, &arguments, domain, result, &stuck)?;
        let called = &self.pending_calls[earlier_calls.min(self.pending_calls.len())..];
        if called.is_empty() || called.iter().any(|&other| other != function) || applied.is_empty() {
            return Ok(false);
        }
        let fits =
            Expr::all(arguments.iter().zip(domain).map(|(own, sort)| self.within(own, sort)).collect::<Vec<_>>());
        let (symbols, mut calls): (Vec<usize>, _) = (applied.iter().filter_map(symbol_id).collect(), Vec::new());
        value.iter().for_each(|part| applications(part, &symbols, &fits, &mut calls));
        for (index, measure) in parts.iter().enumerate().filter(|(_, part)| part.kind() == Kind::Int) {
            let falls = |call: &Expr| Expr::number(0).at_most(measure).and(&call.operands()[index].below(measure));
            let fails = Expr::any(calls.iter().map(|(guard, call)| guard.and(&falls(call).not())));
            if attempted(self.smt.is_satisfiable(&fails))? == Some(false) {
                self.add_law(&applied, &fits, &same_parts(&applied, &value));
                return Ok(true);
            }
        }
        Ok(false)
    }
}
