//! The graph of a parity game, in flat arrays.

use fes_meter::{Halt, Meter};
use fes_theory::Graph;

pub(crate) const NO_NODE: u32 = u32::MAX;

/// Even chooses at disjunctions and wins what is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    Even = 0,
    Odd = 1,
}

impl Player {
    /// The player whom this priority favours.
    pub fn of_priority(priority: u32) -> Player {
        if priority.is_multiple_of(2) { Player::Even } else { Player::Odd }
    }

    #[must_use]
    pub fn opponent(self) -> Player {
        if self == Player::Even { Player::Odd } else { Player::Even }
    }
}

/// Nodes may get their edges in any order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Arena {
    pub priorities: Vec<u32>,
    pub owners: Vec<Player>,
    spans: Vec<(u32, u32)>,
    targets: Vec<u32>,
}

impl Arena {
    pub fn with_capacity(nodes: usize, edges: usize) -> Arena {
        Arena {
            priorities: Vec::with_capacity(nodes),
            owners: Vec::with_capacity(nodes),
            spans: Vec::with_capacity(nodes),
            targets: Vec::with_capacity(edges),
        }
    }

    pub fn len(&self) -> usize {
        self.owners.len()
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub fn add(&mut self, priority: u32, owner: Player) -> u32 {
        self.priorities.push(priority);
        self.owners.push(owner);
        self.spans.push((0, 0));
        self.len() as u32 - 1
    }

    pub fn connect(&mut self, node: u32, successors: &[u32]) {
        let start = self.targets.len() as u32;
        self.targets.extend_from_slice(successors);
        self.spans[node as usize] = (start, self.targets.len() as u32);
    }

    #[inline]
    pub fn successors(&self, node: u32) -> &[u32] {
        let (start, end) = self.spans[node as usize];
        &self.targets[start as usize..end as usize]
    }

    /// The memory of this graph together with the tables that solving it needs.
    pub fn bytes_to_solve(&self) -> usize {
        self.len() * 64 + self.edge_count() * 8
    }

    pub fn predecessors(&self, meter: &Meter) -> Result<Graph, Halt> {
        Graph::reversing(self.len(), &self.targets, |node| self.successors(node), |steps| meter.spend(steps))
    }
}
