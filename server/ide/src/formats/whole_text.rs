//! The store for a format that reads its whole text again after each edit.

use crate::front_end::{FrontEnd, Store};
use fes_syntax::TextRange;
use std::sync::Arc;

/// A front end whose clones share what has been read, and that reads nothing until it is asked.
pub(super) trait Reading: FrontEnd + Clone + 'static {
    fn of(text: Arc<str>) -> Self;
}

pub(super) struct WholeText<R> {
    text: Arc<str>,
    reading: R,
}

impl<R: Reading> WholeText<R> {
    pub(super) fn open(text: &str) -> Box<dyn Store> {
        Box::new(Self::new(text.into()))
    }

    fn new(text: Arc<str>) -> Self {
        WholeText { reading: R::of(text.clone()), text }
    }
}

impl<R: Reading> Store for WholeText<R> {
    fn snapshot(&self) -> Box<dyn FrontEnd> {
        Box::new(self.reading.clone())
    }

    fn edit(&mut self, range: TextRange, replacement: &str) {
        let (before, after) = fes_syntax::around(&self.text, range);
        *self = Self::new([before, replacement, after].concat().into());
    }

    fn size(&self) -> usize {
        self.text.len()
    }

    fn beginning(&self) -> &str {
        &self.text
    }

    fn text(&self) -> String {
        self.text.to_string()
    }
}
