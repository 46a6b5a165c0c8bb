//! The analyses of a large text that run apart from the snapshot, so that they never hold up an edit.
//! What they find shows in the answers of later requests. An edit ends their work.

use crate::reductions::{CheckRules, FindValues};
use crate::snapshot::{Snapshot, Version};
use fes_solve::{Budget, Control};
use std::sync::Arc;

/// Looks for rules that contradict each other.
pub struct RuleCheck(Box<CheckRules>, Arc<Version>);

/// Finds the values that the parameters take, for hover and the actions.
pub struct ValueSearch(Box<FindValues>, Arc<Version>);

pub(crate) fn rule_check(snapshot: &Snapshot) -> Option<RuleCheck> {
    Some(RuleCheck(snapshot.front.reductions()?.rule_check()?, snapshot.version.clone()))
}

pub(crate) fn value_search(snapshot: &Snapshot) -> Option<ValueSearch> {
    Some(ValueSearch(snapshot.front.reductions()?.value_search()?, snapshot.version.clone()))
}

impl RuleCheck {
    /// Tells whether there are new diagnostics.
    pub fn run(&self) -> bool {
        self.run_until(&|| false)
    }

    /// If it is stopped it keeps nothing, and can be run again.
    pub fn run_until(&self, is_stopped: &(dyn Fn() -> bool + Sync)) -> bool {
        self.0(&|| self.1.is_stale() || is_stopped())
    }
}

impl ValueSearch {
    pub fn run(&self, budget: &Budget) {
        self.run_until(budget, &|| false);
    }

    /// If it is stopped it keeps nothing, and can be run again.
    pub fn run_until(&self, budget: &Budget, is_stopped: &(dyn Fn() -> bool + Sync)) {
        self.0(budget, &Control { cancelled: &|| self.1.is_stale() || is_stopped(), ..Control::NONE }.started());
    }
}
