//! Inline a parameter that has one value, or equals another, wherever `init` reaches.
//!
//! ```text
//! nu X(n, k: Nat) = val(n < k) && X(n + 1, k);   =>   nu X(n: Nat) = val(n < 5) && X(n + 1);
//! init X(0, 5);                                       init X(0);
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::wording::shortened;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (variable, (variables, position)) = (site.data_variable()?, site.variable()?);
    let parameter = variable.parameter()?;
    let value = shortened(&site.reductions()?.reached(parameter)?.always?);
    let what = format!("Inline the parameter {} of {}: always {value}", variable.name, variables.name(position));
    let recipe = site.tried(Recipe::on_data(move |data| data.inline(parameter)))?;
    offers.add(format!("{what} (invariant; keeps only the value of init)"), recipe);
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn writes_the_value_with_the_sort_of_the_parameter() {
        let data = "sort D; map f: Pos -> Bool; f: Nat -> Bool; glob g: D; pbes ";
        for (before, after) in [
            (
                "nu X(n, $0k: Nat) = val(n < k + 1) && X(n + k, k); init X(0, 5);",
                "nu X(n: Nat) = val(n < 6) && X(n + 5); init X(0);",
            ),
            ("nu X($0k: Nat) = val(f(k)); init X(5);", "nu X = val(f(Pos2Nat(5))); init X;"),
            (
                "nu X($0d: D) = forall g: D. val(g == d) || X(d); init X(g);",
                "nu X = forall g1: D. val(g1 == g) || X; init X;",
            ),
            (
                "nu X($0b: Bool, n: Nat) = b && X(b, if(b, n + 1, 0)); init X(true, 0);",
                "nu X(n: Nat) = X(n + 1); init X(0);",
            ),
            (
                "nu X($0h: Nat -> Bool, n: Nat) = h(n) && X(h, n + 1); init X(lambda m: Nat. m < 9, 0);",
                "nu X(n: Nat) = val((lambda m: Nat. m < 9)(n)) && X(n + 1); init X(0);",
            ),
        ] {
            assert_eq!(apply("Inline", &format!("{data}{before}")), format!("{data}{after}"));
        }
    }

    #[test]
    fn keeps_the_overload_of_a_constructor() {
        let data = "sort D = struct c(Nat) | c(Int); pbes nu X(";
        assert_eq!(
            apply("Inline", &format!("{data}$0d: D, n: Nat) = val(d != c(n)) && X(d, n + 1); init X(c(1 - 1), 0);")),
            format!("{data}n: Nat) = val(c(Nat2Int(0)) != c(n)) && X(n + 1); init X(0);")
        );
        let instantiated =
            apply("Instantiate", &format!("{data}$0d: D) = val(d != c(0)) && X(c(1 - 1)); init X(c(-1));"));
        assert!(instantiated.contains("nu X_c_0 = X_c_0;"), "{instantiated}");
    }

    #[test]
    fn equal_parameters() {
        assert_eq!(
            apply(
                "always n",
                "nu X(n, $0m: Nat) = (exists n: Nat. val(n > m)) && Free(m) && X(n + 1, m + 1); init X(0, 0)"
            ),
            "nu X(n: Nat) = (exists n1: Nat. val(n1 > n)) && Free(n) && X(n + 1); init X(0)"
        );
    }

    #[test]
    fn holds_for_every_value_of_a_glob() {
        check_no("Inline", "glob g: Bool; pbes nu X($0b: Bool) = b && X(false); init X(g);");
        check_no("Inline", "glob g: Bool; pbes nu X($0n: Nat) = val(n < 1) && (g => X(1)); init X(0);");
    }

    #[test]
    fn needs_an_init_and_a_monotone_system() {
        check_no("Inline", "nu X = Y(1); nu Y($0n: Nat) = val(n > 0)");
        check_no("Inline", "nu X($0n: Nat) = !X(n); init X(0)");
    }
}
