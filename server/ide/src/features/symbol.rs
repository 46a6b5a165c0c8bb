//! What each name in an item stands for.

use crate::Analysis;
use crate::analysis::Located;
use crate::queries::data::{check, check_section, declarations, sections};
use fes_data::{Place, Role, Sort, Use};
use fes_syntax::{ItemKind, Kind, Node};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    Predicate,
    Sort,
    Constructor,
    Function,
    Builtin,
    Parameter,
    Variable,
    Global,
    Keyword,
    Operator,
    Number,
    Label,
    Comment,
}

/// A stretch of text with its role.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Highlight {
    pub range: Range<usize>,
    pub kind: SymbolKind,
    pub is_declaration: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Symbol {
    Predicate(String),
    Sort(String),
    Function(usize),
    Global(usize),
    /// With the absolute range of its declaration.
    Local(Range<usize>, Sort),
    Builtin(Sort),
}

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub(crate) range: Range<usize>,
    pub(crate) symbol: Symbol,
    pub(crate) is_declaration: bool,
}

impl Analysis {
    /// The names and operators of an item, in order and with absolute ranges.
    pub(crate) fn mentions(&self, item: Located<'_>) -> Vec<Mention> {
        let Some(root) = item.root() else { return Vec::new() };
        let mut mentions = Vec::new();
        let mut add = |range, symbol, is_declaration| {
            mentions.push(Mention { range: item.absolute(range), symbol, is_declaration })
        };
        let (mut variables_start, declarations) = (item.start, declarations(self.db()));
        let uses = if item.item().kind().is_data() {
            let section = sections(self.db()).iter().position(|&section| section == item.source).unwrap_or(0);
            let is_here = |place: &&Place| place.section == section;
            for (index, places) in declarations.function_places.iter().enumerate() {
                places.iter().filter(is_here).for_each(|place| add(place.range.clone(), Symbol::Function(index), true));
            }
            for (index, place) in declarations.global_places.iter().enumerate().filter(|(_, place)| is_here(place)) {
                add(place.range.clone(), Symbol::Global(index), true);
            }
            if item.item().kind() == ItemKind::Eqn {
                variables_start = self.previous(item).map_or(0, |previous| previous.start);
            }
            check_section(self.db(), section).uses
        } else {
            check(self.db(), root).uses
        };
        for (range, used) in uses {
            let symbol = match used {
                Use::Local(declaration, sort) => Symbol::Local(item.absolute(declaration), sort),
                Use::RuleVariable(declaration, sort) => {
                    Symbol::Local(variables_start + declaration.start..variables_start + declaration.end, sort)
                }
                Use::Global(index) => Symbol::Global(index),
                Use::Function(index) => Symbol::Function(index),
                Use::Builtin(_, sort) => Symbol::Builtin(sort),
                Use::Predicate(_) | Use::Free(_) => Symbol::Predicate(item.text()[range.clone()].to_owned()),
            };
            let is_declaration =
                matches!(&symbol, Symbol::Local(declaration, _) if declaration.start == item.start + range.start);
            add(range, symbol, is_declaration);
        }
        for node in root.descendants() {
            match (node.kind(), node.parent().map(Node::kind)) {
                (Kind::SortName, _) => add(node.range(), Symbol::Sort(node.text().to_owned()), false),
                (Kind::Name, Some(Kind::SortDeclaration)) => {
                    add(node.range(), Symbol::Sort(node.text().to_owned()), true)
                }
                (Kind::Name, Some(Kind::Equation)) => {
                    add(node.range(), Symbol::Predicate(node.text().to_owned()), true)
                }
                _ => {}
            }
        }
        mentions.sort_by_key(|mention| mention.range.start);
        mentions
    }

    /// The name under the cursor, or else the one that ends there, or else an operator.
    pub(crate) fn mention_at(&self, offset: usize) -> Option<Mention> {
        let mentions = self.mentions(self.item_at(offset)?).into_iter();
        let touching = mentions.filter(|mention| mention.range.start <= offset && offset <= mention.range.end);
        touching.min_by_key(|mention| (matches!(mention.symbol, Symbol::Builtin(_)), mention.range.end == offset))
    }

    /// The absolute range of a symbol's first declaration.
    pub(crate) fn declaration(&self, symbol: &Symbol) -> Option<Range<usize>> {
        let declarations = declarations(self.db());
        let place = match symbol {
            Symbol::Predicate(name) => return Some(self.equation_named(name)?.name_range()),
            Symbol::Local(range, _) => return Some(range.clone()),
            Symbol::Builtin(_) => return None,
            Symbol::Sort(name) => declarations.sorts().find(|(sort, ..)| sort == name)?.2,
            Symbol::Function(index) => &declarations.function_places[*index][0],
            Symbol::Global(index) => &declarations.global_places[*index],
        };
        Some(self.sections()[place.section].absolute(place.range.clone()))
    }

    pub(crate) fn kind_of(&self, symbol: &Symbol) -> SymbolKind {
        match symbol {
            Symbol::Predicate(_) => SymbolKind::Predicate,
            Symbol::Sort(_) => SymbolKind::Sort,
            Symbol::Global(_) => SymbolKind::Global,
            Symbol::Builtin(_) => SymbolKind::Builtin,
            Symbol::Function(index) => match declarations(self.db()).functions[*index].role {
                Role::Constructor | Role::StructConstructor => SymbolKind::Constructor,
                _ => SymbolKind::Function,
            },
            Symbol::Local(range, _) => {
                let equation = self.item_at(range.start).filter(|item| item.position.is_some());
                let in_head =
                    equation.and_then(|item| Some(range.start < item.start + item.root()?.last().range().start));
                if in_head == Some(true) { SymbolKind::Parameter } else { SymbolKind::Variable }
            }
        }
    }
}

/// An equation's name with its parameters, on one line.
pub(crate) fn head_text(equation: Node<'_>) -> String {
    match equation.child(Kind::Variables) {
        Some(parameters) => format!("{}({})", equation.first().text(), parameters.flat_text()),
        None => equation.first().text().to_owned(),
    }
}
