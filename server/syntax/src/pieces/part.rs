//! Parses one piece, with a hole for each piece inside it.

use super::cut::{Piece, Pieces, Role};
use crate::lexer::tokenize_within;
use crate::parser::parse;
use crate::{Kind, Node, Problem, Tok, Token, Tree, repair};
use std::sync::Arc;
use text_size::TextRange;

/// The tree of a piece, inside supplied tokens that make an item of it.
pub(super) struct Part {
    pub(super) tree: Tree,
    role: Role,
}

/// The tokens before a piece, and the id of the node whose children it then gives.
fn wrapping(role: Role) -> (&'static [Tok], usize) {
    match role {
        Role::Item => (&[], 0),
        Role::Rule => (&[Tok::Eqn], 0),
        Role::Formula => (&[Tok::Mu, Tok::Name, Tok::Assign, Tok::Open], 2),
        Role::Value | Role::Data => (&[Tok::Mu, Tok::Name, Tok::Assign, Tok::Val, Tok::Open], 2),
        Role::Arguments | Role::Call => (&[Tok::Init, Tok::Name, Tok::Open], 3),
    }
}

impl Part {
    /// Nothing if the piece has a syntax error.
    pub(super) fn parse(text: &Arc<str>, pieces: &Pieces, piece: &Piece, problems: &mut Vec<Problem>) -> Option<Part> {
        let before = wrapping(piece.role).0;
        let mut tokens = Vec::with_capacity(64);
        tokens.extend(before.iter().map(|&kind| Token::supplied(kind, piece.range.start())));
        pieces.push_tokens(text, piece, &|_| false, &mut tokens);
        if before.last() == Some(&Tok::Open) {
            tokens.extend([Tok::Close, Tok::Semicolon].map(|kind| Token::supplied(kind, piece.range.end())));
        }
        let real = pieces.language.real && matches!(piece.role, Role::Item | Role::Formula);
        let nodes = parse(&tokens, real).ok()?;
        let tree = repair::bracket_where_clauses(Tree::new(text.clone(), tokens, nodes), real, problems);
        Some(Part { tree, role: piece.role })
    }

    /// The node whose children are what the piece holds.
    pub(super) fn holder(&self) -> Node<'_> {
        self.tree.node(wrapping(self.role).1)
    }

    /// Whether a hole stands where its piece was taken to stand.
    pub(super) fn is_in_role(hole: Node<'_>, role: Role) -> bool {
        let Some(holder) = hole.parent() else { return false };
        let is_in_formula = holder.parent().is_some_and(Node::is_formula);
        match role {
            Role::Formula => holder.kind() == Kind::Group && holder.is_formula(),
            Role::Data => holder.kind() == Kind::Group && !holder.is_formula(),
            Role::Value => holder.kind() == Kind::Val,
            Role::Arguments => holder.kind() == Kind::Arguments && is_in_formula,
            Role::Call => holder.kind() == Kind::Arguments && !is_in_formula,
            Role::Item | Role::Rule => false,
        }
    }
}

impl Pieces {
    /// The stretches of a piece that are in no piece inside it, each with the piece after it.
    pub(super) fn stretches(&self, piece: &Piece) -> impl Iterator<Item = (TextRange, Option<&Piece>)> + use<'_> {
        let (mut start, end) = (piece.range.start(), piece.range.end());
        self.children(piece).map(Some).chain([None]).map(move |child| {
            let after = child.map_or(TextRange::empty(end), |child| child.range);
            (TextRange::new(std::mem::replace(&mut start, after.end()), after.start()), child)
        })
    }

    /// The tokens of a piece, with one hole for each piece in it that `opens` does not choose.
    pub(super) fn push_tokens(
        &self,
        text: &str,
        piece: &Piece,
        opens: &dyn Fn(&Piece) -> bool,
        tokens: &mut Vec<Token>,
    ) {
        for (stretch, child) in self.stretches(piece) {
            tokens.extend(tokenize_within(text, stretch));
            match child {
                Some(child) if opens(child) => self.push_tokens(text, child, opens, tokens),
                Some(child) => tokens.push(Token::new(Tok::Hole, child.range)),
                None => {}
            }
        }
    }
}
