//! A short play that the winner of a node wins.
//!
//! It may leave the strategy that was found: any play that stays where the winner wins, and ends in
//! a loop that they win, belongs to some winning strategy.

use super::Solved;
use super::arena::{Arena, NO_NODE, Player};
use crate::unknown::Unknown;
use fes_meter::Meter;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Finding the shortest loop takes quadratic time, so it gets this many edges beyond a few passes.
const SPARE_WORK: usize = 1 << 22;

pub(crate) struct Play {
    /// No node twice.
    pub nodes: Vec<u32>,
    /// The last node leads back to the one at this index.
    pub start: usize,
}

impl Play {
    /// The length of a play is the number of its nodes that `counts` accepts.
    pub fn shortest(
        arena: &Arena,
        solved: &Solved,
        root: u32,
        counts: impl Fn(u32) -> bool,
        meter: &Meter,
    ) -> Result<Play, Unknown> {
        let winner = solved.winners[root as usize];
        let is_won = |node: u32| solved.winners[node as usize] == winner;
        let priority = |node: u32| arena.priorities[node as usize];
        let length = |play: &Play| play.nodes.iter().filter(|&&node| counts(node)).count() as u32;
        let mut best = Play::by_strategy(arena, solved, root, meter)?;
        let mut least = length(&best);
        let (mut stems, mut loops) = (Search::new(arena, &counts, meter), Search::new(arena, &counts, meter));
        stems.run(root, least, is_won, NO_NODE)?;
        let is_end = |node: &u32| arena.successors(*node) == [*node];
        let (ends, others) =
            (stems.met.iter().filter(|node| is_end(node)), stems.met.iter().filter(|node| !is_end(node)));
        for &top in ends.chain(others).filter(|&&node| Player::of_priority(priority(node)) == winner) {
            if loops.work > SPARE_WORK + 4 * arena.edge_count() {
                break;
            }
            let room = least.saturating_sub(stems.distances[top as usize] + u32::from(counts(root)));
            if let Some(last) = loops.run(top, room, |node| is_won(node) && priority(node) <= priority(top), top)? {
                best = Play::joined(stems.path_to(top), loops.path_to(last));
                least = length(&best);
            }
        }
        Ok(best)
    }

    fn by_strategy(arena: &Arena, solved: &Solved, mut node: u32, meter: &Meter) -> Result<Play, Unknown> {
        let (mut nodes, mut indices) = (Vec::new(), FxHashMap::default());
        while !indices.contains_key(&node) {
            indices.insert(node, nodes.len());
            nodes.push(node);
            let successors = arena.successors(node);
            meter.spend(8 * successors.len())?;
            node = match solved.moves[node as usize] {
                NO_NODE => *successors.iter().find(|next| indices.contains_key(next)).unwrap_or(&successors[0]),
                chosen => chosen,
            };
        }
        Ok(Play { nodes, start: indices[&node] })
    }

    /// Follows `stem` until it meets `cycle`.
    fn joined(mut stem: Vec<u32>, mut cycle: Vec<u32>) -> Play {
        let on_cycle: FxHashMap<u32, usize> = cycle.iter().copied().zip(0..).collect();
        let start = stem.iter().position(|node| on_cycle.contains_key(node)).expect("the stem ends on the cycle");
        cycle.rotate_left(on_cycle[&stem[start]]);
        stem.splice(start.., cycle);
        Play { nodes: stem, start }
    }

    /// Whether the loser could have left it.
    pub fn has_choices(&self, arena: &Arena, loser: Player) -> bool {
        let branches = |successors: &[u32]| successors.iter().any(|&next| next != successors[0]);
        self.nodes.iter().any(|&node| arena.owners[node as usize] == loser && branches(arena.successors(node)))
    }
}

/// A breadth-first search in which only some nodes add to the distance.
struct Search<'a, Counts> {
    arena: &'a Arena,
    counts: Counts,
    meter: &'a Meter<'a>,
    distances: Vec<u32>,
    /// `NO_NODE` for a node that was not met, and itself for the first.
    parents: Vec<u32>,
    met: Vec<u32>,
    work: usize,
}

impl<'a, Counts: Fn(u32) -> bool> Search<'a, Counts> {
    fn new(arena: &'a Arena, counts: Counts, meter: &'a Meter<'a>) -> Self {
        let (distances, parents) = (vec![0; arena.len()], vec![NO_NODE; arena.len()]);
        Search { arena, counts, meter, distances, parents, met: Vec::new(), work: 0 }
    }

    /// The nearest node with an edge to `goal`, at a distance below `limit`.
    fn run(&mut self, from: u32, limit: u32, allowed: impl Fn(u32) -> bool, goal: u32) -> Result<Option<u32>, Unknown> {
        self.met.drain(..).for_each(|node| self.parents[node as usize] = NO_NODE);
        (self.distances[from as usize], self.parents[from as usize]) = (0, from);
        self.met.push(from);
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front().filter(|&node| self.distances[node as usize] < limit) {
            let successors = self.arena.successors(node);
            self.work += successors.len();
            self.meter.spend(4 * successors.len())?;
            for &next in successors {
                if next == goal {
                    return Ok(Some(node));
                }
                if self.parents[next as usize] == NO_NODE && allowed(next) {
                    let counts = (self.counts)(next);
                    self.distances[next as usize] = self.distances[node as usize] + u32::from(counts);
                    self.parents[next as usize] = node;
                    self.met.push(next);
                    if counts { queue.push_back(next) } else { queue.push_front(next) }
                }
            }
        }
        Ok(None)
    }

    fn path_to(&self, node: u32) -> Vec<u32> {
        let parent = |&node: &u32| Some(self.parents[node as usize]).filter(|&parent| parent != node);
        let mut path: Vec<u32> = std::iter::successors(Some(node), parent).collect();
        path.reverse();
        path
    }
}
