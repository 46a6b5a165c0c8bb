//! Solves parity games: attractors, then components from the bottom up, then tangle learning.

mod arena;
mod board;

mod play;
mod tangles;

pub use arena::Player;
pub(crate) use arena::{Arena, NO_NODE};
pub(crate) use play::Play;

use crate::unknown::Unknown;
use board::Board;
use fes_meter::Meter;
use fes_theory::{ComponentSearch, Graph};
use tangles::Learner;

pub(crate) struct Solved {
    pub winners: Vec<Player>,
    /// `NO_NODE` where the owner loses, or the winner was given.
    pub moves: Vec<u32>,
}

/// Solves the game in which a play ends at any node whose winner is `given`. Every node without
/// successors must be one.
pub(crate) fn solve(
    arena: &Arena,
    predecessors: &Graph,
    given: impl Fn(u32) -> Option<Player>,
    meter: &Meter,
) -> Result<Solved, Unknown> {
    let mut board = Board {
        arena,
        predecessors,
        meter,
        winners: arena.nodes().map(&given).collect(),
        moves: vec![NO_NODE; arena.len()],
        exits: arena.nodes().map(|node| arena.successors(node).len() as u32).collect(),
        fresh: arena.nodes().filter(|&node| given(node).is_some()).collect(),
    };
    board.attract()?;
    let mut nodes: Vec<u32> = arena.nodes().collect();
    if !board.settle_if_one_sided(&mut nodes)? {
        let mut search = ComponentSearch::new(arena.len());
        let (successors, is_open) = (|node| arena.successors(node), |node| board.is_open(node));
        let components = search.search(nodes.iter().copied(), successors, is_open, |edges| meter.spend(1 + edges))?;
        let mut learner = Learner::new(arena.len());
        for component in components.lists() {
            nodes.clear();
            nodes.extend_from_slice(component);
            if !board.settle_if_one_sided(&mut nodes)? {
                learner.solve(&mut board, &mut nodes)?;
            }
            board.attract()?;
        }
    }
    let winners = board.winners.iter().map(|winner| winner.expect("all components are solved"));
    Ok(Solved { winners: winners.collect(), moves: board.moves })
}
