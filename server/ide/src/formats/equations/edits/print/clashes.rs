//! Renames the variables that would capture a name in a replacement, and those that mCRL2 refuses once
//! the variable that they hide is gone.

use crate::formats::equations::db::Db;
use crate::formats::equations::edits::capture::{FreshNames, Renaming, data_references, renames};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::queries::data::declarations;
use fes_data::Declarations;
use fes_flow::Rewrite;
use fes_syntax::{Edit, Node};

pub(super) fn renames_for(
    db: &Db,
    root: Node<'_>,
    spellings: &Spellings<'_>,
    replaced: &[(Node<'_>, Rewrite)],
) -> Vec<Edit> {
    let (parameters, declarations): (Vec<Node<'_>>, _) =
        (root.declared().map(|(name, _)| name).collect(), declarations(db));
    let mut clashing = Vec::new();
    for (binder, (variables, scope)) in root.descendants().filter_map(|node| Some((node, node.binding()?))) {
        let around = if binder.is_formula() || binder == root { None } else { Some(binder.scope()) };
        for variable in variables.into_iter().filter(|variable| replaced.iter().all(|(old, _)| old != variable)) {
            let name = variable.text();
            let is_in_value = spellings.variables.contains(name);
            let captures = |(old, rewrite): &(Node<'_>, Rewrite)| {
                let is_named = match rewrite {
                    Rewrite::Parameter(new) => parameters[*new].text() == name && binder != root,
                    // A value from the equation itself means the variables around its quantifier.
                    _ => is_in_value && (spellings.are_closed || binder.id() > old.id()),
                };
                is_named && scope.words().any(|word| word == old.text())
            };
            let is_shielded = around.as_ref().is_some_and(|around| is_shielded(declarations, name, around));
            if is_shielded || replaced.iter().any(captures) || is_in_value && replaced.is_empty() {
                clashing.push(variable);
            }
        }
    }
    if clashing.is_empty() {
        return Vec::new();
    }
    let mut fresh = FreshNames::new(db, [root; 2]);
    fresh.reserve(spellings.variables.iter().chain([&spellings.spare_name]));
    let renaming: Renaming = clashing.iter().map(|variable| (variable.id(), fresh.like(variable.text()))).collect();
    renames(root, &data_references(db, root), &renaming)
}

/// Whether a variable in data hides another, which in turn hides one of another sort.
fn is_shielded(declarations: &Declarations, name: &str, around: &[Node<'_>]) -> bool {
    let global = declarations.global(name).map(|index| Some(declarations.globals[index].sort.clone()));
    let locals = around.iter().filter(|outer| outer.text() == name);
    let mut hidden = locals.map(|outer| outer.written_sort().map(|sort| declarations.sort(sort))).chain(global);
    hidden.next().is_some_and(|nearest| hidden.any(|sort| sort != nearest))
}
