//! The store in which compound values are interned, with all that their heads stand for.

use crate::parts::sorts::{Operation, SortId};
use crate::parts::value::{Class, HEADER_WORDS, MOST_INDEX, Value, hash_values};
use dashu_ratio::RBig;
use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `false`, `true` or `[]`.
    Atom,
    /// The head is an index into the numbers that are not small integers.
    Number,
    /// The head is a declared function; the children are its arguments, if it is applied.
    Term,
    /// A function value and further arguments, for which there is no rule.
    Applied,
    Cons,
    /// The head is a lambda; the children are what it captured.
    Closure,
    /// A function, followed by the keys and values at which this one differs from it.
    Table,
    /// The function that is everywhere its child.
    Constant,
    /// A function of several arguments. Its child takes them one by one, and the head is that one's sort.
    Curried,
    /// The head is an operation on the results of its children.
    Pointwise,
    /// The head is a built-in operation without a result.
    Stuck,
    /// A result that could not be computed. The head is its cause; no two are the same.
    Opaque,
    /// A `glob` of a sort that has no closed term.
    Global,
    /// Any one value of the sort that is the head. The children are its name and its bounds.
    Symbol,
    /// The head is the index of a hole.
    Hole,
    /// A blocked value as a part of another. The head is its block, which no other value has.
    Pending,
    /// A small integer or a blocked value, which have no node.
    Immediate,
}

/// Why a value could not be computed.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// Depends on this undefined value.
    Value(Value),
    Unbounded(SmolStr, SortId),
    Endless,
    HugeNumber,
}

/// By their heads.
pub(crate) const ATOMS: [&str; 3] = ["false", "true", "[]"];

const KIND_BITS: u32 = 4;

/// The kinds of node by their numbers.
const KINDS: [Kind; 1 << KIND_BITS] = {
    use Kind::*;
    [
        Atom, Number, Term, Applied, Cons, Closure, Table, Constant, Curried, Pointwise, Stuck, Opaque, Global, Symbol,
        Hole, Pending,
    ]
};

/// A node is a word with its head above its kind, a word with the number of its children, and those.
#[derive(Default)]
pub(crate) struct Store {
    words: Vec<Value>,
    table: HashTable<Value>,
    /// The heads of the nodes of kind `Number`.
    pub numbers: IndexSet<RBig, FxBuildHasher>,
    pub number_bytes: usize,
    /// The heads of the nodes of kind `Stuck`.
    pub stuck_operations: IndexSet<Operation, FxBuildHasher>,
    /// The heads of the nodes of kind `Opaque`, each with the function that was called last.
    pub causes: IndexSet<(Cause, Option<usize>), FxBuildHasher>,
    /// A result is final if this did not grow while it was computed.
    pub opaque_count: i64,
}

fn tag(kind: Kind, head: usize) -> Value {
    Value::from_bits((head as u32) << KIND_BITS | kind as u32)
}

#[inline]
fn children_at(words: &[Value], index: usize) -> &[Value] {
    &words[index + HEADER_WORDS..][..words[index + 1].to_bits() as usize]
}

impl Store {
    pub fn new() -> Self {
        let atoms = (0..ATOMS.len()).flat_map(|atom| [tag(Kind::Atom, atom), Value::from_bits(0)]);
        Store { words: atoms.collect(), ..Store::default() }
    }

    /// The node's class is the highest of `least` and its children's, none of which is blocked.
    pub fn intern(&mut self, kind: Kind, head: usize, children: &[Value], least: Class) -> Value {
        let (tag, words) = (tag(kind, head), &self.words);
        let hash = hash_values(tag.to_bits().into(), children);
        let same = |node: &Value| words[node.index()] == tag && children_at(words, node.index()) == children;
        if let Some(&known) = self.table.find(hash, same) {
            return known;
        }
        let node = Value::of_node(self.words.len(), least, children);
        self.words.extend([tag, Value::from_bits(children.len() as u32)]);
        self.words.extend_from_slice(children);
        let words = &self.words;
        let rehash = |node: &Value| hash_values(words[node.index()].to_bits().into(), children_at(words, node.index()));
        self.table.insert_unique(hash, node, rehash);
        node
    }

    #[inline]
    pub fn kind(&self, value: Value) -> Kind {
        if value.as_small().is_some() || value.is_blocked() {
            return Kind::Immediate;
        }
        KINDS[self.words[value.index()].to_bits() as usize % KINDS.len()]
    }

    #[inline]
    pub fn head(&self, node: Value) -> usize {
        self.words[node.index()].to_bits() as usize >> KIND_BITS
    }

    #[inline]
    pub fn children(&self, node: Value) -> &[Value] {
        children_at(&self.words, node.index())
    }

    pub fn bytes(&self) -> usize {
        let nodes = size_of_val(&self.words[..]) + (size_of::<Value>() + 1) * self.table.capacity();
        nodes + self.number_bytes + 2 * size_of::<Cause>() * self.causes.capacity()
    }

    /// Leaves ample room for what is built before the machine has come to a halt.
    pub fn is_full(&self) -> bool {
        self.words.len() > MOST_INDEX / 4 * 3
    }
}
