//! Move a block of equations past others.
//!
//! ```text
//! mu X = Y;        nu Z = W;
//! mu Y = X;        mu X = Y;
//! nu Z = W;   =>   mu Y = X;
//! mu W = Z;        mu W = Z;
//! ```

use super::{Action, ActionKind, Context};
use fes_theory::Sign;
use std::ops::Range;

pub(super) fn offer(context: &Context<'_>) -> Vec<Action> {
    let (analysis, system) = (context.analysis, context.analysis.system());
    let signs = system.signs;
    let block =
        selected(context).unwrap_or_else(|| run_start(signs, context.position)..run_end(signs, context.position));
    let name = analysis.block_name(block.clone());
    let mut actions = Vec::new();
    let mut add = |upper: Range<usize>, end: usize, way: String| {
        if !upper.is_empty() && upper.end < end {
            let verdict = system.exchange(upper, end);
            actions.extend(
                verdict.map(|lawful| Action::reordering(ActionKind::Migrate, format!("Migrate {name} {way}"), lawful)),
            );
        }
    };
    if let Some(above) = block.start.checked_sub(1) {
        let past = run_start(signs, above);
        add(past..block.start, block.end, format!("up past {}", analysis.block_name(past..block.start)));
        let sign = signs[block.start];
        let own = if signs[above] == sign { past } else { block.start };
        if let Some(same) = signs[..own].iter().rposition(|&other| other == sign) {
            add(same + 1..block.start, block.end, format!("up to join the {sign} block of {}", analysis.name(same)));
        }
        add(0..block.start, block.end, "to the top".to_owned());
    }
    if block.end < signs.len() {
        let past = run_end(signs, block.end);
        add(block.clone(), past, format!("down past {}", analysis.block_name(block.end..past)));
        let sign = signs[block.end - 1];
        let own = if signs[block.end] == sign { past } else { block.end };
        if let Some(same) = (own..signs.len()).find(|&position| signs[position] == sign) {
            add(block.clone(), same, format!("down to join the {sign} block of {}", analysis.name(same)));
        }
        add(block, signs.len(), "to the bottom".to_owned());
    }
    actions
}

fn run_start(signs: &[Sign], position: usize) -> usize {
    signs[..position].iter().rposition(|&sign| sign != signs[position]).map_or(0, |other| other + 1)
}

fn run_end(signs: &[Sign], position: usize) -> usize {
    position + signs[position..].iter().take_while(|&&sign| sign == signs[position]).count()
}

/// The equations that a selection touches. A selection inside one counts as a cursor unless it
/// reaches from its head into its body: in Helix the cursor is always a selection.
fn selected(context: &Context<'_>) -> Option<Range<usize>> {
    let (analysis, range) = (context.analysis, &context.range);
    let first = context.position + usize::from(context.equation.code_range().end <= range.start);
    let last = analysis.item_at(range.end.checked_sub(1)?)?;
    let last = std::iter::successors(Some(last), |&item| analysis.previous(item)).find_map(|item| item.position)?;
    if range.is_empty() || last < first {
        return None;
    }
    let equation = analysis.equation(first);
    let body = equation.start + equation.root().map_or(0, |root| root.last().range().start);
    (first < last || range.start <= equation.start && body < range.end).then_some(first..last + 1)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_titles};
    use expect_test::expect;

    const B3: &str = "mu X = Y;\nmu Y = X;\nnu Z = W;\nmu W = Z;\n";

    #[test]
    fn moves_the_run_around_the_cursor() {
        check("Migrate X, Y down past Z", &B3.replace("Y =", "Y$0 ="), expect![[r#"
            Migrate X, Y down past Z (Theorem 5.7, migration2)
            nu Z = W;
            mu X = Y;
            mu Y = X;
            mu W = Z;
        "#]]);
    }

    #[test]
    fn moves_the_selected_equations() {
        check_titles(
            "Migrate",
            "mu A = A;\nnu B = B;\nmu C = C;\n$0mu D = D;\n$0mu E = E;\nnu F = F;\nmu G = G;",
            expect![[r#"
                Migrate D up to join the mu block of A (Theorem 5.7, migration2)
                Migrate D to the top (Theorem 5.7, migration2)
                Migrate D down to join the mu block of G (Theorem 5.7, migration2)
                Migrate D to the bottom (Theorem 5.7, migration2)"#]],
        );
    }

    #[test]
    fn offers_each_result_once() {
        check_titles("", &B3.replace("Z =", "Z$0 ="), expect![[r#"
            Swap Z with the previous equation, Y (Theorem 6.9, swaploop)
            Migrate Z up past X, Y (Theorem 5.7, migration2)
            Split: gather what Z reaches before the rest (Theorem 6.4, splitsolve)
            Substitute the solution of Z, true (Theorem 4.4, partial)
            Minimise alternations: 3 blocks to 2 (Theorems 6.7, signloop, and 6.9, swaploop)
            Approximate: flip Z to mu; the solution may shrink (Theorem 5.10, signineq)
            Approximate: swap Z with W; the solution may shrink (Theorem 5.9, migineq)"#]]);
    }
}
