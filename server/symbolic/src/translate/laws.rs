//! What is known of an unknown function, and is told to Z3 for each application that it meets.

use super::layout::Shape;
use super::translator::{Meaning, Translator, Treatment};
use crate::failure::{Failure, Outcome, attempted};
use crate::logic::{Expr, Kind, Op};
use crate::z3::Law;
use fes_data::Sort;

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

    /// For a recursive struct, how deeply its constructors nest. It is known to be more than that of each field.
    pub(super) fn depth(&mut self, value: &[Expr], sort: &Sort) -> Option<Expr> {
        let layout = self.layouts.of(sort);
        let Shape::Struct(variants) = &layout.shape else { return None };
        let packed = variants.iter().flat_map(|variant| &variant.fields).filter(|field| field.is_packed);
        let indices: Vec<usize> = std::iter::once(0).chain(packed.map(|field| field.parts.start)).collect();
        if variants.len() < 2 || indices.len() < 2 {
            return None;
        }
        let (meaning, domain) = (Meaning::Depth(sort.clone()), vec![&Sort::Int; indices.len()]);
        let depth = |this: &mut Self, parts: &[Expr]| {
            let skeleton: Vec<Expr> = indices.iter().map(|&index| parts[index].clone()).collect();
            this.unknown(meaning.clone(), &skeleton, &domain, &Sort::Pos)
        };
        let parts = self.variables(sort);
        let whole = depth(self, &parts);
        if symbol_id(&whole[0]).is_some_and(|id| !self.smt.laws.contains_key(&id)) {
            // The fields ask for this law again.
            self.add_law(&whole, &Expr::truth(true), &Expr::truth(true));
            let mut facts = Vec::new();
            for variant in variants {
                let (is_it, values) = self.destructed(&parts, sort, variant.constructor)?;
                for (field, value) in variant.fields.iter().zip(values).filter(|(field, _)| field.is_packed) {
                    facts.extend(self.depth(&value, &field.sort).map(|own| is_it.not().or(&own.below(&whole[0]))));
                }
            }
            self.add_law(&whole, &Expr::truth(true), &Expr::all(facts));
        }
        depth(self, value).pop()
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

    /// Rules that never end may have no model, and then anything would follow. So one measure of the arguments must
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
        let mut measures: Vec<Expr> = parts.iter().filter(|part| part.kind() == Kind::Int).cloned().collect();
        measures.extend(arguments.iter().zip(domain).filter_map(|(own, sort)| self.depth(own, sort)));
        for measure in &measures {
            let next = |call: &Expr| measure.substituted(&parts, call.operands());
            let falls = |call: &Expr| Expr::number(0).at_most(measure).and(&next(call).below(measure));
            let fails = Expr::any(calls.iter().map(|(guard, call)| guard.and(&falls(call).not())));
            if attempted(self.smt.is_satisfiable(&fails))? == Some(false) {
                self.add_law(&applied, &fits, &same_parts(&applied, &value));
                return Ok(true);
            }
        }
        Ok(false)
    }
}
