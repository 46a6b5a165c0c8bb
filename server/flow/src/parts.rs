//! The parts of formulas and terms, in the order in which a [`crate::Rewrite`] lists them.

use crate::influence::Parameter;
use crate::rewrite::Origin;
use fes_data::{Body, Formula, Local, RealOperator, Term, TermKind, TypedSystem};

/// In the order of the text, but for what a real product scales, which comes last.
pub(crate) fn operands(formula: &Formula) -> impl Iterator<Item = &Formula> + Clone {
    let (first, rest): (Option<&Formula>, &[Formula]) = match formula {
        Formula::Bool(_) | Formula::Free(_) | Formula::Data(_) | Formula::Instance(..) => (None, &[]),
        Formula::And(operands) | Formula::Or(operands) => (None, operands),
        Formula::Real(real) => (None, &real.operands),
        Formula::Implies(premise, conclusion) => (Some(premise), std::slice::from_ref(conclusion)),
        Formula::Not(body)
        | Formula::Forall(_, body)
        | Formula::Exists(_, body)
        | Formula::Box(_, body)
        | Formula::Diamond(_, body) => (Some(body), &[]),
    };
    first.into_iter().chain(rest)
}

/// The variables that a formula binds itself.
pub(crate) fn bound(formula: &Formula) -> &[Local] {
    match formula {
        Formula::Forall(locals, _) | Formula::Exists(locals, _) => locals,
        Formula::Real(real) if let RealOperator::Sum(locals) = &real.operator => locals,
        _ => &[],
    }
}

/// The data of a formula itself.
pub(crate) fn data(formula: &Formula) -> &[Term] {
    match formula {
        Formula::Data(term) => std::slice::from_ref(term),
        Formula::Instance(_, arguments) => arguments,
        _ => &[],
    }
}

/// Visits a formula and all within it, in the order of the text.
pub(crate) fn each_subformula<'f>(formula: &'f Formula, visit: &mut impl FnMut(&'f Formula)) {
    visit(formula);
    operands(formula).for_each(|operand| each_subformula(operand, visit));
}

/// In the order of the text, but for the body of a `whr`, which comes last.
pub(crate) fn subterms(term: &Term) -> impl Iterator<Item = &Term> + Clone {
    let (mut first, mut listed, mut pairs, mut values, mut last) = (None, &[][..], &[][..], &[][..], None);
    match &term.kind {
        TermKind::Builtin(_, parts) | TermKind::List(parts) | TermKind::Set(parts) => listed = parts,
        TermKind::Apply(function, arguments) => (first, listed) = (Some(&**function), arguments),
        TermKind::Bag(entries) => pairs = entries,
        TermKind::Bind(_, _, body) => last = Some(&**body),
        TermKind::Where(definitions, body) => (values, last) = (definitions, Some(&**body)),
        _ => {}
    }
    let pairs = pairs.iter().flat_map(|(element, count): &(Term, Term)| [element, count]);
    let values = values.iter().map(|(_, value): &(Local, Term)| value);
    first.into_iter().chain(listed).chain(pairs).chain(values).chain(last)
}

/// The variables that occur free in a term, and whether a `glob` occurs.
pub(crate) fn free_variables(term: &Term) -> (Vec<Local>, bool) {
    let (mut free, mut own, mut has_global) = (Vec::new(), Vec::new(), false);
    fes_eval::visit(term, &mut |part| match &part.kind {
        TermKind::Local(local) => free.push(*local),
        TermKind::Global(_) => has_global = true,
        TermKind::Bind(_, locals, _) => own.extend(locals),
        TermKind::Where(definitions, _) => own.extend(definitions.iter().map(|(local, _)| local)),
        _ => {}
    });
    free.sort_unstable();
    free.dedup();
    free.retain(|local| !own.contains(local));
    (free, has_global)
}

/// The equations with their positions, after `init`.
pub(crate) fn bodies(system: &TypedSystem) -> impl Iterator<Item = (Option<usize>, &Body)> {
    let equations = system.equations.iter().enumerate().map(|(position, own)| (Some(position), &own.body));
    system.init.iter().map(|init| (None, init)).chain(equations)
}

/// The occurrences of variables that have an equation, in the order of the text.
pub(crate) fn instances(formula: &Formula) -> Vec<(&Formula, usize)> {
    let mut found = Vec::new();
    each_subformula(formula, &mut |part| {
        if let Formula::Instance(target, _) = part {
            found.push((part, *target));
        }
    });
    found
}

/// The arguments that are written for a parameter.
pub(crate) fn arguments_for(
    system: &TypedSystem,
    parameter: Parameter,
) -> impl Iterator<Item = (Origin, &Body, &Term)> {
    bodies(system).flat_map(move |(equation, body)| {
        let own =
            instances(&body.formula).into_iter().enumerate().filter(move |(_, (_, to))| *to == parameter.equation);
        own.map(move |(instance, (formula, _))| {
            (Origin { equation, instance, argument: parameter.index }, body, &data(formula)[parameter.index])
        })
    })
}
