//! Refuses the systems that have no parity game.

use crate::budget::Meter;
use crate::unknown::Unknown;
use fes_data::{Body, Formula, TypedSystem};

pub(crate) fn check(system: &TypedSystem, goals: &[Body], meter: &Meter) -> Result<(), Unknown> {
    let equations = system.equations.iter().map(|equation| (Some(&equation.name), &equation.body));
    let mut pending = Vec::new();
    for (name, body) in equations.chain(goals.iter().map(|goal| (None, goal))) {
        pending.push((&body.formula, true));
        while let Some((formula, positive)) = pending.pop() {
            meter.spend(1)?;
            match formula {
                Formula::Instance(index, _) if !positive => {
                    let variable = system.equations[*index].name.to_string();
                    let equation = name.map(|name| name.to_string());
                    return Err(Unknown::NotMonotone { variable, equation });
                }
                Formula::Real(_) => return Err(Unknown::Real),
                Formula::Bool(_) | Formula::Data(_) | Formula::Free(_) | Formula::Instance(..) => {}
                Formula::Not(operand) => pending.push((operand, !positive)),
                Formula::Implies(premise, conclusion) => {
                    pending.extend([(&**conclusion, positive), (&**premise, !positive)]);
                }
                Formula::And(operands) | Formula::Or(operands) => {
                    pending.extend(operands.iter().rev().map(|operand| (operand, positive)));
                }
                Formula::Forall(_, body)
                | Formula::Exists(_, body)
                | Formula::Box(_, body)
                | Formula::Diamond(_, body) => pending.push((body, positive)),
            }
        }
    }
    Ok(())
}
