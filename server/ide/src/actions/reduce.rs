//! Remove and inline until nothing is left that cannot affect `init`.
//!
//! ```text
//! nu X(on: Bool, n: Nat) = val(on) && Y(n) || X(on, n + 1);   =>   nu X = X;
//! mu Y(n: Nat) = val(n > 9);                                       init X;
//! init X(false, 0);
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::front_end::FrontEnd;
use crate::gate::{self, Passed};
use crate::reductions::{Reduced, Reductions, Round};
use crate::results::Refusal;
use crate::snapshot::Snapshot;
use crate::wording::{count, shortened};
use fes_flow::Step;
use fes_theory::Monotonicity;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    site.reductions().filter(|reductions| reductions.is_reducible())?;
    let recipe = Recipe::new(|snapshot| Ok(rounds(snapshot, &mut Vec::new())?.0));
    offers.add("Reduce: take out all that cannot affect init (keeps only the value of init)".to_owned(), recipe);
    Some(())
}

pub(crate) fn reduced(snapshot: &Snapshot) -> Result<Reduced, Refusal> {
    let mut steps = Vec::new();
    let (_, last) = rounds(snapshot, &mut steps)?;
    let result = last.as_deref().unwrap_or(&*snapshot.front);
    let (before, after) = (reductions(&*snapshot.front)?.stock(), reductions(result)?.stock());
    let (equations, parameters) = (count(before.equations, "equation"), count(before.parameters, "parameter"));
    let gain = if steps.is_empty() {
        format!("{equations}, {parameters}, nothing to remove")
    } else {
        format!("{equations} to {}, {parameters} to {}", after.equations, after.parameters)
    };
    let mut notes = Vec::new();
    if before.records_transitions && !after.records_transitions {
        notes.push("The result no longer records the transitions of the model, so it gives no evidence.".to_owned());
    }
    if result.variables().is_some_and(|variables| variables.system().monotonicity != Monotonicity::Holds) {
        notes.push("The system is not monotone, so its parameters stay.".to_owned());
    }
    Ok(Reduced { text: result.text(), gain, steps: steps.iter().map(describe).collect(), notes })
}

fn reductions(front: &dyn FrontEnd) -> Result<&dyn Reductions, Refusal> {
    let other = "only equations in mCRL2's or the paper's notation are reduced; see `fes convert`";
    front.reductions().ok_or_else(|| Refusal::Unsupported(other.to_owned()))
}

fn rounds(snapshot: &Snapshot, all_steps: &mut Vec<Step>) -> Result<(Passed, Option<Box<dyn FrontEnd>>), Refusal> {
    snapshot.front.report().refuse_errors()?;
    let original = reductions(&*snapshot.front)?;
    // After a round by the values, they tell nothing new until the graph has.
    let mut follows_values = false;
    gate::pass_in_turn(&*snapshot.front, snapshot.format, |current| {
        let (current, poll) = (reductions(current)?, || original.unwind_if_cancelled());
        poll();
        let by_values = if follows_values { None } else { current.reduce_by_values(&poll)? };
        let with_parameters = !follows_values;
        follows_values = by_values.is_some();
        let round = if follows_values { by_values } else { current.reduce_by_graph(with_parameters)? };
        let Some(Round { draft, steps }) = round else { return Ok(None) };
        all_steps.extend(steps);
        Ok(Some(draft))
    })
}

fn describe(step: &Step) -> String {
    match step {
        Step::Unreached { equation } => {
            format!("Remove the equation of {equation}: init never reaches it (Theorem 6.4)")
        }
        Step::Inlined { equation, parameter, value } => {
            format!("Inline the parameter {parameter} of {equation}: always {} (invariant)", shortened(value))
        }
        Step::Idle { equation, parameter, needs_values } => {
            let ground = if *needs_values { "for the values that init reaches (invariant)" } else { "(no influence)" };
            format!("Remove the parameter {parameter} of {equation}: no condition depends on it {ground}")
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn goes_on_until_nothing_changes() {
        assert_eq!(
            apply(
                "Reduce",
                "nu X$0(on: Bool, n, m: Nat) = val(on && n != m) && Y(n) || X(on, n + 1, m + 1);\nmu Y(n: Nat) = val(n > 9);\ninit X(true, 0, 0)"
            ),
            "nu X = X;\ninit X"
        );
        check_no("Reduce", "nu X$0(n: Nat) = val(n < 5) => X(n + 1); init X(0)");
    }
}
