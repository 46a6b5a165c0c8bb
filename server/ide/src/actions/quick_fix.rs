//! The fixes of the problems at the cursor.

use super::offer::{Offers, Site};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    for (problem, fix) in site.snapshot.front.fixes(site.range) {
        offers.add_fix(problem, fix);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check};
    use expect_test::expect;

    #[test]
    fn each_fix_mends_its_problem() {
        let cases = [
            ("Replace", "pbes nu Safe = $0Saef; init Safe;", "pbes nu Safe = Safe; init Safe;"),
            (
                "Wrap",
                "pbes nu X(n: Nat) = X(n) && $0(n + 1) > 0; init X(0);",
                "pbes nu X(n: Nat) = X(n) && val((n + 1) > 0); init X(0);",
            ),
            (
                "Convert",
                "pbes nu X(n: Nat) = X($0n - 1); init X(1);",
                "pbes nu X(n: Nat) = X(Int2Nat(n - 1)); init X(1);",
            ),
            ("Add the", "nu X = X && $0forall b: Bool. b || X", "nu X = X && (forall b: Bool. b) || X"),
            ("Extend", "nu X = X && $0forall b: Bool. b || X", "nu X = X && (forall b: Bool. b || X)"),
            ("Rename", "pbes nu $0X@0 = X_0; mu X_0 = X@0; init X@0;", "pbes nu X_0_ = X_0; mu X_0 = X_0_; init X_0_;"),
            ("Replace", "$0Pbes nu X = X; init X;", "pbes nu X = X; init X;"),
            ("Replace", "pbes nu X' = X$0’; init X';", "pbes nu X' = X'; init X';"),
            ("Replace", "pbes$0\u{A0}nu X = X; init X;", "pbes nu X = X; init X;"),
            ("Replace", "pbes $0νX = X; init X;", "pbes nu X = X; init X;"),
            ("Bracket", "pres nu X = $0val(2) * val(3); init X;", "pres nu X = val(2) * (val(3)); init X;"),
            (
                "Add `init",
                "sort D;\npbes nu X(d: D, f: D -> D) = true$0;",
                "sort D;\nglob any_d: D; any_f: D -> D;\npbes nu X(d: D, f: D -> D) = true;\ninit X(any_d, any_f);\n",
            ),
            (
                "Add `init",
                "sort D, E; glob g: D; pbes nu X(d: D, e: E) = true$0;\n",
                "sort D, E; glob g: D; any_e: E; pbes nu X(d: D, e: E) = true;\ninit X(g, any_e);\n",
            ),
            ("Remove", "pbes nu X = X$0; || X; init X;", "pbes nu X = X || X; init X;"),
        ];
        for (title, before, after) in cases {
            assert_eq!(apply(title, before), after);
        }
    }

    #[test]
    fn adds_an_init_that_type_checks() {
        check(
            "Add `init",
            "sort D = struct c(Pos, List(D));\npbes nu X(d: D, f: Nat -> Bool) = X(d, f)$0;",
            expect![[r#"
                Add `init X(c(1, []), lambda x1: Nat. true);`
                sort D = struct c(Pos, List(D));
                pbes nu X(d: D, f: Nat -> Bool) = X(d, f);
                init X(c(1, []), lambda x1: Nat. true);
            "#]],
        );
    }

    #[test]
    fn creates_an_equation_with_the_sorts_of_the_arguments() {
        check(
            "Create",
            "pbes nu X = $0Missing(1, [], true); % note\ninit X;",
            expect![[r#"
            Create an equation for `Missing`
            pbes nu X = Missing(1, [], true); % note
                 nu Missing(x1: Nat, x2: List(Nat), x3: Bool) = true;
            init X;"#]],
        );
    }
}
