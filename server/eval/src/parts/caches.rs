//! The results that are kept.

use crate::parts::memo::Memo;
use crate::parts::sites::Sites;
use crate::parts::sorts::SortId;
use crate::parts::value::Value;
use rustc_hash::FxHashMap;

/// What the results at sites may take, unless that is over a sixteenth of the memory.
const MOST_REMEMBERED: usize = 256 << 20;

/// A value or a form, its sort, and the number of enclosing functions whose arguments it may hold.
type Key = (Value, SortId, u32);

#[derive(Default)]
pub(crate) struct Caches {
    pub memo: Memo,
    pub sites: Sites,
    /// The value that stands for all those that are found to equal it.
    pub canonical: FxHashMap<Key, Value>,
    /// The first function with each result for a symbolic argument.
    pub first_with_form: FxHashMap<Key, Value>,
    /// The form of each of those, by the function and its one symbolic argument.
    pub forms: FxHashMap<[Value; 2], Value>,
}

impl Caches {
    pub fn new(memory: usize) -> Caches {
        Caches { sites: Sites::new((memory / 16).min(MOST_REMEMBERED)), ..Caches::default() }
    }

    pub fn bytes(&self) -> usize {
        let entries = self.canonical.capacity() + self.first_with_form.capacity() + self.forms.capacity();
        self.memo.bytes() + self.sites.bytes() + entries * (size_of::<(Key, Value)>() + 1)
    }
}
