//! Small closed terms, to try rules on.

use fes_data::{Builtin, Container, Function, Role, Sort, Spec, Term, TermKind};

const MOST_SAMPLES: usize = 12;

pub(crate) fn number_term(number: i64) -> Term {
    let magnitude = Term::new(Sort::Nat, TermKind::Number(number.unsigned_abs().to_string().into()));
    if number < 0 { Term::new(Sort::Int, TermKind::Builtin(Builtin::Negate, vec![magnitude])) } else { magnitude }
}

/// Some small closed terms of a sort.
pub(crate) fn sample_terms(spec: &Spec, sort: &Sort, depth: usize) -> Vec<Term> {
    let term = |kind| Term::new(sort.clone(), kind);
    let inner = |sort: &Sort| depth.checked_sub(1).map(|depth| sample_terms(spec, sort, depth)).unwrap_or_default();
    match sort {
        Sort::Bool => vec![term(TermKind::Bool(true)), term(TermKind::Bool(false))],
        Sort::Pos => [1, 2, 3].map(number_term).into(),
        Sort::Nat => [0, 1, 2].map(number_term).into(),
        Sort::Int => [0, 1, -1, 2].map(number_term).into(),
        Sort::Real => {
            let half = term(TermKind::Builtin(Builtin::Divide, [1, 2].map(number_term).into()));
            [0, 1, -1, 2].map(number_term).into_iter().chain([half]).collect()
        }
        Sort::Container(container, element) => {
            let elements = inner(element);
            let of_size = (0..=elements.len().min(2)).map(|size| elements[..size].to_vec());
            let once = |elements: Vec<Term>| elements.into_iter().map(|element| (element, number_term(1))).collect();
            let kind = |elements| match container {
                Container::List => TermKind::List(elements),
                Container::Set | Container::FSet => TermKind::Set(elements),
                _ => TermKind::Bag(once(elements)),
            };
            of_size.map(kind).map(term).collect()
        }
        _ => {
            let of_function = |(index, function): (usize, &Function)| {
                let head = Term::new(function.sort.clone(), TermKind::Function(index));
                match function.sort.as_function() {
                    _ if function.sort == *sort => Some(head),
                    Some((domain, result))
                        if result == sort && matches!(function.role, Role::Constructor | Role::StructConstructor) =>
                    {
                        let arguments =
                            domain.iter().map(|sort| inner(sort).into_iter().next()).collect::<Option<_>>()?;
                        Some(term(TermKind::Apply(head.into(), arguments)))
                    }
                    _ => None,
                }
            };
            spec.functions.iter().enumerate().filter_map(of_function).take(MOST_SAMPLES).collect()
        }
    }
}
