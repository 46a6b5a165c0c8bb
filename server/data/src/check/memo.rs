//! Remembers the pieces of large items that have no problem.

use crate::Sort;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Each keystroke adds a few. Forgetting them all costs one check of the edited item.
const MAX_REMEMBERED: usize = 200_000;

/// It holds for one [`crate::Declarations`].
#[derive(Debug, Default)]
pub struct CheckMemo(Mutex<FxHashMap<Question, Arc<Passed>>>);

/// All that the check of a piece depends on, beside the declarations.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub(super) text: u128,
    pub(super) scope: u128,
    /// For the arguments of an instance.
    pub(super) parameters: Option<Arc<[Sort]>>,
}

#[derive(Debug)]
pub(super) struct Passed {
    /// The variables of the scope that the piece uses.
    pub(super) used: FixedBitSet,
    pub(super) has_idle_part: bool,
}

impl CheckMemo {
    fn lock(&self) -> MutexGuard<'_, FxHashMap<Question, Arc<Passed>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get(&self, question: &Question) -> Option<Arc<Passed>> {
        self.lock().get(question).cloned()
    }

    pub(super) fn insert(&self, question: Question, passed: Arc<Passed>) {
        let mut known = self.lock();
        if known.len() == MAX_REMEMBERED {
            known.clear();
        }
        known.insert(question, passed);
    }

    /// How many pieces have been checked and found sound.
    pub fn count(&self) -> usize {
        self.lock().len()
    }
}
