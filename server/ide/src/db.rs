//! The salsa database of one document, and its inputs.
//!
//! The text is a list of pages, and a page a list of items. A keystroke changes one item.
//! Whole-file queries read a few hundred page results, and not one result an equation.

use fes_syntax::{Language, Tok};
use std::sync::Arc;

/// The kinds of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// mCRL2's text of a BES, PBES or PRES.
    Mcrl2,
    /// The paper's notation.
    Paper,
    /// A parity game in PGSolver's format.
    Game,
}

impl Format {
    /// Guesses the format of a text whose file name does not tell.
    pub fn of_text(text: &str) -> Format {
        if is_game(text) {
            return Format::Game;
        }
        let mut has_keyword = false;
        for token in fes_syntax::tokenize(text) {
            has_keyword |= matches!(token.kind, Tok::Pbes | Tok::Pres);
            let is_symbol = token.kind.paper_spelling() != token.kind.spelling()
                && text[token.range()] == *token.kind.paper_spelling();
            if is_symbol || !has_keyword && matches!(token.kind, Tok::Mu | Tok::Nu) {
                return Format::Paper;
            }
        }
        Format::Mcrl2
    }

    /// The format of a file with this extension. Only `.fes` files are in the paper's notation.
    pub fn of_file(extension: &str, text: &str) -> Format {
        match extension.to_ascii_lowercase().as_str() {
            "fes" => Format::Paper,
            "pg" | "gm" => Format::Game,
            _ if is_game(text) => Format::Game,
            _ => Format::Mcrl2,
        }
    }
}

fn is_game(text: &str) -> bool {
    let first = fes_syntax::tokenize(text).next();
    first.is_some_and(|first| first.kind == Tok::Number || matches!(&text[first.range()], "parity" | "start"))
}

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    pub(crate) storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

pub(crate) type Db = dyn salsa::Database;

#[salsa::input(singleton)]
pub(crate) struct File {
    #[returns(copy)]
    pub(crate) format: Format,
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

/// The text of one item. A game is a single item.
#[salsa::input(debug)]
pub(crate) struct Source {
    pub(crate) text: Arc<str>,
}

pub(crate) fn pages(db: &Db) -> &[Page] {
    File::get(db).pages(db)
}

pub(crate) fn format(db: &Db) -> Format {
    File::get(db).format(db)
}

pub(crate) fn language(db: &Db) -> Language {
    File::get(db).language(db)
}
