//! Flip and reorder to the fewest sign blocks.
//!
//! ```text
//! mu X = Y;            mu X = Y;
//! nu Y = X || Z;  =>   mu Y = X || Z;
//! mu Z = Z;            mu Z = Z;
//! ```

use super::offer::{Offers, Recipe, Site, reordering};
use crate::front_end::{FrontEnd, Variables};
use crate::overview::BlockCounts;
use crate::results::Refusal;
use crate::snapshot::Snapshot;
use crate::wording::count;
use fes_syntax::{Edit, touch};
use fes_theory::{Justification, Operation, Plan, Theorem};

/// The way to the fewest blocks, or for a game to the fewest priorities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minimised {
    pub edits: Vec<Edit>,
    /// Such as "4 blocks to 2".
    pub gain: String,
    /// Each step with its theorem.
    pub steps: Vec<String>,
}

/// It is offered in any equation, and on the hint that proposes it.
pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let variables = site.snapshot.front.variables()?;
    let blocks = Some(variables.block_counts()).filter(|blocks| blocks.better().is_some())?;
    if site.variable().is_some() || touch(variables.heading(), site.range) {
        let title =
            format!("Minimise alternations: {} (Theorems 6.7, signloop, and 6.9, swaploop)", gain(variables, blocks));
        let draft =
            |front: &dyn FrontEnd| plan(front).map(|(variables, justification)| reordering(variables, &justification));
        offers.add(title, Recipe::later(move |front| Some(draft(front))));
    }
    Some(())
}

fn gain(variables: &dyn Variables, blocks: BlockCounts) -> String {
    let present = count(blocks.present, variables.wording().block);
    blocks.better().map_or_else(|| format!("{present}, already the fewest"), |fewest| format!("{present} to {fewest}"))
}

pub(crate) fn minimised(snapshot: &Snapshot) -> Result<Minimised, Refusal> {
    let (variables, justification) = plan(&*snapshot.front)?;
    let blocks = variables.block_counts();
    let (edits, steps) = match justification.operation() {
        Operation::Rearrange(plan) if blocks.better().is_some() => {
            (snapshot.pass(reordering(variables, &justification))?.edits(), steps(variables, plan))
        }
        _ => Default::default(),
    };
    Ok(Minimised { edits, gain: gain(variables, blocks), steps })
}

fn plan(front: &dyn FrontEnd) -> Result<(&dyn Variables, Justification), Refusal> {
    let known = front.variables().filter(|variables| variables.block_counts().fewest.is_some());
    let planned = known.and_then(|variables| Some((variables, variables.system().minimise().ok()?)));
    planned.ok_or_else(|| Refusal::Problems(front.report().errors()))
}

fn steps(variables: &dyn Variables, plan: &Plan) -> Vec<String> {
    let flip = |position| {
        let what = (variables.wording().flip_to)(&variables.name(position), plan.sign(position));
        format!("{what}: it leads no loop ({})", Theorem::SignLoop)
    };
    let shift = |&position: &usize| {
        let (name, block) = (variables.name(position), plan.blocks[position] + 1);
        format!("Move {name} to block {block}: it neither leads nor is led by what it passes ({})", Theorem::SwapLoop)
    };
    plan.flipped(variables.system().signs).map(flip).chain(plan.moved.iter().map(shift)).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn flips_and_moves() {
        check(
            "Minimise",
            "$0pbes mu X = Y; % loop\n     nu Z = W;\n     nu Y = X;\n     mu V = V && Z;\n     nu W = Z;\ninit X;",
            expect![[r#"
                Minimise alternations: 4 blocks to 2 (Theorems 6.7, signloop, and 6.9, swaploop)
                pbes mu X = Y; % loop
                     mu V = V && Z;
                     nu Z = W;
                     nu Y = X;
                     nu W = Z;
                init X;"#]],
        );
    }

    #[test]
    fn a_game_gets_the_fewest_priorities() {
        check(
            "Minimise",
            "parity 3;\n0$0 7 0 1;\n1 4 1 0,2 \"b\";\n2 2 0 2,3;\n3 1 0 2;\n",
            expect![[r#"
            Minimise alternations: 4 priorities to 2 (Theorems 6.7, signloop, and 6.9, swaploop)
            parity 3;
            0 1 0 1;
            1 0 1 0,2 "b";
            2 0 0 2,3;
            3 0 0 2;
        "#]],
        );
    }

    #[test]
    fn nested_loops_need_their_alternations() {
        check_no("Minimise", "nu X$0 = Y; mu Y = X || Y;");
    }
}
