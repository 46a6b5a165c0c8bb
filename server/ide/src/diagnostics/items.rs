//! The problems within one item.

use crate::db::{Format, Page, Source, format};
use crate::logic::polarity::Polarity;
use crate::queries::data::{check, check_section, declarations, sections};
use crate::queries::graph::page_resolved;
use crate::queries::lower::{Lowered, lower};
use crate::queries::names::names;
use crate::queries::pages::page_items;
use fes_data::Use;
use fes_syntax::{Code, ItemKind, Node, Problem};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// With ranges relative to the page.
#[salsa::tracked(returns(deref))]
pub(super) fn page_problems(db: &dyn salsa::Database, page: Page) -> Vec<Problem> {
    let (items, suspect) = (page_items(db, page), &page_resolved(db, page).suspect);
    let mut problems = Vec::new();
    for (slot, (source, lowered)) in items.items.iter().enumerate() {
        let needs_check = !lowered.is_plain || suspect.binary_search(&slot).is_ok();
        let checked = if needs_check { type_check(db, *source) } else { &[] };
        problems.extend(
            lowered.item.problems().iter().chain(checked).map(|problem| problem.clone().shifted(items.starts[slot])),
        );
    }
    problems
}

/// The problems of an item beyond its syntax, with ranges relative to it.
#[salsa::tracked(returns(deref))]
pub(super) fn type_check(db: &dyn salsa::Database, source: Source) -> Vec<Problem> {
    let lowered = lower(db, source);
    if lowered.item.kind().is_data() {
        let Some(index) = sections(db).iter().position(|&section| section == source) else { return Vec::new() };
        let rules = check_section(db, index);
        return [declarations(db).problems[index].clone(), rules.problems].concat();
    }
    let Some(root) = lowered.item.root() else { return Vec::new() };
    let checked = check(db, root);
    let mut problems = checked.problems;
    for (range, _) in checked.uses.iter().filter(|(_, used)| matches!(used, Use::Free(_))) {
        let name = &lowered.item.text()[range.clone()];
        problems.push(if format(db) == Format::Paper && lowered.item.kind() != ItemKind::Init {
            Problem::new(Code::FreeVariable, range.clone(), format!("`{name}` has no equation, so it is free"))
        } else {
            Problem::new(Code::UndefinedVariable, range.clone(), format!("`{name}` has no equation"))
        });
    }
    problems.extend(negations(db, lowered));
    if !lowered.item.is_damaged() && !problems.iter().any(Problem::is_error) {
        problems.extend(unused_parameters(root, &checked.uses));
    }
    problems
}

fn negations(db: &dyn salsa::Database, lowered: &Lowered) -> impl Iterator<Item = Problem> {
    let negated = lowered.occurrences.iter().filter(|occurrence| occurrence.polarity == Polarity::Negative);
    negated.filter(move |occurrence| names(db).get(lowered.name_of(occurrence)).is_some()).map(|occurrence| {
        let name = lowered.instance(occurrence).first();
        let message = format!(
            "`{}` is negated here, so the system is not monotone: it cannot be solved or unfolded",
            name.text()
        );
        Problem::new(Code::NonMonotone, name.range(), message)
    })
}

fn unused_parameters(root: Node<'_>, uses: &[(Range<usize>, Use)]) -> Vec<Problem> {
    let used = uses.iter().filter_map(|(range, used)| match used {
        Use::Local(declaration, _) if declaration != range => Some(declaration.start),
        _ => None,
    });
    let used: FxHashSet<usize> = used.collect();
    let unused = root.declared().map(|(name, _)| name).filter(|name| !used.contains(&name.range().start));
    unused
        .map(|name| {
            Problem::new(Code::UnusedParameter, name.range(), format!("the parameter `{}` is not used", name.text()))
        })
        .collect()
}
