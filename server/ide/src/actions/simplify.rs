//! Simplify a right-hand side: constants, double negation, absorption, atoms that make no
//! difference, bound variables that are not used or have one value, the scope of quantifiers, and closed data.
//!
//! ```text
//! mu X = Y || (Y && X);   =>   mu X = Y;
//! ```

use super::offer::{Offers, Recipe, Site};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation().filter(|&(equations, position)| equations.can_simplify(position))?;
    let title = format!("Simplify the equation of {} (laws of the lattice)", equations.name(position));
    offers.add(title, Recipe::on_equations(move |equations| equations.simplify(position)));
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check, check_no};
    use expect_test::expect;

    #[test]
    fn laws() {
        let cases = [
            ("Y || (Y && X)", "Y"),
            ("true && Y && (false || Z)", "Y && Z"),
            ("!!Y && Y", "Y"),
            ("(Y && Z) || X || (Z && Y)", "(Y && Z) || X"),
            ("(false => X) && (true => Y)", "Y"),
            ("val(true) && W(!!b, !true)", "W(b, false)"),
            ("(b && Y) || (val(!b) && Y)", "Y"),
            ("Z && (forall n: Nat. Y || Z && Y)", "Z && Y"),
            ("exists m, n: Nat, c: Bool. val(n > 0)", "exists n: Nat. val(n > 0)"),
            ("Z && (forall n: Nat. Y || X)", "Z && (Y || X)"),
            ("(exists n: Nat. val(n > 0) && false) || [a]true && <a>Y", "<a>Y"),
            ("val((forall j: Bool. b)in [true])", "val(b in [true])"),
            ("val(true in(exists j: Bool. b)|>[])", "val(true in b|>[])"),
            ("X && forall c: Bool. c || false || Y", "X && forall c: Bool. c || Y"),
        ];
        for (before, after) in cases {
            assert_eq!(apply("Simplify", &format!("mu V$0(b: Bool) = {before};")), format!("mu V(b: Bool) = {after};"));
        }
    }

    #[test]
    fn quantifiers_and_data() {
        let cases = [
            ("exists m: Nat. val(m == n + 1) && V(m)", "V(n + 1)"),
            ("forall m, k: Nat. val(n == m && k == 2 * m) => V(k)", "V(2 * n)"),
            ("forall m: Nat. val(m != n) || (exists n: Nat. V(n * m))", "exists n1: Nat. V(n1 * n)"),
            ("val(exists m: Int. m == n && m < 5)", "val(n < 5)"),
            ("forall m: Nat. val(n > 0) || V(m) || Y", "val(n > 0) || (forall m: Nat. V(m)) || Y"),
            ("Y && (forall m: Nat. val(n > 0) => V(m))", "Y && (val(n > 0) => (forall m: Nat. V(m)))"),
            ("val(2 + 2 == 4) && V(if(1 < 2, n + 2 * 3, 0))", "V(n + 6)"),
            ("val(n in tail([1, 2, 3]) ++ [0])", "val(n in [Pos2Nat(2), Pos2Nat(3), 0])"),
        ];
        for (before, after) in cases {
            assert_eq!(apply("Simplify", &format!("mu V$0(n: Nat) = {before};")), format!("mu V(n: Nat) = {after};"));
        }
        let overloaded = "sort D = struct c(Nat) | c(Int); pbes nu X$0(n: Nat) = val(c(1 - 1) != c(n)); init X(0);";
        assert!(apply("Simplify", overloaded).contains("val(c(Nat2Int(0)) != c(n))"));
        check_no("Simplify", "mu V$0(n: Nat) = exists m: Nat. val(m == m * m) && V(m)");
        check_no("Simplify", "mu V$0(n: Nat) = exists m: Nat. forall k: Int. val(m == abs(k)) && V(m + abs(k))");
        // The value may be no natural number, and a `glob` has no known one.
        check_no("Simplify", "mu V$0(n: Nat) = exists m: Nat. val(m == n - 1) && V(m)");
        check_no("Simplify", "glob g: Nat; pbes mu V$0(n: Nat) = V(g + 1); init V(0);");
    }

    #[test]
    fn keeps_layout_and_comments() {
        check(
            "Simplify",
            "mu X$0 =\n  A % first\n  && true % second\n  && B\n  && C;",
            expect![[r#"
            Simplify the equation of X (laws of the lattice)
            mu X =
              A % first
              && % second
              B
              && C;"#]],
        );
    }

    #[test]
    fn the_reals_have_no_complements() {
        check_no("Simplify", "pres mu X$0 = (X || -X) && (X => X) && (sum b: Bool. X + X); init X;");
        check(
            "Simplify",
            "pres mu X$0 = --X && (X || val(1)) && true; init X;",
            expect![[r#"
            Simplify the equation of X (laws of the lattice)
            pres mu X = X; init X;"#]],
        );
    }

    #[test]
    fn a_product_of_values_keeps_a_bracket() {
        for (before, after) in [
            ("val(2) * (val(3) || false)", "val(2) * (val(3))"),
            ("val(2) * sup b: Bool. val(3)", "val(2) * (val(3))"),
            ("--val(2) * val(3)", "val(2) * (val(3))"),
        ] {
            assert_eq!(
                apply("Simplify", &format!("pres mu X$0 = {before}; init X;")),
                format!("pres mu X = {after}; init X;")
            );
        }
    }

    #[test]
    fn not_where_an_error_elsewhere_hides_a_meaning() {
        check_no("Simplify", "pbes nu X$0 = Y || Z; nu Y(m: Nat) => true; nu Z(m: Nat) => true; init X;");
        let data = "sort D = struct a | b\nc  k: Pos; pbes ";
        check_no("Simplify", &format!("{data}nu X$0(n: Nat) = true && val(n < k); init X(0);"));
        assert!(
            apply("Simplify", &format!("{data}nu X$0(n: Nat) = true && val(n < 1); init X(0);"))
                .contains("= val(n < 1);")
        );
    }

    #[test]
    fn a_predicate_is_not_the_parameter_of_its_name() {
        check_no("Simplify", "mu X$0(Y: Bool) = Y || val(!Y); nu Y = Y");
    }
}
