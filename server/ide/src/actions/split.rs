//! Gather what a variable reaches, before or after the rest.
//!
//! ```text
//! mu X = Z;        mu X = Z;
//! nu Y = X;   =>   nu Z = X;
//! nu Z = X;        nu Y = X;
//! ```

use super::{Action, ActionKind, Context};
use fes_theory::{Justification, Operation};

pub(super) fn offer(context: &Context<'_>) -> Vec<Action> {
    let gather = |justification: Justification| {
        let Operation::Gather { marked, before } = &justification.operation else { return None };
        let changes_order = marked.windows(2).any(|pair| pair[0] != *before && pair[1] == *before);
        let side = if *before { "before" } else { "after" };
        let what = format!("Split: gather what {} reaches {side} the rest", context.analysis.name(context.position));
        changes_order.then(|| Action::reordering(ActionKind::Split, what, justification))
    };
    context.analysis.system().split(context.position).into_iter().flatten().filter_map(gather).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn gathers_on_either_side() {
        let text = "mu A = B;\nmu X$0 = Z;\nnu B = X;\nnu Z = X;\nmu C = Z;\n";
        check("before the rest", text, expect![[r#"
            Split: gather what X reaches before the rest (Theorem 6.4, splitsolve)
            mu X = Z;
            nu Z = X;
            mu A = B;
            nu B = X;
            mu C = Z;
        "#]]);
        check("after the rest", text, expect![[r#"
            Split: gather what X reaches after the rest (Theorem 6.4, splitsolve)
            mu A = B;
            nu B = X;
            mu C = Z;
            mu X = Z;
            nu Z = X;
        "#]]);
    }

    #[test]
    fn needs_something_to_split() {
        check_no("Split", "mu X$0 = Y; nu Y = X;");
    }
}
