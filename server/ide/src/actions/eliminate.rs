//! The local step of Gauss elimination. It holds on the Booleans only.
//!
//! ```text
//! mu X = Y && X;   =>   mu X = Y && false;
//! ```

use super::rewrite::replace;
use super::{Action, ActionKind, Context};
use crate::queries::names::names;
use fes_syntax::Tok;
use fes_theory::Sign;

pub(super) fn offer(context: &Context<'_>) -> Option<Action> {
    let (analysis, equation, lowered) = (context.analysis, context.equation, context.equation.lowered);
    let name = lowered.name()?.text();
    let constant = equation.spell(if lowered.sign == Sign::Mu { Tok::False } else { Tok::True });
    let own = lowered.occurrences.iter().filter(|occurrence| lowered.name_of(occurrence) == name);
    let edits: Vec<_> = own
        .map(|occurrence| replace(analysis, equation, lowered.instance(occurrence).range(), constant.to_owned()))
        .collect();
    let definition = names(analysis.db()).get(name).filter(|_| !edits.is_empty())?;
    if definition.has_parameters || definition.is_duplicated || analysis.has_error(equation) || !analysis.is_boolean() {
        return None;
    }
    let title =
        format!("Eliminate {name} from its own equation: it becomes {constant} (local Gauss step, Section 7.1)");
    Some(Action::plain(ActionKind::Eliminate, title, edits))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn follows_the_sign() {
        check("Eliminate", "mu X$0 = Y && X; nu Y = X", expect![[r#"
            Eliminate X from its own equation: it becomes false (local Gauss step, Section 7.1)
            mu X = Y && false; nu Y = X"#]]);
        check("Eliminate", "νX$0 = X∧Y∨X", expect![[r#"
            Eliminate X from its own equation: it becomes ⊤ (local Gauss step, Section 7.1)
            νX = ⊤∧Y∨⊤"#]]);
    }

    #[test]
    fn holds_on_the_booleans_only() {
        check_no("Eliminate", "mu X$0(n: Nat) = X(n + 1)");
        check_no("Eliminate", "pres mu X$0 = X + val(1); init X;");
        check_no("Eliminate", "mu X$0 = [a]X");
    }
}
