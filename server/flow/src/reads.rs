//! Where the parameters of a typed equation go.

use crate::influence::{Influence, Parameter};
use fes_data::{Flow, Formula, FormulaKind, Pass, TermKind, TypedSystem};
use rustc_hash::FxHashSet;

/// The parameters on which no solution depends, in order.
pub fn idle_parameters(system: &TypedSystem) -> Vec<Parameter> {
    let formulas = system.equations.iter().map(|equation| (equation.arity, &equation.body.formula));
    influence(formulas.enumerate(), &|_| true).idle()
}

/// Takes the number of parameters and the right-hand side of equations, with their positions. `stays` tells the
/// parameters whose arguments count.
pub(crate) fn influence<'f>(
    equations: impl Iterator<Item = (usize, (usize, &'f Formula))>,
    stays: &dyn Fn(Parameter) -> bool,
) -> Influence {
    let with_parameters = equations.filter(|(_, (arity, _))| *arity > 0);
    let flows: Vec<_> = with_parameters.map(|(at, (arity, formula))| (at, flow(arity, formula, stays))).collect();
    Influence::new(flows.iter().map(|(position, flow)| (*position, flow)))
}

fn flow(arity: usize, formula: &Formula, stays: &dyn Fn(Parameter) -> bool) -> Flow {
    let (mut tested, mut passes) = (vec![false; arity], FxHashSet::default());
    for part in formula.subformulas() {
        let target = if let FormulaKind::Instance(equation, _) = part.kind { Some(equation) } else { None };
        for (index, term) in part.data().iter().enumerate() {
            if target.is_some_and(|equation| !stays(Parameter { equation, index })) {
                continue;
            }
            term.visit(&mut |part| match (&part.kind, target) {
                (&TermKind::Local(from), Some(equation)) if from < arity => {
                    passes.insert(Pass { from: from as u32, equation: equation as u32, parameter: index as u32 });
                }
                (&TermKind::Local(local), None) if local < arity => tested[local] = true,
                _ => {}
            });
        }
    }
    Flow::new(tested, passes.into_iter().collect())
}
