//! What each name in an item stands for.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, data_sections, equation_named, item_at, previous};
use crate::formats::equations::queries::data::{Tables, declarations, previous_section, sections};
use crate::results::SymbolKind;
use fes_data::{Place, Purpose, Role, Sort, Use, check_rules};
use fes_syntax::{ItemKind, Kind, Node, TextRange, TextSize, Tree};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Symbol {
    Predicate(String),
    Sort(String),
    Function(usize),
    Global(usize),
    /// With the absolute range of its declaration.
    Local(TextRange, Sort),
    Builtin(Sort),
}

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub(crate) range: TextRange,
    pub(crate) symbol: Symbol,
    pub(crate) is_declaration: bool,
}

/// The names and operators in one of the trees of an item, in order and with absolute ranges.
pub(crate) fn mentions(db: &Db, item: Located<'_>, tree: &Tree) -> Vec<Mention> {
    let Some(root) = tree.root() else { return Vec::new() };
    let mut mentions = Vec::new();
    let mut add = |range: TextRange, symbol, is_declaration| {
        mentions.push(Mention { range: range + item.start, symbol, is_declaration })
    };
    let (mut variables_start, declarations) = (item.start, declarations(db));
    let uses = if item.item().kind().is_data() {
        let section = sections(db).iter().position(|&section| section == item.source).unwrap_or(0);
        let is_here = |place: &&Place| place.section == section;
        for (index, places) in declarations.function_places.iter().enumerate() {
            places.iter().filter(is_here).for_each(|place| add(place.range, Symbol::Function(index), true));
        }
        for (index, place) in declarations.global_places.iter().enumerate().filter(|(_, place)| is_here(place)) {
            add(place.range, Symbol::Global(index), true);
        }
        if item.item().kind() == ItemKind::Eqn {
            variables_start = previous(db, item).map_or(item.start, |previous| previous.start);
        }
        check_rules(declarations, Purpose::Uses, root, previous_section(db, section)).uses
    } else {
        Tables::of(db).check(Purpose::Uses, root).uses
    };
    for (range, used) in uses {
        let symbol = match used {
            Use::Local(declaration, sort) => Symbol::Local(declaration + item.start, sort),
            Use::RuleVariable(declaration, sort) => Symbol::Local(declaration + variables_start, sort),
            Use::Global(index) => Symbol::Global(index),
            Use::Function(index) => Symbol::Function(index),
            Use::Builtin(sort) => Symbol::Builtin(sort),
            Use::Predicate(_) | Use::Free(_) => Symbol::Predicate(item.text()[range].to_owned()),
        };
        let is_declaration =
            matches!(&symbol, Symbol::Local(declaration, _) if declaration.start() == item.start + range.start());
        add(range, symbol, is_declaration);
    }
    for node in root.descendants() {
        match (node.kind(), node.parent().map(Node::kind)) {
            (Kind::SortName, _) => add(node.range(), Symbol::Sort(node.text().to_owned()), false),
            (Kind::Name, Some(Kind::SortDeclaration)) => add(node.range(), Symbol::Sort(node.text().to_owned()), true),
            (Kind::Name, Some(Kind::Equation)) => add(node.range(), Symbol::Predicate(node.text().to_owned()), true),
            _ => {}
        }
    }
    mentions.sort_by_key(|mention| mention.range.start());
    mentions
}

/// The name under the cursor, or else the one that ends there, or else an operator.
pub(crate) fn mention_at(db: &Db, offset: TextSize) -> Option<Mention> {
    let item = item_at(db, offset)?;
    let mentions = mentions(db, item, &item.item().opened(item.relative(TextRange::empty(offset)))).into_iter();
    let touching = mentions.filter(|mention| mention.range.contains_inclusive(offset));
    touching.min_by_key(|mention| (matches!(mention.symbol, Symbol::Builtin(_)), mention.range.end() == offset))
}

/// The absolute range of a symbol's first declaration.
pub(crate) fn declaration(db: &Db, symbol: &Symbol) -> Option<TextRange> {
    let declarations = declarations(db);
    let place = match symbol {
        Symbol::Predicate(name) => return Some(equation_named(db, name)?.name_range()),
        Symbol::Local(range, _) => return Some(*range),
        Symbol::Builtin(_) => return None,
        Symbol::Sort(name) => declarations.sorts().find(|(sort, ..)| sort == name)?.2,
        Symbol::Function(index) => &declarations.function_places[*index][0],
        Symbol::Global(index) => &declarations.global_places[*index],
    };
    Some(place.range + data_sections(db).nth(place.section)?.start)
}

pub(crate) fn kind_of(db: &Db, symbol: &Symbol) -> SymbolKind {
    match symbol {
        Symbol::Predicate(_) => SymbolKind::Predicate,
        Symbol::Sort(_) => SymbolKind::Sort,
        Symbol::Global(_) => SymbolKind::Global,
        Symbol::Builtin(_) => SymbolKind::Builtin,
        Symbol::Function(index) => match declarations(db).functions[*index].role {
            Role::Constructor | Role::StructConstructor => SymbolKind::Constructor,
            _ => SymbolKind::Function,
        },
        Symbol::Local(range, _) => {
            let equation = item_at(db, range.start()).filter(|item| item.position.is_some());
            let in_head = equation
                .and_then(|item| Some(range.start() < item.start + item.lowered.equation()?.body().range().start()));
            if in_head == Some(true) { SymbolKind::Parameter } else { SymbolKind::Variable }
        }
    }
}
