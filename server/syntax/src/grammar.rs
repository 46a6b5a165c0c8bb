//! tree-sitter's parser, and the text that it is given.
//!
//! It sees one token a line in a standard spelling, so a row is a token's index.

use crate::Token;
use std::cell::RefCell;
use std::sync::LazyLock;
use tree_sitter::{Language, Parser};

pub(crate) static GRAMMAR: LazyLock<Language> = LazyLock::new(|| tree_sitter_fes::LANGUAGE.into());

/// Runs a job with this thread's parser.
pub(crate) fn with_parser<T>(job: impl FnOnce(&mut Parser) -> T) -> T {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new({
            let mut parser = Parser::new();
            parser.set_language(&GRAMMAR).expect("the grammar is generated for this tree-sitter");
            parser
        });
    }
    PARSER.with_borrow_mut(|parser| {
        parser.reset();
        job(parser)
    })
}

/// `real` says that an equation stands in a `pres` section.
pub(crate) fn standard_text(tokens: &[Token], real: bool, line_end: &str) -> String {
    let mut text = String::from(if real { "pres " } else { "" });
    text.extend(tokens.iter().flat_map(|token| [token.kind.spelling(), line_end]));
    text
}
