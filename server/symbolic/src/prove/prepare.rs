//! Makes a system smaller without changing any solution.

use super::bounds::aimed;
use super::cover::{estimate, is_valid};
use super::eliminate::Side;
use crate::failure::{Outcome, attempted};
use crate::logic::{Expr, Op};
use crate::system::{Equation, System, callees};
use crate::z3::Smt;
use fes_data::{Flow, Pass};
use fes_flow::{Influence, Parameter};

/// An unfolding may not make a right-hand side larger than this.
const LARGEST_UNFOLDED: usize = 1500;

/// Drops the parameters that no condition can come to depend on.
pub(super) fn drop_idle_parameters(system: &mut System, goal: &mut Expr, smt: &Smt) -> Outcome<()> {
    let mut flows = Vec::new();
    for equation in &system.equations {
        smt.meter.poll()?;
        flows.push(flow(equation, flows.len()));
    }
    let mut used: Vec<Vec<bool>> = system.equations.iter().map(|own| vec![true; own.parameters.len()]).collect();
    for Parameter { equation, index } in Influence::new(flows.iter().enumerate()).idle() {
        used[equation][index] = false;
    }
    let sliced = |formula: &Expr| {
        formula.with_calls(&mut |callee, arguments| Expr::call(callee, kept(arguments, &used[callee])))
    };
    *goal = sliced(goal);
    for (equation, own) in system.equations.iter_mut().zip(&used) {
        smt.meter.poll()?;
        equation.body = sliced(&equation.body);
        equation.parameters = kept(&equation.parameters, own);
        let is_about_kept = |bound: &&Expr| equation.parameters.iter().any(|parameter| bound.mentions(parameter));
        equation.domain = Expr::all(equation.domain.parts(&Op::And).iter().filter(is_about_kept).cloned());
    }
    Ok(())
}

/// Its parameters are parts of those in the text, so a single field of a struct may be idle.
fn flow(equation: &Equation, position: usize) -> Flow {
    let read = |part: &Expr| {
        (0..).zip(&equation.parameters).filter(|(_, own)| part.mentions(own)).map(|(at, _)| at).collect::<Vec<u32>>()
    };
    let (mut tested, mut passes) = (vec![false; equation.parameters.len()], Vec::new());
    let mut pass = |part: &Expr, callee: usize, parameter: u32| {
        passes.extend(read(part).into_iter().map(|from| Pass { from, equation: callee as u32, parameter }));
    };
    equation.body.visit(&mut |part| {
        match part.op() {
            Op::Call(callee) => (0..).zip(part.operands()).for_each(|(at, argument)| pass(argument, *callee, at)),
            _ if !part.has_call() => read(part).into_iter().for_each(|at| tested[at as usize] = true),
            _ => return true,
        }
        false
    });
    // A bound on several parameters is kept as a whole.
    for bound in equation.domain.parts(&Op::And) {
        read(bound).into_iter().for_each(|at| pass(bound, position, at));
    }
    Flow::new(tested, passes)
}

fn kept(items: &[Expr], wanted: &[bool]) -> Vec<Expr> {
    items.iter().zip(wanted).filter(|(_, wanted)| **wanted).map(|(item, _)| item.clone()).collect()
}

/// Replaces each quantifier without calls by an equal formula, where one is found.
pub(super) fn without_data_quantifiers(smt: &mut Smt, formula: &Expr, care: &Expr) -> Outcome<Expr> {
    const QUESTIONS: usize = 100;
    match formula.op() {
        _ if !formula.has_quantifier() => Ok(formula.clone()),
        Op::Forall | Op::Exists if !formula.has_call() => {
            smt.allowance = QUESTIONS;
            let exists = if *formula.op() == Op::Exists { formula.clone() } else { formula.not() };
            let exact = estimate(smt, &exists, care, Side::Under)
                .and_then(|under| Ok(is_valid(smt, &exists.not().or(&under), care)?.then_some(under)));
            let exact = attempted(exact)?.flatten();
            Ok(exact.map_or(formula.clone(), |exact| if exists == *formula { exact } else { exact.not() }))
        }
        Op::And | Op::Or | Op::Forall | Op::Exists => {
            let operands = formula.operands().iter().map(|operand| without_data_quantifiers(smt, operand, care));
            Ok(formula.rebuilt(operands.collect::<Outcome<_>>()?))
        }
        _ => Ok(formula.clone()),
    }
}

