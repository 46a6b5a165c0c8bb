//! What can be solved, and by which solver.

use crate::equations::Instantiation;
use crate::game::Game;
use crate::lts::Lts;
use crate::portfolio::Portfolio;
use crate::real::Reals;
use crate::solver::Solver;
use fes_data::TypedSystem;
use std::sync::Arc;

/// It refers to no text, so it may be solved while the document changes.
#[derive(Clone, Debug)]
pub enum Input {
    /// Modalities speak of `lts`, and answers of its initial state.
    Equations {
        system: TypedSystem,
        lts: Option<Arc<Lts>>,
    },
    Game(Arc<Game>),
    /// A real equation system.
    Reals(TypedSystem),
}

impl Input {
    pub fn solver(&self) -> Box<dyn Solver + '_> {
        match self {
            Input::Equations { system, lts: None } => {
                Box::new(Portfolio { first: Instantiation { system, lts: None }, system })
            }
            Input::Equations { system, lts } => Box::new(Instantiation { system, lts: lts.as_deref() }),
            Input::Reals(system) => Box::new(Reals::new(system)),
            Input::Game(game) => Box::new(&**game),
        }
    }
}
