//! A Coq file which proves that flips and a change of order keep the solution.
//!
//! The second system is read back from the edited text, so the theorem is about what the user gets. The gate says
//! that nothing else has changed. Nothing here asks whether a step is lawful: that is for Coq to say.

mod coq;
#[cfg(test)]
mod tests;

use crate::actions::{self, Action, ActionKind, Minimised};
use crate::front_end::Variables;
use crate::gate::{Arrangement, Draft, Meaning};
use crate::results::Refusal;
use crate::snapshot::Snapshot;
use fes_syntax::{Edit, apply_edits};
use fes_theory::{Monotonicity, Sign};
use rustc_hash::FxHashMap;

const ONLY_FLIPS_AND_ORDERS: &str = "only a flip, swap, migration, split or minimise has a certificate";

pub(crate) fn of_action(snapshot: &Snapshot, action: &Action) -> Result<String, Refusal> {
    use ActionKind::{Approximate, FlipSign, Migrate, Minimise, Split, Swap};
    let reason = match action.kind {
        FlipSign | Swap | Migrate | Split | Minimise => {
            return of_edits(snapshot, &action.title, &actions::edits(snapshot, action)?);
        }
        Approximate => "may change the solution",
        _ => "changes more than signs and order",
    };
    Err(Refusal::Unsupported(format!("`{}` {reason}; {ONLY_FLIPS_AND_ORDERS}", action.title)))
}

pub(crate) fn of_minimised(snapshot: &Snapshot, minimised: &Minimised) -> Result<String, Refusal> {
    of_edits(snapshot, &format!("Minimise alternations: {}", minimised.gain), &minimised.edits)
}

fn of_edits(snapshot: &Snapshot, title: &str, edits: &[Edit]) -> Result<String, Refusal> {
    // With an error the text stands for no system, so there is nothing to state.
    let errors = snapshot.front.report().errors();
    let Some(old) = snapshot.front.variables().filter(|_| errors.is_empty()) else {
        return Err(Refusal::Problems(errors));
    };
    let old_text = snapshot.front.text();
    let new_text = apply_edits(&old_text, edits);
    let after =
        snapshot.format.read(&new_text).variables().and_then(|new| read_back(old, new)).ok_or_else(|| {
            Refusal::Unsupported("the result has other variables, so there is no certificate".to_owned())
        })?;
    let arrangement = Arrangement { first: 0, equations: after.iter().map(|&(sign, origin)| (origin, sign)).collect() };
    snapshot.pass(Draft::new(edits.to_vec(), Meaning::Arranged(arrangement)))?;
    let is_monotone = old.system().monotonicity == Monotonicity::Holds && passes_a_leader(old, &after);
    Ok(coq::Claim { title, texts: [&old_text, &new_text], variables: old, after: &after, is_monotone }.to_string())
}

/// The new system by the positions in the old one, if it has the same variables.
fn read_back(old: &dyn Variables, new: &dyn Variables) -> Option<Vec<(Sign, usize)>> {
    let positions = 0..old.system().signs.len();
    let mut unmatched: FxHashMap<String, usize> = positions.map(|position| (old.name(position), position)).collect();
    let origin = |(position, &sign): (usize, &Sign)| Some((sign, unmatched.remove(&new.name(position))?));
    let after = new.system().signs.iter().enumerate().map(origin).collect::<Option<_>>()?;
    unmatched.is_empty().then_some(after)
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
