//! Flip or swap where no theorem keeps the solution, but one says which way it moves.
//!
//! ```text
//! mu X = X;   =>   nu X = X;     (the solution may grow)
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::verdicts::{Hindrance, Step, neighbours, ruling};
use fes_theory::{Drift, Justification};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    let (system, name) = (equations.system(), equations.name(position));
    let is_unlawful = |step| matches!(ruling(equations, position, step), Err(Hindrance::Theorem(_)));
    if is_unlawful(Step::Flip)
        && let (Ok(justification), Some((_, edit))) = (system.approximate_flip(position), equations.flip(position))
    {
        let what = format!("Approximate: flip {name} to {}; {}", edit.text, direction(&justification));
        offers.add_justified(what, &justification, Recipe::flipping(equations, position, edit));
    }
    for neighbour in neighbours(equations, position).filter(|&neighbour| is_unlawful(Step::Swap(neighbour))) {
        let Ok(justification) = system.approximate_swap(position.min(neighbour)) else { continue };
        let what =
            format!("Approximate: swap {name} with {}; {}", equations.name(neighbour), direction(&justification));
        offers.add_reordering(equations, what, justification);
    }
    Some(())
}

fn direction(justification: &Justification) -> &'static str {
    match justification.drift() {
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
        check_titles(
            "Approximate",
            "mu X$0 = Y; nu Y = X && Y;",
            expect![[r#"
            Approximate: flip X to nu; the solution may grow (Theorem 5.10, signineq)
            Approximate: swap X with Y; the solution may grow (Theorem 5.9, migineq)"#]],
        );
        check_titles(
            "Approximate",
            "nu X$0 = Y; mu Y = X && Y;",
            expect![[r#"
            Approximate: flip X to mu; the solution may shrink (Theorem 5.10, signineq)
            Approximate: swap X with Y; the solution may shrink (Theorem 5.9, migineq)"#]],
        );
    }

    #[test]
    fn needs_a_monotone_system() {
        check_no("Approximate", "mu X$0 = Y; nu Y = !X;");
    }
}
