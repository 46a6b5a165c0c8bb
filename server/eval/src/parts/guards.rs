//! What a look at single slots tells of a condition.

use crate::parts::value::Value;

/// More than this many tests seldom rule out more.
const MOST_SLOTS: usize = 12;

/// Slots with the values that they allow. A condition has a known result whenever one of the slots
/// holds an exact value that it does not allow.
#[derive(Default)]
pub struct Guards(pub(crate) Vec<(usize, Vec<Value>)>);

impl Guards {
    /// How many levels of a formula are searched for tests. It keeps the search linear.
    pub const DEPTH: u32 = 8;

    pub(crate) fn one(slot: usize, value: Value) -> Guards {
        Guards(vec![(slot, vec![value])])
    }

    /// For a whole that has the result as soon as one of its parts has.
    pub fn of_any(parts: impl Iterator<Item = Guards>) -> Guards {
        let mut tests: Vec<(usize, Vec<Value>)> = Vec::new();
        for (slot, allowed) in parts.flat_map(|part| part.0) {
            if tests.len() == MOST_SLOTS {
                break;
            }
            match tests.iter_mut().find(|known| known.0 == slot) {
                Some(known) if allowed.len() < known.1.len() => known.1 = allowed,
                Some(_) => {}
                None => tests.push((slot, allowed)),
            }
        }
        Guards(tests)
    }

    /// For a whole that has the result if all its parts have.
    pub fn of_all(mut parts: impl Iterator<Item = Guards>) -> Guards {
        let mut tests = parts.next().unwrap_or_default().0;
        while !tests.is_empty()
            && let Some(part) = parts.next()
        {
            tests.retain_mut(|(slot, allowed)| {
                part.0.iter().find(|theirs| theirs.0 == *slot).map(|theirs| allowed.extend(&theirs.1)).is_some()
            });
        }
        for (_, allowed) in &mut tests {
            allowed.sort_unstable();
            allowed.dedup();
        }
        Guards(tests)
    }

    #[must_use]
    pub fn on_slots(mut self, keep: impl Fn(usize) -> bool) -> Guards {
        self.0.retain(|&(slot, _)| keep(slot));
        self
    }
}
