//! Swap an equation with a neighbour.
//!
//! ```text
//! mu X = Y;        nu Y = Y;
//! nu Y = Y;   =>   mu X = Y;
//! ```

use super::offer::{Offers, Site};
use crate::verdicts::{Step, neighbours, ruling};
use crate::wording::side_of;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    for neighbour in neighbours(equations, position) {
        let Ok(justification) = ruling(equations, position, Step::Swap(neighbour)) else { continue };
        let (name, side, other) = (equations.name(position), side_of(neighbour, position), equations.name(neighbour));
        offers.add_reordering(equations, format!("Swap {name} with the {side} equation, {other}"), justification);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check, check_no};
    use expect_test::expect;

    #[test]
    fn comments_move_with_their_equation() {
        check(
            "Swap X",
            "% header\npbes mu X$0 = Y; % after X\n\n     % above Y\n     nu Y =\n       Y; % after Y\n% about init\ninit X;",
            expect![[r#"
                Swap X with the next equation, Y (Theorem 6.9, swaploop)
                % header
                pbes % above Y
                     nu Y =
                       Y; % after Y

                     mu X = Y; % after X
                % about init
                init X;"#]],
        );
    }

    #[test]
    fn a_comment_after_pbes_belongs_to_the_first_equation() {
        check(
            "Swap Y",
            "pbes % above Y\n     nu Y$0 = Y;\n     mu X = Y;\ninit X;",
            expect![[r#"
            Swap Y with the next equation, X (Theorem 6.9, swaploop)
            pbes mu X = Y;
                 % above Y
                 nu Y = Y;
            init X;"#]],
        );
    }

    #[test]
    fn equations_may_share_a_line() {
        check(
            "Swap Y with the next",
            "pbes mu X = Y; nu Y$0 = Y; mu Z = Z; % after Z\ninit X;",
            expect![[r#"
            Swap Y with the next equation, Z (Theorem 6.9, swaploop)
            pbes mu X = Y; mu Z = Z; % after Z
            nu Y = Y;
            init X;"#]],
        );
        check(
            "Swap Y with the next",
            "pbes mu X = Y; nu Y$0 = Y;\n% above Z\nmu Z = Z; init X;",
            expect![[r#"
            Swap Y with the next equation, Z (Theorem 6.9, swaploop)
            pbes mu X = Y;
            % above Z
            mu Z = Z;
            nu Y = Y; init X;"#]],
        );
        check(
            "Swap",
            "mu X$0 = Y;nu Y = Y",
            expect![[r#"
                Swap X with the next equation, Y (Theorem 6.9, swaploop)
                nu Y = Y mu X = Y;
                init X;
            "#]],
        );
    }

    #[test]
    fn the_question_of_a_file_without_init_stays() {
        assert_eq!(apply("Swap", "μ X$0 = ⊥ ∧ Y\r\nν Y = Y % end"), "ν Y = Y % end\r\nμ X = ⊥ ∧ Y\r\ninit X\r\n");
        assert_eq!(apply("next", "nu W = W; mu X$0 = X; nu Y = Y;"), "nu W = W; nu Y = Y; mu X = X;");
    }

    #[test]
    fn a_common_loop_needs_one_sign_and_a_monotone_system() {
        check(
            "Swap",
            "nu X$0 = Y; nu Y = X;",
            expect![[r#"
                Swap X with the next equation, Y (Theorem 5.1, swapsame)
                nu Y = X; nu X = Y;
                init X;
            "#]],
        );
        check_no("Swap", "nu X$0 = Y; mu Y = X;");
        check_no("Swap", "nu X$0 = Y; nu Y = X; mu Z = !Z;");
        check_no("Swap", "nu X$0 = Y; nu Y = X; mu Z = (;");
    }
}
