//! The gate for a text in another format.

use super::{Flaw, Statement, refuse_new};
use crate::formats::Format;
use crate::front_end::FrontEnd;
use crate::results::Refusal;
use fes_data::TypedSystem;
use fes_solve::{Budget, Control, Game, Input};

/// A text that has been read back. A format has no other way to give one.
pub(crate) struct Converted(Box<dyn FrontEnd>);

impl Converted {
    pub(crate) fn read(&self) -> &dyn FrontEnd {
        &*self.0
    }
}

pub(crate) fn pass_conversion(format: Format, text: &str, meant: &TypedSystem) -> Result<Converted, Flaw> {
    let read = format.read(text);
    refuse_new(&read.report().errors(), Vec::new)?;
    Statement::of(meant).compare(&*read)?;
    Ok(Converted(read))
}

/// A game says more than its equations do, so the text is compared with the game itself.
pub(crate) fn pass_game(text: &str, meant: &Game) -> Result<Converted, Refusal> {
    let read = Format::Game.read(text);
    refuse_new(&read.report().errors(), Vec::new)?;
    let is_same = |game: &Game| {
        let is_same_at = |node: usize| {
            (game.priorities()[node], game.owner(node), game.successors(node))
                == (meant.priorities()[node], meant.owner(node), meant.successors(node))
        };
        (game.node_count(), game.start()) == (meant.node_count(), meant.start())
            && (0..game.node_count()).all(is_same_at)
    };
    match read.question(None)?.pose(&Budget::UNLIMITED, &Control::NONE)?.0 {
        Input::Game(game) if is_same(&game) => Ok(Converted(read)),
        _ => Err(Flaw::Differs("the game".to_owned()).into()),
    }
}
