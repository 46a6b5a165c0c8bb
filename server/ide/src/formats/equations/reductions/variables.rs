//! The parameter or the quantified variable under the cursor.

use super::errors;
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::edits::study::study;
use crate::formats::equations::layout::{equation, item_at};
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::data::declarations;
use crate::formats::equations::queries::graph::monotonicity;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::queries::rules::rules;
use crate::reductions::DataVariable;
use fes_syntax::{Kind, Node, TextRange, TextSize, Tok};
use fes_theory::Monotonicity;
use rustc_hash::FxHashSet;

const MAX_QUANTIFIED_CURSORS: usize = 50;

/// The equation or the binder that declares a variable.
pub(super) fn owner(declaration: Node<'_>) -> Option<Node<'_>> {
    declaration.ancestors().find(|node| node.bound_in().is_some())
}

fn is_quantifier(node: Node<'_>) -> bool {
    node.kind() == Kind::Binder && node.operator() != Tok::Lambda
}

pub(super) fn at(db: &Db, range: TextRange) -> Option<DataVariable> {
    let item = item_at(db, range.start())?;
    let (position, cursor) = (item.position?, item.relative(range));
    let tree = item.item().opened(TextRange::empty(cursor.start()));
    let root = tree.root()?;
    let name = Some(root.covering(cursor.start()))
        .filter(|name| name.kind() == Kind::Name && name.range().contains_range(cursor))?;
    let is_predicate = name.parent()?.kind() == Kind::Instance && names(db).get(name.text()).is_some();
    let declaration = match name.parent()?.kind() {
        Kind::Declaration => name,
        _ if is_predicate || !name.is_reference() => return None,
        _ => name.scope().into_iter().find(|variable| variable.text() == name.text())?,
    };
    let index = root.declared().position(|(parameter, _)| parameter == declaration);
    (index.is_some() || is_quantifier(owner(declaration)?)).then(|| DataVariable {
        name: name.text().to_owned(),
        position,
        declaration: item.start + declaration.range().start(),
        index,
    })
}

pub(super) fn cursors(db: &Db, position: usize) -> Vec<TextSize> {
    let (item, mut seen) = (equation(db, position), FxHashSet::default());
    let Some(root) = item.root() else { return Vec::new() };
    let quantified = root.descendants().filter(|&node| is_quantifier(node)).flat_map(Node::declared);
    let quantified = quantified.filter(|(name, _)| seen.insert(name.text())).take(MAX_QUANTIFIED_CURSORS);
    root.declared().chain(quantified).map(|(name, _)| item.start + name.range().start()).collect()
}

pub(super) fn sort_size(db: &Db, variable: &DataVariable) -> Option<usize> {
    let item = equation(db, variable.position);
    let is_allowed = match variable.index {
        Some(_) => monotonicity(db) == Monotonicity::Holds && errors::are_absent(db),
        None => !has_error(db, item),
    };
    let place = variable.declaration - item.start;
    let tree = item.item().opened(TextRange::empty(place));
    let sort = declarations(db).sort(tree.root().filter(|_| is_allowed)?.covering(place).written_sort()?);
    let spec = rules(db).spec().filter(|_| sort.number_rank().is_none())?;
    let spellings = Spellings::none(db);
    Some(study(spec, &sort, spellings, &|_| None, &|| (), |study, sort| study.size_of(sort))?.0)
}
