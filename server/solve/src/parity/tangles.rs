//! Tangle learning (van Dijk, CAV 2018).
//!
//! A tangle is a strongly connected set in which one player wins every play that stays inside, so
//! the opponent must leave by one of its escapes. Each round splits the game into regions from the
//! highest priority down, attracting known tangles whole, and finds new tangles in the regions.
//! One without escapes is won.

use super::arena::{NO_NODE, Player};
use super::board::Board;
use crate::unknown::Unknown;
use fes_theory::ComponentSearch;
use std::cmp::Reverse;

/// In place of a region: solved, or in another component.
const OUTSIDE: u32 = 0;
/// In place of a region: below all regions so far.
const FREE: u32 = u32::MAX;
const NO_LINK: u32 = u32::MAX;

struct Tangle {
    player: Player,
    /// Each node with the player's move there.
    members: Box<[(u32, u32)]>,
    escapes: Box<[u32]>,
    /// The escapes that are in no region yet.
    free_escapes: u32,
}

pub(super) struct Learner {
    /// Numbered from 1, downwards in priority.
    regions: Vec<u32>,
    /// The edges to nodes that are in no region yet.
    free_exits: Vec<u32>,
    moves: Vec<u32>,
    /// The members of the current region, in the order of their attraction.
    region: Vec<u32>,
    tangles: Vec<Tangle>,
    tangle_bytes: usize,
    /// For each node, a list in `links` of the tangles that escape to it.
    first_link: Vec<u32>,
    links: Vec<(u32, u32)>,
    components: ComponentSearch,
    marked: Vec<bool>,
}

impl Learner {
    pub fn new(nodes: usize) -> Self {
        Learner {
            regions: vec![OUTSIDE; nodes],
            free_exits: vec![0; nodes],
            moves: vec![0; nodes],
            region: Vec::new(),
            tangles: Vec::new(),
            tangle_bytes: 0,
            first_link: vec![NO_LINK; nodes],
            links: Vec::new(),
            components: ComponentSearch::new(nodes),
            marked: vec![false; nodes],
        }
    }

    /// Solves `nodes`, whose open successors must be among them.
    pub fn solve(&mut self, board: &mut Board, nodes: &mut Vec<u32>) -> Result<(), Unknown> {
        nodes.sort_unstable_by_key(|&node| (Reverse(board.arena.priorities[node as usize]), node));
        loop {
            self.start_round(board, nodes)?;
            self.decompose(board, nodes)?;
            board.attract()?;
            for &node in nodes.iter() {
                self.regions[node as usize] = OUTSIDE;
                self.first_link[node as usize] = NO_LINK;
            }
            if board.settle_if_one_sided(nodes)? {
                self.tangles.clear();
                return Ok(());
            }
        }
    }

    fn start_round(&mut self, board: &mut Board, nodes: &mut Vec<u32>) -> Result<(), Unknown> {
        // A tangle that has lost its last escape is won, which may close off others.
        for tangle in &self.tangles {
            board.meter.spend(tangle.members.len() + tangle.escapes.len())?;
            if tangle.escapes.iter().all(|&node| !board.is_open(node)) && tangle.is_open(board) {
                tangle.members.iter().for_each(|&(node, by)| board.win(node, tangle.player, by));
                board.attract()?;
            }
        }
        self.tangles.retain(|tangle| tangle.is_open(board));
        nodes.retain(|&node| board.is_open(node));
        for &node in nodes.iter() {
            self.regions[node as usize] = FREE;
            self.free_exits[node as usize] = board.exits[node as usize];
        }
        self.links.clear();
        self.tangle_bytes = 0;
        for (index, tangle) in self.tangles.iter_mut().enumerate() {
            self.tangle_bytes += tangle.bytes();
            tangle.free_escapes = 0;
            for &escape in tangle.escapes.iter().filter(|&&node| board.is_open(node)) {
                tangle.free_escapes += 1;
                self.links.push((index as u32, self.first_link[escape as usize]));
                self.first_link[escape as usize] = self.links.len() as u32 - 1;
            }
        }
        Ok(())
    }

    fn decompose(&mut self, board: &mut Board, nodes: &[u32]) -> Result<(), Unknown> {
        let priority = |node: u32| board.arena.priorities[node as usize];
        let mut rest = nodes;
        let mut heads = Vec::new();
        for region in 1.. {
            let mut player = None;
            heads.clear();
            self.region.clear();
            // A region takes in priorities for as long as they favour the same player.
            while let Some(at) = rest.iter().position(|&node| self.regions[node as usize] == FREE) {
                rest = &rest[at..];
                let top = priority(rest[0]);
                let favoured = Player::of_priority(top);
                if *player.get_or_insert(favoured) != favoured {
                    break;
                }
                let attracted = self.region.len();
                for &node in rest.iter().take_while(|&&node| priority(node) == top) {
                    if self.regions[node as usize] == FREE {
                        self.join(node, region, NO_NODE);
                        heads.push(node);
                    }
                }
                self.attract(board, attracted, region, favoured)?;
            }
            let Some(player) = player else { break };
            self.learn(board, &heads, region, player)?;
        }
        Ok(())
    }

