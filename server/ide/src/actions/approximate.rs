//! Flip or swap where no theorem keeps the solution, but one says which way it moves.
//!
//! ```text
//! mu X = X;   =>   nu X = X;     (the solution may grow)
//! ```

use super::flip_sign::flip;
use super::{Action, ActionKind, Context};
use fes_theory::{Drift, Justification};

pub(super) fn offer(context: &Context<'_>) -> Vec<Action> {
    let (analysis, position) = (context.analysis, context.position);
    let (system, name) = (analysis.system(), analysis.name(position));
    let mut actions = Vec::new();
    if let (Err(_), Ok(justification)) = (system.flip(position), system.approximate_flip(position)) {
        let edit = flip(context.equation);
        let what = format!("Approximate: flip {name} to {}; {}", edit.text, direction(&justification));
        actions.push(Action::justified(ActionKind::Approximate, what, &justification, vec![edit]));
    }
    for (neighbour, _) in analysis.neighbours(position) {
        let upper = position.min(neighbour);
        if let (Err(_), Ok(justification)) =
            (system.exchange(upper..upper + 1, upper + 2), system.approximate_swap(upper))
        {
            let what =
                format!("Approximate: swap {name} with {}; {}", analysis.name(neighbour), direction(&justification));
            actions.push(Action::reordering(ActionKind::Approximate, what, justification));
        }
    }
    actions
}

fn direction(justification: &Justification) -> &'static str {
    match justification.drift {
        Drift::MayGrow => "the solution may grow",
        Drift::MayShrink => "the solution may shrink",
        Drift::None => "the solution stays",
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check_no, check_titles};
    use expect_test::expect;

    #[test]
    fn says_which_way_the_solution_moves() {
        check_titles("Approximate", "mu X$0 = Y; nu Y = X && Y;", expect![[r#"
            Approximate: flip X to nu; the solution may grow (Theorem 5.10, signineq)
            Approximate: swap X with Y; the solution may grow (Theorem 5.9, migineq)"#]]);
        check_titles("Approximate", "nu X$0 = Y; mu Y = X && Y;", expect![[r#"
            Approximate: flip X to mu; the solution may shrink (Theorem 5.10, signineq)
            Approximate: swap X with Y; the solution may shrink (Theorem 5.9, migineq)"#]]);
    }

    #[test]
    fn needs_a_monotone_system() {
        check_no("Approximate", "mu X$0 = Y; nu Y = !X;");
    }
}
