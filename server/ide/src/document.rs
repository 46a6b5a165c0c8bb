//! Turns edits of the text into the smallest changes of the database's inputs.
//!
//! The items that a document is opened with are inputs that never change, so salsa does not look at
//! their results again after a keystroke. Editing one puts a changeable input in its place.

use crate::Analysis;
use crate::db::{Database, File, Format, Page, Source};
use crate::solving::Version;
use fes_syntax::{Dialect, ItemKind, Language, split_items};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Durability, Setter};
use std::ops::Range;
use std::sync::Arc;

/// Larger texts get one problem that says so, and no analysis.
pub const MAX_FILE_SIZE: usize = 256 << 20;
/// Pages are cut to this many items, and cut again when they have twice as many.
const PAGE_SIZE: usize = 256;
/// An edit that writes more items than this opens the document anew.
const MAX_EDITED_ITEMS: usize = 4_096;

pub struct Document {
    db: Database,
    /// Each page with the length of its text.
    pages: Vec<(Page, usize)>,
    pres_sections: usize,
    /// Whether the text is kept as one item: a game, or a file beyond the limit.
    unsplit: bool,
    changeable: FxHashSet<Source>,
    /// salsa never frees an input, so those that fall out of use are used again.
    spare_sources: Vec<Source>,
    spare_pages: Vec<Page>,
    version: Arc<Version>,
}

impl Document {
    pub fn new(text: &str, format: Format) -> Document {
        Document::in_database(Database::default(), text, format)
    }

    pub(crate) fn in_database(db: Database, text: &str, format: Format) -> Document {
        let mut document = Document {
            db,
            pages: Vec::new(),
            pres_sections: 0,
            unsplit: format == Format::Game || text.len() > MAX_FILE_SIZE,
            changeable: FxHashSet::default(),
            spare_sources: Vec::new(),
            spare_pages: Vec::new(),
            version: Arc::default(),
        };
        let mut sources = Vec::new();
        for piece in document.split(text).into_iter().map(|range| &text[range]) {
            document.pres_sections += usize::from(ItemKind::of(piece) == ItemKind::Pres);
            sources.push(Source::builder(piece.into()).durability(Durability::NEVER_CHANGE).new(&document.db));
        }
        document.replace_pages(0..0, sources);
        let dialect = if format == Format::Paper { Dialect::Paper } else { Dialect::Mcrl2 };
        let file = File::builder(format, Language { dialect, real: document.pres_sections > 0 }, document.page_list());
        let _ = file.durability(Durability::NEVER_CHANGE).pages_durability(Durability::LOW).new(&document.db);
        document
    }

    pub fn analysis(&self) -> Analysis {
        Analysis::new(self.db.clone(), self.version.clone())
    }

    /// Makes the snapshots unwind and the background solver stop, and waits for the snapshots.
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.version).retire();
        salsa::Database::trigger_cancellation(&mut self.db);
    }

    /// Replaces a range, which must lie on character boundaries. Waits for the snapshots to unwind.
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) {
        self.cancel();
        let (old_pages, changeable) = (self.page_list(), self.changeable.len());
        let (mut pages, mut start) = self.pages_around(&range);
        let mut sources: Vec<Source> =
            self.pages[pages.clone()].iter().flat_map(|(page, _)| page.sources(&self.db)).copied().collect();
        // An edit can spoil the word that starts an item, which then joins the item before it.
        let mut items = 0..0;
        while items.start + 2 < sources.len()
            && start + self.text(sources[items.start]).len() + self.text(sources[items.start + 1]).len() < range.start
        {
            start += self.text(sources[items.start]).len();
            items = items.start + 1..items.start + 1;
        }
        let mut text = String::new();
        while items.end < sources.len() && start + text.len() <= range.end {
            text += self.text(sources[items.end]);
            items.end += 1;
        }
        text.replace_range(range.start - start..range.end - start, replacement);
        // A new `%` can swallow the items after it on its line.
        let mut wanted = 1;
        loop {
            if items.end == sources.len() && pages.end < self.pages.len() {
                sources.extend(self.pages[pages.end].0.sources(&self.db));
                pages.end += 1;
            }
            let Some(&next) = sources.get(items.end) else { break };
            wanted -= 1;
            let boundary = text.len();
            text += self.text(next);
            items.end += 1;
            if wanted == 0 {
                if split_items(&text).any(|item| item.start == boundary) {
                    break;
                }
                wanted = items.len();
            }
        }
        let replaced = self.reuse_sources(&sources[items.clone()], &text);
        sources.splice(items, replaced);
        self.replace_pages(pages, sources);
        let (file, pages) = (File::get(&self.db), self.page_list());
        if file.language(&self.db).real != (self.pres_sections > 0)
            || self.changeable.len() > changeable + MAX_EDITED_ITEMS
        {
            let text: String =
                pages.iter().flat_map(|page| page.sources(&self.db)).map(|&source| self.text(source)).collect();
            *self = Document::new(&text, file.format(&self.db));
        } else if pages != old_pages {
            file.set_pages(&mut self.db).to(pages);
        }
    }

    fn text(&self, source: Source) -> &str {
        source.text(&self.db)
    }

    fn page_list(&self) -> Vec<Page> {
        self.pages.iter().map(|&(page, _)| page).collect()
    }

    fn split(&self, text: &str) -> Vec<Range<usize>> {
        if self.unsplit { std::iter::once(0..text.len()).collect() } else { split_items(text).collect() }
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
    fn reuse_sources(&mut self, old: &[Source], text: &str) -> Vec<Source> {
        let pieces = self.split(text);
        let mut by_text: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, &source) in old.iter().enumerate().rev() {
            by_text.entry(self.text(source)).or_default().push(index);
        }
        let mut unused: Vec<Option<Source>> = old.iter().copied().map(Some).collect();
        let kept: Vec<Option<Source>> =
            pieces.iter().map(|piece| unused[by_text.get_mut(&text[piece.clone()])?.pop()?].take()).collect();
        let in_use = self.spare_sources.len();
        for source in unused.into_iter().rev().flatten() {
            self.pres_sections -= usize::from(ItemKind::of(self.text(source)) == ItemKind::Pres);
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
        self.pres_sections += usize::from(ItemKind::of(text) == ItemKind::Pres);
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
