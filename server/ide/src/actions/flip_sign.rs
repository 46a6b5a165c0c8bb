//! Flip an irrelevant sign.
//!
//! ```text
//! nu Y = X;        nu Y = X;
//! mu X = Y;   =>   nu X = Y;
//! ```

use super::{Action, ActionKind};
use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Edit, Tok};
use fes_theory::Sign;

pub(super) fn offer(analysis: &Analysis, position: usize) -> Option<Action> {
    let justification = analysis.system().flip(position).ok()?;
    let name = analysis.name(position);
    let (what, edit) = match analysis.game() {
        // A node that leads nothing may also sink past the others of its priority.
        Some(game) => {
            let lower = game.priority(position).checked_sub(1)?;
            (format!("Lower the priority of node {name} to {lower}"), game.set_priority(position, lower)?)
        }
        None => {
            let edit = flip(analysis.equation(position));
            (format!("Flip the sign of {name} to {}", edit.text), edit)
        }
    };
    Some(Action::justified(ActionKind::FlipSign, what, &justification, vec![edit]))
}

pub(super) fn flip(equation: Located<'_>) -> Edit {
    let other = if equation.lowered.sign == Sign::Mu { Tok::Nu } else { Tok::Mu };
    let is_ascii = equation.text().starts_with(['m', 'n']);
    Edit::replace(equation.keyword_range(), if is_ascii { other.spelling() } else { other.paper_spelling() })
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn keeps_the_spelling() {
        check("Flip", "νY = X\nμX$0 = Y", expect![[r#"
            Flip the sign of X to ν (Theorem 6.7, signloop)
            νY = X
            νX = Y"#]]);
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
        check("Flip", "pbes mu Y = &&; nu X$0 = Y; init X;", expect![[r#"
            Flip the sign of X to mu (Theorem 6.7, signloop)
            pbes mu Y = &&; mu X = Y; init X;"#]]);
    }
}
