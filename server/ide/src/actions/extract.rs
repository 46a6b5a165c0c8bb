//! Give a selected subformula an equation of its own, right after the one that it is in.
//!
//! ```text
//! nu X(n: Nat) = «val(n > 0) && Y» || Z;   =>   nu X(n: Nat) = X1(n) || Z;
//!                                               nu X1(n: Nat) = val(n > 0) && Y;
//! ```

use super::offer::{Offers, Site};
use crate::reductions::Extraction;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (variables, position) = site.variable()?;
    // The new equation stands later, so unfolding it again needs no more than this does.
    variables.system().unfold(position, position).ok()?;
    let Extraction { name, draft, occurrence } = site.reductions()?.extract(site.range)?;
    offers.add_naming(format!("Extract the equation {name} (Theorem 4.3; keeps every variable)"), draft, occurrence);
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn takes_the_free_variables_as_parameters() {
        for (before, after) in [
            (
                "pbes mu X(n: Nat, b: Bool) = forall m: Nat. b || $0val(m > n) || X(m, true)$0; % why\ninit X(0, true);",
                "pbes mu X(n: Nat, b: Bool) = forall m: Nat. b || val(m > n) || X1(n, m); % why\n     mu X1(n: Nat, m: Nat) = val(m > n) || X(m, true);\ninit X(0, true);",
            ),
            ("νX = X1 ∧$0 (X ∨ Y)$0\nμY = X", "νX = X1 ∧ X2\nν X2 = X ∨ Y\nμY = X"),
            ("nu X(b: Bool) = $0!X(b)$0 => b;", "nu X(b: Bool) = !X1(b) => b;\nnu X1(b: Bool) = !!X(b);"),
        ] {
            assert_eq!(apply("Extract", before), after);
        }
    }

    #[test]
    fn only_whole_subformulas_of_a_monotone_system() {
        check_no("Extract", "nu X = X && $0X || X$0 && X");
        check_no("Extract", "nu X(n: Nat) = val($0n > 0$0)");
        check_no("Extract", "nu X = $0X && X$0; nu Y = !Y");
        check_no("Extract", "nu X = X && $0X$0");
    }
}
