//! How a file falls into items, and what an item needs to know of its file.

use crate::lexer::short_words;
use crate::{Tok, Token, around, tokenize};
use text_size::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The text that `txt2pbes` and `txt2pres` read.
    Mcrl2,
    /// The paper's notation.
    Paper,
}

/// All that an item needs to know of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    pub dialect: Dialect,
    /// Whether the file has a `pres` section.
    pub real: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// What stands before the first reserved word.
    Preamble,
    Sort,
    Cons,
    Map,
    Var,
    Eqn,
    Glob,
    Pbes,
    Pres,
    Equation,
    Init,
}

impl ItemKind {
    fn started_by(token: Tok) -> Option<ItemKind> {
        Some(match token {
            Tok::Sort => ItemKind::Sort,
            Tok::Cons => ItemKind::Cons,
            Tok::Map => ItemKind::Map,
            Tok::Var => ItemKind::Var,
            Tok::Eqn => ItemKind::Eqn,
            Tok::Glob => ItemKind::Glob,
            Tok::Pbes => ItemKind::Pbes,
            Tok::Pres => ItemKind::Pres,
            Tok::Mu | Tok::Nu => ItemKind::Equation,
            Tok::Init => ItemKind::Init,
            _ => return None,
        })
    }

    /// The kind of the item with this text.
    pub fn of(text: &str) -> ItemKind {
        let first = tokenize(text).next().filter(|token| token.start() == TextSize::default());
        first.and_then(|token| ItemKind::started_by(token.kind)).unwrap_or(ItemKind::Preamble)
    }

    pub fn is_data(self) -> bool {
        use ItemKind::*;
        matches!(self, Sort | Cons | Map | Var | Eqn | Glob)
    }
}

/// Cuts a text before each reserved word. No piece is empty.
pub fn split_items(text: &str) -> impl Iterator<Item = TextRange> {
    let starts = short_words(text).filter(|token| ItemKind::started_by(token.kind).is_some()).map(Token::start);
    let mut start = TextSize::default();
    let ranges =
        starts.chain([TextSize::of(text)]).map(move |end| TextRange::new(std::mem::replace(&mut start, end), end));
    ranges.filter(|range| !range.is_empty())
}

/// Whether a look at the words around an edit of one item shows that no cut comes or goes.
pub fn stays_one_item(item: &str, range: TextRange, replacement: &str) -> bool {
    let (before, after) = around(item, range);
    let is_blank = |byte: u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
    let (Some(start), Some(end)) = (before.bytes().rposition(is_blank), after.bytes().position(is_blank)) else {
        return false;
    };
    let [old, new] = [&item[range], replacement].map(|middle| [&before[start + 1..], middle, &after[..end]].concat());
    let has = |marks: [char; 2]| old.contains(marks) || new.contains(marks);
    // A comment or a label reaches to the end of its line.
    let line = || before[..=start].bytes().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let moves_comment_end = has(['\n', '\r']) && line().any(|byte| matches!(byte, b'%' | b'"'));
    !has(['%', '"']) && !moves_comment_end && tokenize(&new).all(|token| ItemKind::started_by(token.kind).is_none())
}
