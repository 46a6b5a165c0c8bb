//! The declarations of a file, for document and workspace symbols.

use super::symbol::{Symbol, kind_of, mentions};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, data_sections};
use crate::formats::equations::queries::data::declarations;
use crate::results::{OutlineEntry, SymbolKind};
use fes_syntax::{ItemKind, Kind};

pub(crate) fn entry(equation: Located<'_>) -> OutlineEntry {
    OutlineEntry {
        name: equation.name().to_owned(),
        kind: SymbolKind::Predicate,
        detail: equation.head_text(),
        range: equation.code_range(),
        name_range: equation.name_range(),
    }
}

pub(crate) fn data_outline(db: &Db) -> Vec<OutlineEntry> {
    let declarations = declarations(db);
    let mut entries = Vec::new();
    for section in data_sections(db).filter(|section| section.item().kind() != ItemKind::Eqn) {
        for mention in
            mentions(db, section, section.item().skeleton()).into_iter().filter(|mention| mention.is_declaration)
        {
            let detail = match mention.symbol {
                Symbol::Function(index) => declarations.functions[index].sort.to_string(),
                Symbol::Global(index) => declarations.globals[index].sort.to_string(),
                Symbol::Sort(_) => String::new(),
                _ => continue,
            };
            let Some(name) = section.root().map(|root| root.covering(mention.range.start() - section.start)) else {
                continue;
            };
            let is_whole =
                |kind| matches!(kind, Kind::SortDeclaration | Kind::Declaration | Kind::Constructor | Kind::Projection);
            let range = name.ancestors().find(|node| is_whole(node.kind())).unwrap_or(name).range() + section.start;
            entries.push(OutlineEntry {
                name: name.text().to_owned(),
                kind: kind_of(db, &mention.symbol),
                detail,
                range,
                name_range: mention.range,
            });
        }
    }
    entries
}
