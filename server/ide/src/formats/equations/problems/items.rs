//! The problems within the items of a page.

use crate::formats::equations::db::{Page, keeps_terms};
use crate::formats::equations::queries::check::{check, item_check};
use crate::formats::equations::queries::data::Tables;
use crate::formats::equations::queries::graph::page_resolved;
use crate::formats::equations::queries::pages::page_items;
use fes_syntax::Problem;

/// With ranges relative to the page.
#[salsa::tracked(returns(deref))]
pub(super) fn page_problems(db: &dyn salsa::Database, page: Page) -> Vec<Problem> {
    let (items, suspect) = (page_items(db, page), &page_resolved(db, page).suspect);
    let (mut problems, mut tables) = (Vec::new(), None);
    for (slot, (source, lowered)) in items.items.iter().enumerate() {
        let mut add = |found: &[Problem]| {
            problems.extend(found.iter().map(|problem| problem.clone().shifted(items.starts[slot])))
        };
        add(lowered.item.problems());
        if lowered.is_plain && suspect.binary_search(&slot).is_err() {
            continue;
        }
        // Among many equations, checking a page again costs less than salsa's visit to each result.
        if keeps_terms(db) || !lowered.is_equation() || lowered.item.has_holes() {
            add(&item_check(db, *source).problems);
        } else {
            add(&check(db, *tables.get_or_insert_with(|| Tables::of(db)), *source, lowered).problems);
        }
    }
    problems
}
