//! The problems within the items of a page.

use crate::formats::equations::db::Page;
use crate::formats::equations::queries::check::item_check;
use crate::formats::equations::queries::graph::page_resolved;
use crate::formats::equations::queries::pages::page_items;
use fes_syntax::Problem;

/// With ranges relative to the page.
#[salsa::tracked(returns(deref))]
pub(super) fn page_problems(db: &dyn salsa::Database, page: Page) -> Vec<Problem> {
    let (items, suspect) = (page_items(db, page), &page_resolved(db, page).suspect);
    let mut problems = Vec::new();
    for (slot, (source, lowered)) in items.items.iter().enumerate() {
        let needs_check = !lowered.is_plain || suspect.binary_search(&slot).is_ok();
        let checked = if needs_check { &item_check(db, *source).problems[..] } else { &[] };
        let all = lowered.item.problems().iter().chain(checked);
        problems.extend(all.map(|problem| problem.clone().shifted(items.starts[slot])));
    }
    problems
}
