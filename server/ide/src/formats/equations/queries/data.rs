//! The data sections, and type checking against them.

use super::lower::{Lowered, lower};
use super::names::{Names, names};
use super::pages::{outline, page_items};
use crate::formats::equations::db::{Page, Source, language, pages};
use fes_data::{Body, CheckMemo, Checked, Declarations, Fingerprints, Predicate, Purpose, Sort};
use fes_syntax::{Node, Tok};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use std::sync::Arc;

/// The data sections, in order. `fes_data::Place` counts in this list.
#[salsa::tracked(returns(deref))]
pub(crate) fn sections(db: &dyn salsa::Database) -> Vec<Source> {
    outline(db).iter().filter(|landmark| landmark.kind.is_data()).map(|landmark| landmark.source).collect()
}

/// The data section before the one with this index, which may declare the variables of its rules.
pub(crate) fn previous_section(db: &dyn salsa::Database, index: usize) -> Option<Node<'_>> {
    lower(db, sections(db)[index.checked_sub(1)?]).item.skeleton().root()
}

#[salsa::tracked]
pub(crate) fn declarations(db: &dyn salsa::Database) -> Arc<Declarations> {
    Arc::new(Declarations::new(&sections(db).iter().map(|&source| &lower(db, source).item).collect::<Vec<_>>()))
}

/// One for the life of the document. What it holds never changes a result.
#[salsa::tracked(no_eq)]
pub(crate) fn check_memo(_db: &dyn salsa::Database) -> CheckMemo {
    CheckMemo::default()
}

/// The names that may stand in a formula as data. Unlike the declarations it holds no ranges.
#[salsa::tracked]
pub(crate) fn data_names(db: &dyn salsa::Database) -> FxHashSet<SmolStr> {
    let declarations = declarations(db);
    let functions = declarations.functions.iter().map(|function| function.name.clone());
    let globals = declarations.globals.iter().map(|global| global.name.clone());
    functions.chain(globals).chain(fes_data::builtin_names().map(SmolStr::new_static)).collect()
}

/// The sorts of an equation's parameters, unless a syntax error hides them.
type Signature = Option<Arc<[Sort]>>;

#[salsa::tracked]
fn page_signatures(db: &dyn salsa::Database, page: Page) -> Vec<Signature> {
    let declarations = declarations(db);
    let mut previous: Arc<[Sort]> = Arc::default();
    let signature = |Lowered { item, .. }: &Lowered| {
        let sorts = fes_data::parameter_sorts(declarations, item.skeleton().root()?);
        let lacks_assign = || fes_syntax::tokenize(item.text()).nth(2).is_none_or(|token| token.kind != Tok::Assign);
        let is_lost = item.is_damaged() && sorts.is_empty() && lacks_assign();
        // Generated equations mostly have the parameters of the one before.
        if *previous != *sorts {
            previous = sorts.into();
        }
        (!is_lost).then(|| previous.clone())
    };
    page_items(db, page).equations().map(signature).collect()
}

/// By position. One query for all, since salsa revisits each equation's dependencies after an edit.
#[salsa::tracked]
fn signatures(db: &dyn salsa::Database) -> Arc<[Signature]> {
    pages(db).iter().flat_map(|&page| page_signatures(db, page)).cloned().collect()
}

/// All that the check of an item needs to know of the rest of its file.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub(crate) declarations: &'a Arc<Declarations>,
    names: &'a Arc<Names>,
    signatures: &'a Arc<[Signature]>,
    pub(crate) real: bool,
}

/// The same, for use after the snapshot is gone.
pub(crate) struct OwnedTables(Arc<Declarations>, Arc<Names>, Arc<[Signature]>, bool);

impl OwnedTables {
    pub(crate) fn borrowed(&self) -> Tables<'_> {
        Tables { declarations: &self.0, names: &self.1, signatures: &self.2, real: self.3 }
    }
}

impl<'a> Tables<'a> {
    pub(crate) fn of(db: &'a dyn salsa::Database) -> Self {
        Tables { declarations: declarations(db), names: names(db), signatures: signatures(db), real: language(db).real }
    }

    pub(crate) fn to_owned(self) -> OwnedTables {
        OwnedTables(self.declarations.clone(), self.names.clone(), self.signatures.clone(), self.real)
    }

    pub(crate) fn predicate(self, name: &str) -> Option<Predicate<'a>> {
        let definition = self.names.get(name)?;
        let index = definition.position();
        Some(Predicate { index, parameters: self.signatures[index].as_ref().filter(|_| !definition.is_duplicated) })
    }

    /// None if a syntax error hides them.
    pub(crate) fn parameters(self, position: usize) -> &'a [Sort] {
        self.signatures[position].as_deref().unwrap_or_default()
    }

    pub(crate) fn fingerprints(self) -> Fingerprints<'a> {
        Fingerprints::new(&self.declarations.functions, &self.declarations.globals)
    }

    /// Checks an equation or an `init`, which need not be one of the file's.
    pub(crate) fn check(self, purpose: Purpose<'_>, root: Node<'_>) -> Checked<Body> {
        fes_data::check_item(self.declarations, purpose, root, self.real, &|name| self.predicate(name))
    }
}
