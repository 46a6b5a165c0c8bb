//! A snapshot of a document, and the way from offsets and positions to items.

use crate::db::{Database, Db, Format, Source, format, language, pages};
use crate::queries::game::{GameSystem, game};
use crate::queries::lower::Lowered;
use crate::queries::pages::{Landmark, layout, outline, page_items};
use crate::queries::{graph, names::names};
use crate::solving::Version;
use fes_syntax::{Item, ItemKind, Language, Node, Tok};
use fes_theory::System;
use std::ops::Range;
use std::sync::Arc;

pub struct Analysis {
    database: Database,
    pub(crate) version: Arc<Version>,
}

/// An item with its place in the file.
#[derive(Clone, Copy)]
pub(crate) struct Located<'a> {
    pub(crate) lowered: &'a Lowered,
    pub(crate) source: Source,
    pub(crate) start: usize,
    /// Among the equations, if it is one.
    pub(crate) position: Option<usize>,
    page: usize,
    slot: usize,
}

impl<'a> Located<'a> {
    pub(crate) fn item(self) -> &'a Item {
        &self.lowered.item
    }

    pub(crate) fn text(self) -> &'a str {
        self.item().text()
    }

    pub(crate) fn root(self) -> Option<Node<'a>> {
        self.item().root()
    }

    pub(crate) fn absolute(self, range: Range<usize>) -> Range<usize> {
        self.start + range.start..self.start + range.end
    }

    /// From the first token to the last.
    pub(crate) fn code_range(self) -> Range<usize> {
        self.absolute(0..self.item().code_end())
    }

    /// The sign or the word that starts the item.
    pub(crate) fn keyword_range(self) -> Range<usize> {
        self.absolute(fes_syntax::tokenize(self.text()).next().map_or(0..0, |token| token.range()))
    }

    pub(crate) fn name_range(self) -> Range<usize> {
        self.lowered.name().map_or_else(|| self.keyword_range(), |name| self.absolute(name.range()))
    }

    /// A token in the spelling that this item uses: that of its first connective, or else of its sign.
    pub(crate) fn spell(self, token: Tok) -> &'static str {
        let mut logical =
            self.item().tokens().iter().filter(|token| token.kind.paper_spelling() != token.kind.spelling());
        let sign = logical.next();
        let model = logical.find(|token| !matches!(token.kind, Tok::Less | Tok::Greater)).or(sign);
        if model.is_none_or(|model| self.text()[model.range()].is_ascii()) {
            token.spelling()
        } else {
            token.paper_spelling()
        }
    }
}

impl Analysis {
    pub(crate) fn new(database: Database, version: Arc<Version>) -> Analysis {
        Analysis { database, version }
    }

    /// Gives a function that makes this snapshot, and no other, unwind with [`crate::Cancelled`].
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<> {
        let token = salsa::Database::cancellation_token(&self.database);
        move || token.cancel()
    }

    pub(crate) fn db(&self) -> &Db {
        &self.database
    }

    pub fn format(&self) -> Format {
        format(self.db())
    }

    pub(crate) fn language(&self) -> Language {
        language(self.db())
    }

