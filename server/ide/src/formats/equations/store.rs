//! Turns edits of the text into the smallest changes of the database's inputs.
//!
//! The items that a document is opened with are inputs that never change, so salsa does not look at
//! their results again after a keystroke. Editing one puts a changeable input in its place.

use super::db::{Database, File, Page, Source};
use fes_syntax::limits::WORTH_A_THREAD;
use fes_syntax::{Dialect, ItemKind, Language, TextRange, TextSize, offset, split_items, stays_one_item};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Durability, Setter};
use std::ops::Range;
use std::sync::atomic::Ordering;

/// Pages are cut to this many items, and cut again when they have twice as many.
const PAGE_SIZE: usize = 256;
/// An edit that writes more items than this opens the document anew.
const MAX_EDITED_ITEMS: usize = 4_096;
/// A file with more items does not keep its terms.
const MAX_ITEMS_WITH_TERMS: usize = 2_048;

pub(super) struct PagedText {
    db: Database,
    /// Each page with the length of its text.
    pages: Vec<(Page, usize)>,
    pres_sections: usize,
    changeable: FxHashSet<Source>,
    /// salsa never frees an input, so those that fall out of use are used again.
    spare_sources: Vec<Source>,
    spare_pages: Vec<Page>,
}

/// A run of items that is being edited, within a run of pages.
struct Window {
    pages: Range<usize>,
    /// All the items on those pages.
    sources: Vec<Source>,
    /// The indices in `sources` of the items that are replaced.
    items: Range<usize>,
    /// The offset of the first of them.
    start: usize,
    /// What takes their place.
    text: String,
}

impl PagedText {
    pub(super) fn new(text: &str, dialect: Dialect) -> PagedText {
        PagedText::in_database(Database::default(), text, dialect)
    }

    pub(super) fn in_database(db: Database, text: &str, dialect: Dialect) -> PagedText {
        db.awaits_first_check.store(text.len() >= WORTH_A_THREAD, Ordering::Relaxed);
        let mut this = PagedText {
            db,
            pages: Vec::new(),
            pres_sections: 0,
            changeable: FxHashSet::default(),
            spare_sources: Vec::new(),
            spare_pages: Vec::new(),
        };
        let mut sources = Vec::new();
        for piece in split_items(text).map(|range| &text[range]) {
            this.pres_sections += usize::from(is_pres(piece));
            sources.push(Source::builder(piece.into()).durability(Durability::NEVER_CHANGE).new(&this.db));
        }
        let keeps_terms = sources.len() <= MAX_ITEMS_WITH_TERMS;
        this.replace_pages(0..0, sources);
        let file = File::builder(keeps_terms, Language { dialect, real: this.pres_sections > 0 }, this.page_list());
        let _ = file.durability(Durability::NEVER_CHANGE).pages_durability(Durability::LOW).new(&this.db);
        this
    }

    pub(super) fn database(&self) -> &Database {
        &self.db
    }

    /// Returns when they have all been dropped.
    pub(super) fn unwind_snapshots(&mut self) {
        salsa::Database::trigger_cancellation(&mut self.db);
    }

    pub(super) fn length(&self) -> usize {
        self.pages.iter().map(|&(_, length)| length).sum()
    }

    pub(super) fn first_item(&self) -> &str {
        self.pages.first().map_or("", |(page, _)| self.text(page.sources(&self.db)[0]))
    }

    pub(super) fn whole_text(&self) -> String {
        self.pages.iter().flat_map(|(page, _)| page.sources(&self.db)).map(|&source| self.text(source)).collect()
    }

    pub(super) fn replace(&mut self, range: TextRange, replacement: &str) {
        let (old_pages, old_changeable) = (self.page_list(), self.changeable.len());
        let mut window = self.window_before(range);
        let pieces = match self.edit_one_item(&mut window, range, replacement) {
            Some(()) => vec![TextRange::up_to(TextSize::of(&window.text))],
            None => {
                self.edit_items(&mut window, range, replacement);
                self.extend_to_unchanged_cut(&mut window);
                split_items(&window.text).collect()
            }
        };
        let Window { pages, mut sources, items, text, .. } = window;
        let replaced = self.reuse_sources(&sources[items.clone()], &text, pieces);
        sources.splice(items, replaced);
        self.replace_pages(pages, sources);

        let (file, pages) = (File::get(&self.db), self.page_list());
        let language = file.language(&self.db);
        if language.real != (self.pres_sections > 0) || self.changeable.len() > old_changeable + MAX_EDITED_ITEMS {
            *self = PagedText::new(&self.whole_text(), language.dialect);
        } else if pages != old_pages {
            file.set_pages(&mut self.db).to(pages);
        }
    }

    /// An empty window at the item before the one in which a range starts. An edit can spoil the word
    /// that starts an item, which then joins the one before it.
    fn window_before(&self, range: TextRange) -> Window {
        let (pages, mut start) = self.pages_around(&range.into());
        let sources: Vec<Source> =
            self.pages[pages.clone()].iter().flat_map(|(page, _)| page.sources(&self.db)).copied().collect();
        let length = |index: usize| self.text(sources[index]).len();
        let mut first = 0;
        while first + 2 < sources.len() && start + length(first) + length(first + 1) < range.start().into() {
            start += length(first);
            first += 1;
        }
        Window { pages, sources, items: first..first, start, text: String::new() }
    }

