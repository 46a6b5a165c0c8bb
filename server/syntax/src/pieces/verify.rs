//! Finds the syntax errors of an item that is cut, and remembers which pieces have none.

use super::cut::{Piece, Pieces, Role};
use super::part::Part;
use crate::flatten::MAX_NESTING;
use crate::repair::{self, MAX_ERRORS_IN_SECTION};
use crate::tree::NodeData;
use crate::{ItemKind, Kind, Node, Problem, Tok, Token, Tree, lint};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use text_size::{TextRange, TextSize};

/// About 8 MB. It is the pieces of some 25 MB of text without repeats.
const MAX_REMEMBERED: usize = 200_000;

/// The pieces without any problem, by their digests.
static FLAWLESS: LazyLock<Mutex<FxHashMap<u128, Summary>>> = LazyLock::new(Mutex::default);

fn flawless() -> MutexGuard<'static, FxHashMap<u128, Summary>> {
    FLAWLESS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// Whether it is a conjunction or a disjunction, and so a Bool whatever is in it.
    pub(super) is_condition: bool,
    /// A bound on the depth of its whole tree.
    height: u32,
}

/// Of a piece that is known to parse.
pub(super) fn summary(text: &Arc<str>, pieces: &Pieces, piece: &Piece) -> Summary {
    let mut verifier = Verifier { text, pieces, problems: Vec::new(), is_misspelt: false };
    verifier.verify(piece).expect("only a sound piece gets a hole")
}

pub(crate) struct Outcome {
    /// Every piece is a hole in it.
    pub(crate) tree: Tree,
    pub(crate) problems: Vec<Problem>,
    pub(crate) is_damaged: bool,
    pub(crate) code_end: TextSize,
}

/// Nothing if the item has to be read whole: it nests too deeply, or a piece was mistaken.
pub(crate) fn read(text: &Arc<str>, kind: ItemKind, pieces: &Pieces) -> Option<Outcome> {
    let verifier = Verifier { text, pieces, problems: Vec::new(), is_misspelt: false };
    if kind == ItemKind::Eqn { verifier.rules() } else { verifier.equation() }
}

struct Verifier<'a> {
    text: &'a Arc<str>,
    pieces: &'a Pieces,
    problems: Vec<Problem>,
    is_misspelt: bool,
}

