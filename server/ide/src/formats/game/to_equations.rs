//! Writes a game as mCRL2's text.

use super::system::GameSystem;
use crate::formats::boolean::{self, formula_of};
use crate::front_end::Variables;
use fes_data::TypedSystem;
use fes_solve::Player;
use fes_syntax::TextRange;
use rustc_hash::FxHashMap;
use std::fmt::Write;

/// The comments of a game by the node that they stand beside or above. The heading has no node.
fn comments_by_node(game: &GameSystem) -> FxHashMap<Option<usize>, Vec<String>> {
    let (text, mut comments) = (&game.text, FxHashMap::<_, Vec<String>>::default());
    for comment in &game.layout.comments {
        let node = game.layout.nodes_up_to(comment.start()).checked_sub(1).map(|last| {
            let end = game.layout.spans[last].successors.end().min(comment.start());
            let is_below = text[TextRange::new(end, comment.start())].contains(['\n', '\r']);
            (last + usize::from(is_below)).min(game.game().node_count() - 1)
        });
        comments.entry(node).or_default().push(text[*comment].to_owned());
    }
    comments
}

/// The text, and the system that it is to state.
pub(super) fn to_equations(game: &GameSystem) -> (String, TypedSystem) {
    let name = |node: usize| format!("X{}", game.game().number(node));
    let comments = comments_by_node(game);
    let lines = |node: Option<usize>, indent: &str| -> String {
        comments.get(&node).into_iter().flatten().map(|comment| format!("{indent}{comment}\n")).collect()
    };
    let mut text = lines(None, "");
    for (position, sign) in game.system().signs.iter().enumerate() {
        let node = game.node(position);
        let operands: Vec<String> = game.game().successors(node).iter().map(|&next| name(next as usize)).collect();
        let body = operands.join(if game.game().owner(node) == Player::Even { " || " } else { " && " });
        let label =
            game.game().label(node).map(|label| format!(" % {}", label.replace(['\n', '\r'], " "))).unwrap_or_default();
        text += &lines(Some(node), if position == 0 { "" } else { "     " });
        let _ =
            writeln!(text, "{} {sign} {} = {body};{label}", if position == 0 { "pbes" } else { "    " }, name(node));
    }
    let equation = |(position, &sign)| {
        (sign, name(game.node(position)), formula_of(game.game(), game.node(position), |next| game.position(next)))
    };
    let start = game.game().start();
    let meaning = boolean::system(game.system().signs.iter().enumerate().map(equation), game.position(start));
    (text + &format!("init {};\n", name(start)), meaning)
}
