//! Items: the equations and sections of a file.

use crate::limits::LARGE_ITEM;
use crate::pieces::{self, Outcome, Pieces};
use crate::{Dialect, ItemKind, Language, Node, Problem, Token, Tree, lint, repair, split_items, tokenize, touch};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};
use text_size::{TextRange, TextSize};

const SMALLEST_PIECE: usize = 64;

/// A reserved word and all up to the next, parsed. Parsing never fails: the tree then holds what
/// could be read, such as the head of an equation or the other declarations of a section.
#[derive(Clone, Debug)]
pub struct Item {
    tree: Tree,
    kind: ItemKind,
    is_damaged: bool,
    code_end: TextSize,
    problems: Box<[Problem]>,
    holes: Option<Box<Holes>>,
}

#[derive(Clone, Debug)]
struct Holes {
    pieces: Pieces,
    whole: OnceLock<Tree>,
}

impl Item {
    pub fn parse(text: impl Into<Arc<str>>, language: Language) -> Item {
        let text = text.into();
        let cut = (text.len() >= LARGE_ITEM).then(|| Item::parse_in_pieces(&text, language, SMALLEST_PIECE));
        cut.flatten().unwrap_or_else(|| Item::parse_whole(text, language))
    }

    /// Parses a whole file.
    pub fn parse_all(text: &str, dialect: Dialect) -> Vec<Item> {
        let texts: Vec<&str> = split_items(text).map(|range| &text[range]).collect();
        let real = texts.iter().any(|text| ItemKind::of(text) == ItemKind::Pres);
        texts.into_iter().map(|text| Item::parse(text, Language { dialect, real })).collect()
    }

    /// One of the two ways of [`Item::parse`], for tests that compare them.
    #[doc(hidden)]
    pub fn parse_whole(text: Arc<str>, language: Language) -> Item {
        let kind = ItemKind::of(&text);
        let mut tokens = Vec::with_capacity(text.len() / 2);
        tokens.extend(tokenize(&text));
        let code_end = tokens.last().copied().map_or_else(TextSize::default, Token::end);
        let mut problems = Vec::new();
        let all = TextRange::up_to(TextSize::of(&*text));
        let is_misspelt = lint::characters(&text, all, language.dialect, &mut problems);
        let real = language.real && kind == ItemKind::Equation;
        let (tree, errors) = repair::read(&text, kind, tokens, real);
        let is_damaged = is_misspelt || !errors.is_empty();
        problems.extend(errors);
        let tree = repair::bracket_where_clauses(tree, real, &mut problems);
        lint::tree(&tree, language.dialect, &mut problems);
        Item { tree, kind, is_damaged, code_end, problems: problems.into(), holes: None }
    }

    /// The other way. Nothing if this item has to be read whole.
    #[doc(hidden)]
    pub fn parse_in_pieces(text: &Arc<str>, language: Language, smallest_piece: usize) -> Option<Item> {
        let kind = ItemKind::of(text);
        let pieces = Pieces::cut(text, kind, language, smallest_piece)?;
        let Outcome { tree, mut problems, is_damaged, code_end } = pieces::read(text, kind, &pieces)?;
        problems.sort_by_key(|problem| problem.range.start());
        let tree = pieces.fill(&tree, &|_| false);
        let holes = Some(Box::new(Holes { pieces, whole: OnceLock::new() }));
        Some(Item { tree, kind, is_damaged, code_end, problems: problems.into(), holes })
    }

    pub fn text(&self) -> &str {
        self.tree.text()
    }

    pub fn kind(&self) -> ItemKind {
        self.kind
    }

    /// Whether a syntax error keeps the tree from saying all that the text means.
    pub fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The end of the last token of the text.
    pub fn code_end(&self) -> TextSize {
        self.code_end
    }

    /// The tree with the head and all of the formula. In a large item, data and rules may be holes.
    pub fn skeleton(&self) -> &Tree {
        &self.tree
    }

    pub fn has_holes(&self) -> bool {
        self.holes.is_some()
    }

    /// The tree without the holes that touch a range.
    pub fn opened(&self, range: TextRange) -> Cow<'_, Tree> {
        self.opened_where(&|hole| touch(hole, range))
    }

    /// The tree without the holes whose ranges `opens` chooses.
    pub fn opened_where(&self, opens: &dyn Fn(TextRange) -> bool) -> Cow<'_, Tree> {
        match &self.holes {
            Some(holes) => Cow::Owned(holes.pieces.fill(&self.tree, opens)),
            None => Cow::Borrowed(&self.tree),
        }
    }

    /// The tree without any hole.
    pub fn whole(&self) -> &Tree {
        self.holes
            .as_ref()
            .map_or(&self.tree, |holes| holes.whole.get_or_init(|| holes.pieces.fill(&self.tree, &|_| true)))
    }

    /// The same, without keeping it. `poll` is called at each hole.
    pub fn whole_for_now(&self, poll: &dyn Fn()) -> Cow<'_, Tree> {
        let opens = |_| {
            poll();
            true
        };
        let kept = self.holes.as_ref().and_then(|holes| holes.whole.get());
        kept.map_or_else(|| self.opened_where(&opens), Cow::Borrowed)
    }

    /// What a hole in one of this item's trees stands for, as the children of a root.
    pub fn inside(&self, hole: Node<'_>) -> Tree {
        self.pieces().inside(hole)
    }

    /// Equal for two holes if they stand for the same text.
    pub fn digest(&self, hole: Node<'_>) -> u128 {
        self.pieces().at(hole.range()).digest
    }

    fn pieces(&self) -> &Pieces {
        &self.holes.as_ref().expect("only an item with pieces has holes").pieces
    }
}
