//! Writes PGSolver's format.

use crate::front_end::FrontEnd;
use crate::gate::{Converted, pass_game};
use crate::results::{Noted, Refusal};
use crate::solving::words::glob_note;
use fes_solve::{Budget, Control, Game, Input, Instantiation, Lts};
use std::fmt::Write;
use std::sync::Arc;

/// The game whose start has the value of `init`.
pub(crate) fn instantiate(
    source: &dyn FrontEnd,
    model: Option<Lts>,
    budget: &Budget,
    control: &Control,
) -> Result<Noted<Converted>, Refusal> {
    let (input, ref control) = source.question(model.map(Arc::new))?.pose(budget, control)?;
    match input {
        Input::Reals(_) => Err(Refusal::Unsupported("a parity game cannot hold a real equation system".to_owned())),
        Input::Game(game) => Ok(pass_game(&write(&game), &game)?.into()),
        Input::Equations { system, lts } => {
            let (game, globs) = Instantiation { system: &system, lts: lts.as_deref() }.to_game(budget, control)?;
            Ok(Noted { result: pass_game(&write(&game), &game)?, notes: glob_note(&globs).into_iter().collect() })
        }
    }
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
