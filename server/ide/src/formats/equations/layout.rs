//! The way from offsets and positions to items.

use super::db::{Db, Source, pages};
use super::queries::lower::Lowered;
use super::queries::names::names;
use super::queries::pages::{Landmark, layout, outline, page_items};
use fes_syntax::ast::Equation;
use fes_syntax::limits::TRIED_SIZE;
use fes_syntax::{Item, ItemKind, Node, TextRange, TextSize, Tok};
use std::ops::Range;
use std::sync::Arc;

/// An item with its place in the file.
#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub(super) lowered: &'a Arc<Lowered>,
    pub(super) source: Source,
    pub(super) start: TextSize,
    /// Among the equations, if it is one.
    pub(super) position: Option<usize>,
    page: usize,
    slot: usize,
}

impl<'a> Located<'a> {
    pub(super) fn item(self) -> &'a Item {
        &self.lowered.item
    }

    pub(super) fn text(self) -> &'a str {
        self.item().text()
    }

    /// The root of the skeleton.
    pub(super) fn root(self) -> Option<Node<'a>> {
        self.item().skeleton().root()
    }

    pub(super) fn name(self) -> &'a str {
        self.lowered.name().map_or("?", Node::text)
    }

    pub(super) fn range(self) -> TextRange {
        TextRange::at(self.start, TextSize::of(self.text()))
    }

    /// The part of a range of the file that is in this item, counted from its start.
    pub(super) fn relative(self, range: TextRange) -> TextRange {
        let within = |offset: TextSize| offset.clamp(self.start, self.range().end()) - self.start;
        TextRange::new(within(range.start()), within(range.end()))
    }

    /// From the first token to the last.
    pub(super) fn code_range(self) -> TextRange {
        TextRange::at(self.start, self.item().code_end())
    }

    /// Whether it may be rewritten while a menu or a hover waits. Comments take no work, and do not count.
    pub(super) fn is_small(self) -> bool {
        let has_few_words = || fes_syntax::tokenize(self.text()).nth(TRIED_SIZE / 4).is_none();
        self.text().len() <= TRIED_SIZE || self.text().contains('%') && has_few_words()
    }

    /// The sign or the word that starts the item.
    pub(super) fn keyword_range(self) -> TextRange {
        fes_syntax::tokenize(self.text()).next().map(|token| token.range()).unwrap_or_default() + self.start
    }

    pub(super) fn name_range(self) -> TextRange {
        self.lowered.name().map_or_else(|| self.keyword_range(), |name| name.range() + self.start)
    }

    /// The sign as it is written, the name and the parameters, on one line.
    pub(super) fn head_text(self) -> String {
        let head = self.lowered.equation().map(Equation::head_text).unwrap_or_default();
        format!("{} {head}", &self.text()[self.keyword_range() - self.start])
    }

    /// A token in the spelling that this item uses: that of its first connective, or else of its sign.
    pub(super) fn spell(self, token: Tok) -> &'static str {
        let tokens = self.item().skeleton().tokens().iter();
        let mut logical = tokens.filter(|token| token.kind.paper_spelling() != token.kind.spelling());
        let sign = logical.next();
        let model = logical.find(|token| !matches!(token.kind, Tok::Less | Tok::Greater)).or(sign);
        if model.is_none_or(|model| self.text()[model.range()].is_ascii()) {
            token.spelling()
        } else {
            token.paper_spelling()
        }
    }
}

pub(super) fn size(db: &Db) -> TextSize {
    layout(db).offsets.last().copied().unwrap_or_default()
}

pub(super) fn equation_count(db: &Db) -> usize {
    layout(db).positions.last().copied().unwrap_or(0)
}

fn located(db: &Db, page: usize, slot: usize) -> Option<Located<'_>> {
    let (layout, items) = (layout(db), page_items(db, *pages(db).get(page)?));
    let (source, lowered) = items.items.get(slot)?;
    let position = items.equations.binary_search(&slot).ok().map(|index| layout.positions[page] + index);
    Some(Located { lowered, source: *source, start: layout.offsets[page] + items.starts[slot], position, page, slot })
}

/// The item that holds an offset; the last one for the end of the file.
pub(super) fn item_at(db: &Db, offset: TextSize) -> Option<Located<'_>> {
    let pages = pages(db);
    let offsets = &layout(db).offsets[..pages.len()];
    let page = offsets.partition_point(|&start| start <= offset).checked_sub(1)?;
    let items = page_items(db, pages[page]);
    let slot = items.starts[..items.items.len()].partition_point(|&start| offsets[page] + start <= offset);
    located(db, page, slot - 1)
}

