//! Where the items are.

use super::lower::{Lowered, lower};
use crate::formats::equations::db::{Page, Source, pages};
use fes_syntax::{ItemKind, TextSize};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct PageItems {
    pub(crate) items: Vec<(Source, Arc<Lowered>)>,
    /// The offset of each item in the page, and then the page's length.
    pub(crate) starts: Vec<TextSize>,
    /// The slots that hold equations.
    pub(crate) equations: Vec<usize>,
}

impl PageItems {
    pub(crate) fn equations(&self) -> impl Iterator<Item = &Lowered> {
        self.equations.iter().map(|&slot| &*self.items[slot].1)
    }
}

/// The only page query that reads the items one by one.
#[salsa::tracked(no_eq)]
pub(crate) fn page_items(db: &dyn salsa::Database, page: Page) -> PageItems {
    let items: Vec<_> = page.sources(db).iter().map(|&source| (source, lower(db, source).clone())).collect();
    let mut starts = vec![TextSize::default()];
    for (slot, (_, lowered)) in items.iter().enumerate() {
        starts.push(starts[slot] + TextSize::of(lowered.item.text()));
    }
    let equations = (0..items.len()).filter(|&slot| items[slot].1.is_equation()).collect();
    PageItems { items, starts, equations }
}

/// For each page, and then for the end of the file: the bytes and the equations before it.
#[derive(Debug, PartialEq)]
pub(crate) struct Layout {
    pub(crate) offsets: Vec<TextSize>,
    pub(crate) positions: Vec<usize>,
}

#[salsa::tracked]
pub(crate) fn layout(db: &dyn salsa::Database) -> Layout {
    let mut layout = Layout { offsets: vec![TextSize::default()], positions: vec![0] };
    for (index, &page) in pages(db).iter().enumerate() {
        let items = page_items(db, page);
        layout.offsets.push(layout.offsets[index] + items.starts[items.items.len()]);
        layout.positions.push(layout.positions[index] + items.equations.len());
    }
    layout
}

/// An item that is no equation, or the first of a run of equations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Landmark {
    pub(crate) kind: ItemKind,
    pub(crate) source: Source,
    pub(crate) page: usize,
    pub(crate) slot: usize,
}

#[salsa::tracked]
fn page_outline(db: &dyn salsa::Database, page: Page) -> Vec<Landmark> {
    let items = page_items(db, page).items.iter().enumerate();
    without_runs(items.map(|(slot, (source, lowered))| Landmark {
        kind: lowered.item.kind(),
        source: *source,
        page: 0,
        slot,
    }))
}

#[salsa::tracked]
pub(crate) fn outline(db: &dyn salsa::Database) -> Vec<Landmark> {
    let on_page =
        |(index, &page)| page_outline(db, page).iter().map(move |&landmark| Landmark { page: index, ..landmark });
    without_runs(pages(db).iter().enumerate().flat_map(on_page))
}

fn without_runs(landmarks: impl Iterator<Item = Landmark>) -> Vec<Landmark> {
    let mut landmarks: Vec<Landmark> = landmarks.collect();
    landmarks.dedup_by(|a, b| a.kind == ItemKind::Equation && b.kind == ItemKind::Equation);
    landmarks.shrink_to_fit();
    landmarks
}
