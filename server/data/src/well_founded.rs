//! Recursive sorts must have values, and must not contain functions or sets of themselves.

use crate::sort_table::SortTable;
use crate::{Container, Function, Role, Sort};
use fes_syntax::{Code, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each sort, its constructors: whether it is a struct's, and its domain.
type Constructors<'a> = FxHashMap<&'a Sort, Vec<(bool, &'a [Sort])>>;

/// The problems, each with its section.
pub(crate) fn check(functions: &[Function], sorts: &SortTable) -> Vec<(usize, Problem)> {
    let mut constructors = Constructors::default();
    for function in functions {
        if matches!(function.role, Role::Constructor | Role::StructConstructor) {
            let (domain, result) = function.sort.as_function().unwrap_or((&[], &function.sort));
            constructors.entry(result).or_default().push((function.role == Role::StructConstructor, domain));
        }
    }
    let empty = empty_sorts(&constructors);
    let mut problems = Vec::new();
    for (name, (sort, place)) in sorts.by_name.iter().filter(|(name, (sort, _))| *sort == Sort::Named((*name).clone()))
    {
        let fault = if empty.contains(sort) {
            "has no values: each of its constructors needs a value that cannot be built"
        } else if contains_itself_infinitely(sort, &constructors) {
            "is defined in terms of a function, a Set or a Bag of itself"
        } else {
            continue;
        };
        problems
            .push((place.section, Problem::new(Code::InvalidSort, place.range, format!("the sort `{name}` {fault}"))));
    }
    problems
}

fn empty_sorts<'a>(constructors: &Constructors<'a>) -> FxHashSet<&'a Sort> {
    let mut empty: FxHashSet<&Sort> = constructors.keys().copied().collect();
    loop {
        let before = empty.len();
        for (sort, ways) in constructors {
            if ways.iter().any(|(_, domain)| domain.iter().all(|field| !empty.contains(field))) {
                empty.remove(sort);
            }
        }
        if empty.len() == before {
            return empty;
        }
    }
}

/// As in mCRL2, only the innermost function or container around the sort counts.
fn contains_itself_infinitely(start: &Sort, constructors: &Constructors<'_>) -> bool {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(start, false)];
    while let Some((sort, infinite)) = pending.pop() {
        if infinite && sort == start {
            return true;
        }
        if seen.insert((sort, infinite)) {
            let structs = constructors.get(sort).into_iter().flatten().filter(|(is_struct, _)| *is_struct);
            pending.extend(structs.flat_map(|(_, domain)| *domain).map(|field| (field, infinite)));
            let widens = matches!(sort, Sort::Function(..) | Sort::Container(Container::Set | Container::Bag, _));
            pending.extend(sort.parts().map(|part| (part, widens)));
        }
    }
    false
}
