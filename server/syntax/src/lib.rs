//! From text to trees and back.
//!
//! A file is a list of items, each starting at a reserved word and parsed by itself. All offsets
//! are bytes from the start of the item.

mod brackets;
mod explain;
mod flatten;
mod format;
mod item;
mod lexer;
mod lint;
mod parser;
mod problem;
mod repair;
mod shape_cache;
mod token;
mod tree;

pub use brackets::Level;
pub use format::{Placement, format_item, line_breaks};
pub use item::{Dialect, Item, ItemKind, Language, split_items};
pub use lexer::{comments, is_name, is_name_char, tokenize};
pub use parser::MAX_NESTING;
pub use problem::{Code, Edit, Fix, Problem, Severity, apply_edits, line_ending};
pub use repair::close_prefix;
pub use token::{Tok, Token};
pub use tree::{Kind, Node};
