//! Which lattice the variables of a file range over.

use super::graph::has_damaged_equation;
use super::pages::page_items;
use crate::db::{Page, pages};
use crate::{Analysis, Format};
use fes_syntax::Kind;

#[salsa::tracked(returns(copy))]
fn has_modality(db: &dyn salsa::Database, page: Page) -> bool {
    let roots = page_items(db, page).equations().filter_map(|lowered| lowered.item.root());
    roots.flat_map(|root| root.descendants()).any(|node| node.kind() == Kind::Modality)
}

impl Analysis {
    /// Whether the variables stand for sets of states.
    pub(crate) fn is_modal(&self) -> bool {
        self.format() == Format::Paper && pages(self.db()).iter().any(|&page| has_modality(self.db(), page))
    }

    /// Whether a variable without parameters is surely a truth value. An error may hide a modality.
    pub(crate) fn is_boolean(&self) -> bool {
        let may_be_modal = self.format() == Format::Paper && has_damaged_equation(self.db());
        !self.language().real && !self.is_modal() && !may_be_modal
    }
}
