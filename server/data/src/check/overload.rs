//! Chooses among the signatures of a name.

use crate::{Builtin, Declarations, Sort, builtins};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use std::cell::RefCell;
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
        if self.domain.iter().all(Sort::is_known) || matches!(self.callee, Callee::Function(_)) {
            return self.clone();
        }
        let given = self.domain.iter().zip(arguments).filter_map(|(pattern, sort)| variable_in(pattern, sort));
        let joined = given.fold(Sort::Unknown, |joined, sort| joined.join(sort).unwrap_or(joined));
        let variable = variable_in(&self.result, expected).unwrap_or(&Sort::Unknown).refined_by(&joined);
        let fill = |pattern: &Sort| pattern.filled(&variable);
        Candidate { callee: self.callee, domain: self.domain.iter().map(fill).collect(), result: fill(&self.result) }
    }

    /// The positions of the arguments that cannot be widened to fit.
    pub(super) fn misfits(&self, arguments: &[Sort]) -> Vec<usize> {
        (0..arguments.len()).filter(|&position| !arguments[position].widens_to(&self.domain[position])).collect()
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
pub(super) fn candidates<'a>(declarations: &'a Declarations, name: &str) -> impl Iterator<Item = Candidate> + use<'a> {
    let builtin = builtins::overloads(name).iter().map(|(builtin, sort)| (Callee::Builtin(*builtin), sort));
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

#[derive(Clone)]
pub(super) enum Choice {
    One(Candidate),
    Ambiguous(Vec<Candidate>),
    None,
}

/// The name of a built-in, the sorts of its arguments, and the sort that is expected of it.
type Call = (SmolStr, [Option<Sort>; 3], Sort);

/// What is chosen for a built-in does not depend on the file, and most of a check goes into that.
pub(super) fn choose(declarations: &Declarations, name: &str, arguments: &[Sort], expected: &Sort) -> Choice {
    const MAX_REMEMBERED: usize = 2_000;
    thread_local! {
        static CHOSEN: RefCell<FxHashMap<Call, Choice>> = RefCell::default();
    }
    if arguments.len() > 3 || builtins::overloads(name).is_empty() {
        return find(declarations, name, arguments, expected);
    }
    let call: Call = (name.into(), std::array::from_fn(|index| arguments.get(index).cloned()), expected.clone());
    CHOSEN.with_borrow_mut(|chosen| {
        if chosen.len() == MAX_REMEMBERED {
            chosen.clear();
        }
        chosen.entry(call).or_insert_with(|| find(declarations, name, arguments, expected).unshared()).clone()
    })
}

/// The sort that a built-in gives by itself.
pub(crate) fn builtin_result(name: &str, arguments: &[Sort]) -> Option<Sort> {
    match choose(&Declarations::default(), name, arguments, &Sort::Unknown) {
        Choice::One(candidate) => Some(candidate.result),
        Choice::Ambiguous(_) | Choice::None => None,
    }
}

impl Choice {
    /// Threads that count references to one signature slow each other down.
    fn unshared(self) -> Choice {
        match self {
            Choice::One(candidate) => Choice::One(Candidate { domain: candidate.domain.to_vec().into(), ..candidate }),
            other => other,
        }
    }
}

/// Prefers an exact match, then one that widens arguments, then one that widens the result too.
/// Among those that need different widenings, the first declaration wins.
fn find(declarations: &Declarations, name: &str, arguments: &[Sort], expected: &Sort) -> Choice {
    let mut exact = Vec::new();
    let mut widening_arguments: Vec<Candidate> = Vec::new();
    let mut widening_result = None;
    for candidate in candidates(declarations, name).filter(|candidate| candidate.domain.len() == arguments.len()) {
        // An operation on a finite and an infinite set takes its elements from them alone.
        let is_mixed = matches!(&*candidate.domain, [Sort::Container(a, _), Sort::Container(b, _)] if a != b)
            && matches!(candidate.callee, Callee::Builtin(_));
        let candidate = candidate.instantiated(arguments, if is_mixed { &Sort::Unknown } else { expected });
        let all = |fits: fn(&Sort, &Sort) -> bool| {
            arguments.iter().zip(&*candidate.domain).all(|(given, needed)| fits(given, needed))
        };
        if is_mixed && all(Sort::matches) && candidate.result.widens_to(expected) {
            return Choice::One(candidate);
        }
        if !all(Sort::widens_to) || !candidate.result.converts_to(expected) {
            continue;
        }
        if !candidate.result.matches(expected) {
            widening_result.get_or_insert(candidate);
        } else if !all(Sort::matches) {
            let rivals =
                |first: &Candidate| first.domain == candidate.domain && matches!(first.callee, Callee::Function(_));
            if widening_arguments.first().is_none_or(rivals) {
                widening_arguments.push(candidate);
            }
        } else if matches!(candidate.callee, Callee::Builtin(_)) {
            return Choice::One(candidate);
        } else {
            exact.push(candidate);
        }
    }
    let mut best = if exact.is_empty() { widening_arguments } else { exact };
    if best.len() > 1 {
        return Choice::Ambiguous(best);
    }
    best.pop().or(widening_result).map_or(Choice::None, Choice::One)
}
