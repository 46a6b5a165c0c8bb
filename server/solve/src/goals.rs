//! The closed formulas whose values answer a question about a system.

use crate::unknown::Unknown;
use fes_data::{Body, FormulaKind, Sort, Term, TermKind, TypedSystem};
use fes_flow::Parameter;

/// An equation with up to this many parameters that are not idle, all Boolean, is solved for all of them at once.
const MAX_BOOLEAN_PARAMETERS: usize = 8;

/// The variable of an equation without parameters.
pub(crate) fn variable(position: usize) -> Body {
    Body { locals: Vec::new(), formula: FormulaKind::Instance(position, Vec::new()).into() }
}

/// `init`, or else the first variable.
pub(crate) fn main(system: &TypedSystem) -> Result<Body, Unknown> {
    let first = system.equations.first().filter(|equation| equation.arity == 0).map(|_| variable(0));
    system.init.clone().or(first).ok_or(Unknown::NoInit)
}

/// Goals that agree exactly if a variable has one value for all arguments; none if there are too many.
pub(crate) fn bounds(system: &TypedSystem, idle: &[Parameter], position: usize) -> Vec<Body> {
    let equation = &system.equations[position];
    let parameters = &equation.body.locals[..equation.arity];
    let matters = |&index: &usize| idle.binary_search(&Parameter { equation: position, index }).is_err();
    let open: Vec<usize> = (0..parameters.len()).filter(matters).collect();
    if open.len() > MAX_BOOLEAN_PARAMETERS || open.iter().any(|&index| parameters[index].sort != Sort::Bool) {
        return Vec::new();
    }
    // The argument for an idle parameter is never read.
    let arguments = (0..parameters.len()).map(|local| Term::new(Sort::Bool, TermKind::Local(local)));
    let applied = FormulaKind::Instance(position, arguments.collect());
    let goal = |kind: FormulaKind| Body { locals: parameters.to_vec(), formula: kind.into() };
    if open.is_empty() {
        return vec![goal(applied)];
    }
    [FormulaKind::Forall, FormulaKind::Exists]
        .map(|quantifier| goal(quantifier(open.clone(), applied.clone().into())))
        .into()
}
