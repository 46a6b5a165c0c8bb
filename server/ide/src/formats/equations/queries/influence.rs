//! Which parameters can affect a solution.

use super::graph::monotonicity;
use super::page_check::page_check;
use super::pages::page_items;
use crate::formats::equations::db::{Page, pages};
use fes_data::Flow;
use fes_flow::{Influence, Parameter};
use fes_theory::Monotonicity;
use std::sync::Arc;

const MAX_HINTS: usize = 200;

/// The number of a page's equations, and the flows by their index. It shields the influence from the problems.
#[salsa::tracked]
fn page_flows(db: &dyn salsa::Database, page: Page) -> (usize, Arc<[(usize, Flow)]>) {
    (page_items(db, page).equations.len(), page_check(db, page).flows.clone())
}

#[salsa::tracked(no_eq)]
fn of_flows(db: &dyn salsa::Database) -> Influence {
    let firsts = pages(db)
        .iter()
        .map(|&page| page_flows(db, page))
        .scan(0, |before, (count, flows)| Some((std::mem::replace(before, *before + count), flows)));
    let flows: Vec<(usize, &Flow)> =
        firsts.flat_map(|(first, flows)| flows.iter().map(move |(index, flow)| (first + index, flow))).collect();
    Influence::new(flows.into_iter())
}

/// Nothing unless the system is monotone: a negation can tell apart instances that no condition does.
pub(crate) fn influence(db: &dyn salsa::Database) -> Option<&Influence> {
    (monotonicity(db) == Monotonicity::Holds).then(|| of_flows(db))
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Idle {
    pub(crate) exists: bool,
    /// The first of those that are used, if only in arguments.
    pub(crate) listed: Vec<Parameter>,
    pub(crate) unlisted: usize,
}

#[salsa::tracked]
pub(crate) fn idle(db: &dyn salsa::Database) -> Idle {
    let Some(influence) = influence(db) else { return Idle::default() };
    let (listed, total) = influence.passed_on(MAX_HINTS);
    Idle { exists: influence.has_idle(), unlisted: total - listed.len(), listed }
}
