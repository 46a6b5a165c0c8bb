//! Holes, which stand for many values at once, and the requests to split them.

use crate::parts::range::Range;
use crate::parts::sorts::SortId;
use crate::parts::value::Value;

/// A set of values of one sort.
#[derive(Clone, Copy)]
pub(crate) struct Hole {
    pub sort: SortId,
    /// The index of the quantified variable of which this is a part.
    pub variable: u32,
    /// How often it was split without an end in sight.
    pub depth: u32,
    /// What it has been narrowed to, or `NONE`.
    pub binding: Value,
    /// A list of values that it is not.
    pub excluded: Value,
    pub range: Range,
    /// For a real number, its strict bounds or `NONE`.
    pub between: [Value; 2],
}

#[derive(Clone, Copy)]
pub(crate) enum Split {
    /// Into this value and all others.
    Equal(Value),
    /// Into this number, the smaller ones and the larger ones.
    Around(Value),
    /// Into the integers below this one and the rest.
    Below(i64),
    /// By constructors, or into smaller ranges.
    Cases,
}

/// Why a value is not known yet.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub hole: usize,
    pub split: Split,
    /// Of two splits the one with the lower rank is made, as it is likelier to end the search.
    pub rank: u32,
    /// What is known of the value if it is a number.
    pub range: Range,
}

pub(crate) const OPEN_ENDED_RANK: u32 = 3;

/// The cases that the searches in progress are trying.
#[derive(Default)]
pub(crate) struct Cases {
    pub holes: Vec<Hole>,
    pub blocks: Vec<Block>,
    /// Of the cases that wait.
    pub pending_bytes: usize,
    /// While variables hold symbols: the count of steps at which calls are given up.
    pub symbolic_until: Option<u64>,
}

impl Cases {
    pub fn bytes(&self) -> usize {
        self.pending_bytes + size_of_val(&self.holes[..]) + size_of_val(&self.blocks[..])
    }

    /// At half of what a blocked value can index.
    pub fn is_full(&self) -> bool {
        self.blocks.len() > 1 << 27
    }
}
