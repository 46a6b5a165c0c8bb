//! Chooses among the signatures of a name.

use crate::{Builtin, Declarations, Sort, builtins};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Callee {
    Function(usize),
    Builtin(Builtin),
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) callee: Callee,
    pub(super) domain: Arc<[Sort]>,
    pub(super) result: Sort,
}

impl Candidate {
    pub(super) fn sort(&self) -> Sort {
        Sort::function(self.domain.clone(), self.result.clone())
    }

    /// Fills in the sort variable of a built-in: from what is expected, or else from the arguments.
    pub(super) fn instantiated(&self, arguments: &[Sort], expected: &Sort) -> Candidate {
        if !self.domain.iter().any(|pattern| variable_in(pattern, pattern).is_some())
            || matches!(self.callee, Callee::Function(_))
        {
            return self.clone();
        }
        let given = self
            .domain
            .iter()
            .zip(arguments)
            .filter_map(|(pattern, sort)| variable_in(pattern, sort));
        let joined = given.fold(Sort::Unknown, |joined, sort| joined.join(sort).unwrap_or(joined));
        let variable =
            variable_in(&self.result, expected).unwrap_or(&Sort::Unknown).refined_by(&joined);
        let fill = |pattern: &Sort| match pattern {
            Sort::Unknown => variable.clone(),
            Sort::Container(container, _) => container.of(variable.clone()),
            fixed => fixed.clone(),
        };
        Candidate {
            callee: self.callee,
            domain: self.domain.iter().map(fill).collect(),
            result: fill(&self.result),
        }
    }

    /// The positions of the arguments that cannot be widened to fit.
    pub(super) fn misfits(&self, arguments: &[Sort]) -> Vec<usize> {
        (0..arguments.len())
            .filter(|&position| !arguments[position].widens_to(&self.domain[position]))
            .collect()
    }
}

/// The part of a sort that stands where a built-in's pattern has its variable.
fn variable_in<'s>(pattern: &Sort, sort: &'s Sort) -> Option<&'s Sort> {
    match (pattern, sort) {
        (Sort::Unknown, _) => Some(sort),
        (Sort::Container(..), Sort::Container(_, element)) => Some(element),
        _ => None,
    }
}

/// The functions of a name, in the order of preference.
pub(super) fn candidates<'a>(
    declarations: &'a Declarations,
    name: &str,
) -> impl Iterator<Item = Candidate> + use<'a> {
    let builtin =
        builtins::overloads(name).iter().map(|(builtin, sort)| (Callee::Builtin(*builtin), sort));
    let declared = declarations
        .overloads(name)
        .iter()
        .map(|&index| (Callee::Function(index), &declarations.functions[index].sort));
    builtin.chain(declared).filter_map(|(callee, sort)| match sort {
        Sort::Function(domain, result) => {
            Some(Candidate { callee, domain: domain.clone(), result: (**result).clone() })
        }
        _ => None,
    })
}

pub(super) enum Choice {
    One(Candidate),
    Ambiguous(Vec<Candidate>),
    None,
}

/// Prefers an exact match, then one that widens arguments, then one that widens the result too.
/// Only exact matches can be ambiguous: otherwise the first declaration wins.
pub(super) fn choose(
    declarations: &Declarations,
    name: &str,
    arguments: &[Sort],
    expected: &Sort,
) -> Choice {
    let mut exact = Vec::new();
    let (mut widening_arguments, mut widening_result) = (None, None);
    for candidate in
        candidates(declarations, name).filter(|candidate| candidate.domain.len() == arguments.len())
    {
        let candidate = candidate.instantiated(arguments, expected);
        let all = |fits: fn(&Sort, &Sort) -> bool| {
            arguments.iter().zip(&*candidate.domain).all(|(given, needed)| fits(given, needed))
        };
        if !all(Sort::widens_to) || !candidate.result.converts_to(expected) {
            continue;
        }
        if !candidate.result.matches(expected) {
            widening_result.get_or_insert(candidate);
        } else if !all(Sort::matches) {
            widening_arguments.get_or_insert(candidate);
        } else if matches!(candidate.callee, Callee::Builtin(_)) {
            return Choice::One(candidate);
        } else {
            exact.push(candidate);
        }
    }
    if exact.len() > 1 {
        return Choice::Ambiguous(exact);
    }
    exact.pop().or(widening_arguments).or(widening_result).map_or(Choice::None, Choice::One)
}