    fn join(&mut self, node: u32, region: u32, by: u32) {
        self.regions[node as usize] = region;
        self.moves[node as usize] = by;
        self.region.push(node);
    }

    /// Extends the current region, from its member `next` on, with what `player` can force there.
    fn attract(&mut self, board: &Board, mut next: usize, region: u32, player: Player) -> Result<(), Unknown> {
        while let Some(&node) = self.region.get(next) {
            next += 1;
            let sources = &board.predecessors[node];
            board.meter.spend(1 + sources.len())?;
            for &source in sources {
                let index = source as usize;
                let chooses = board.arena.owners[index] == player;
                if self.regions[index] == FREE {
                    self.free_exits[index] -= 1;
                    if chooses || self.free_exits[index] == 0 {
                        self.join(source, region, if chooses { node } else { NO_NODE });
                    }
                } else if self.regions[index] == region && chooses && self.moves[index] == NO_NODE {
                    self.moves[index] = node;
                }
            }
            let mut link = self.first_link[node as usize];
            while let Some(&(index, following)) = self.links.get(link as usize) {
                link = following;
                let tangle = &mut self.tangles[index as usize];
                tangle.free_escapes -= 1;
                if tangle.free_escapes == 0 && tangle.player == player {
                    board.meter.spend(tangle.members.len())?;
                    self.attract_tangle(index as usize, region);
                }
            }
        }
        Ok(())
    }

    fn attract_tangle(&mut self, index: usize, region: u32) {
        let members = std::mem::take(&mut self.tangles[index].members);
        if members.iter().all(|&(node, _)| self.regions[node as usize] >= region) {
            for &(node, by) in &members {
                if self.regions[node as usize] == FREE {
                    self.join(node, region, by);
                }
            }
        }
        self.tangles[index].members = members;
    }

    /// Records the components of the region that the opponent can leave only upwards.
    fn learn(&mut self, board: &mut Board, heads: &[u32], region: u32, player: Player) -> Result<(), Unknown> {
        let Learner { regions, moves, marked, components, .. } = self;
        let arena = board.arena;
        let plays = |node: u32| match &moves[node as usize] {
            _ if arena.owners[node as usize] != player => arena.successors(node),
            &NO_NODE => &[],
            by => std::slice::from_ref(by),
        };
        let stays = |&head: &u32| !plays(head).is_empty() && plays(head).iter().all(|&to| regions[to as usize] != FREE);
        let roots = heads.iter().copied().filter(stays);
        let inside = |node: u32| regions[node as usize] == region;
        let components = components.search(roots, plays, inside, |edges| board.meter.spend(1 + edges))?;
        let mut escapes = Vec::new();
        for component in components.lists() {
            component.iter().for_each(|&node| marked[node as usize] = true);
            escapes.clear();
            let mut targets = component.iter().flat_map(|&node| plays(node));
            let closed = targets.all(|&to| {
                if !marked[to as usize] && regions[to as usize] != OUTSIDE {
                    escapes.push(to);
                    return regions[to as usize] < region;
                }
                true
            });
            component.iter().for_each(|&node| marked[node as usize] = false);
            if !closed || (component.len() == 1 && !plays(component[0]).contains(&component[0])) {
                continue;
            }
            let members = component.iter().map(|&node| (node, moves[node as usize]));
            if escapes.is_empty() {
                members.for_each(|(node, by)| board.win(node, player, by));
                continue;
            }
            escapes.sort_unstable();
            escapes.dedup();
            let (members, escapes) = (members.collect(), escapes.as_slice().into());
            let tangle = Tangle { player, members, escapes, free_escapes: 0 };
            self.tangle_bytes += tangle.bytes();
            board.meter.afford(self.tangle_bytes)?;
            self.tangles.push(tangle);
        }
        Ok(())
    }
}

impl Tangle {
    fn is_open(&self, board: &Board) -> bool {
        self.members.iter().all(|&(node, _)| board.is_open(node))
    }

    fn bytes(&self) -> usize {
        size_of::<Tangle>() + 8 * self.members.len() + 12 * self.escapes.len()
    }
}
