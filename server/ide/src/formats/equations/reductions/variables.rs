//! The parameter or the quantified variable under the cursor.

use super::errors;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, item_at};
use crate::formats::equations::queries::data::declarations;
use crate::formats::equations::queries::graph::monotonicity;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::queries::rules::{proceeding, rules};
use crate::formats::equations::typed::is_unclear;
use crate::reductions::DataVariable;
use fes_flow::Study;
use fes_syntax::limits::CURSOR_BUDGET;
use fes_syntax::{Kind, Node, TextRange, TextSize, Tok};
use fes_theory::Monotonicity;
use rustc_hash::FxHashSet;

const MAX_QUANTIFIED_CURSORS: usize = 50;

/// The equation or the binder that declares a variable.
fn owner(declaration: Node<'_>) -> Option<Node<'_>> {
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
    let affordable = 1 + CURSOR_BUDGET / (1 + root.declared().count());
    root.declared().take(affordable).chain(quantified).map(|(name, _)| item.start + name.range().start()).collect()
}

pub(super) fn sort_size(db: &Db, variable: &DataVariable) -> Option<usize> {
    let item = equation(db, variable.position);
    let is_allowed = match variable.index {
        Some(_) => monotonicity(db) == Monotonicity::Holds && errors::are_absent(db),
        None => !is_unclear(db, item),
    };
    if !is_allowed {
        return None;
    }
    let place = variable.declaration - item.start;
    let tree = item.item().opened(TextRange::empty(place));
    let sort = Some(declarations(db).sort(tree.root()?.covering(place).written_sort()?))
        .filter(|sort| sort.number_rank().is_none())?;
    Study::new(rules(db).spec()?, &proceeding(|| db.unwind_if_revision_cancelled())).size_of(&sort)
}