impl Verifier<'_> {
    /// Fails with the range of the first piece that does not parse by itself.
    fn verify(&mut self, piece: &Piece) -> Result<Summary, TextRange> {
        if let Some(&summary) = flawless().get(&piece.digest) {
            return Ok(summary);
        }
        let reported = self.problems.len();
        let summary = self.parse(piece)?.1;
        if self.problems.len() == reported {
            let mut flawless = flawless();
            if flawless.len() == MAX_REMEMBERED {
                flawless.clear();
            }
            flawless.insert(piece.digest, summary);
        }
        Ok(summary)
    }

    fn parse(&mut self, piece: &Piece) -> Result<(Part, Summary), TextRange> {
        let mut below = 0;
        for child in self.pieces.children(piece) {
            below = below.max(self.verify(child)?.height);
        }
        let part = Part::parse(self.text, self.pieces, piece, &mut self.problems).ok_or(piece.range)?;
        let holes = part.tree.nodes().filter(|node| node.kind() == Kind::Boolean && node.operator() == Tok::Hole);
        let mut children = self.pieces.children(piece);
        if !holes.into_iter().all(|hole| children.next().is_some_and(|child| Part::is_in_role(hole, child.role)))
            || children.next().is_some()
        {
            return Err(piece.range);
        }
        self.lint_characters(piece);
        lint::tree(&part.tree, self.pieces.language.dialect, &mut self.problems);
        let content = part.holder().first_child();
        let is_condition = content.kind() == Kind::Binary && matches!(content.operator(), Tok::And | Tok::Or);
        let summary = Summary { is_condition, height: below + height(&part.tree) };
        Ok((part, summary))
    }

    fn lint_characters(&mut self, piece: &Piece) {
        for (stretch, _) in self.pieces.stretches(piece) {
            self.is_misspelt |= lint::characters(self.text, stretch, self.pieces.language.dialect, &mut self.problems);
        }
    }

    /// The tokens of a piece with the pieces around a faulty one opened, which is all that the
    /// search for an error needs.
    fn tokens_around(&self, piece: &Piece, fault: TextRange) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.pieces.push_tokens(self.text, piece, &|inner| inner.range.contains_range(fault), &mut tokens);
        tokens
    }

    fn equation(mut self) -> Option<Outcome> {
        let item = self.pieces.item();
        let fault = match self.parse(item) {
            Ok((part, summary)) => {
                let code_end = part.tree.tokens().last()?.end();
                let outcome =
                    Outcome { tree: part.tree, problems: self.problems, is_damaged: self.is_misspelt, code_end };
                return (summary.height as usize <= MAX_NESTING).then_some(outcome);
            }
            Err(fault) => fault,
        };
        let (tokens, real) = (self.tokens_around(item, fault), self.pieces.language.real);
        let code_end = tokens.last()?.end();
        // Even if the error can be mended, the pieces after it have not been looked at.
        let tree = repair::head_alone(self.text, &tokens, real);
        let errors = repair::read(self.text, ItemKind::Equation, tokens, real).1;
        let is_found = errors.iter().any(|error| error.range.start() <= fault.end());
        // A stray bracket changes what the pieces are taken for, so what was found in them is void.
        let mut problems = Vec::new();
        lint::characters(self.text, item.range, self.pieces.language.dialect, &mut problems);
        problems.extend(errors);
        is_found.then_some(Outcome { tree, problems, is_damaged: true, code_end })
    }

    /// A section's tree is a list of holes, which needs no parser.
    fn rules(mut self) -> Option<Outcome> {
        let item = self.pieces.item();
        let mut tokens = self.tokens_around(item, item.range);
        let (keyword, code_end) = (tokens[0], tokens.last()?.end());
        self.lint_characters(item);
        let rules: Vec<&Piece> = self.pieces.children(item).filter(|piece| piece.role == Role::Rule).collect();
        let unfinished = tokens.split_off(1 + rules.len());
        let (mut kept, mut errors) = (vec![keyword], Vec::new());
        let mut report = |this: &Self, statement: &[Token]| {
            if errors.len() < MAX_ERRORS_IN_SECTION {
                errors.push(repair::read(this.text, ItemKind::Eqn, [&[keyword], statement].concat(), false).1.pop()?);
            }
            Some(())
        };
        for rule in rules {
            match self.verify(rule) {
                Ok(summary) if summary.height as usize > MAX_NESTING => return None,
                Ok(_) => kept.push(Token::new(Tok::Hole, rule.range)),
                Err(fault) => report(&self, &self.tokens_around(rule, fault))?,
            }
        }
        if let Some(first) = unfinished.first() {
            let rest = TextRange::new(first.start(), item.range.end());
            report(&self, &crate::lexer::tokenize_within(self.text, rest).collect::<Vec<_>>())?;
        }
        let count = u32::try_from(kept.len()).ok().filter(|&count| count > 1)?;
        let node = |kind, end, tokens| NodeData { kind, is_formula: false, parent: 0, end, tokens };
        let holes = (1..count).map(|index| node(Kind::Hole, index + 1, index..index + 1));
        let nodes = [node(Kind::Section, count, 0..count)].into_iter().chain(holes).collect();
        let is_damaged = self.is_misspelt || !errors.is_empty();
        self.problems.extend(errors);
        Some(Outcome { tree: Tree::new(self.text.clone(), kept, nodes), problems: self.problems, is_damaged, code_end })
    }
}

fn height(tree: &Tree) -> u32 {
    let mut depths: Vec<u32> = Vec::new();
    for node in tree.nodes() {
        depths.push(node.parent().map(Node::id).map_or(1, |parent| depths[parent] + 1));
    }
    depths.into_iter().max().unwrap_or(0)
}