/// Decides, where the guards allow it, each `if` in an argument. A call is
/// split into the cases of up to `splits` other `if`s, so that its arguments become plain sums.
pub(super) fn resolved(smt: &mut Smt, formula: &Expr, care: &Expr, splits: usize) -> Outcome<Expr> {
    smt.meter.poll()?;
    let mut decided = |condition: &Expr| -> Outcome<Option<bool>> {
        for value in [true, false] {
            if attempted(is_valid(smt, &aimed(condition, value), care))? == Some(true) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    };
    match (formula.op(), formula.operands()) {
        _ if !formula.has_call() || !formula.has_if() => Ok(formula.clone()),
        (Op::And | Op::Or, operands) => {
            let care = care.and(&formula.guard());
            let operands = operands.iter().map(|operand| resolved(smt, operand, &care, splits));
            Ok(formula.rebuilt(operands.collect::<Outcome<_>>()?))
        }
        (Op::Forall | Op::Exists, [variable, body]) => {
            let renamed = Expr::fresh(variable.kind());
            let body = resolved(smt, &body.with(variable, &renamed), care, splits)?;
            Ok(formula.rebuilt(vec![renamed, body]))
        }
        (Op::Call(_), _) => {
            let choices = formula.collect(|part| *part.op() == Op::If && !part.has_quantifier());
            let Some(condition) = choices.first().map(|choice| &choice.operands()[0]) else {
                return Ok(formula.clone());
            };
            let case = |value: bool| formula.in_case(condition, value);
            match decided(condition)? {
                Some(value) => resolved(smt, &case(value), care, splits),
                None if splits == 0 => Ok(formula.clone()),
                None => {
                    let mut branch =
                        |value| resolved(smt, &case(value), &care.and(&aimed(condition, value)), splits - 1);
                    Ok(condition.choose(&branch(true)?, &branch(false)?))
                }
            }
        }
        _ => Ok(formula.clone()),
    }
}

/// Unfolds equations within their components, so that few are left on loops.
pub(super) fn shorten_loops(system: &mut System, roots: &[usize], smt: &Smt) -> Outcome<()> {
    for component in system.components(roots, |_| true).into_iter().filter(|component| component.len() > 1) {
        // The sign of an equation that leads no loop is irrelevant (Theorem 6.7), and so is its place.
        let leaders = leaders(system, &component, smt)?;
        let depth = |(position, block): (&usize, usize)| if leaders.contains(position) { block } else { usize::MAX };
        let depths = component.iter().zip(system.blocks(&component)).map(depth);
        let mut members: Vec<(usize, usize)> = component.iter().copied().zip(depths).collect();
        let mut order = members.clone();
        order.sort_by_key(|&(position, depth)| std::cmp::Reverse((depth, position)));
        for member in order {
            smt.meter.poll()?;
            if unfold_everywhere(system, member, &members) {
                members.retain(|&other| other != member);
            }
        }
    }
    Ok(())
}

/// The equations that lie on a loop with only later ones.
fn leaders(system: &System, component: &[usize], smt: &Smt) -> Outcome<Vec<usize>> {
    let (mut pending, mut leaders) = (vec![component.to_vec()], Vec::new());
    while let Some(members) = pending.pop() {
        smt.meter.poll()?;
        if system.is_loop(&members) {
            leaders.push(members[0]);
            pending.extend(system.components(&members[1..], |position| members[1..].binary_search(&position).is_ok()));
        }
    }
    Ok(leaders)
}

/// No loop changes its outermost sign if each visit of the equation comes just after, or just before, one of an
/// equation that is no deeper. Each of the `members` is a position and a depth.
fn unfold_everywhere(system: &mut System, (position, depth): (usize, usize), members: &[(usize, usize)]) -> bool {
    let unfolded = system.equations[position].clone();
    let calls = |caller: usize| callees(&system.equations[caller].body).iter().filter(|&&own| own == position).count();
    let callers: Vec<(usize, usize)> = members.iter().copied().filter(|&(caller, _)| calls(caller) > 0).collect();
    let called = callees(&unfolded.body);
    let keeps_signs = callers.iter().all(|&(_, own)| own <= depth)
        || members.iter().all(|(member, own)| *own <= depth || !called.contains(member));
    let is_affordable = |&(caller, _): &(usize, usize)| calls(caller) * unfolded.body.size() <= 4 * LARGEST_UNFOLDED;
    if called.contains(&position) || !keeps_signs || !callers.iter().all(is_affordable) {
        return false;
    }
    let mut replace = |callee: usize, arguments: &[Expr]| match callee == position {
        true => unfolded.body.substituted(&unfolded.parameters, arguments),
        false => Expr::call(callee, arguments.to_vec()),
    };
    let bodies: Vec<Expr> =
        callers.iter().map(|&(caller, _)| system.equations[caller].body.with_calls(&mut replace).pruned()).collect();
    if bodies.iter().any(|body| body.size() > LARGEST_UNFOLDED) {
        return false;
    }
    callers.into_iter().zip(bodies).for_each(|((caller, _), body)| system.equations[caller].body = body);
    true
}
