//! The declared sorts, and the meaning of sort expressions.

use crate::{Container, Place, Sort, nearest_name, suggest};
use fes_syntax::ast::{SortDeclaration, Typed};
use fes_syntax::{Code, Kind, Node, Problem, Tok};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use std::collections::BTreeMap;

/// Aliases of aliases can double a sort's size at each step.
const MAX_SORT_SIZE: usize = 2_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SortTable {
    pub(crate) by_name: BTreeMap<SmolStr, (Sort, Place)>,
    /// The name of each struct that has one, by its text.
    structs: FxHashMap<String, SmolStr>,
    /// Names in declarations that could not be parsed. Their uses are not reported as undefined.
    pub(crate) unread: FxHashSet<SmolStr>,
}

pub(crate) fn normal_text(node: Node<'_>) -> String {
    node.words().collect::<Vec<_>>().join(" ")
}

impl SortTable {
    /// Reads the declarations, each given with the index of its section.
    pub(crate) fn declare(&mut self, declarations: &[(usize, SortDeclaration<'_>)], problems: &mut [Vec<Problem>]) {
        let mut aliases = FxHashMap::default();
        let mut texts = FxHashMap::default();
        for &(section, declaration) in declarations {
            let definition = declaration.definition().map(Node::ungrouped);
            for name in declaration.children().filter(|child| child.kind() == Kind::Name) {
                // mCRL2 lets a declaration be repeated word for word.
                let written = definition.map(normal_text);
                if let Some(earlier) = texts.insert(name.text(), written.clone()) {
                    if earlier != written {
                        let message = format!("the sort `{}` is declared twice", name.text());
                        problems[section].push(Problem::new(Code::DuplicateDeclaration, name.range(), message));
                    }
                    continue;
                }
                let mut sort = Sort::Named(name.text().into());
                match definition {
                    Some(node) if node.kind() == Kind::StructSort => {
                        self.structs.entry(normal_text(node)).or_insert(name.text().into());
                    }
                    Some(node) => {
                        aliases.insert(name.text(), node);
                        sort = Sort::Unknown;
                    }
                    None => {}
                }
                self.by_name.insert(name.text().into(), (sort, Place::of(section, name)));
            }
        }
        for (_, declaration) in declarations {
            self.resolve_alias(declaration.name().text(), &mut aliases, &mut FxHashSet::default(), problems);
        }
    }

    /// Resolves the aliases that this one uses, then this one.
    fn resolve_alias<'a>(
        &mut self,
        name: &'a str,
        pending: &mut FxHashMap<&'a str, Node<'a>>,
        active: &mut FxHashSet<&'a str>,
        problems: &mut [Vec<Problem>],
    ) {
        let Some(node) = pending.remove(name) else { return };
        let place = self.by_name[name].1.clone();
        let mut fault = None;
        active.insert(name);
        // A struct may be recursive, so its fields are resolved later.
        let in_struct = |used: &Node<'_>| used.ancestors().any(|above| above.kind() == Kind::StructSort);
        for used in node.descendants().filter(|used| used.kind() == Kind::SortName && !in_struct(used)) {
            if active.contains(used.text()) {
                fault = Some("is defined in terms of itself; only a struct may be recursive".to_owned());
            } else if active.len() < MAX_SORT_SIZE {
                self.resolve_alias(used.text(), pending, active, problems);
            } else {
                fault = Some(format!("is part of a chain of more than {MAX_SORT_SIZE} aliases"));
            }
        }
        active.remove(name);
        let mut sort = self.resolve(node, &mut problems[place.section]);
        if size(&sort) > MAX_SORT_SIZE {
            fault = Some(format!("has more than {MAX_SORT_SIZE} parts when written out"));
        }
        if let Some(fault) = fault {
            problems[place.section].push(Problem::new(
                Code::InvalidSort,
                place.range,
                format!("the sort `{name}` {fault}"),
            ));
            sort = Sort::Unknown;
        }
        self.by_name.insert(name.into(), (sort, place));
    }

    pub(crate) fn resolve(&self, node: Node<'_>, problems: &mut Vec<Problem>) -> Sort {
        let node = node.ungrouped();
        match (node.typed(), node.operator()) {
            (Typed::Other(Kind::BuiltinSort), Tok::Bool) => Sort::Bool,
            (Typed::Other(Kind::BuiltinSort), Tok::Pos) => Sort::Pos,
            (Typed::Other(Kind::BuiltinSort), Tok::Nat) => Sort::Nat,
            (Typed::Other(Kind::BuiltinSort), Tok::Int) => Sort::Int,
            (Typed::Other(Kind::BuiltinSort), _) => Sort::Real,
            (Typed::ContainerSort(sort), keyword) => {
                let container = match keyword {
                    Tok::List => Container::List,
                    Tok::Set => Container::Set,
                    Tok::Bag => Container::Bag,
                    Tok::FSet => Container::FSet,
                    _ => Container::FBag,
                };
                container.of(self.resolve(sort.element(), problems))
            }
            (Typed::FunctionSort(sort), _) => {
                let mut domain = Vec::new();
                self.resolve_factors(sort.domain(), &mut domain, problems);
                Sort::function(domain, self.resolve(sort.result(), problems))
            }
            (Typed::Other(Kind::StructSort), _) => {
                let key = normal_text(node);
                Sort::Named(self.structs.get(&key).cloned().unwrap_or_else(|| key.into()))
            }
            (Typed::Other(Kind::ProductSort), _) => {
                let message = "a product of sorts may stand only before `->`; for a pair, use a struct";
                problems.push(Problem::new(Code::InvalidSort, node.range(), message));
                Sort::Unknown
            }
            _ => self.look_up(node, problems),
        }
    }

    fn resolve_factors(&self, node: Node<'_>, factors: &mut Vec<Sort>, problems: &mut Vec<Problem>) {
        match node.ungrouped() {
            product if product.kind() == Kind::ProductSort => {
                product.children().for_each(|factor| self.resolve_factors(factor, factors, problems));
            }
            single => factors.push(self.resolve(single, problems)),
        }
    }

    fn look_up(&self, name: Node<'_>, problems: &mut Vec<Problem>) -> Sort {
        if let Some((sort, _)) = self.by_name.get(name.text()) {
            return sort.clone();
        }
        if !self.unread.contains(name.text()) {
            let known =
                ["Bool", "Pos", "Nat", "Int", "Real"].into_iter().chain(self.by_name.keys().map(SmolStr::as_str));
            let problem =
                Problem::new(Code::UndefinedSort, name.range(), format!("there is no sort `{}`", name.text()));
            problems.push(suggest(problem, nearest_name(name.text(), known)));
        }
        Sort::Unknown
    }
}

fn size(sort: &Sort) -> usize {
    1 + sort.parts().map(size).sum::<usize>()
}
