//! Items: the equations and sections of a file.

use crate::parser::{Nodes, parse};
use crate::{Node, Problem, Tok, Token, lint, repair, tokenize};
use std::ops::Range;
use std::sync::Arc;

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
        let first = tokenize(text).next().filter(|token| token.start() == 0);
        first.and_then(|token| ItemKind::started_by(token.kind)).unwrap_or(ItemKind::Preamble)
    }

    pub fn is_data(self) -> bool {
        use ItemKind::*;
        matches!(self, Sort | Cons | Map | Var | Eqn | Glob)
    }
}

/// Cuts a text before each reserved word. No piece is empty.
pub fn split_items(text: &str) -> impl Iterator<Item = Range<usize>> {
    let starts = tokenize(text).filter(|token| ItemKind::started_by(token.kind).is_some()).map(Token::start);
    let mut start = 0;
    starts.chain([text.len()]).map(move |end| std::mem::replace(&mut start, end)..end).filter(|range| !range.is_empty())
}

/// A reserved word and all up to the next, parsed. Parsing never fails: the tree then holds what
/// could be read, such as the head of an equation or the other declarations of a section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    text: Arc<str>,
    kind: ItemKind,
    damaged: bool,
    tokens: Box<[Token]>,
    pub(crate) nodes: Nodes,
    problems: Box<[Problem]>,
}

impl Item {
    pub fn parse(text: impl Into<Arc<str>>, language: Language) -> Item {
        let text = text.into();
        let kind = ItemKind::of(&text);
        let mut tokens = Vec::with_capacity(text.len() / 2);
        tokens.extend(tokenize(&text));
        let mut problems = lint::characters(&text, language.dialect);
        // A misspelt name may be the name of another equation.
        let misspelt = problems.iter().any(|problem| lint::is_within_name(problem, &tokens));
        let real = language.real && kind == ItemKind::Equation;
        let read = repair::read(&text, kind, tokens, real);
        let damaged = misspelt || !read.problems.is_empty();
        problems.extend(read.problems);
        let mut item = Item { text, kind, damaged, tokens: read.tokens.into(), nodes: read.nodes, problems: [].into() };
        if let Some(tokens) = repair::bracket_where_clauses(&item, &mut problems)
            && let Ok(nodes) = parse(&tokens, real)
        {
            (item.tokens, item.nodes) = (tokens.into(), nodes);
        }
        lint::tree(&item, language.dialect, &mut problems);
        item.problems = problems.into();
        item
    }

    /// Parses a whole file.
    pub fn parse_all(text: &str, dialect: Dialect) -> Vec<Item> {
        let texts: Vec<&str> = split_items(text).map(|range| &text[range]).collect();
        let real = texts.iter().any(|text| ItemKind::of(text) == ItemKind::Pres);
        texts.into_iter().map(|text| Item::parse(text, Language { dialect, real })).collect()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn kind(&self) -> ItemKind {
        self.kind
    }

    /// Whether a syntax error keeps the tree from saying all that the text means.
    pub fn is_damaged(&self) -> bool {
        self.damaged
    }

    /// The tokens of the tree. In a damaged item they differ from those of the text.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn root(&self) -> Option<Node<'_>> {
        (!self.nodes.is_empty()).then(|| self.node(0))
    }

    /// The node with this [`Node::id`].
    pub fn node(&self, id: usize) -> Node<'_> {
        Node::new(self, id)
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The end of the last token of the text.
    pub fn code_end(&self) -> usize {
        let last = if self.damaged { tokenize(&self.text).last() } else { self.tokens.last().copied() };
        last.map_or(0, Token::end)
    }
}
