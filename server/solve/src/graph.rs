//! The parity game so far: a node for each state, and for each junction within a right-hand side.

use crate::expand::{Item, Operands};
use crate::parity::{Arena, Player};
use crate::unknown::Unknown;
use fes_eval::{Value, hash_values};
use hashbrown::HashTable;
use rustc_hash::FxHashMap;

pub(crate) const TRUE: u32 = 0;
pub(crate) const FALSE: u32 = 1;
const NO_STATE: u32 = u32::MAX;

/// What a node stands for.
pub(crate) struct State<'g> {
    pub definition: usize,
    /// The state of the transition system.
    pub location: u32,
    /// Begins with the arguments.
    pub words: &'g [Value],
}

pub(crate) struct Graph {
    /// A node without successors is undecided, or a state that is not expanded yet.
    pub arena: Arena,
    /// The winner, where that is known for good.
    pub verdicts: Vec<Option<Player>>,
    /// For each node, the place of its key in `words`.
    places: Vec<u32>,
    /// Each state's node, followed by its key.
    words: Vec<Value>,
    /// The hash and the place of each key.
    table: HashTable<(u32, u32)>,
    pub undecided: FxHashMap<Unknown, u32>,
    /// Whether each player has a priority or a constant, without which they can win nothing.
    pub may_win: [bool; 2],
    operands: Vec<u32>,
}

pub(crate) fn winner_of(value: bool) -> Player {
    if value { Player::Even } else { Player::Odd }
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Graph {
            arena: Arena::default(),
            verdicts: Vec::new(),
            places: Vec::new(),
            words: Vec::new(),
            table: HashTable::new(),
            undecided: FxHashMap::default(),
            may_win: [false; 2],
            operands: Vec::new(),
        };
        for constant in [TRUE, FALSE] {
            graph.add(constant, NO_STATE);
            graph.arena.connect(constant, &[constant]);
            graph.verdicts[constant as usize] = Some(Player::of_priority(constant));
        }
        graph
    }

    pub fn state_count(&self) -> usize {
        self.table.len()
    }

    pub fn bytes(&self) -> usize {
        let states = 4 * self.words.len() + 9 * self.table.capacity();
        states + self.arena.bytes_to_solve() + 256 * self.undecided.len()
    }

    /// Whether 32 bits will soon no longer do for its indices.
    pub fn is_full(&self) -> bool {
        self.words.len().max(self.arena.edge_count()) > 3 << 30
    }

    fn add(&mut self, priority: u32, place: u32) -> u32 {
        self.verdicts.push(None);
        self.places.push(place);
        self.arena.add(priority, Player::Even)
    }

    pub fn state(&self, node: u32) -> Option<State<'_>> {
        let [definition, location, words @ ..] = self.words.get(self.places[node as usize] as usize..)? else {
            return None;
        };
        Some(State { definition: definition.to_bits() as usize, location: location.to_bits(), words })
    }

    pub fn is_unexpanded(&self, node: u32) -> bool {
        self.arena.successors(node).is_empty() && self.places[node as usize] != NO_STATE
    }

    pub fn find(&self, key: &[Value]) -> Option<u32> {
        self.find_hashed(key, hash_values(0, key) as u32)
    }

    #[inline]
    fn find_hashed(&self, key: &[Value], hash: u32) -> Option<u32> {
        let same = |&(theirs, place): &(u32, u32)| theirs == hash && self.words[place as usize..].starts_with(key);
        self.table.find(spread(hash), same).map(|&(_, place)| self.words[place as usize - 1].to_bits())
    }

    fn intern(&mut self, key: &[Value]) -> u32 {
        let hash = hash_values(0, key) as u32;
        if let Some(node) = self.find_hashed(key, hash) {
            return node;
        }
        let place = self.words.len() as u32 + 1;
        let node = self.add(0, place);
        self.words.push(Value::from_bits(node));
        self.words.extend_from_slice(key);
        self.table.insert_unique(spread(hash), (hash, place), |&(hash, _)| spread(hash));
        node
    }

    /// Adds the nodes of an expanded right-hand side, and tells `meet` of each state in it. The
    /// junctions in it get `priority`, which changes nothing: a loop through one passes its state.
    pub fn add_formula(
        &mut self,
        items: impl Iterator<Item = Item>,
        mut keys: &[Value],
        priority: u32,
        mut meet: impl FnMut(u32) -> Result<(), Unknown>,
    ) -> Result<(), Unknown> {
        self.operands.clear();
        for item in items {
            let node = match item {
                Item::State { words } => {
                    let node = self.intern(&keys[..words]);
                    keys = &keys[words..];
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
