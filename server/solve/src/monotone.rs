//! Refuses the systems that have no parity game.

use crate::unknown::Unknown;
use fes_data::{Body, FormulaKind, TypedSystem};
use fes_meter::Meter;

pub(crate) fn check(system: &TypedSystem, goals: &[Body], meter: &Meter) -> Result<(), Unknown> {
    let equations = system.equations.iter().map(|equation| (Some(&equation.name), &equation.body));
    let mut pending = Vec::new();
    for (name, body) in equations.chain(goals.iter().map(|goal| (None, goal))) {
        pending.push((&body.formula, true));
        while let Some((formula, positive)) = pending.pop() {
            meter.spend(1)?;
            match &formula.kind {
                FormulaKind::Instance(index, _) if !positive => {
                    let variable = system.equations[*index].name.to_string();
                    let equation = name.map(|name| name.to_string());
                    return Err(Unknown::NotMonotone { variable, equation });
                }
                FormulaKind::Real(_) => return Err(Unknown::Real),
                FormulaKind::Not(operand) => pending.push((operand, !positive)),
                FormulaKind::Implies(premise, conclusion) => {
                    pending.extend([(&**conclusion, positive), (&**premise, !positive)]);
                }
                _ => pending.extend(formula.operands().rev().map(|operand| (operand, positive))),
            }
        }
    }
    Ok(())
}
