//! Write an equation for each value of a parameter, or an operand for each value of a quantified variable.
//!
//! ```text
//! nu X(b: Bool) = b && X(!b);   =>   nu X_false = false;
//!                                    nu X_true = X_false;
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::wording::count;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (variable, (variables, position), reductions) = (site.data_variable()?, site.variable()?, site.reductions()?);
    let of_sort = reductions.sort_size(variable);
    let copies = of_sort.or_else(|| reductions.reached(variable.parameter()?)?.few)?;
    let (name, equation) = (&variable.name, variables.name(position));
    let title = match (variable.index, of_sort) {
        (None, _) => {
            format!(
                "Instantiate the bound {name} in {equation}: {} (finite sort; keeps every variable)",
                count(copies, "operand")
            )
        }
        (_, of_sort) => {
            let ground = if of_sort.is_some() {
                "finite sort; keeps every variable"
            } else {
                "invariant; keeps only the value of init"
            };
            format!("Instantiate the parameter {name} of {equation}: {} ({ground})", count(copies, "equation"))
        }
    };
    let variable = Some(variable.clone()).filter(|variable| reductions.has_room_for(variable, copies))?;
    offers.add(title, site.tried(Recipe::on_data(move |data| data.instantiate(&variable, of_sort.is_some())))?);
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn a_control_parameter() {
        assert_eq!(
            apply(
                "parameter s of X: 3 equations (invariant",
                "pbes nu X($0s: Pos, b: Bool) = (val(s == 1) => X(if(b, 2, 3), b)) && (val(s > 1) => X(1, !b));\ninit X(1, true);"
            ),
            "pbes nu X_1(b: Bool) = val(if(b, 2, 3) == 2) && X_2(b) || val(if(b, 2, 3) == 3) && X_3(b);
     nu X_2(b: Bool) = X_1(!b);
     nu X_3(b: Bool) = X_1(!b);
init X_1(true);"
        );
    }

    #[test]
    fn an_init_with_a_glob_keeps_the_old_head() {
        assert_eq!(
            apply("Instantiate", "glob g: Bool; pbes nu X($0b: Bool) = b && X_true; mu X_true = X(false); init X(g);"),
            "glob g: Bool; pbes nu X(b: Bool) = val(!b) && X_false || val(b) && X_true'; nu X_false = false; \
             nu X_true' = X_true; mu X_true = X_false; init X(g);"
        );
    }

    #[test]
    fn a_bound_variable() {
        for (before, after) in [
            ("nu X(b: Bool) = b && forall $0c: Bool. X(c)", "nu X(b: Bool) = b && X(false) && X(true)"),
            ("νX(n: Nat) = ∃$0c: Bool, m: Nat. c ∧ X(m)", "νX(n: Nat) = ∃m: Nat. X(m)"),
            ("nu X(b: Bool) = val(exists c: Bool. $0c == b)", "nu X(b: Bool) = val(false == b || true == b)"),
            (
                "pres mu X = val(1/4) * sum $0c: Bool. val(if(c, 1, 2)) * X; init X;",
                "pres mu X = val(1/4) * (val(2) * X + val(1) * X); init X;",
            ),
        ] {
            assert_eq!(apply("Instantiate the bound", before), after);
        }
    }

    #[test]
    fn not_for_values_that_may_be_equal_or_are_many() {
        check_no("Instantiate", "sort D; cons d, e: D; pbes nu X($0x: D) = X(e); init X(d);");
        check_no("Instantiate", "pbes nu X($0n: Nat) = val(n < 99) => X(n + 1); init X(0);");
    }
}
