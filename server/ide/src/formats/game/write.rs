//! Writes PGSolver's format.

use super::read::read;
use crate::front_end::FrontEnd;
use crate::gate::Flaw;
use crate::results::{Noted, Refusal};
use crate::solving::words::glob_note;
use fes_solve::{Budget, Control, Game, Input, Instantiation, Lts};
use std::fmt::Write;
use std::sync::Arc;

/// The text of the game whose start has the value of `init`.
pub(crate) fn instantiate(
    source: &dyn FrontEnd,
    model: Option<Lts>,
    budget: &Budget,
    control: &Control,
) -> Result<Noted<String>, Refusal> {
    let (input, ref control) = source.question(model.map(Arc::new))?.pose(budget, control)?;
    match input {
        Input::Reals(_) => Err(Refusal::Unsupported("a parity game cannot hold a real equation system".to_owned())),
        Input::Game(game) => Ok(checked(&game)?.into()),
        Input::Equations { system, lts } => {
            let (game, globs) = Instantiation { system: &system, lts: lts.as_deref() }.to_game(budget, control)?;
            Ok(Noted { result: checked(&game)?, notes: glob_note(&globs).into_iter().collect() })
        }
    }
}

/// A game says more than its equations do, so the text is compared with the game itself.
fn checked(game: &Game) -> Result<String, Flaw> {
    let text = write(game);
    let read = read(&text).map_err(|problems| Flaw::Refused(problems[0].message.clone()))?.game;
    let is_same = |node: usize| {
        (read.priorities()[node], read.owner(node), read.successors(node))
            == (game.priorities()[node], game.owner(node), game.successors(node))
    };
    let is_sound =
        (read.node_count(), read.start()) == (game.node_count(), game.start()) && (0..game.node_count()).all(is_same);
    if is_sound { Ok(text) } else { Err(Flaw::Differs("the game".to_owned())) }
}

pub(super) fn write(game: &Game) -> String {
    let nodes = 0..game.node_count();
    let mut text = format!("parity {};\n", nodes.clone().map(|node| game.number(node)).fold(0, u32::max));
    // Tools disagree on the start, unless node 0 comes first.
    if game.start() != 0 || game.number(0) != 0 {
        text += &format!("start {};\n", game.number(game.start()));
    }
    for node in nodes {
        let _ = write!(text, "{} {} {}", game.number(node), game.priorities()[node], game.owner(node) as u8);
        for (index, &successor) in game.successors(node).iter().enumerate() {
            let _ = write!(text, "{}{}", if index == 0 { ' ' } else { ',' }, game.number(successor as usize));
        }
        if let Some(label) = game.label(node) {
            text.extend([" \"", label, "\""]);
        }
        text += ";\n";
    }
    text
}
