//! A game of which a part is solved, and the attractors that extend that part.

use super::arena::{Arena, NO_NODE, Player};
use crate::unknown::Unknown;
use fes_meter::Meter;
use fes_theory::Graph;

pub(super) struct Board<'a> {
    pub arena: &'a Arena,
    pub predecessors: &'a Graph,
    pub meter: &'a Meter<'a>,
    pub winners: Vec<Option<Player>>,
    pub moves: Vec<u32>,
    /// For an open node, its edges to open nodes.
    pub exits: Vec<u32>,
    /// Won, but not yet attracted to.
    pub fresh: Vec<u32>,
}

impl Board<'_> {
    pub fn is_open(&self, node: u32) -> bool {
        self.winners[node as usize].is_none()
    }

    pub fn win(&mut self, node: u32, winner: Player, by: u32) {
        let index = node as usize;
        self.winners[index] = Some(winner);
        self.moves[index] = if self.arena.owners[index] == winner { by } else { NO_NODE };
        self.fresh.push(node);
    }

    /// Wins all nodes from which a player can force the play to one that they have won. It goes
    /// breadth first, so that the moves take the shortest way.
    pub fn attract(&mut self) -> Result<(), Unknown> {
        let mut next = 0;
        while let Some(&node) = self.fresh.get(next) {
            next += 1;
            let winner = self.winners[node as usize].expect("fresh nodes are won");
            let sources = &self.predecessors[node];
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
    pub fn settle_if_one_sided(&mut self, nodes: &mut Vec<u32>) -> Result<bool, Unknown> {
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
