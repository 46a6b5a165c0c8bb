//! Flip an irrelevant sign.
//!
//! ```text
//! nu Y = X;        nu Y = X;
//! mu X = Y;   =>   nu X = Y;
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::verdicts::{Step, ruling};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (variables, position) = site.variable()?;
    let justification = ruling(variables, position, Step::Flip).ok()?;
    let (what, edit) = variables.flip(position)?;
    offers.add_justified(what, &justification, Recipe::flipping(variables, position, edit));
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn keeps_the_spelling() {
        check(
            "Flip",
            "νY = X\nμX$0 = Y",
            expect![[r#"
            Flip the sign of X to ν (Theorem 6.7, signloop)
            νY = X
            νX = Y"#]],
        );
    }

    #[test]
    fn a_leader_keeps_its_sign() {
        check_no("Flip", "nu Y$0 = X; mu X = Y;");
    }

    #[test]
    fn an_error_may_hide_a_loop() {
        check_no("Flip", "pbes nu X$0 = Y; mu Y = true &&; init X;");
        check_no("Flip", "pbes nu X$0 = Y; mu Y = Xx; init X;");
        check_no("Flip", "pbes nu X$0 = Y; mu Y = true; mu Y = X; init X;");
        check_no("Flip", "nu X$0 = Y; nu Z = true; MU Y = X;");
    }

    #[test]
    fn an_error_that_is_out_of_reach_hides_nothing() {
        check(
            "Flip",
            "pbes mu Y = &&; nu X$0 = Y; init X;",
            expect![[r#"
            Flip the sign of X to mu (Theorem 6.7, signloop)
            pbes mu Y = &&; mu X = Y; init X;"#]],
        );
    }
}
