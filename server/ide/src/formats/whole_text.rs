//! A text that is read whole after each edit, but only once something is asked of it.

use crate::front_end::{FrontEnd, Store, Text};
use fes_syntax::{TextRange, TextSize};
use std::sync::{Arc, OnceLock};

/// What a format makes of a whole text.
pub(super) trait Reading: Send + Sync + 'static {
    fn of(text: Arc<str>) -> Self;
}

/// It is a document's store and its snapshot alike. Clones share what has been read.
pub(super) struct WholeText<R> {
    pub(super) text: Arc<str>,
    reading: Arc<OnceLock<R>>,
}

impl<R> Clone for WholeText<R> {
    fn clone(&self) -> Self {
        WholeText { text: self.text.clone(), reading: self.reading.clone() }
    }
}

impl<R: Reading> WholeText<R>
where
    Self: FrontEnd,
{
    pub(super) fn open(text: &str) -> Box<dyn Store> {
        Box::new(Self { text: text.into(), reading: Arc::default() })
    }

    pub(super) fn read(&self) -> &R {
        self.reading.get_or_init(|| R::of(self.text.clone()))
    }
}

impl<R> Text for WholeText<R> {
    fn size(&self) -> TextSize {
        TextSize::try_from(self.text.len()).unwrap_or(u32::MAX.into())
    }

    fn text(&self) -> String {
        self.text.to_string()
    }
}

impl<R: Reading> Store for WholeText<R>
where
    Self: FrontEnd,
{
    fn snapshot(&self) -> Box<dyn FrontEnd> {
        Box::new(self.clone())
    }

    fn edit(&mut self, range: TextRange, replacement: &str) {
        let (before, after) = fes_syntax::around(&self.text, range);
        *self = Self { text: [before, replacement, after].concat().into(), reading: Arc::default() };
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
