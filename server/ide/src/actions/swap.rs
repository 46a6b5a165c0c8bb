//! Swap an equation with a neighbour.
//!
//! ```text
//! mu X = Y;        nu Y = Y;
//! nu Y = Y;   =>   mu X = Y;
//! ```

use super::{Action, ActionKind, Context};

pub(super) fn offer(context: &Context<'_>) -> Vec<Action> {
    let (analysis, position) = (context.analysis, context.position);
    let swap = |(neighbour, which): (usize, &str)| {
        let upper = position.min(neighbour);
        let justification = analysis.system().exchange(upper..upper + 1, upper + 2).ok()?;
        let what = format!("Swap {} with the {which} equation, {}", analysis.name(position), analysis.name(neighbour));
        Some(Action::reordering(ActionKind::Swap, what, justification))
    };
    analysis.neighbours(position).filter_map(swap).collect()
}

impl crate::Analysis {
    /// The equations next to one, each with the word for it.
    pub(crate) fn neighbours(&self, position: usize) -> impl Iterator<Item = (usize, &'static str)> + use<> {
        let count = self.system().signs.len();
        [(position.wrapping_sub(1), "previous"), (position + 1, "next")]
            .into_iter()
            .filter(move |&(neighbour, _)| neighbour < count)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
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
        check("Swap Y", "pbes % above Y\n     nu Y$0 = Y;\n     mu X = Y;\ninit X;", expect![[r#"
            Swap Y with the next equation, X (Theorem 6.9, swaploop)
            pbes mu X = Y;
                 % above Y
                 nu Y = Y;
            init X;"#]]);
    }

    #[test]
    fn equations_may_share_a_line() {
        check("Swap Y with the next", "pbes mu X = Y; nu Y$0 = Y; mu Z = Z; % after Z\ninit X;", expect![[r#"
            Swap Y with the next equation, Z (Theorem 6.9, swaploop)
            pbes mu X = Y; mu Z = Z; % after Z
            nu Y = Y;
            init X;"#]]);
        check("Swap Y with the next", "pbes mu X = Y; nu Y$0 = Y;\n% above Z\nmu Z = Z; init X;", expect![[r#"
            Swap Y with the next equation, Z (Theorem 6.9, swaploop)
            pbes mu X = Y;
            % above Z
            mu Z = Z;
            nu Y = Y; init X;"#]]);
        check("Swap", "mu X$0 = Y;nu Y = Y", expect![[r#"
            Swap X with the next equation, Y (Theorem 6.9, swaploop)
            nu Y = Y mu X = Y;"#]]);
    }

    #[test]
    fn a_common_loop_needs_one_sign_and_a_monotone_system() {
        check("Swap", "nu X$0 = Y; nu Y = X;", expect![[r#"
            Swap X with the next equation, Y (Theorem 5.1, swapsame)
            nu Y = X; nu X = Y;"#]]);
        check_no("Swap", "nu X$0 = Y; mu Y = X;");
        check_no("Swap", "nu X$0 = Y; nu Y = X; mu Z = !Z;");
        check_no("Swap", "nu X$0 = Y; nu Y = X; mu Z = (;");
    }
}
