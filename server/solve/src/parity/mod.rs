//! Solves parity games: attractors, then components from the bottom up, then tangle learning.

mod arena;
mod components;
mod tangles;

pub use arena::Player;
pub(crate) use arena::{Arena, NO_NODE, Predecessors};

use crate::budget::Meter;
use crate::unknown::Unknown;
use components::Components;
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
    predecessors: &Predecessors,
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
        let mut components = Components::new(arena.len());
        let roots = nodes.iter().copied();
        components.search(roots, |node| arena.successors(node), |n| board.is_open(n), meter)?;
        let mut learner = Learner::new(arena.len());
        for component in components.found() {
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

/// A game of which a part is solved.
struct Board<'a> {
    arena: &'a Arena,
    predecessors: &'a Predecessors,
    meter: &'a Meter<'a>,
    winners: Vec<Option<Player>>,
    moves: Vec<u32>,
    /// For an open node, its edges to open nodes.
    exits: Vec<u32>,
    /// Won, but not yet attracted to.
    fresh: Vec<u32>,
}

impl Board<'_> {
    fn is_open(&self, node: u32) -> bool {
        self.winners[node as usize].is_none()
    }

    fn win(&mut self, node: u32, winner: Player, by: u32) {
        let index = node as usize;
        self.winners[index] = Some(winner);
        self.moves[index] = if self.arena.owners[index] == winner { by } else { NO_NODE };
        self.fresh.push(node);
    }

    /// Wins all nodes from which a player can force the play to one that they have won. It goes
    /// breadth first, so that the moves take the shortest way.
    fn attract(&mut self) -> Result<(), Unknown> {
        let mut next = 0;
        while let Some(&node) = self.fresh.get(next) {
            next += 1;
            let winner = self.winners[node as usize].expect("fresh nodes are won");
            let sources = self.predecessors.get(node);
            self.meter.spend(1 + sources.len())?;
            for &source in sources {
                if self.is_open(source) {
                    let index = source as usize;
                    self.exits[index] -= 1;
                    if self.arena.owners[index] == winner || self.exits[index] == 0 {
                        self.win(source, winner, node);
                    }
                }
            }
        }
        self.fresh.clear();
        Ok(())
    }

    /// Drops the solved ones from `nodes`, whose open successors must be among them. If the
    /// priorities of the rest favour one player, that player wins them all.
    fn settle_if_one_sided(&mut self, nodes: &mut Vec<u32>) -> Result<bool, Unknown> {
        self.meter.spend(nodes.len())?;
        nodes.retain(|&node| self.is_open(node));
        let arena = self.arena;
        let favoured = |node: &u32| Player::of_priority(arena.priorities[*node as usize]);
        let Some(winner) = nodes.first().map(favoured) else { return Ok(true) };
        if nodes.iter().any(|node| favoured(node) != winner) {
            return Ok(false);
        }
        for &node in nodes.iter() {
            self.meter.spend(1)?;
            let mut successors = arena.successors(node).iter().copied();
            let safe = |&next: &u32| self.winners[next as usize] != Some(winner.opponent());
            let by = (arena.owners[node as usize] == winner).then(|| successors.find(safe));
            self.win(node, winner, by.flatten().unwrap_or(NO_NODE));
        }
        Ok(true)
    }
}
