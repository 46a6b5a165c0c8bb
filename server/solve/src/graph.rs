//! The parity game so far: a node for each state, and for each junction within a right-hand side.

use crate::expand::{Item, Operands};
use crate::parity::{Arena, Player};
use crate::states::{State, States, pack};
use crate::unknown::Unknown;
use fes_eval::Value;
use fes_meter::Halt;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(crate) const TRUE: u32 = 0;
pub(crate) const FALSE: u32 = 1;
const NO_STATE: u32 = u32::MAX;

pub(crate) struct Graph {
    /// A node without successors is undecided, or a state that is not expanded yet.
    pub arena: Arena,
    /// The winner, where that is known for good.
    pub verdicts: Vec<Option<Player>>,
    /// For each node, the place of its key in `states`.
    places: Vec<u32>,
    states: States,
    pub undecided: FxHashMap<Unknown, u32>,
    /// Whether each player has a priority or a constant, without which they can win nothing.
    pub may_win: [bool; 2],
    operands: Vec<u32>,
    /// The keys of the formula that is being added, and the hash and the length of each.
    packed: Vec<Value>,
    hashes: Vec<(u32, usize)>,
}

pub(crate) fn winner_of(value: bool) -> Player {
    if value { Player::Even } else { Player::Odd }
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Graph {
            arena: Arena::default(),
            verdicts: Vec::new(),
            places: Vec::new(),
            states: States::new(),
            undecided: FxHashMap::default(),
            may_win: [false; 2],
            operands: Vec::new(),
            packed: Vec::new(),
            hashes: Vec::new(),
        };
        for constant in [TRUE, FALSE] {
            graph.add(constant, NO_STATE);
            graph.arena.connect(constant, &[constant]);
            graph.verdicts[constant as usize] = Some(Player::of_priority(constant));
        }
        graph
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.arena.bytes_to_solve() + 256 * self.undecided.len()
    }

    /// Whether 32 bits will soon no longer do for its indices.
    pub fn is_full(&self) -> bool {
        self.states.word_count().max(self.arena.edge_count()) > 3 << 30
    }

    fn add(&mut self, priority: u32, place: u32) -> u32 {
        self.verdicts.push(None);
        self.places.push(place);
        self.arena.add(priority, Player::Even)
    }

    pub fn state(&self, node: u32) -> Option<State<'_>> {
        self.states.at(self.places[node as usize])
    }

    pub fn is_unexpanded(&self, node: u32) -> bool {
        self.arena.successors(node).is_empty() && self.places[node as usize] != NO_STATE
    }

    pub fn find(&self, key: &[Value]) -> Option<u32> {
        let mut packed = Vec::new();
        let (hash, _) = pack(key, &mut packed);
        self.states.find(&packed, hash).ok()
    }

    #[inline]
    fn intern(&mut self, key: Range<usize>, hash: u32) -> u32 {
        let key = &self.packed[key];
        let place = match self.states.find(key, hash) {
            Ok(node) => return node,
            Err(entry) => self.states.insert(entry, key, hash, self.arena.len() as u32),
        };
        self.add(0, place)
    }

    /// Adds the nodes of an expanded right-hand side, and tells `meet` of each state in it. The
    /// junctions in it get `priority`, which changes nothing: a loop through one passes its state.
    pub fn add_formula(
        &mut self,
        items: &mut Vec<Item>,
        mut keys: &[Value],
        priority: u32,
        mut meet: impl FnMut(u32) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.operands.clear();
        self.hashes.clear();
        self.packed.clear();
        for item in items.iter() {
            if let Item::State { words } = *item {
                self.hashes.push(pack(&keys[..words], &mut self.packed));
                keys = &keys[words..];
            }
        }
        self.states.warm(&self.hashes);
        let (mut states, mut start) = (0, 0);
        for item in items.drain(..) {
            let node = match item {
                Item::State { .. } => {
                    let (hash, length) = self.hashes[states];
                    let node = self.intern(start..start + length, hash);
                    (states, start) = (states + 1, start + length);
                    meet(node)?;
                    node
                }
                Item::Undecided(reason) => self.undecided.get(&reason).copied().unwrap_or_else(|| {
                    let node = self.add(0, NO_STATE);
                    self.undecided.insert(*reason, node);
                    node
                }),
                Item::Join(operands) => {
                    let node = self.add(0, NO_STATE);
                    self.join(node, operands, priority);
                    node
                }
                Item::Noted(_) => unreachable!("what is traced does not enter the game"),
            };
            self.operands.push(node);
        }
        Ok(())
    }

    /// Gives `node` the last operands of the formula that was added as its successors.
    pub fn join(&mut self, node: u32, Operands { decisive, count }: Operands, priority: u32) {
        let first = self.operands.len() - count;
        self.arena.priorities[node as usize] = priority;
        self.arena.owners[node as usize] = winner_of(decisive);
        self.arena.connect(node, &self.operands[first..]);
        self.operands.truncate(first);
        self.may_win[Player::of_priority(priority) as usize] = true;
    }

    /// The node for the formula that was added.
    pub fn root(&mut self, operands: Operands) -> u32 {
        if operands.count == 1 {
            return self.operands[0];
        }
        let node = self.add(0, NO_STATE);
        self.join(node, operands, 0);
        node
    }

    pub fn set_constant(&mut self, node: u32, value: bool) {
        self.arena.connect(node, &[if value { TRUE } else { FALSE }]);
        self.verdicts[node as usize] = Some(winner_of(value));
        self.may_win[winner_of(value) as usize] = true;
    }
}
