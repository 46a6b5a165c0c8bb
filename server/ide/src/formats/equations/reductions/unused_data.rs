//! The data declarations that only some equations use.
//!
//! It goes by names: overloads count as one, and a variable as a use of whatever has its name. Both can
//! only keep more.

use super::errors;
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::comments::{deletions, thinned};
use crate::formats::equations::layout::{Located, data_sections, items, text};
use crate::gate::Statement;
use fes_data::TypedSystem;
use fes_syntax::ast::{Rule, SortDeclaration};
use fes_syntax::{Edit, ItemKind, Kind, Node, TextRange, Tok, tokenize};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

type Names<'a> = FxHashSet<&'a str>;

fn names_in(node: Node<'_>) -> impl Iterator<Item = &str> + Clone {
    node.descendants().filter(|part| matches!(part.kind(), Kind::Name | Kind::SortName)).map(Node::text)
}

/// A rule, with the sorts of its variables in the place of those.
struct RuleUse<'a> {
    /// The rule stays if one of these does, or if there is none.
    subjects: Vec<&'a str>,
    uses: Vec<&'a str>,
}

#[derive(Default)]
struct Usage<'a> {
    /// For each declared name, what must stay if it does.
    needs: FxHashMap<&'a str, Vec<&'a str>>,
    maps: Names<'a>,
    /// Used by rules for what is built in.
    always: Vec<&'a str>,
}

