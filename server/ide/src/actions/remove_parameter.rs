//! Remove a parameter on which no solution depends, with its arguments.
//!
//! ```text
//! nu X(b: Bool, n: Nat) = b && X(b, n + 1);   =>   nu X(b: Bool) = b && X(b);
//! ```

use super::offer::{Offers, Recipe, Site};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (variable, (variables, position)) = (site.data_variable()?, site.variable()?);
    let removal = site.reductions()?.removal(variable.parameter()?)?;
    let fed = if removal.len() > 1 { format!(", and {} more that it feeds", removal.len() - 1) } else { String::new() };
    let what = format!("Remove the parameter {} of {}{fed}", variable.name, variables.name(position));
    let recipe = Recipe::on_data(move |data| data.remove_parameters(&removal));
    offers.add(format!("{what} (no influence; keeps every variable)"), recipe);
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn takes_along_what_it_feeds() {
        assert_eq!(
            apply(
                "parameter n of X, and 1 more",
                "nu X($0n, k: Nat, b: Bool) = b && forall m: Nat. Y([n, m], !b); mu Y(log: List(Nat), b: Bool) = X(#log, 0, b); init X(0, 1, true)"
            ),
            "nu X(k: Nat, b: Bool) = b && Y(!b); mu Y(b: Bool) = X(0, b); init X(1, true)"
        );
    }

    #[test]
    fn keeps_comments_in_their_places() {
        assert_eq!(
            apply("Remove the parameter", "nu X(b: Bool, % on\n     $0n: Nat % count\n) = b && X(b, % next\n  n + 1)"),
            "nu X(b: Bool % on\n      % count\n) = b && X(b % next\n  )"
        );
    }

    #[test]
    fn not_if_a_negation_or_a_free_variable_can_tell() {
        check_no("Remove the parameter", "mu X($0n: Nat) = !X(n + 1)");
        check_no("Remove the parameter", "mu X($0n: Nat) = X(n + 1) || Free(n)");
    }

    #[test]
    fn not_if_an_error_is_in_the_way() {
        check_no("Remove the parameter", "pbes nu X($0n: Nat) = Y(n); nu Y(m: Nat) = val(1 + true); init X(0);");
        check_no("Remove the parameter", "pbes nu X($0n: Nat) = X(n); init X(true);");
        let unrelated = "pbes nu X($0n: Nat) = X(n); nu Y = val(1 + true); init X(0);";
        assert_eq!(apply("Remove the parameter", unrelated), "pbes nu X = X; nu Y = val(1 + true); init X;");
    }
}
