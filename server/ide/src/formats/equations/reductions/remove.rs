//! Writes a system without some equations and parameters.

use super::unused_data;
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::comments::deletions;
use crate::formats::equations::edits::print::{Callee, Callees, Printer};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::layout::{Located, items, text};
use crate::formats::equations::queries::names::names;
use fes_flow::Rewrite;
use fes_syntax::{Edit, Node, trimmed};
use rustc_hash::FxHashMap;

/// What becomes of one right-hand side.
#[derive(Default)]
pub(super) struct Body {
    pub(super) rewrite: Rewrite,
    /// By the index of a parameter.
    pub(super) replaced: Vec<(usize, Rewrite)>,
}

pub(super) fn equations(db: &Db, positions: &[usize], with_data: bool) -> Option<Vec<Edit>> {
    let callees = positions.iter().map(|&position| (position, Callee::Gone)).collect();
    let mut edits = edits(db, &callees, &FxHashMap::default(), &Spellings::none(db))?;
    edits.extend(if with_data { unused_data::edits(db, positions) } else { Vec::new() });
    Some(edits)
}

/// Whether an item is the equation of one of the callees, or names one.
pub(super) fn is_affected(db: &Db, item: Located<'_>, callees: &Callees) -> bool {
    let names = names(db);
    let named = item.lowered.instances().filter_map(|instance| Some(names.get(instance.name().text())?.position()));
    item.position.into_iter().chain(named).any(|position| callees.contains_key(&position))
}

/// The declarations of the parameters with these indices.
pub(super) fn declared<'a>(root: Node<'a>, replaced: &[(usize, Rewrite)]) -> Vec<(Node<'a>, Rewrite)> {
    let parameters: Vec<Node<'a>> = root.declared().map(|(name, _)| name).collect();
    replaced.iter().map(|(index, rewrite)| (parameters[*index], rewrite.clone())).collect()
}

/// The edit that puts new text for all the code of an item.
pub(super) fn item_edit(item: Located<'_>, root: Node<'_>, new: String) -> Option<Edit> {
    trimmed(root.text(), Edit::replace(root.range() + item.start, new))
}

/// `bodies` are by position.
pub(super) fn edits(
    db: &Db,
    callees: &Callees,
    bodies: &FxHashMap<usize, Body>,
    spellings: &Spellings<'_>,
) -> Option<Vec<Edit>> {
    let (mut edits, mut gone, kept) = (Vec::new(), Vec::new(), Body::default());
    for item in items(db) {
        let goes: &[bool] = match item.position.and_then(|position| callees.get(&position)) {
            Some(Callee::Gone) => {
                gone.push(item.code_range());
                continue;
            }
            Some(Callee::Without(goes)) => goes,
            _ => &[],
        };
        let body = item.position.and_then(|position| bodies.get(&position));
        if body.is_some() || is_affected(db, item, callees) {
            let (root, body) = (item.item().whole().root()?, body.unwrap_or(&kept));
            let mut printer = Printer::new(db, item, root, spellings, &declared(root, &body.replaced));
            printer.callees = Some(callees);
            edits.extend(printer.item(None, goes, &body.rewrite).and_then(|new| item_edit(item, root, new)));
            (!printer.has_failed).then_some(())?;
        }
    }
    edits.extend(if gone.is_empty() { Vec::new() } else { deletions(&text(db), &gone) });
    Some(edits)
}
