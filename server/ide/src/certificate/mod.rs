//! A Coq file which proves that flips and a change of order keep the solution.
//!
//! The second system is read back from the edited text, so the theorem is about what the user gets. Nothing here
//! asks whether a step is lawful: that is for Coq to say.

mod coq;
#[cfg(test)]
mod tests;

use crate::actions::{self, Action, ActionKind, Minimised};
use crate::formats::Format;
use crate::front_end::{FrontEnd, Variables};
use crate::results::Refusal;
use fes_syntax::{Edit, apply_edits};
use fes_theory::{Monotonicity, Sign};
use rustc_hash::FxHashMap;

const ONLY_FLIPS_AND_ORDERS: &str = "only a flip, swap, migration, split or minimise has a certificate";

pub(crate) fn of_action(front: &dyn FrontEnd, format: Format, action: &Action) -> Result<String, Refusal> {
    use ActionKind::{Approximate, FlipSign, Migrate, Minimise, Split, Swap};
    let reason = match action.kind {
        FlipSign | Swap | Migrate | Split | Minimise => {
            return of_edits(front, format, &action.title, &actions::edits(front, action));
        }
        Approximate => "may change the solution",
        _ => "changes more than signs and order",
    };
    Err(Refusal::Unsupported(format!("`{}` {reason}; {ONLY_FLIPS_AND_ORDERS}", action.title)))
}

pub(crate) fn of_minimised(front: &dyn FrontEnd, format: Format, minimised: &Minimised) -> Result<String, Refusal> {
    of_edits(front, format, &format!("Minimise alternations: {}", minimised.gain), &minimised.edits)
}

fn of_edits(front: &dyn FrontEnd, format: Format, title: &str, edits: &[Edit]) -> Result<String, Refusal> {
    // With an error the text stands for no system, so there is nothing to state.
    let errors = front.report().errors();
    let Some(old) = front.variables().filter(|_| errors.is_empty()) else { return Err(Refusal::Problems(errors)) };
    let store = (format.definition().open)(&apply_edits(&front.text(), edits));
    let edited = store.snapshot();
    let after = edited.variables().and_then(|new| read_back(old, new)).ok_or_else(|| {
        Refusal::Unsupported("the result has other variables or dependencies, so there is no certificate".to_owned())
    })?;
    let is_monotone = old.system().monotonicity == Monotonicity::Holds && passes_a_leader(old, &after);
    Ok(coq::Claim { title, variables: old, after: &after, is_monotone }.to_string())
}

/// The new system by the positions in the old one, if only signs and order differ.
fn read_back(old: &dyn Variables, new: &dyn Variables) -> Option<Vec<(Sign, usize)>> {
    let (before, after) = (old.system(), new.system());
    let mut unmatched: FxHashMap<String, usize> =
        (0..before.signs.len()).map(|position| (old.name(position), position)).collect();
    let origins: Vec<usize> =
        (0..after.signs.len()).map(|position| unmatched.remove(&new.name(position))).collect::<Option<_>>()?;
    let sorted = |mut targets: Vec<usize>| {
        targets.sort_unstable();
        targets
    };
    let has_same_edges = |(position, &origin): (usize, &usize)| {
        sorted(after.dependencies.successors(position).map(|target| origins[target]).collect())
            == sorted(before.dependencies.successors(origin).collect())
    };
    (origins.len() == before.signs.len() && origins.iter().enumerate().all(has_same_edges))
        .then(|| after.signs.iter().copied().zip(origins).collect())
}

/// Whether an equation now stands before one that led it. Only then does the theorem assume monotonicity.
fn passes_a_leader(old: &dyn Variables, after: &[(Sign, usize)]) -> bool {
    let dependencies = old.system().dependencies;
    let mut is_placed = vec![false; after.len()];
    after.iter().any(|&(_, origin)| {
        is_placed[origin] = true;
        dependencies.leader(origin).is_some_and(|leader| !is_placed[leader])
    })
}
