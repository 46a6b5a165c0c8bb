//! Values in 32 bits.
//!
//! ```text
//! 0nn nnnn…   a small integer n, plus 2^30
//! 100 iiii…   exact    ┐
//! 101 iiii…   loose    ├ the node at index i of the store
//! 110 iiii…   open     ┘
//! 111 0iii…   blocked, by block i
//! 111 1iii…   thunk i, which only a lazy parameter holds; all ones is `NONE`
//! ```
//!
//! The words ascend in how little is known. So one comparison tells a class, `a.max(b)` has the
//! worse class of two values, and small integers compare as their words do.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);

const INDEX_BITS: u32 = 29;
pub(crate) const MOST_INDEX: usize = (1 << INDEX_BITS) - 1;
/// Added to a small integer, so that the least one is the word 0.
const SMALL_BIAS: i64 = 1 << 30;
const FIRST_THUNK: u32 = Class::Blocked as u32 | 1 << (INDEX_BITS - 1);
/// The words of a node before its children.
pub(crate) const HEADER_WORDS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(crate) enum Class {
    /// Equal to no other exact value.
    Exact = 0b100 << INDEX_BITS,
    /// May equal another value: a closure, a `cons` term, an undefined term, or one that holds any.
    Loose = 0b101 << INDEX_BITS,
    /// Is or holds a hole, or a part that is pending.
    Open = 0b110 << INDEX_BITS,
    /// Not computed.
    Blocked = 0b111 << INDEX_BITS,
}

impl Value {
    pub const FALSE: Value = Value::atom(0);
    pub const TRUE: Value = Value::atom(1);
    pub(crate) const NIL: Value = Value::atom(2);
    pub(crate) const ZERO: Value = Value(SMALL_BIAS as u32);
    pub(crate) const ONE: Value = Value(SMALL_BIAS as u32 + 1);
    /// No value.
    pub(crate) const NONE: Value = Value(u32::MAX);

    /// The atoms are the first nodes of every store, and have no children.
    const fn atom(number: usize) -> Value {
        Value(Class::Exact as u32 | (number * HEADER_WORDS) as u32)
    }

    /// The node at `index`, whose class is the highest of `least` and those of its `children`.
    #[inline]
    pub(crate) fn of_node(index: usize, least: Class, children: &[Value]) -> Value {
        let highest = children.iter().fold(least as u32, |highest, child| highest.max(child.0));
        Value(highest >> INDEX_BITS << INDEX_BITS | index as u32)
    }

    #[inline]
    pub fn of_bool(value: bool) -> Value {
        if value { Value::TRUE } else { Value::FALSE }
    }

    /// Wraps any word, so that it can be stored and hashed among values. It must not be evaluated.
    #[inline]
    pub fn from_bits(bits: u32) -> Value {
        Value(bits)
    }

    #[inline]
    pub fn to_bits(self) -> u32 {
        self.0
    }

    /// Half a word, from which [`Value::from_half`] gives back the first natural numbers and the
    /// first exact nodes, but no other value.
    #[inline]
    pub fn to_half(self) -> u16 {
        (self.0 >> 16 & 0x8000 | self.0 & 0x7fff) as u16
    }

    #[inline]
    pub fn from_half(half: u16) -> Value {
        let start = if half < 0x8000 { Value::ZERO } else { Value::FALSE };
        Value(start.0 | u32::from(half & 0x7fff))
    }

    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self == Value::TRUE || self == Value::FALSE).then_some(self == Value::TRUE)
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
        Value(FIRST_THUNK | index as u32)
    }

    #[inline]
    pub(crate) fn as_thunk(self) -> Option<usize> {
        self.0.checked_sub(FIRST_THUNK).map(|index| index as usize)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize & MOST_INDEX
    }
}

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
