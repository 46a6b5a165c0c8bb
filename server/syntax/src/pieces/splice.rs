//! Builds a tree from the trees of pieces.

use super::cut::{Piece, Pieces, Role};
use super::part::Part;
use crate::tree::NodeData;
use crate::{Kind, Node, Tok, Token, Tree};
use std::sync::Arc;
use text_size::TextRange;

impl Pieces {
    /// A tree with the holes filled whose ranges `opens` chooses.
    pub(crate) fn fill(&self, tree: &Tree, opens: &dyn Fn(TextRange) -> bool) -> Tree {
        let mut splicer = Splicer::new(self, tree.shared_text(), opens);
        if let Some(root) = tree.root() {
            splicer.copy(root, 0, &mut 0);
        }
        splicer.finish()
    }

    /// A tree whose root has what a hole stands for as its children.
    pub(crate) fn inside(&self, hole: Node<'_>) -> Tree {
        let piece = self.at(hole.range());
        // A rule is small, and is checked whole.
        let opens = |_| piece.role == Role::Rule;
        let mut splicer = Splicer::new(self, hole.tree().shared_text(), &opens);
        splicer.nodes.push(NodeData { kind: Kind::Arguments, is_formula: false, parent: 0, end: 0, tokens: 0..0 });
        splicer.copy_content(&splicer.part(piece), 0);
        splicer.close(0);
        splicer.finish()
    }

    /// Whether the type checker can take a piece by itself, given the variables around it.
    fn is_separable(&self, piece: &Piece, part: impl FnOnce() -> bool) -> bool {
        match piece.role {
            Role::Arguments | Role::Rule => true,
            // The sign of a real factor decides monotonicity.
            Role::Value => !self.language.real,
            Role::Data => part(),
            Role::Item | Role::Formula | Role::Call => false,
        }
    }
}

struct Splicer<'a> {
    pieces: &'a Pieces,
    text: &'a Arc<str>,
    opens: &'a dyn Fn(TextRange) -> bool,
    tokens: Vec<Token>,
    nodes: Vec<NodeData>,
}

impl<'a> Splicer<'a> {
    fn new(pieces: &'a Pieces, text: &'a Arc<str>, opens: &'a dyn Fn(TextRange) -> bool) -> Self {
        Splicer { pieces, text, opens, tokens: Vec::with_capacity(64), nodes: Vec::with_capacity(64) }
    }

    fn finish(self) -> Tree {
        Tree::new(self.text.clone(), self.tokens, self.nodes.into())
    }

    fn part(&self, piece: &Piece) -> Part {
        Part::parse(self.text, self.pieces, piece, &mut Vec::new()).expect("only a sound piece gets a hole")
    }

    /// Copies a node, and the tokens of its tree from the index `next` up to its end.
    fn copy(&mut self, node: Node<'_>, parent: u32, next: &mut usize) {
        let (tokens, own) = (node.tree().tokens(), node.token_indices());
        self.tokens.extend(&tokens[*next..own.start]);
        *next = own.start;
        let is_hole = own.len() == 1 && tokens[own.start].kind == Tok::Hole;
        if is_hole && self.fill_hole(node.range(), parent) {
            *next = own.end;
            return;
        }
        let (index, start) = (self.nodes.len() as u32, self.tokens.len() as u32);
        let kind = if is_hole { Kind::Hole } else { node.kind() };
        self.nodes.push(NodeData { kind, is_formula: node.is_formula(), parent, end: 0, tokens: start..start });
        node.children().for_each(|child| self.copy(child, index, next));
        self.tokens.extend(&tokens[*next..own.end]);
        *next = own.end;
        self.close(index);
    }

    fn close(&mut self, index: u32) {
        let (end, token_end) = (self.nodes.len() as u32, self.tokens.len() as u32);
        let node = &mut self.nodes[index as usize];
        (node.end, node.tokens.end) = (end, token_end);
    }

    /// False if the hole stays.
    fn fill_hole(&mut self, hole: TextRange, parent: u32) -> bool {
        let piece = self.pieces.at(hole);
        let is_condition = || super::verify::summary(self.text, self.pieces, piece).is_condition;
        let is_filled = (self.opens)(hole) || !self.pieces.is_separable(piece, is_condition);
        if is_filled {
            self.copy_content(&self.part(piece), parent);
        }
        is_filled
    }

    fn copy_content(&mut self, part: &Part, parent: u32) {
        let mut next = part.holder().first_child().token_indices().start;
        part.holder().children().for_each(|child| self.copy(child, parent, &mut next));
    }
}
