//! Runs tree-sitter on the kinds of an item's tokens.
//!
//! tree-sitter sees one token a line in a standard spelling, so a row is a token's index and items
//! of one shape share one tree. Generated files have few shapes.

use crate::Token;
use crate::flatten::flatten;
use crate::shape_cache::ShapeCache;
use crate::tree::NodeData;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, LazyLock};
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

/// How deep expressions may nest. A chain of `&&` or `||` counts as one level.
pub const MAX_NESTING: usize = 5_000;
/// How far before an error the log starts.
const LOGGED_BYTES: usize = 4_000;

pub(crate) type Nodes = Arc<[NodeData]>;

#[derive(Clone)]
pub(crate) enum Failure {
    Syntax,
    /// At this token.
    TooDeep(usize),
}

static TREES: ShapeCache<Result<Nodes, Failure>> = ShapeCache::new();
static ERRORS: ShapeCache<(usize, u16)> = ShapeCache::new();
pub(crate) static GRAMMAR: LazyLock<Language> = LazyLock::new(|| tree_sitter_fes::LANGUAGE.into());
thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&GRAMMAR).expect("the grammar is generated for this tree-sitter");
    parser
}

/// `real` says that an equation stands in a `pres` section.
pub(crate) fn parse(tokens: &[Token], real: bool) -> Result<Nodes, Failure> {
    TREES.get_or(tokens, real, || {
        let tree = PARSER.with_borrow_mut(|parser| {
            parser.reset();
            run(parser, &standard_text(tokens, real), |_| false)
        });
        flatten(&tree.filter(|tree| !tree.root_node().has_error()).ok_or(Failure::Syntax)?, tokens)
    })
}

fn standard_text(tokens: &[Token], real: bool) -> String {
    let mut text = String::from(if real { "pres " } else { "" });
    text.extend(tokens.iter().flat_map(|token| [token.kind.spelling(), "\n"]));
    text
}

/// Parses on from where the parser has stopped, until `stops` says so or it is lost in an
/// error: tree-sitter's own recovery guesses, and can be slow.
fn run(parser: &mut Parser, text: &str, mut stops: impl FnMut(usize) -> bool) -> Option<Tree> {
    let mut stop = |state: &ParseState| state.has_error() || stops(state.current_byte_offset());
    let options = ParseOptions::new().progress_callback(&mut stop);
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(options))
}

/// The index of the token at which parsing fails, and the names of the grammar's symbols that
/// might stand there.
pub(crate) fn locate_error(tokens: &[Token], real: bool) -> (usize, Vec<&'static str>) {
    let (index, state) = ERRORS.get_or(tokens, real, || run_until_stuck(tokens, real));
    let symbols = GRAMMAR.lookahead_iterator(state).into_iter().flatten();
    (index, symbols.filter_map(|symbol| GRAMMAR.node_kind_for_id(symbol)).collect())
}

/// Whether some item starts with these tokens.
pub(crate) fn is_prefix(tokens: &[Token], real: bool) -> bool {
    ERRORS.get_or(tokens, real, || run_until_stuck(tokens, real)).0 == tokens.len()
}

/// The tokens taken and the state reached. Only tree-sitter's log tells where it first got stuck.
fn run_until_stuck(tokens: &[Token], real: bool) -> (usize, u16) {
    let stuck = Rc::new(Cell::new((0_u16, 0_usize)));
    let recovering = Rc::new(Cell::new(false));
    let (noted, has_resumed) = (stuck.clone(), recovering.clone());
    let (mut parser, text) = (new_parser(), standard_text(tokens, real));
    // Logging is slow, so in a long item it starts shortly before the error.
    let recovered = (text.len() > 2 * LOGGED_BYTES).then(|| run(&mut new_parser(), &text, |_| false));
    let reached = recovered.flatten().map_or(0, |tree| first_error(&tree));
    if reached > LOGGED_BYTES {
        run(&mut parser, &text, |offset| offset + LOGGED_BYTES > reached);
    }
    parser.set_logger(Some(Box::new(move |_, line| {
        has_resumed.set(has_resumed.get() || line.starts_with("resume "));
        if let Some(fields) = line.strip_prefix("process ").filter(|_| !has_resumed.get()) {
            let field = |name| fields.split(", ").find_map(|field| field.strip_prefix(name)?.parse::<usize>().ok());
            // The position is the end of the last token that was taken, if any was.
            let taken = field("row:").unwrap_or(0) + usize::from(field("col:") > Some(0));
            if taken >= noted.get().1 {
                noted.set((field("state:").unwrap_or(0) as u16, taken));
            }
        }
    })));
    run(&mut parser, &text, |_| recovering.get());
    let (state, index) = stuck.get();
    (index.min(tokens.len()), state)
}

/// Where the first faulty node starts, which is at or before the token that caused it.
fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() {
            if !cursor.goto_next_sibling() {
                return 0;
            }
        }
    }
    cursor.node().start_byte()
}
