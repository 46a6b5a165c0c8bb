//! Renames the variables that would capture a name when a definition is put in another equation.

use crate::formats::equations::db::Db;
use crate::formats::equations::queries::data::{data_names, declarations};
use crate::formats::equations::queries::names::names;
use fes_data::Declarations;
use fes_syntax::ast::{Equation, Instance};
use fes_syntax::{Edit, Kind, Node, Tok};
use rustc_hash::{FxHashMap, FxHashSet};

/// New names, by the id of the declaration.
pub(super) type Renaming = FxHashMap<usize, String>;

pub(super) struct FreshNames<'a> {
    db: &'a Db,
    taken: FxHashSet<String>,
}

impl<'a> FreshNames<'a> {
    pub(super) fn new(db: &'a Db, roots: [Node<'_>; 2]) -> Self {
        let written: FxHashSet<&str> = roots.into_iter().flat_map(Node::words).collect();
        FreshNames { db, taken: written.into_iter().map(str::to_owned).collect() }
    }

    pub(super) fn reserve<'n>(&mut self, names: impl Iterator<Item = &'n String>) {
        self.taken.extend(names.cloned());
    }

    pub(super) fn like(&mut self, name: &str) -> String {
        let db = self.db;
        let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
        let is_global = |name: &str| {
            names(db).get(name).is_some()
                || data_names(db).contains(name)
                || declarations(db).sorts().any(|(sort, ..)| sort == name)
        };
        let fresh = (1..)
            .map(|number| format!("{stem}{number}"))
            .find(|candidate| !self.taken.contains(candidate) && !is_global(candidate));
        let fresh = fresh.expect("the numbers do not run out");
        self.taken.insert(fresh.clone());
        fresh
    }
}

/// The variables of the target that hide, at some site, a name that is free in the definition.
pub(super) fn rename_in_target(definition: Node<'_>, sites: &[Instance<'_>], fresh: &mut FreshNames<'_>) -> Renaming {
    let db = fresh.db;
    // A variable does not hide a predicate variable that has an equation.
    let can_be_hidden = |name: Node<'_>| {
        name.parent().is_none_or(|parent| parent.kind() != Kind::Instance) || names(db).get(name.text()).is_none()
    };
    let free = definition.references().into_iter().filter(|&(name, binder)| binder.is_none() && can_be_hidden(name));
    let free: FxHashSet<&str> = free.map(|(name, _)| name.text()).collect();
    let mut renaming = Renaming::default();
    for variable in sites.iter().flat_map(|site| site.scope()).filter(|variable| free.contains(variable.text())) {
        renaming.entry(variable.id()).or_insert_with(|| fresh.like(variable.text()));
    }
    renaming
}

/// The bound variables of the definition that would capture a name in an argument, or that mCRL2
/// refuses at the site because they hide a variable of another sort.
pub(super) fn rename_in_definition(
    declarations: &Declarations,
    definition: Equation<'_>,
    parameter_uses: &[(Node<'_>, usize)],
    site: Instance<'_>,
    fresh: &mut FreshNames<'_>,
) -> Renaming {
    let sort_of = |variable: Node<'_>| variable.written_sort().map(|sort| declarations.sort(sort));
    let mut mentioned: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, argument) in site.arguments().enumerate() {
        let words = argument.tokens().iter().filter(|token| token.kind == Tok::Name);
        words.for_each(|token| mentioned.entry(&site.tree().text()[token.range()]).or_default().push(index));
    }
    let visible = site.scope();
    let mut renaming = Renaming::default();
    for binder in definition.body().descendants() {
        let Some((variables, scope)) = binder.binding() else { continue };
        let inside = &parameter_uses[parameter_uses.partition_point(|(name, _)| name.id() < scope.id())..];
        for variable in variables {
            let mut substituted = inside.iter().take_while(|(name, _)| scope.contains(*name));
            let captures = mentioned
                .get(variable.text())
                .is_some_and(|arguments| substituted.any(|(_, index)| arguments.contains(index)));
            let hidden = visible.iter().find(|outer| outer.text() == variable.text()).filter(|_| !binder.is_formula());
            if captures || hidden.is_some_and(|&outer| sort_of(outer) != sort_of(variable)) {
                renaming.insert(variable.id(), fresh.like(variable.text()));
            }
        }
    }
    renaming
}

/// The references to parameters and bound variables, each with its declaration. In a formula, a
/// predicate variable goes before a variable of the same name.
pub(crate) fn data_references<'a>(db: &Db, root: Node<'a>) -> Vec<(Node<'a>, Node<'a>)> {
    let is_predicate =
        |name: Node<'_>| name.parent().and_then(Instance::cast).is_some() && names(db).get(name.text()).is_some();
    root.references()
        .into_iter()
        .filter_map(|(name, binder)| Some((name, binder.filter(|_| !is_predicate(name))?)))
        .collect()
}

pub(super) fn renames(root: Node<'_>, references: &[(Node<'_>, Node<'_>)], renaming: &Renaming) -> Vec<Edit> {
    if renaming.is_empty() {
        return Vec::new();
    }
    let declarations = renaming.iter().map(|(&id, new)| Edit::replace(root.tree().node(id).range(), new));
    let uses =
        references.iter().filter_map(|(name, binder)| Some(Edit::replace(name.range(), renaming.get(&binder.id())?)));
    let mut edits: Vec<Edit> = declarations.chain(uses).collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits
}
