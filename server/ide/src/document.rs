//! An open text that takes edits.

use crate::analysis::Analysis;
use crate::formats::{Format, refused};
use crate::front_end::Store;
use crate::snapshot::{Snapshot, Version};
use fes_syntax::TextRange;
use std::sync::Arc;

pub struct Document {
    format: Format,
    store: Box<dyn Store>,
    /// Whether the text is too large, or no text at all, and so is not kept by its format.
    is_refused: bool,
    version: Arc<Version>,
}

impl Document {
    pub fn new(text: &str, format: Format) -> Document {
        let is_refused = refused::objection(text.len(), text).is_some();
        let open = if is_refused { refused::open } else { format.definition().open };
        Document { format, store: open(text), is_refused, version: Arc::default() }
    }

    pub fn analysis(&self) -> Analysis {
        Analysis::new(Snapshot { format: self.format, front: self.store.snapshot(), version: self.version.clone() })
    }

    /// Makes the snapshots unwind and the background solver stop, and waits for the snapshots.
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.version).retire();
        self.store.cancel();
    }

    /// Replaces a range, which must lie on character boundaries. Waits for the snapshots to unwind.
    pub fn edit(&mut self, range: TextRange, replacement: &str) {
        self.cancel();
        self.store.edit(range, replacement);
        if refused::objection(self.store.size(), self.store.beginning()).is_some() != self.is_refused {
            *self = Document::new(&self.store.text(), self.format);
        }
    }
}
