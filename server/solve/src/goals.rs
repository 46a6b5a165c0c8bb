//! The closed formulas whose values answer a question about a system.

use crate::answer::{Answer, Solution};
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

/// The names of the variables without parameters, with what `decide` says of them.
pub(crate) fn all_plain(
    system: &TypedSystem,
    decide: impl FnOnce(&[Body]) -> Vec<Answer>,
) -> Result<Vec<(String, Answer)>, Unknown> {
    let plain = system.equations.iter().enumerate().filter(|(_, equation)| equation.arity == 0);
    let (names, goals): (Vec<String>, Vec<Body>) =
        plain.map(|(position, equation)| (equation.name.to_string(), variable(position))).unzip();
    if goals.is_empty() {
        return Err(Unknown::AllHaveParameters);
    }
    Ok(names.into_iter().zip(decide(&goals)).collect())
}

/// For each variable, its value if `decide` shows that to be the same for all arguments.
pub(crate) fn all_constant(
    system: &TypedSystem,
    idle: &[Parameter],
    decide: impl FnOnce(Vec<Body>) -> Vec<Answer>,
) -> Vec<Option<Solution>> {
    let asked: Vec<Vec<Body>> = (0..system.equations.len()).map(|position| bounds(system, idle, position)).collect();
    let counts: Vec<usize> = asked.iter().map(Vec::len).collect();
    let mut found = decide(asked.into_iter().flatten().collect()).into_iter().map(Result::ok);
    let agreed = |count: usize| found.by_ref().take(count).reduce(|a, b| if a == b { a } else { None })?;
    counts.into_iter().map(agreed).collect()
}

/// Goals that agree exactly if a variable has one value for all arguments; none if there are too many.
fn bounds(system: &TypedSystem, idle: &[Parameter], position: usize) -> Vec<Body> {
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
