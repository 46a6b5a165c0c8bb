//! The local step of Gauss elimination. It holds on the Booleans only.
//!
//! ```text
//! mu X = Y && X;   =>   mu X = Y && false;
//! ```

use super::offer::{Offers, Recipe, Site};
use fes_theory::Sign;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation().filter(|&(equations, position)| equations.can_eliminate(position))?;
    let (name, constant) =
        (equations.name(position), equations.spell(position, equations.system().signs[position] == Sign::Nu));
    let title =
        format!("Eliminate {name} from its own equation: it becomes {constant} (local Gauss step, Section 7.1)");
    offers.add(title, Recipe::on_equations(move |equations| equations.eliminate(position)));
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn follows_the_sign() {
        check(
            "Eliminate",
            "mu X$0 = Y && X; nu Y = X",
            expect![[r#"
            Eliminate X from its own equation: it becomes false (local Gauss step, Section 7.1)
            mu X = Y && false; nu Y = X"#]],
        );
        check(
            "Eliminate",
            "νX$0 = X∧Y∨X",
            expect![[r#"
            Eliminate X from its own equation: it becomes ⊤ (local Gauss step, Section 7.1)
            νX = ⊤∧Y∨⊤"#]],
        );
    }

    #[test]
    fn holds_on_the_booleans_only() {
        check_no("Eliminate", "mu X$0(n: Nat) = X(n + 1)");
        check_no("Eliminate", "pres mu X$0 = X + val(1); init X;");
        check_no("Eliminate", "mu X$0 = [a]X");
    }
}
