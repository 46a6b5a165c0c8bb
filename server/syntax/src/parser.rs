//! Runs tree-sitter on the kinds of an item's tokens, so that items of one shape share one tree.
//! Generated files have few shapes.

use crate::Token;
use crate::flatten::{Failure, flatten};
use crate::grammar::{standard_text, with_parser};
use crate::shape_cache::ShapeCache;
use crate::tree::Nodes;
use tree_sitter::{ParseOptions, ParseState};

static TREES: ShapeCache<Result<Nodes, Failure>> = ShapeCache::new();

/// `real` says that an equation stands in a `pres` section.
pub(crate) fn parse(tokens: &[Token], real: bool) -> Result<Nodes, Failure> {
    TREES.get_or(tokens, real, || {
        let text = standard_text(tokens, real, "\n");
        let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
        // tree-sitter's own recovery guesses, and can be slow.
        let mut is_lost = |state: &ParseState| state.has_error();
        let options = ParseOptions::new().progress_callback(&mut is_lost);
        let tree = with_parser(|parser| parser.parse_with_options(&mut read, None, Some(options)));
        flatten(&tree.filter(|tree| !tree.root_node().has_error()).ok_or(Failure::Syntax)?, tokens)
    })
}
