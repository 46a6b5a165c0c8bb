//! From text to trees and back.
//!
//! A file is a list of items, each starting at a reserved word and parsed by itself. All offsets
//! are bytes from the start of the item.
//!
//! The crate is internal to fes, and may change in any release.

pub mod ast;
mod brackets;
mod explain;
mod flatten;
mod format;
mod grammar;
mod item;
mod lexer;
pub mod limits;
mod lint;
mod namer;
mod parser;
mod pieces;
mod problem;
mod remarks;
mod repair;
mod scope;
mod shape_cache;
mod split;
mod stuck;
mod text;
mod token;
mod tree;
mod trim;

pub use brackets::Level;
pub use flatten::{MAX_NESTING, STACK_SIZE};
pub use format::{Placement, format_item};
pub use item::Item;
pub use lexer::{comments, is_name, is_name_char, tokenize, tokenize_within, widen_to_tokens};
pub use namer::Namer;
pub use problem::{Code, Fix, Problem, Severity};
pub use remarks::{Remarks, percent};
pub use repair::close_prefix;
pub use split::{Dialect, ItemKind, Language, split_items, stays_one_item};
pub use text::{Edit, apply_edits, around, line_breaks, line_ending, offset, span, split_at, touch};
pub use text_size::{TextRange, TextSize};
pub use token::{Tok, Token};
pub use tree::{Kind, Node, Tree};
pub use trim::trimmed;
