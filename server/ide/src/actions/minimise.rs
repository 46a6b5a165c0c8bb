//! Flip and reorder to the fewest sign blocks.
//!
//! ```text
//! mu X = Y;            mu X = Y;
//! nu Y = X || Z;  =>   mu Y = X || Z;
//! mu Z = Z;            mu Z = Z;
//! ```

use super::{Action, ActionKind, Recipe, reorder};
use crate::queries::graph::block_counts;
use crate::wording::count;
use crate::{Analysis, Refusal};
use fes_syntax::Edit;
use fes_theory::{Operation, Plan, Sign, Theorem};
use std::ops::Range;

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
pub(super) fn offer(analysis: &Analysis, position: Option<usize>, range: &Range<usize>) -> Option<Action> {
    let (present, fewest) = block_counts(analysis.db());
    let fewest = fewest.filter(|&fewest| fewest < present)?;
    let heading = analysis.heading_range();
    let title = format!(
        "Minimise alternations: {} (Theorems 6.7, signloop, and 6.9, swaploop)",
        gain(analysis, present, fewest)
    );
    let is_near = position.is_some() || heading.start <= range.end && range.start <= heading.end;
    is_near.then_some(Action { kind: ActionKind::Minimise, title, problem: None, recipe: Recipe::Minimise })
}

fn gain(analysis: &Analysis, present: usize, fewest: usize) -> String {
    let present_count = count(present, analysis.block_noun());
    if fewest < present {
        format!("{present_count} to {fewest}")
    } else {
        format!("{present_count}, already the fewest")
    }
}

impl Analysis {
    pub fn minimise(&self) -> Result<Minimised, Refusal> {
        let ((present, Some(fewest)), Ok(justification)) = (block_counts(self.db()), self.system().minimise()) else {
            return Err(Refusal::Problems(self.errors()));
        };
        let gain = gain(self, present, fewest);
        Ok(match &justification.operation {
            Operation::Rearrange(plan) if fewest < present => {
                let edits =
                    self.game().map_or_else(|| reorder::edits(self, &justification), |game| game.rearranged(plan));
                Minimised { edits, gain, steps: self.steps(plan) }
            }
            _ => Minimised { edits: Vec::new(), gain, steps: Vec::new() },
        })
    }

    fn steps(&self, plan: &Plan) -> Vec<String> {
        let flip = |position| {
            let (name, sign) = (self.name(position), plan.sign(position));
            let what = match self.game() {
                Some(_) => {
                    format!("Make the priority of node {name} {}", if sign == Sign::Nu { "even" } else { "odd" })
                }
                None => format!("Flip the sign of {name} to {sign}"),
            };
            format!("{what}: it leads no loop ({})", Theorem::SignLoop)
        };
        let shift = |&position: &usize| {
            let (name, block) = (self.name(position), plan.blocks[position] + 1);
            format!(
                "Move {name} to block {block}: it neither leads nor is led by what it passes ({})",
                Theorem::SwapLoop
            )
        };
        plan.flipped(self.system().signs).map(flip).chain(plan.moved.iter().map(shift)).collect()
    }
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
