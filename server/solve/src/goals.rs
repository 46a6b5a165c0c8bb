//! The closed formulas whose values answer a question about a system.

use crate::unknown::Unknown;
use fes_data::{Body, Formula, Sort, Term, TermKind, TypedSystem};

/// An equation with up to this many parameters, all Boolean, is solved for all of them at once.
const MAX_BOOLEAN_PARAMETERS: usize = 8;

/// The variable of an equation without parameters.
pub(crate) fn variable(position: usize) -> Body {
    Body { locals: Vec::new(), formula: Formula::Instance(position, Vec::new()) }
}

/// `init`, or else the first variable.
pub(crate) fn main(system: &TypedSystem) -> Result<Body, Unknown> {
    let first = system.equations.first().filter(|equation| equation.arity == 0).map(|_| variable(0));
    system.init.clone().or(first).ok_or(Unknown::NoInit)
}

/// Goals that agree exactly if a variable has one value for all arguments; none if there are too many.
pub(crate) fn bounds(system: &TypedSystem, position: usize) -> Vec<Body> {
    let equation = &system.equations[position];
    let parameters = &equation.body.locals[..equation.arity];
    if parameters.is_empty() {
        return vec![variable(position)];
    }
    if parameters.len() > MAX_BOOLEAN_PARAMETERS || parameters.iter().any(|parameter| parameter.sort != Sort::Bool) {
        return Vec::new();
    }
    let arguments = (0..parameters.len()).map(|local| Term { sort: Sort::Bool, kind: TermKind::Local(local) });
    let applied = Box::new(Formula::Instance(position, arguments.collect()));
    let over_all = |quantifier: fn(_, _) -> Formula| Body {
        locals: parameters.to_vec(),
        formula: quantifier((0..parameters.len()).collect(), applied.clone()),
    };
    vec![over_all(Formula::Forall), over_all(Formula::Exists)]
}