    /// Most keystrokes plainly stay inside one item, whose neighbours then need no look.
    fn edit_one_item(&self, window: &mut Window, range: TextRange, replacement: &str) -> Option<()> {
        let mut start = offset(window.start);
        for (index, &source) in window.sources.iter().enumerate().skip(window.items.start).take(2) {
            let text = self.text(source);
            if TextRange::at(start, TextSize::of(text)).contains_range(range)
                && stays_one_item(text, range - start, replacement)
            {
                let (before, after) = fes_syntax::around(text, range - start);
                (window.items, window.text) = (index..index + 1, [before, replacement, after].concat());
                return Some(());
            }
            start += TextSize::of(text);
        }
        None
    }

    /// Takes in the items up to the end of the range, and replaces that.
    fn edit_items(&self, window: &mut Window, range: TextRange, replacement: &str) {
        let range: Range<usize> = (range - offset(window.start)).into();
        while window.items.end < window.sources.len() && window.text.len() <= range.end {
            window.text += self.text(window.sources[window.items.end]);
            window.items.end += 1;
        }
        window.text.replace_range(range, replacement);
    }

    /// A new `%` can swallow the items after it on its line, so items are taken in until one still
    /// starts where it did. Their number doubles from one look to the next, which keeps that linear.
    fn extend_to_unchanged_cut(&self, window: &mut Window) {
        let mut wanted = 1;
        while let Some(start_of_last) = (0..wanted).map_while(|_| self.take_next_item(window)).last() {
            if split_items(&window.text).any(|item| item.start() == start_of_last) {
                return;
            }
            wanted = window.items.len();
        }
    }

    /// Gives the offset of the item in the window's text.
    fn take_next_item(&self, window: &mut Window) -> Option<TextSize> {
        if window.items.end == window.sources.len() {
            window.sources.extend(self.pages.get(window.pages.end)?.0.sources(&self.db));
            window.pages.end += 1;
        }
        let start = TextSize::of(&window.text);
        window.text += self.text(window.sources[window.items.end]);
        window.items.end += 1;
        Some(start)
    }

    fn text(&self, source: Source) -> &str {
        source.text(&self.db)
    }

    fn page_list(&self) -> Vec<Page> {
        self.pages.iter().map(|&(page, _)| page).collect()
    }

    /// The pages that a range touches, with the one before if the range is in their first item,
    /// and the offset at which they start.
    fn pages_around(&self, range: &Range<usize>) -> (Range<usize>, usize) {
        let (mut pages, mut start, mut offset) = (0..0, 0, 0);
        for (index, &(page, length)) in self.pages.iter().enumerate() {
            if offset > range.end {
                break;
            }
            if offset + self.text(page.sources(&self.db)[0]).len() < range.start {
                (pages.start, start) = (index, offset);
            }
            pages.end = index + 1;
            offset += length;
        }
        (pages, start)
    }

    /// The items of a new text. One whose text is unchanged keeps its input, and so its results.
    fn reuse_sources(&mut self, old: &[Source], text: &str, pieces: Vec<TextRange>) -> Vec<Source> {
        let mut by_text: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, &source) in old.iter().enumerate().rev() {
            by_text.entry(self.text(source)).or_default().push(index);
        }
        let mut unused: Vec<Option<Source>> = old.iter().copied().map(Some).collect();
        let kept: Vec<Option<Source>> =
            pieces.iter().map(|piece| unused[by_text.get_mut(&text[*piece])?.pop()?].take()).collect();
        let in_use = self.spare_sources.len();
        for source in unused.into_iter().rev().flatten() {
            self.pres_sections -= usize::from(is_pres(self.text(source)));
            self.spare_sources.extend(self.changeable.get(&source));
        }
        let sources = pieces
            .into_iter()
            .zip(kept)
            .map(|(piece, kept)| kept.unwrap_or_else(|| self.new_source(&text[piece])))
            .collect();
        for source in self.spare_sources.iter().skip(in_use) {
            source.set_text(&mut self.db).to("".into());
        }
        sources
    }

    fn new_source(&mut self, text: &str) -> Source {
        self.pres_sections += usize::from(is_pres(text));
        let Some(source) = self.spare_sources.pop() else {
            let source = Source::new(&self.db, text.into());
            self.changeable.insert(source);
            return source;
        };
        source.set_text(&mut self.db).to(text.into());
        source
    }

    /// Spreads sources over pages, keeping the old cuts where the sources allow it.
    fn replace_pages(&mut self, old: Range<usize>, sources: Vec<Source>) {
        let mut rest = &sources[..];
        let mut pages = Vec::new();
        for index in old.clone() {
            let page = self.pages[index].0;
            let next_first = self.pages[index + 1..old.end].first().map(|(next, _)| next.sources(&self.db)[0]);
            let cut = rest.iter().take(2 * PAGE_SIZE).position(|&source| Some(source) == next_first);
            let length = cut.unwrap_or(if rest.len() < 2 * PAGE_SIZE { rest.len() } else { PAGE_SIZE });
            let content = rest.split_off(..length).unwrap_or_default();
            if content != page.sources(&self.db) {
                page.set_sources(&mut self.db).to(content.to_vec());
            }
            if content.is_empty() { self.spare_pages.push(page) } else { pages.push(page) }
        }
        for content in rest.chunks(PAGE_SIZE) {
            let spare =
                self.spare_pages.pop().inspect(|page| drop(page.set_sources(&mut self.db).to(content.to_vec())));
            pages.push(spare.unwrap_or_else(|| Page::new(&self.db, content.to_vec())));
        }
        let measure = |page: Page| (page, page.sources(&self.db).iter().map(|&source| self.text(source).len()).sum());
        let measured: Vec<(Page, usize)> = pages.into_iter().map(measure).collect();
        self.pages.splice(old, measured);
    }
}

fn is_pres(item: &str) -> bool {
    ItemKind::of(item) == ItemKind::Pres
}
