//! The functions that stand for all those that are found to equal them.

use crate::parts::sorts::SortId;
use crate::parts::value::Value;
use rustc_hash::FxHashMap;

/// A value or a form, its sort, and the number of enclosing functions whose arguments it may hold.
pub(crate) type Key = (Value, SortId, u32);

#[derive(Default)]
pub(crate) struct Canonical {
    pub by_value: FxHashMap<Key, Value>,
    /// By the result for a symbolic argument.
    pub by_form: FxHashMap<Key, Value>,
    /// The form of each of those, by the function and its one symbolic argument.
    pub forms: FxHashMap<[Value; 2], Value>,
}

impl Canonical {
    pub fn bytes(&self) -> usize {
        (self.by_value.capacity() + self.by_form.capacity() + self.forms.capacity()) * (size_of::<(Key, Value)>() + 1)
    }
}
