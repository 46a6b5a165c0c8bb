//! The data sections, and type checking against them.

use super::lower::{Lowered, lower};
use super::names::names;
use super::pages::{outline, page_items};
use crate::db::{Page, Source, language, pages};
use fes_data::{Body, Checked, Declarations, Predicate, Sort};
use fes_syntax::{Item, Node, Tok};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use std::sync::Arc;

/// The data sections, in order. `fes_data::Place` counts in this list.
#[salsa::tracked(returns(deref))]
pub(crate) fn sections(db: &dyn salsa::Database) -> Vec<Source> {
    outline(db).iter().filter(|landmark| landmark.kind.is_data()).map(|landmark| landmark.source).collect()
}

pub(crate) fn section_items(db: &dyn salsa::Database) -> Vec<&Item> {
    sections(db).iter().map(|&source| &lower(db, source).item).collect()
}

#[salsa::tracked]
pub(crate) fn declarations(db: &dyn salsa::Database) -> Declarations {
    Declarations::new(&section_items(db))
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
        let sorts = fes_data::parameter_sorts(declarations, item.root()?);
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
fn signatures(db: &dyn salsa::Database) -> Vec<Signature> {
    pages(db).iter().flat_map(|&page| page_signatures(db, page)).cloned().collect()
}

/// Checks an equation or an `init`, which need not be one of the file's.
pub(crate) fn check(db: &dyn salsa::Database, root: Node<'_>) -> Checked<Body> {
    let (names, signatures) = (names(db), signatures(db));
    let predicates = |name: &str| {
        let definition = names.get(name)?;
        let index = definition.position();
        let parameters = signatures[index].as_deref().filter(|_| !definition.is_duplicated);
        Some(Predicate { index, parameters })
    };
    fes_data::check_item(declarations(db), root, language(db).real, &predicates)
}
