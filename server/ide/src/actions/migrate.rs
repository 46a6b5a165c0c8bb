//! Move a block of equations past others.
//!
//! ```text
//! mu X = Y;        nu Z = W;
//! mu Y = X;        mu X = Y;
//! nu Z = W;   =>   mu Y = X;
//! mu W = Z;        mu W = Z;
//! ```

use super::offer::{Offers, Site};
use crate::wording::block_name;
use fes_theory::Sign;
use std::ops::Range;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    let system = equations.system();
    let signs = system.signs;
    let block = equations
        .selected(position, site.range)
        .unwrap_or_else(|| run_start(signs, position)..run_end(signs, position));
    let name = block_name(equations, block.clone());
    let mut add = |upper: Range<usize>, end: usize, way: String| {
        if !upper.is_empty()
            && upper.end < end
            && let Ok(justification) = system.exchange(upper, end)
        {
            offers.add_reordering(equations, format!("Migrate {name} {way}"), justification);
        }
    };
    if let Some(above) = block.start.checked_sub(1) {
        let past = run_start(signs, above);
        add(past..block.start, block.end, format!("up past {}", block_name(equations, past..block.start)));
        let sign = signs[block.start];
        let own = if signs[above] == sign { past } else { block.start };
        if let Some(same) = signs[..own].iter().rposition(|&other| other == sign) {
            add(same + 1..block.start, block.end, format!("up to join the {sign} block of {}", equations.name(same)));
        }
        add(0..block.start, block.end, "to the top".to_owned());
    }
    if block.end < signs.len() {
        let past = run_end(signs, block.end);
        add(block.clone(), past, format!("down past {}", block_name(equations, block.end..past)));
        let sign = signs[block.end - 1];
        let own = if signs[block.end] == sign { past } else { block.end };
        if let Some(same) = (own..signs.len()).find(|&position| signs[position] == sign) {
            add(block.clone(), same, format!("down to join the {sign} block of {}", equations.name(same)));
        }
        add(block, signs.len(), "to the bottom".to_owned());
    }
    Some(())
}

fn run_start(signs: &[Sign], position: usize) -> usize {
    signs[..position].iter().rposition(|&sign| sign != signs[position]).map_or(0, |other| other + 1)
}

fn run_end(signs: &[Sign], position: usize) -> usize {
    position + signs[position..].iter().take_while(|&&sign| sign == signs[position]).count()
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_titles};
    use expect_test::expect;

    const B3: &str = "mu X = Y;\nmu Y = X;\nnu Z = W;\nmu W = Z;\n";

    #[test]
    fn moves_the_run_around_the_cursor() {
        check(
            "Migrate X, Y down past Z",
            &B3.replace("Y =", "Y$0 ="),
            expect![[r#"
                Migrate X, Y down past Z (Theorem 5.7, migration2)
                nu Z = W;
                mu X = Y;
                mu Y = X;
                mu W = Z;
                init X;
            "#]],
        );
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
        check_titles(
            "",
            &B3.replace("Z =", "Z$0 ="),
            expect![[r#"
            Swap Z with the previous equation, Y (Theorem 6.9, swaploop)
            Migrate Z up past X, Y (Theorem 5.7, migration2)
            Split: gather what Z reaches before the rest (Theorem 6.4, splitsolve)
            Substitute the solution of Z, true (Theorem 4.4, partial)
            Minimise alternations: 3 blocks to 2 (Theorems 6.7, signloop, and 6.9, swaploop)
            Approximate: flip Z to mu; the solution may shrink (Theorem 5.10, signineq)
            Approximate: swap Z with W; the solution may shrink (Theorem 5.9, migineq)"#]],
        );
    }
}
