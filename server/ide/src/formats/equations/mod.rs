//! mCRL2's text and the paper's notation, which are two dialects of one grammar.
//!
//! Text flows one way: `store` turns edits into the inputs of `db`, `queries` derive the graph and the
//! types from those, `layout` finds items by offset or position, and `problems`, `features`,
//! `edits` and `reductions` work on all that. `front_end` hands it to the features that every format shares.

mod db;
mod edits;
mod features;
mod front_end;
mod layout;
mod logic;
mod problems;
mod queries;
mod question;
mod reductions;
mod store;
mod typed;

use crate::front_end::Definition;
use fes_syntax::{Dialect, Tok};
use store::PagedText;

pub(super) use front_end::WORDING;

pub(super) const MCRL2: Definition = Definition {
    extensions: &[],
    recognises: |_, _| true,
    open: |text| Box::new(PagedText::new(text, Dialect::Mcrl2)),
    write: |source, _, _| Ok(source.to_equations(Dialect::Mcrl2)?.into()),
};

pub(super) const PAPER: Definition = Definition {
    extensions: &["fes"],
    recognises: |text, has_extension| !has_extension && is_in_paper_notation(text),
    open: |text| Box::new(PagedText::new(text, Dialect::Paper)),
    write: |source, _, _| Ok(source.to_equations(Dialect::Paper)?.into()),
};

/// Whether a text has one of the paper's symbols, or an equation without `pbes` or `pres` before it.
fn is_in_paper_notation(text: &str) -> bool {
    let mut has_keyword = false;
    fes_syntax::tokenize(text).any(|token| {
        has_keyword |= matches!(token.kind, Tok::Pbes | Tok::Pres);
        let symbol = token.kind.paper_spelling();
        symbol != token.kind.spelling() && text[token.range()] == *symbol
            || !has_keyword && matches!(token.kind, Tok::Mu | Tok::Nu)
    })
}
