//! Which lattice the variables of a file range over.

use super::graph::has_damaged_equation;
use super::pages::page_items;
use crate::formats::equations::db::{Db, Page, language, pages};
use fes_syntax::{Dialect, Kind};

#[salsa::tracked(returns(copy))]
fn has_modality(db: &dyn salsa::Database, page: Page) -> bool {
    page_items(db, page)
        .equations()
        .flat_map(|lowered| lowered.item.skeleton().nodes())
        .any(|node| node.kind() == Kind::Modality)
}

/// Whether the variables stand for sets of states.
pub(crate) fn is_modal(db: &Db) -> bool {
    language(db).dialect == Dialect::Paper && pages(db).iter().any(|&page| has_modality(db, page))
}

/// Whether a variable without parameters is surely a truth value. An error may hide a modality.
pub(crate) fn is_boolean(db: &Db) -> bool {
    let may_be_modal = language(db).dialect == Dialect::Paper && has_damaged_equation(db);
    !language(db).real && !is_modal(db) && !may_be_modal
}
