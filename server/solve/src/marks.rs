//! The equations with which `lps2pbes -c` records the transitions of its model.
//!
//! `Zpos_3_a(source, data, target)` is true and its twin `Zneg_3_a` is false. `<a>f` becomes
//! `(f || Zneg) && Zpos`, and `[a]f` becomes `f && Zpos || Zneg`, so they change no solution.

use fes_data::{Equation, Fingerprints, Formula, FormulaKind, Sort, Term, TermKind, TypedSystem, Variable};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub(crate) struct Mark<'a> {
    pub value: bool,
    /// The summand's number and the action's name, which twins share.
    key: &'a str,
    pub action: &'a str,
}

impl Mark<'_> {
    pub fn of(equation: &Equation) -> Option<Mark<'_>> {
        let (prefix, key) = equation.name.split_at_checked("Zpos_".len())?;
        let (FormulaKind::Bool(value) | FormulaKind::Data(Term { kind: TermKind::Bool(value), .. })) =
            equation.body.formula.kind
        else {
            return None;
        };
        let (number, action) = key.split_once('_')?;
        let is_mark = prefix == if value { "Zpos_" } else { "Zneg_" } && number.parse::<u64>().is_ok();
        is_mark.then_some(Mark { value, key, action: if action.is_empty() { "tau" } else { action } })
    }

    pub fn value_of(system: &TypedSystem, formula: &Formula) -> Option<bool> {
        Mark::in_formula(system, formula).map(|(mark, _)| mark.value)
    }

    fn in_formula<'a>(system: &'a TypedSystem, formula: &'a Formula) -> Option<(Mark<'a>, &'a [Term])> {
        let FormulaKind::Instance(equation, arguments) = &formula.kind else { return None };
        Some((Mark::of(&system.equations[*equation])?, arguments))
    }
}

/// If these neighbouring operands are a modality, the operands of the first that follow its transition.
pub(crate) fn after_transition<'f>(
    system: &TypedSystem,
    locals: &[Variable],
    first: &'f Formula,
    second: &Formula,
) -> Option<&'f [Formula]> {
    let (outer, arguments) = Mark::in_formula(system, second)?;
    let ((FormulaKind::Or(operands), true) | (FormulaKind::And(operands), false)) = (&first.kind, outer.value) else {
        return None;
    };
    let (last, rest) = operands.split_last()?;
    let (inner, theirs) = Mark::in_formula(system, last)?;
    // Each copy of a lambda has bound variables of its own.
    let mut prints = Fingerprints::new(&system.spec.functions, &system.spec.globals);
    let has_same_data =
        theirs.iter().zip(arguments).all(|(a, b)| a == b || prints.term(a, locals) == prints.term(b, locals));
    (inner.key == outer.key && inner.value != outer.value && has_same_data).then_some(rest)
}

fn parameters(equation: &Equation) -> &[Variable] {
    &equation.body.locals[..equation.arity]
}

/// How many parameters at each end of a mark are a state of the model. Nothing if there are no marks,
/// or if a tool has removed some of those parameters.
pub(crate) fn state_size(system: &TypedSystem) -> Option<usize> {
    let (marks, others): (Vec<&Equation>, Vec<&Equation>) =
        system.equations.iter().map(|equation| &**equation).partition(|equation| Mark::of(equation).is_some());
    let first = parameters(marks.first()?);
    // A source is named as the parameters of the process are. Data and targets have fresh names.
    let known: FxHashSet<&str> = others.iter().flat_map(|other| parameters(other)).map(|own| &*own.name).collect();
    let size = match first.iter().take_while(|parameter| known.contains(&*parameter.name)).count() {
        // `lts2pbes -c` numbers the states.
        0 if is_state_number(first.first(), 's') && is_state_number(first.last(), 't') => 1,
        0 if others.iter().all(|other| other.arity > 0) => return None,
        size => size,
    };
    let (source, target) = (&first[..size], &first[first.len() - size..]);
    let is_whole = |mark: &&Equation| {
        let own = parameters(mark);
        own.len() >= 2 * size && own.starts_with(source) && own.ends_with(target)
    };
    (marks.iter().all(is_whole) && source.iter().zip(target).all(|(from, to)| from.sort == to.sort)).then_some(size)
}

fn is_state_number(parameter: Option<&Variable>, letter: char) -> bool {
    parameter.is_some_and(|Variable { name, sort, .. }| {
        *sort == Sort::Nat && name.trim_end_matches(|digit: char| digit.is_ascii_digit()).chars().eq([letter])
    })
}
