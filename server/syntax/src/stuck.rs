//! Finds the token at which parsing first fails, from the tree that tree-sitter recovers.
//!
//! Recovery does one of three things with that token: it puts a missing token before it, it wraps
//! what precedes it in an error node, or it skips it. A comment after every token tells the three
//! apart. It keeps neighbouring error nodes from merging, and it records the parser's state: after
//! a skipped token that is an earlier state, and otherwise the one that says what may follow.

use crate::Token;
use crate::grammar::{GRAMMAR, standard_text, with_parser};
use crate::shape_cache::ShapeCache;
use std::cell::Cell;
use tree_sitter::{ParseOptions, ParseState, Tree};

const ERROR_STATE: u16 = 0;
const START_STATE: u16 = 1;

static PLACES: ShapeCache<Stuck> = ShapeCache::new();

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stuck {
    /// How many tokens the parser takes.
    pub(crate) taken: usize,
    state: u16,
}

impl Stuck {
    pub(crate) fn find(tokens: &[Token], real: bool) -> Stuck {
        PLACES.get_or(tokens, real, || {
            let tree = recovered_tree(&standard_text(tokens, real, " %\n"));
            tree.map_or(Stuck { taken: 0, state: START_STATE }, |tree| first_trace_of_recovery(&tree))
        })
    }

    /// The names of the grammar's symbols that might stand next.
    pub(crate) fn expected(self) -> Vec<&'static str> {
        let symbols = GRAMMAR.lookahead_iterator(self.state).into_iter().flatten();
        symbols.filter_map(|symbol| GRAMMAR.node_kind_for_id(symbol)).collect()
    }
}

/// Whether some item starts with these tokens.
pub(crate) fn is_prefix(tokens: &[Token], real: bool) -> bool {
    Stuck::find(tokens, real).taken == tokens.len()
}

/// The text is handed over by the line, and ends early once the parser is lost.
fn recovered_tree(text: &str) -> Option<Tree> {
    let (end, handed_over) = (Cell::new(text.len()), Cell::new(0));
    let mut read = |offset: usize, _| {
        let rest = text.get(offset..end.get()).unwrap_or_default();
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        handed_over.set(handed_over.get().max(offset + line.len()));
        line.as_bytes()
    };
    let mut watch = |state: &ParseState| {
        if state.has_error() {
            end.set(end.get().min(handed_over.get()));
        }
        false
    };
    let options = ParseOptions::new().progress_callback(&mut watch);
    with_parser(|parser| parser.parse_with_options(&mut read, None, Some(options)))
}

fn first_trace_of_recovery(tree: &Tree) -> Stuck {
    let mut stuck = Stuck { taken: 0, state: START_STATE };
    let (mut last_symbol, mut state_before_error, mut follows_error) = (0, START_STATE, false);
    let mut cursor = tree.walk();
    loop {
        while cursor.goto_first_child() {
            if cursor.node().is_error() {
                state_before_error = stuck.state;
            }
        }
        let leaf = cursor.node();
        if leaf.kind() == "comment" {
            let state = leaf.parse_state();
            let was_skipped = || {
                let is_shifted_at_once = GRAMMAR.next_state(stuck.state, last_symbol) != ERROR_STATE;
                !is_shifted_at_once && (state == state_before_error || !may_lead(stuck.state, last_symbol, state))
            };
            if state == ERROR_STATE || follows_error && was_skipped() {
                return stuck;
            }
            stuck = Stuck { taken: stuck.taken + 1, state };
        } else if leaf.is_missing() || leaf.is_error() || follows_error {
            return stuck;
        }
        last_symbol = leaf.grammar_id();
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return stuck;
            }
            follows_error |= cursor.node().is_error();
        }
        if cursor.node().is_error() {
            state_before_error = stuck.state;
        }
    }
}

/// Whether taking a symbol can bring the parser from one state to another, after any reductions.
fn may_lead(from: u16, symbol: u16, to: u16) -> bool {
    GRAMMAR.lookahead_iterator(from).into_iter().flatten().any(|allowed| allowed == symbol)
        && (START_STATE..GRAMMAR.parse_state_count() as u16).any(|reduced| GRAMMAR.next_state(reduced, symbol) == to)
}
