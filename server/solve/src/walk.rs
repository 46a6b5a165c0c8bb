//! The parts of a formula.

use fes_data::{Formula, Term};

/// A formula and all within it, in the order in which they are written.
pub(crate) fn subformulas(formula: &Formula) -> impl Iterator<Item = &Formula> {
    let mut pending = vec![formula];
    std::iter::from_fn(move || {
        let formula = pending.pop()?;
        match formula {
            Formula::Bool(_) | Formula::Free(_) | Formula::Data(_) | Formula::Instance(..) => {}
            Formula::And(operands) | Formula::Or(operands) => pending.extend(operands.iter().rev()),
            Formula::Real(real) => pending.extend(real.operands.iter().rev()),
            Formula::Implies(premise, conclusion) => pending.extend([&**conclusion, premise]),
            Formula::Not(body)
            | Formula::Forall(_, body)
            | Formula::Exists(_, body)
            | Formula::Box(_, body)
            | Formula::Diamond(_, body) => pending.push(body),
        }
        Some(formula)
    })
}

/// The data of a formula itself, without that of its operands.
pub(crate) fn terms(formula: &Formula) -> &[Term] {
    match formula {
        Formula::Data(term) => std::slice::from_ref(term),
        Formula::Instance(_, arguments) => arguments,
        _ => &[],
    }
}
