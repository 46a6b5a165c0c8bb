//! Gather what a variable reaches, before or after the rest.
//!
//! ```text
//! mu X = Z;        mu X = Z;
//! nu Y = X;   =>   nu Z = X;
//! nu Z = X;        nu Y = X;
//! ```

use super::offer::{Offers, Site};
use fes_theory::Operation;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    for justification in equations.system().split(position).ok()? {
        let operation = justification.operation();
        let side = if matches!(operation, Operation::Gather { before: true, .. }) { "before" } else { "after" };
        if !operation.affected().is_empty() {
            let what = format!("Split: gather what {} reaches {side} the rest", equations.name(position));
            offers.add_reordering(equations, what, justification);
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn gathers_on_either_side() {
        let text = "mu A = B;\nmu X$0 = Z;\nnu B = X;\nnu Z = X;\nmu C = Z;\n";
        check(
            "before the rest",
            text,
            expect![[r#"
                Split: gather what X reaches before the rest (Theorem 6.4, splitsolve)
                mu X = Z;
                nu Z = X;
                mu A = B;
                nu B = X;
                mu C = Z;
                init A;
            "#]],
        );
        check(
            "after the rest",
            text,
            expect![[r#"
            Split: gather what X reaches after the rest (Theorem 6.4, splitsolve)
            mu A = B;
            nu B = X;
            mu C = Z;
            mu X = Z;
            nu Z = X;
        "#]],
        );
    }

    #[test]
    fn needs_something_to_split() {
        check_no("Split", "mu X$0 = Y; nu Y = X;");
    }
}
