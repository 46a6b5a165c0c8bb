//! How each kind of symbol looks in an editor.

use fes_ide::SymbolKind as Kind;
use tower_lsp::lsp_types::{CompletionItemKind, SymbolKind};

pub(super) const TOKEN_TYPES: [&str; 11] = [
    "class",
    "type",
    "enumMember",
    "function",
    "parameter",
    "variable",
    "keyword",
    "operator",
    "number",
    "string",
    "comment",
];
pub(super) const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "static"];

/// A kind's token type and modifier, its kind of completion and its kind of symbol.
fn appearance(kind: Kind) -> (&'static str, &'static str, CompletionItemKind, SymbolKind) {
    match kind {
        Kind::Predicate => ("class", "", CompletionItemKind::CLASS, SymbolKind::FUNCTION),
        Kind::Sort => ("type", "", CompletionItemKind::STRUCT, SymbolKind::STRUCT),
        Kind::Constructor => ("enumMember", "", CompletionItemKind::ENUM_MEMBER, SymbolKind::CONSTRUCTOR),
        Kind::Function => ("function", "", CompletionItemKind::FUNCTION, SymbolKind::METHOD),
        Kind::Builtin => ("function", "defaultLibrary", CompletionItemKind::FUNCTION, SymbolKind::METHOD),
        Kind::Parameter => ("parameter", "", CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
        Kind::Global => ("variable", "static", CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
        Kind::Keyword => ("keyword", "", CompletionItemKind::KEYWORD, SymbolKind::KEY),
        Kind::Operator => ("operator", "", CompletionItemKind::OPERATOR, SymbolKind::OPERATOR),
        Kind::Number => ("number", "", CompletionItemKind::VALUE, SymbolKind::NUMBER),
        Kind::Label => ("string", "", CompletionItemKind::VALUE, SymbolKind::STRING),
        Kind::Comment => ("comment", "", CompletionItemKind::TEXT, SymbolKind::STRING),
        _ => ("variable", "", CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
    }
}

/// The index of a kind's token type, and the bits of its modifiers.
pub(super) fn token(kind: Kind, is_declaration: bool) -> (u32, u32) {
    let (name, modifier, ..) = appearance(kind);
    let modifiers = TOKEN_MODIFIERS.iter().position(|known| *known == modifier).map_or(0, |bit| 1 << bit);
    (TOKEN_TYPES.iter().position(|known| *known == name).unwrap_or(0) as u32, modifiers | u32::from(is_declaration))
}

/// A kind that the first version of the protocol lacks goes only to a client that has declared it.
pub(super) fn completion_kind(kind: Kind, declared: &[CompletionItemKind]) -> CompletionItemKind {
    match appearance(kind).2 {
        best if declared.contains(&best) => best,
        CompletionItemKind::STRUCT => CompletionItemKind::INTERFACE,
        CompletionItemKind::ENUM_MEMBER => CompletionItemKind::CONSTRUCTOR,
        CompletionItemKind::OPERATOR => CompletionItemKind::KEYWORD,
        original => original,
    }
}

/// Like [`completion_kind`].
pub(super) fn symbol_kind(kind: Kind, declared: &[SymbolKind]) -> SymbolKind {
    match appearance(kind).3 {
        best if declared.contains(&best) => best,
        SymbolKind::STRUCT => SymbolKind::CLASS,
        SymbolKind::KEY | SymbolKind::OPERATOR => SymbolKind::FUNCTION,
        original => original,
    }
}
