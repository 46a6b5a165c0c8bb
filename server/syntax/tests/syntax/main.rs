//! Tests through the crate's public interface.

mod errors;
mod lexing;
mod pieces;
mod trees;

use fes_syntax::{Dialect, Item, Language, Node};

const PAPER: Language = Language { dialect: Dialect::Paper, real: false };
const REAL: Language = Language { dialect: Dialect::Mcrl2, real: true };

fn parse(text: &str) -> Item {
    Item::parse(text, PAPER)
}

/// The text with square brackets around each node that has operands.
fn bracketed(node: Node<'_>) -> String {
    let mut text = String::new();
    let mut copied = node.range().start();
    for child in node.children() {
        text += &node.tree().text()[copied.into()..usize::from(child.range().start())];
        text += &bracketed(child);
        copied = child.range().end();
    }
    text += &node.tree().text()[copied.into()..usize::from(node.range().end())];
    use fes_syntax::Kind::*;
    if matches!(node.kind(), Binary | Unary | Binder | Where | Modality) { format!("‹{text}›") } else { text }
}