    pub(crate) fn system(&self) -> System<'_> {
        graph::system(self.db())
    }

    pub(crate) fn game(&self) -> Option<&GameSystem> {
        game(self.db()).as_ref()?.as_ref().ok()
    }

    /// The length of the text in bytes.
    pub fn size(&self) -> usize {
        layout(self.db()).offsets.last().copied().unwrap_or(0)
    }

    pub(crate) fn located(&self, page: usize, slot: usize) -> Option<Located<'_>> {
        let (layout, items) = (layout(self.db()), page_items(self.db(), *pages(self.db()).get(page)?));
        let (source, lowered) = items.items.get(slot)?;
        let position = items.equations.binary_search(&slot).ok().map(|index| layout.positions[page] + index);
        Some(Located {
            lowered,
            source: *source,
            start: layout.offsets[page] + items.starts[slot],
            position,
            page,
            slot,
        })
    }

    /// The item that holds an offset; the last one for the end of the file.
    pub(crate) fn item_at(&self, offset: usize) -> Option<Located<'_>> {
        let pages = pages(self.db());
        let offsets = &layout(self.db()).offsets[..pages.len()];
        let page = offsets.partition_point(|&start| start <= offset).checked_sub(1)?;
        let items = page_items(self.db(), pages[page]);
        let slot = items.starts[..items.items.len()].partition_point(|&start| offsets[page] + start <= offset);
        self.located(page, slot - 1)
    }

    pub(crate) fn equation(&self, position: usize) -> Located<'_> {
        let positions = &layout(self.db()).positions;
        let page = positions.partition_point(|&first| first <= position) - 1;
        let slot = page_items(self.db(), pages(self.db())[page]).equations[position - positions[page]];
        self.located(page, slot).expect("the layout lists this slot")
    }

    pub(crate) fn equation_named(&self, name: &str) -> Option<Located<'_>> {
        Some(self.equation(names(self.db()).get(name)?.position()))
    }

    pub(crate) fn next(&self, item: Located<'_>) -> Option<Located<'_>> {
        self.located(item.page, item.slot + 1).or_else(|| self.located(item.page + 1, 0))
    }

    pub(crate) fn previous(&self, item: Located<'_>) -> Option<Located<'_>> {
        self.item_at(item.start.checked_sub(1)?)
    }

    /// The items that a range touches.
    pub(crate) fn items_in(&self, range: Range<usize>) -> impl Iterator<Item = Located<'_>> {
        std::iter::successors(self.item_at(range.start), |&item| self.next(item))
            .take_while(move |item| item.start <= range.end)
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Located<'_>> {
        self.items_in(0..usize::MAX)
    }

    pub(crate) fn landmarks(&self) -> impl Iterator<Item = Located<'_>> {
        outline(self.db()).iter().filter_map(|&Landmark { page, slot, .. }| self.located(page, slot))
    }

    pub(crate) fn first_of(&self, kind: ItemKind) -> Option<Located<'_>> {
        self.landmarks().find(|item| item.item().kind() == kind)
    }

    /// The data sections, as `fes_data::Place` counts them.
    pub(crate) fn sections(&self) -> Vec<Located<'_>> {
        self.landmarks().filter(|item| item.item().kind().is_data()).collect()
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> String {
        let mut text = String::with_capacity(range.len());
        for item in self.items_in(range.clone()) {
            let whole: &str = item.source.text(self.db());
            text += &whole
                [range.start.saturating_sub(item.start).min(whole.len())..(range.end - item.start).min(whole.len())];
        }
        text
    }

    pub(crate) fn text(&self) -> String {
        self.slice(0..self.size())
    }

    pub(crate) fn line_ending(&self) -> &'static str {
        self.items().find_map(|item| fes_syntax::line_ending(item.source.text(self.db()))).unwrap_or("\n")
    }

    /// The name of a variable, or the number of a game's node.
    pub(crate) fn name(&self, position: usize) -> String {
        match self.game() {
            Some(game) => game.game.number(game.node(position)).to_string(),
            None => self.equation(position).lowered.name().map_or("?", Node::text).to_owned(),
        }
    }

    /// The ranges of a variable's name and of its sign, or of a node's number and its priority.
    pub(crate) fn head_ranges(&self, position: usize) -> (Range<usize>, Range<usize>) {
        if let Some(game) = self.game() {
            let [number, priority, _] = game.ranges(game.node(position));
            return (number, priority);
        }
        let equation = self.equation(position);
        (equation.name_range(), equation.keyword_range())
    }

    /// The position of the equation, or of the game's node, with this name.
    pub fn variable_named(&self, name: &str) -> Option<usize> {
        match self.game() {
            Some(_) => (0..self.system().signs.len()).find(|&position| self.name(position) == name),
            None => self.equation_named(name)?.position,
        }
    }

    /// The position of the equation, or of the game's node, that the cursor is in.
    pub fn variable_at(&self, offset: usize) -> Option<usize> {
        if let Some(game) = self.game() {
            return game.position_at(offset);
        }
        let item = self.item_at(offset)?;
        // The indentation before an equation, and a `pbes` on its line, are its own.
        let relative = offset.checked_sub(item.start).filter(|&relative| relative <= item.text().len())?;
        let (before, after) = item.text().as_bytes().split_at(relative);
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let has_left =
            item.position.is_none() || before.get(item.item().code_end()..).is_some_and(|gap| gap.iter().any(is_break));
        let next = self.next(item).filter(|_| has_left && !after.iter().any(is_break));
        next.map_or(item.position.filter(|_| !has_left), |next| next.position)
    }
}
