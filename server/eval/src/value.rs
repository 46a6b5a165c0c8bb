//! Values in 32 bits, and the store in which compound ones are interned.

use hashbrown::HashTable;

/// A small integer, or a class and a place in the store. The classes ascend in how little is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);

const SMALL_BIAS: i64 = 1 << 30;
const INDEX: u32 = (1 << 29) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(crate) enum Class {
    /// Equal to no other exact value.
    Exact = 4 << 29,
    /// May equal another value: a closure, a `cons` term, an undefined term, or one that holds any.
    Loose = 5 << 29,
    /// Is or holds a hole, or a part that is pending.
    Open = 6 << 29,
    /// Not computed. The index is that of a block, or in a lazy parameter that of a thunk.
    Blocked = 7 << 29,
}

impl Value {
    pub const FALSE: Value = Value(Class::Exact as u32);
    pub const TRUE: Value = Value(Class::Exact as u32 + 2);
    pub(crate) const NIL: Value = Value(Class::Exact as u32 + 4);
    pub(crate) const ZERO: Value = Value(SMALL_BIAS as u32);
    pub(crate) const ONE: Value = Value(SMALL_BIAS as u32 + 1);
    /// No value.
    pub(crate) const NONE: Value = Value(u32::MAX);
    const THUNK: u32 = Class::Blocked as u32 | 1 << 28;

    #[inline]
    pub fn of_bool(value: bool) -> Value {
        if value { Value::TRUE } else { Value::FALSE }
    }

    /// Wraps any word, so that it can be stored and hashed among values. It must not be evaluated.
    pub fn from_bits(bits: u32) -> Value {
        Value(bits)
    }

    pub fn to_bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self.0 & !2 == Value::FALSE.0).then_some(self == Value::TRUE)
    }

    /// Whether it differs from every other exact value.
    #[inline]
    pub fn is_exact(self) -> bool {
        self.0 < Class::Loose as u32
    }

    /// Whether it is independent of the variables of all searches in progress.
    #[inline]
    pub fn is_closed(self) -> bool {
        self.0 < Class::Open as u32
    }

    /// Whether a search must be refined before this value is known.
    #[inline]
    pub fn is_blocked(self) -> bool {
        self.0 >= Class::Blocked as u32
    }

    #[inline]
    pub(crate) fn of_small(number: i64) -> Option<Value> {
        (-SMALL_BIAS..SMALL_BIAS).contains(&number).then(|| Value((number + SMALL_BIAS) as u32))
    }

    #[inline]
    pub(crate) fn as_small(self) -> Option<i64> {
        (self.0 < Class::Exact as u32).then(|| i64::from(self.0) - SMALL_BIAS)
    }

    pub(crate) fn of_block(index: usize) -> Value {
        Value(Class::Blocked as u32 | index as u32)
    }

    pub(crate) fn of_thunk(index: usize) -> Value {
        Value(Value::THUNK | index as u32)
    }

    #[inline]
    pub(crate) fn as_thunk(self) -> Option<usize> {
        self.0.checked_sub(Value::THUNK).map(|index| index as usize)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 & INDEX) as usize
    }
}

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
    /// The head is an operation on the results of its children.
    Pointwise,
    /// A built-in operation without a result.
    Stuck,
    /// A result that could not be computed. The head is its cause; no two are the same.
    Opaque,
    /// A `glob` of a sort without constructors.
    Global,
    Hole,
    /// A blocked value as a part of another. The head is its block, which no other value has.
    Pending,
    /// A small integer or a blocked value, which have no node.
    Immediate,
}

const KINDS: [Kind; 16] = {
    use Kind::*;
    [
        Atom, Number, Term, Applied, Cons, Closure, Table, Constant, Pointwise, Stuck, Opaque, Global, Hole, Pending,
        Immediate, Immediate,
    ]
};

#[inline]
pub fn hash_values(seed: u64, values: &[Value]) -> u64 {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    let (pairs, rest) = values.as_chunks::<2>();
    let start = mix(seed, rest.first().map_or(1 << 63, |last| u64::from(last.0) << 32));
    pairs.iter().fold(start, |hash, [a, b]| mix(hash, u64::from(a.0) << 32 | u64::from(b.0)))
}

/// Each node is a word with its head and kind, a word with its length, and its children.
pub(crate) struct Store {
    words: Vec<Value>,
    table: HashTable<Value>,
}

impl Store {
    pub fn new() -> Self {
        let atoms = (0..3).flat_map(|atom| [Value(atom << 4), Value(0)]);
        Store { words: atoms.collect(), table: HashTable::new() }
    }

    /// The node's class is the highest of `least` and its children's, none of which is blocked.
    pub fn intern(&mut self, kind: Kind, head: usize, children: &[Value], least: Class) -> Value {
        let header = Value((head as u32) << 4 | kind as u32);
        let words = &self.words;
        let hash = hash_values(header.0.into(), children);
        let same = |node: &Value| words[node.index()] == header && children_at(words, node.index()) == children;
        if let Some(&known) = self.table.find(hash, same) {
            return known;
        }
        let class = children.iter().fold(least as u32, |class, child| class.max(child.0 & !INDEX));
        let node = Value(class | self.words.len() as u32);
        self.words.extend([header, Value(children.len() as u32)]);
        self.words.extend_from_slice(children);
        let words = &self.words;
        let rehash = |node: &Value| hash_values(words[node.index()].0.into(), children_at(words, node.index()));
        self.table.insert_unique(hash, node, rehash);
        node
    }

    #[inline]
    pub fn kind(&self, value: Value) -> Kind {
        if value.as_small().is_some() || value.is_blocked() {
            return Kind::Immediate;
        }
        KINDS[self.words[value.index()].0 as usize & 15]
    }

    #[inline]
    pub fn head(&self, node: Value) -> usize {
        self.words[node.index()].0 as usize >> 4
    }

    #[inline]
    pub fn children(&self, node: Value) -> &[Value] {
        children_at(&self.words, node.index())
    }

    pub fn bytes(&self) -> usize {
        4 * self.words.len() + 5 * self.table.capacity()
    }

    /// Leaves ample room for what is built before the machine has come to a halt.
    pub fn is_full(&self) -> bool {
        self.words.len() > INDEX as usize / 4 * 3
    }
}

#[inline]
fn children_at(words: &[Value], index: usize) -> &[Value] {
    &words[index + 2..][..words[index + 1].0 as usize]
}