/// The item that holds the character before an offset.
pub(super) fn item_before(db: &Db, offset: TextSize) -> Option<Located<'_>> {
    item_at(db, offset.checked_sub(1.into())?)
}

pub(super) fn equation(db: &Db, position: usize) -> Located<'_> {
    let positions = &layout(db).positions;
    let page = positions.partition_point(|&first| first <= position) - 1;
    let slot = page_items(db, pages(db)[page]).equations[position - positions[page]];
    located(db, page, slot).expect("the layout lists this slot")
}

pub(super) fn equation_named<'a>(db: &'a Db, name: &str) -> Option<Located<'a>> {
    Some(equation(db, names(db).get(name)?.position()))
}

pub(super) fn next<'a>(db: &'a Db, item: Located<'_>) -> Option<Located<'a>> {
    located(db, item.page, item.slot + 1).or_else(|| located(db, item.page + 1, 0))
}

pub(super) fn previous<'a>(db: &'a Db, item: Located<'_>) -> Option<Located<'a>> {
    item_before(db, item.start)
}

/// The items that a range touches.
pub(super) fn items_in(db: &Db, range: TextRange) -> impl Iterator<Item = Located<'_>> {
    let onwards = std::iter::successors(item_at(db, range.start()), |&item| next(db, item));
    onwards.take_while(move |item| item.start <= range.end())
}

pub(super) fn items(db: &Db) -> impl Iterator<Item = Located<'_>> {
    items_in(db, TextRange::up_to(size(db)))
}

pub(super) fn landmarks(db: &Db) -> impl Iterator<Item = Located<'_>> {
    outline(db).iter().filter_map(|&Landmark { page, slot, .. }| located(db, page, slot))
}

pub(super) fn first_of(db: &Db, kind: ItemKind) -> Option<Located<'_>> {
    landmarks(db).find(|item| item.item().kind() == kind)
}

/// The `pbes` or the `pres`.
pub(super) fn heading_item(db: &Db) -> Option<Located<'_>> {
    first_of(db, ItemKind::Pbes).or_else(|| first_of(db, ItemKind::Pres))
}

/// The data sections, as `fes_data::Place` counts them.
pub(super) fn data_sections(db: &Db) -> impl Iterator<Item = Located<'_>> {
    landmarks(db).filter(|item| item.item().kind().is_data())
}

pub(super) fn slice(db: &Db, range: TextRange) -> String {
    let mut text = String::with_capacity(range.len().into());
    text.extend(items_in(db, range).map(|item| &item.text()[item.relative(range)]));
    text
}

pub(super) fn text(db: &Db) -> String {
    slice(db, TextRange::up_to(size(db)))
}

pub(super) fn line_ending(db: &Db) -> &'static str {
    items(db).find_map(|item| fes_syntax::line_ending(item.text())).unwrap_or("\n")
}

/// The position of the equation that a cursor belongs to. An equation has its own lines, from the
/// indentation or a `pbes` before it to a comment after it.
pub(super) fn position_at(db: &Db, offset: TextSize) -> Option<usize> {
    let item = item_at(db, offset).filter(|item| offset <= item.range().end())?;
    let cursor = offset - item.start;
    let has_line_end = |text: &[u8]| text.iter().any(|byte| matches!(byte, b'\n' | b'\r'));
    let (before, after) = item.text().as_bytes().split_at(cursor.into());
    let is_below_code = before.get(item.item().code_end().into()..).is_some_and(has_line_end);
    if item.position.is_some() && !is_below_code {
        return item.position;
    }
    // Otherwise it belongs to the next item, if that starts on its line.
    next(db, item).filter(|_| !has_line_end(after))?.position
}

pub(super) fn first_starting_in(db: &Db, range: TextRange) -> Option<usize> {
    items_in(db, range).filter(|item| range.contains(item.start)).find_map(|item| item.position)
}

/// The equations that a selection touches, given the one at its start. A selection inside one counts
/// as a cursor unless it reaches from its head into its body: in Helix the cursor is always a selection.
pub(super) fn selected(db: &Db, position: usize, range: TextRange) -> Option<Range<usize>> {
    let first = position + usize::from(equation(db, position).code_range().end() <= range.start());
    let last = std::iter::successors(item_before(db, range.end()), |&item| previous(db, item))
        .find_map(|item| item.position)?;
    if range.is_empty() || last < first {
        return None;
    }
    let equation = equation(db, first);
    let body = equation.start + equation.lowered.equation().map(|root| root.body().range().start()).unwrap_or_default();
    (first < last || range.start() <= equation.start && body < range.end()).then_some(first..last + 1)
}
