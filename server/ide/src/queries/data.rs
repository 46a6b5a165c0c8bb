//! The data sections, and type checking against them.

use super::lower::{Lowered, lower};
use super::names::names;
use super::pages::outline;
use crate::db::{Source, language};
use fes_data::{Body, Checked, Declarations, Predicate, Sort};
use fes_syntax::{Item, Node, Tok};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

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
#[salsa::tracked]
pub(crate) fn signature(db: &dyn salsa::Database, source: Source) -> Option<Vec<Sort>> {
    let Lowered { item, .. } = &**lower(db, source);
    let sorts = fes_data::parameter_sorts(declarations(db), item.root()?);
    let is_lost =
        sorts.is_empty() && fes_syntax::tokenize(item.text()).nth(2).is_none_or(|token| token.kind != Tok::Assign);
    (!is_lost).then_some(sorts)
}

/// Checks an equation or an `init`, which need not be one of the file's.
pub(crate) fn check(db: &dyn salsa::Database, root: Node<'_>) -> Checked<Body> {
    let names = names(db);
    let predicates = |name: &str| {
        let definition = names.get(name)?;
        let index = definition.position();
        let parameters = signature(db, names.sources[index]).as_deref().filter(|_| !definition.is_duplicated);
        Some(Predicate { index, parameters })
    };
    fes_data::check_item(declarations(db), root, language(db).real, &predicates)
}
