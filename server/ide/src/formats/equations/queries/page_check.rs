//! The problems within the items of a page, and where their parameters go.

use super::check::{ItemCheck, check, item_check};
use super::data::Tables;
use super::graph::page_resolved;
use super::pages::page_items;
use crate::formats::equations::db::{Page, keeps_terms};
use fes_data::Flow;
use fes_syntax::Problem;
use std::sync::Arc;

#[derive(PartialEq)]
pub(crate) struct PageCheck {
    /// With ranges relative to the page.
    pub(crate) problems: Vec<Problem>,
    /// Of the equations with parameters, by their index among the page's equations.
    pub(crate) flows: Arc<[(usize, Flow)]>,
}

#[salsa::tracked]
pub(crate) fn page_check(db: &dyn salsa::Database, page: Page) -> PageCheck {
    let (items, suspect) = (page_items(db, page), &page_resolved(db, page).suspect);
    let (mut problems, mut flows, mut tables) = (Vec::new(), Vec::new(), None);
    for (slot, (source, lowered)) in items.items.iter().enumerate() {
        let shifted = |problem: &Problem| problem.clone().shifted(items.starts[slot]);
        problems.extend(lowered.item.problems().iter().map(shifted));
        if lowered.is_plain && suspect.binary_search(&slot).is_err() {
            continue;
        }
        let mut add = |ItemCheck { problems: own, flow, .. }: &ItemCheck| {
            problems.extend(own.iter().map(shifted));
            let index = items.equations.binary_search(&slot).ok().filter(|_| !flow.tested.is_empty());
            flows.extend(index.map(|index| (index, flow.clone())));
        };
        // Among many equations, checking a page again costs less than salsa's visit to each result.
        if keeps_terms(db) || !lowered.is_equation() || lowered.item.has_holes() {
            add(item_check(db, *source));
        } else {
            add(&check(db, *tables.get_or_insert_with(|| Tables::of(db)), *source, lowered));
        }
    }
    PageCheck { problems, flows: flows.into() }
}
