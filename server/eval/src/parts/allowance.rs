//! What a quantifier may spend where no bound on its variables is in sight.

use std::cell::Cell;

/// Each search that spent its cases in vain divides those of the next by this.
const SHRINKAGE: u32 = 8;
const FEWEST_CASES: u32 = 32;
/// How many symbolic trials in a row may fail.
const TRIALS: u32 = 64;

/// It is kept from one search to the next, as a quantifier may be evaluated in a million states.
#[derive(Debug)]
pub(crate) struct Allowance {
    cases: Cell<u32>,
    trials: Cell<u32>,
}

/// What was spent is no part of an expression's meaning.
impl PartialEq for Allowance {
    fn eq(&self, _: &Allowance) -> bool {
        true
    }
}

impl Allowance {
    fn new(cases: u32) -> Allowance {
        Allowance { cases: Cell::new(cases), trials: Cell::new(TRIALS) }
    }

    /// For `forall` and `exists`, which a late witness still decides.
    pub fn for_quantifier() -> Allowance {
        Allowance::new(1 << 17)
    }

    /// For deciding whether two functions are equal.
    pub fn for_comparison() -> Allowance {
        Allowance::new(1 << 10)
    }

    /// For finding that a comprehension is finite. If that fails, it is still a set.
    pub fn for_comprehension() -> Allowance {
        Allowance::new(1 << 9)
    }

    pub fn cases(&self) -> u32 {
        self.cases.get()
    }

    pub fn shrink(&self) {
        self.cases.set((self.cases() / SHRINKAGE).max(FEWEST_CASES));
    }

    pub fn has_trials(&self) -> bool {
        self.trials.get() > 0
    }

    pub fn note_trial(&self, succeeded: bool) {
        self.trials.set(if succeeded { TRIALS } else { self.trials.get().saturating_sub(1) });
    }
}
