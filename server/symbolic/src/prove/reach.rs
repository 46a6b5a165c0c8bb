//! Narrows each equation to the arguments with which the goal can come to need it.

use super::cover::{drop_needless, is_valid};
use super::predicates::Predicates;
use crate::failure::Outcome;
use crate::logic::{Expr, Op};
use crate::system::{Edge, System, edges};
use crate::z3::Smt;

/// For each equation, the conjunction of all predicates and negated predicates that every call keeps true.
pub(super) fn reached(
    smt: &mut Smt,
    system: &System,
    goal: &Expr,
    components: &[Vec<usize>],
    predicates: &[Predicates],
) -> Outcome<Vec<Expr>> {
    let mut kept = Vec::new();
    for (position, written) in predicates.iter().enumerate() {
        smt.meter.poll()?;
        let (mut all, atoms): (_, Vec<Expr>) = (written.clone(), written.atoms().cloned().collect());
        for edge in edges(&system.equations[position].body).iter().filter(|edge| edge.callee == position) {
            smt.meter.poll()?;
            all.add_conserved(&edge.arguments, &atoms);
        }
        let literals = all.atoms().flat_map(|atom| [atom.clone(), atom.not()]);
        kept.push(literals.chain([Expr::truth(false)]).collect::<Vec<Expr>>());
    }
    for edge in edges(goal) {
        weaken(smt, system, &Expr::truth(true), &edge, &mut kept[edge.callee])?;
    }
    for component in components.iter().rev() {
        let mut pending: Vec<usize> = component.iter().rev().copied().collect();
        while let Some(caller) = pending.pop() {
            let equation = &system.equations[caller];
            let source = equation.domain.and(&Expr::all(kept[caller].clone()));
            for edge in edges(&equation.body) {
                let is_weaker = weaken(smt, system, &source, &edge, &mut kept[edge.callee])?;
                if is_weaker && component.contains(&edge.callee) && !pending.contains(&edge.callee) {
                    pending.push(edge.callee);
                }
            }
        }
    }
    let mut reached: Vec<Expr> = kept.into_iter().map(Expr::all).collect();
    for component in components.iter().filter(|component| system.is_loop(component)) {
        for &position in component {
            // Each conjunct would become a predicate.
            let mut literals = reached[position].parts(&Op::And).to_vec();
            drop_needless(&mut literals, |literal, others| {
                Ok(literal.leaves().len() > 1 && is_valid(smt, literal, &Expr::all(others.to_vec()))?)
            })?;
            reached[position] = Expr::all(literals);
        }
    }
    Ok(reached)
}

/// Drops the literals that this call can make false, and tells whether there were any.
fn weaken(smt: &mut Smt, system: &System, source: &Expr, edge: &Edge, literals: &mut Vec<Expr>) -> Outcome<bool> {
    let (before, parameters) = (literals.len(), &system.equations[edge.callee].parameters);
    let passed = |literal: &Expr| Some((literal.clone(), literal.substituted(parameters, &edge.arguments)));
    let mut pairs: Vec<(Expr, Expr)> = literals.iter().filter_map(passed).collect();
    pairs.retain(|(_, passed)| !passed.has_quantifier());
    let taken = source.and(&edge.guard);
    smt.scope(|smt| {
        smt.assert(&taken)?;
        loop {
            // Each new demand implies the one before, so none has to be taken back.
            let fails = Expr::all(pairs.iter().map(|(_, passed)| passed.clone())).not();
            if taken.and(&fails).is(false) {
                return Ok(());
            }
            smt.assert(&fails)?;
            if !smt.check(&[])? {
                return Ok(());
            }
            let model = smt.model()?;
            pairs.retain(|(_, passed)| model.holds(passed));
        }
    })?;
    *literals = pairs.into_iter().map(|(literal, _)| literal).collect();
    Ok(literals.len() < before)
}
