//! Why values could not be computed.

use crate::parts::sorts::SortId;
use crate::parts::value::Value;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// Depends on this undefined value.
    Value(Value),
    Unbounded(SmolStr, SortId),
    Endless,
    HugeNumber,
}

#[derive(Default)]
pub(crate) struct Causes {
    /// Each with the function that was called last.
    pub list: Vec<(Cause, usize)>,
    pub indices: FxHashMap<(Cause, usize), usize>,
    /// How many opaque values there are.
    pub count: i64,
}

impl Causes {
    pub fn bytes(&self) -> usize {
        (self.list.len() + self.indices.capacity()) * size_of::<((Cause, usize), usize)>()
    }
}