impl<'a> Usage<'a> {
    fn of(sections: &[(Located<'a>, Node<'a>)]) -> Usage<'a> {
        let (mut usage, mut globs, mut makers) = (Usage::default(), Vec::new(), Vec::new());
        for &(item, root) in sections {
            match item.item().kind() {
                ItemKind::Sort => {
                    root.children().filter_map(SortDeclaration::cast).for_each(|sort| usage.add_sort(sort))
                }
                kind @ (ItemKind::Cons | ItemKind::Map | ItemKind::Glob) => {
                    for (name, sort) in root.declared() {
                        usage.needs.entry(name.text()).or_default().extend(names_in(sort));
                        usage.maps.extend((kind == ItemKind::Map).then(|| name.text()));
                        match (kind, names_in(sort).last()) {
                            // A sort is not the same without one of its constructors.
                            (ItemKind::Cons, Some(result)) => usage.needs.entry(result).or_default().push(name.text()),
                            (ItemKind::Map, Some(result)) => makers.push((result, name.text())),
                            (ItemKind::Glob, _) => globs.push(name.text()),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        for (variables, rules) in rule_sections(sections) {
            for RuleUse { subjects, uses } in
                rules.children().filter_map(|rule| usage.of_rule(rule, variables)).collect::<Vec<_>>()
            {
                usage.always.extend(uses.iter().filter(|_| subjects.is_empty()));
                subjects.into_iter().for_each(|subject| usage.needs.entry(subject).or_default().extend(&uses));
            }
        }
        // A sort that needs no other name has no constructors.
        makers.retain(|(sort, _)| usage.needs.get(sort).is_some_and(Vec::is_empty));
        globs.into_iter().for_each(|glob| usage.add_makers(glob, makers.clone()));
        usage
    }

    /// mCRL2 has to find a term for a `glob`. Only maps make one of a sort without constructors.
    fn add_makers(&mut self, glob: &'a str, mut makers: Vec<(&'a str, &'a str)>) {
        while !makers.is_empty() {
            let needed = self.closure([glob].into_iter());
            let found: Vec<&str> =
                makers.extract_if(.., |(sort, _)| needed.contains(sort)).map(|(_, map)| map).collect();
            if found.is_empty() {
                return;
            }
            self.needs.entry(glob).or_default().extend(found);
        }
    }

    fn add_sort(&mut self, declaration: SortDeclaration<'a>) {
        let Some(definition) = declaration.definition() else {
            return names_in(*declaration).for_each(|name| _ = self.needs.entry(name).or_default());
        };
        let name = declaration.name().text();
        self.needs.entry(name).or_default().extend(names_in(definition));
        // Constructors may be declared for an alias, and the parts of a struct stand or fall with it.
        let is_tied = |part: &Node<'_>| {
            part.kind() == Kind::Name || *part == definition.ungrouped() && part.kind() == Kind::SortName
        };
        definition.descendants().filter(is_tied).for_each(|part| self.needs.entry(part.text()).or_default().push(name));
    }

    fn of_rule(&self, rule: Node<'a>, variables: Option<Node<'a>>) -> Option<RuleUse<'a>> {
        let resolved = |node: Node<'a>| -> Vec<&'a str> {
            let sort_of =
                |name: &str| variables?.declared().find(|(variable, _)| variable.text() == name).map(|(_, sort)| sort);
            let names =
                names_in(node).flat_map(|name| sort_of(name).map_or(vec![name], |sort| names_in(sort).collect()));
            names.filter(|name| self.needs.contains_key(name)).collect()
        };
        let left = Rule::cast(rule)?.left().ungrouped();
        let head = std::iter::successors(Some(left), |node| {
            fes_syntax::ast::Application::cast(*node).map(|call| call.function())
        });
        let map = head.last().map(Node::text).filter(|name| self.maps.contains(name));
        Some(RuleUse { subjects: map.map_or_else(|| resolved(left), |name| vec![name]), uses: resolved(rule) })
    }

    fn closure(&self, start: impl Iterator<Item = &'a str>) -> Names<'a> {
        let (mut found, mut pending): (Names<'a>, Vec<&str>) =
            (Names::default(), start.filter(|name| self.needs.contains_key(name)).collect());
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(self.needs.get(name).into_iter().flatten());
            }
        }
        found
    }

    /// What nothing uses now is there for another reason, and stays.
    fn freed(&self, db: &'a Db, positions: &[usize]) -> Names<'a> {
        let words = |goes: bool| {
            let chosen = items(db).filter(move |item| {
                !item.item().kind().is_data()
                    && goes == item.position.is_some_and(|at| positions.binary_search(&at).is_ok())
            });
            chosen.flat_map(|item| {
                tokenize(item.text())
                    .filter(|token| token.kind == Tok::Name)
                    .map(move |token| &item.text()[token.range()])
            })
        };
        let used = self.closure(words(true));
        let others = self.needs.keys().copied().filter(|name| !used.contains(name));
        let staying = self
            .closure(words(false).take_while(|_| !used.is_empty()).chain(others).chain(self.always.iter().copied()));
        &used - &staying
    }
}

fn sections(db: &Db) -> Vec<(Located<'_>, Node<'_>)> {
    data_sections(db).filter_map(|item| Some((item, item.item().whole().root()?))).collect()
}

/// Each `eqn` section with its `var` section.
fn rule_sections<'a>(sections: &[(Located<'a>, Node<'a>)]) -> Vec<(Option<Node<'a>>, Node<'a>)> {
    let of_kind =
        |index: usize, kind| sections.get(index).filter(|(item, _)| item.item().kind() == kind).map(|(_, root)| *root);
    (0..sections.len())
        .filter_map(|index| Some((of_kind(index.wrapping_sub(1), ItemKind::Var), of_kind(index, ItemKind::Eqn)?)))
        .collect()
}

pub(super) fn exists(db: &Db, positions: &[usize]) -> bool {
    data_sections(db).next().is_some()
        && errors::are_absent(db)
        && !Usage::of(&sections(db)).freed(db, positions).is_empty()
}

/// `left` is the system without the equations. Gives the edits of the data, and what all the text says after them.
pub(super) fn removed(db: &Db, positions: &[usize], mut left: TypedSystem) -> (Vec<Edit>, Statement) {
    let (sections, text) = (sections(db), text(db));
    let usage = Usage::of(&sections);
    let freed = usage.freed(db, positions);
    let rule_goes = |rule, variables| {
        usage
            .of_rule(rule, variables)
            .is_some_and(|own| !own.subjects.is_empty() && own.subjects.iter().all(|name| freed.contains(name)))
    };
    let pairs = rule_sections(&sections);
    let (mut edits, mut gone) = (Vec::new(), Vec::new());
    for &(item, root) in &sections {
        let (variables, rules) =
            pairs.iter().copied().find(|&(variables, rules)| variables == Some(root) || rules == root).unzip();
        let (going, staying): (Vec<Node<'_>>, Vec<Node<'_>>) =
            rules.into_iter().flat_map(Node::children).partition(|&rule| rule_goes(rule, variables.flatten()));
        let [unneeded, needed] =
            [&going, &staying].map(|rules| rules.iter().flat_map(|&rule| names_in(rule)).collect::<Names<'_>>());
        let stays = |name: Node<'_>| match item.item().kind() {
            ItemKind::Var => {
                let has_sort = name.written_sort().is_none_or(|sort| names_in(sort).all(|part| !freed.contains(part)));
                has_sort && !staying.is_empty() && (needed.contains(name.text()) || !unneeded.contains(name.text()))
            }
            _ => !freed.contains(name.text()),
        };
        let (mut own, mut statements) = (Vec::new(), Vec::new());
        for statement in root.children() {
            let is_left = if statement.kind() == Kind::Rule {
                !going.contains(&statement)
            } else {
                thin(statement, &stays, &mut own)
            };
            statements.extend((!is_left).then(|| with_semicolon(statement) + item.start));
        }
        edits.extend(own.into_iter().map(|edit| edit.shifted(item.start)));
        gone.extend(if statements.len() == root.children().count() { vec![item.code_range()] } else { statements });
    }
    edits.extend(deletions(&text, &gone));
    let mut goes = pairs.iter().flat_map(|&(variables, rules)| rules.children().map(move |rule| (rule, variables)));
    Arc::make_mut(&mut left.spec)
        .rules
        .retain(|_| goes.next().is_none_or(|(rule, variables)| !rule_goes(rule, variables)));
    let mut statement = Statement::of(&left);
    statement.drop_declarations(|name| freed.contains(name));
    (edits, statement)
}

/// Takes names out of a declaration, or a list of them. Tells whether any is left, and else adds no edit.
fn thin<'a>(list: Node<'a>, stays: &dyn Fn(Node<'a>) -> bool, edits: &mut Vec<Edit>) -> bool {
    let parts: Vec<(TextRange, bool)> = match list.kind() {
        Kind::Declaration | Kind::SortDeclaration => {
            list.children().filter(|name| name.kind() == Kind::Name).map(|name| (name.range(), stays(name))).collect()
        }
        _ => list.children().map(|part| (part.range(), thin(part, stays, edits))).collect(),
    };
    let is_left = parts.iter().any(|(_, stays)| *stays);
    if is_left {
        edits.extend(thinned(list.tree().text(), &parts));
    }
    is_left
}

fn with_semicolon(statement: Node<'_>) -> TextRange {
    let next =
        statement.tree().tokens().get(statement.token_indices().end).filter(|token| token.kind == Tok::Semicolon);
    next.map_or(statement.range(), |token| statement.range().cover(token.range()))
}
