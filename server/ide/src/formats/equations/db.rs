//! The salsa database of one document, and its inputs.
//!
//! The text is a list of pages, and a page a list of items. A keystroke changes one item.
//! Whole-file queries read a few hundred page results, and not one result an equation.

use fes_syntax::Language;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    pub(crate) storage: salsa::Storage<Self>,
    /// Whether the text is large and has not been checked since it was opened.
    pub(crate) awaits_first_check: Arc<AtomicBool>,
}

#[salsa::db]
impl salsa::Database for Database {}

pub(crate) type Db = dyn salsa::Database;

#[salsa::input(singleton)]
pub(crate) struct File {
    #[returns(copy)]
    pub(crate) keeps_terms: bool,
    #[returns(copy)]
    pub(crate) language: Language,
    #[returns(deref)]
    pub(crate) pages: Vec<Page>,
}

#[salsa::input(debug)]
pub(crate) struct Page {
    #[returns(deref)]
    pub(crate) sources: Vec<Source>,
}

/// The text of one item.
#[salsa::input(debug)]
pub(crate) struct Source {
    pub(crate) text: Arc<str>,
}

pub(crate) fn pages(db: &Db) -> &[Page] {
    File::get(db).pages(db)
}

/// Whether the terms of type checking are kept for the solver. They take some twenty times the text.
pub(crate) fn keeps_terms(db: &Db) -> bool {
    File::get(db).keeps_terms(db)
}

pub(crate) fn language(db: &Db) -> Language {
    File::get(db).language(db)
}
