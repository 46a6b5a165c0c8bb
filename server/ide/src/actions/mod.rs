//! The code actions, one file each.
//!
//! An action that a theorem vouches for is built from its `Justification`, which only the theory
//! crate can make. Moving many equations is costly, so those edits are worked out on request.

mod approximate;
mod eliminate;
mod flip_sign;
mod migrate;
mod minimise;
mod quick_fix;
mod reorder;
mod rewrite;
mod simplify;
mod solution;
mod split;
mod swap;
mod unfold;

use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Edit, Problem};
use fes_theory::Justification;
use std::ops::Range;

pub use minimise::Minimised;
pub(crate) use reorder::unit_range;
pub(crate) use rewrite::trimmed;
pub(crate) use unfold::unfolding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    QuickFix,
    Unfold,
    FlipSign,
    Swap,
    Migrate,
    Split,
    Solution,
    Eliminate,
    Simplify,
    Minimise,
    Approximate,
}

impl ActionKind {
    pub const ALL: &[ActionKind] = {
        use ActionKind::*;
        &[QuickFix, Unfold, FlipSign, Swap, Migrate, Split, Solution, Eliminate, Simplify, Minimise, Approximate]
    };

    pub fn name(self) -> &'static str {
        match self {
            ActionKind::QuickFix => "quickfix",
            ActionKind::Unfold => "refactor.inline.unfold",
            ActionKind::FlipSign => "refactor.rewrite.flipSign",
            ActionKind::Swap => "refactor.rewrite.swap",
            ActionKind::Migrate => "refactor.rewrite.migrate",
            ActionKind::Split => "refactor.rewrite.split",
            ActionKind::Solution => "refactor.inline.solution",
            ActionKind::Eliminate => "refactor.rewrite.eliminate",
            ActionKind::Simplify => "refactor.rewrite.simplify",
            ActionKind::Minimise => "refactor.rewrite.minimise",
            ActionKind::Approximate => "refactor.rewrite.approximate",
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActionOptions {
    pub kinds: Vec<ActionKind>,
}

impl ActionOptions {
    /// Every kind that keeps the solution, and the others if `approximations` is set.
    pub fn new(approximations: bool) -> ActionOptions {
        ActionOptions {
            kinds: ActionKind::ALL
                .iter()
                .copied()
                .filter(|&kind| approximations || kind != ActionKind::Approximate)
                .collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Action {
    pub kind: ActionKind,
    pub title: String,
    /// What a quick fix mends.
    pub problem: Option<Problem>,
    recipe: Recipe,
}

#[derive(Clone, Debug)]
enum Recipe {
    Edits(Vec<Edit>),
    Reordering(Justification),
    Minimise,
}

impl Action {
    /// For what needs no theorem: a quick fix, or a law of the lattice.
    fn plain(kind: ActionKind, title: String, edits: Vec<Edit>) -> Action {
        Action { kind, title, problem: None, recipe: Recipe::Edits(edits) }
    }

    fn justified(kind: ActionKind, what: String, justification: &Justification, edits: Vec<Edit>) -> Action {
        Action::plain(kind, format!("{what} ({})", justification.theorem), edits)
    }

    fn reordering(kind: ActionKind, what: String, justification: Justification) -> Action {
        Action {
            recipe: Recipe::Reordering(justification.clone()),
            ..Action::justified(kind, what, &justification, Vec::new())
        }
    }
}

/// Each cursor costs a pass over its equation. This many bytes are worth it in all.
const CURSOR_BUDGET: usize = 4 << 20;

/// Where the cursor is.
struct Context<'a> {
    analysis: &'a Analysis,
    range: Range<usize>,
    position: usize,
    equation: Located<'a>,
}

impl Analysis {
    /// The actions for a cursor or a selection.
    pub fn actions(&self, range: Range<usize>, options: &ActionOptions) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.refusal().is_some() {
            return actions;
        }
        // A selection may begin on the blank lines or the comment above its first equation.
        let first_selected = || {
            self.items_in(range.clone()).find(|item| item.position.is_some() && range.contains(&item.start))?.position
        };
        let position = self.variable_at(range.start).or_else(first_selected);
        let cursor = position.filter(|_| self.game().is_none());
        let context = cursor.map(|position| Context {
            analysis: self,
            range: range.clone(),
            position,
            equation: self.equation(position),
        });
        for kind in ActionKind::ALL.iter().filter(|kind| options.kinds.contains(kind)) {
            match (kind, &context) {
                (ActionKind::QuickFix, _) => actions.extend(quick_fix::offer(self, range.clone())),
                (ActionKind::FlipSign, _) => {
                    actions.extend(position.and_then(|position| flip_sign::offer(self, position)))
                }
                (ActionKind::Minimise, _) => actions.extend(minimise::offer(self, position, &range)),
                (_, None) => {}
                (ActionKind::Unfold, Some(context)) => actions.extend(unfold::offer(context)),
                (ActionKind::Swap, Some(context)) => actions.extend(swap::offer(context)),
                (ActionKind::Migrate, Some(context)) => actions.extend(migrate::offer(context)),
                (ActionKind::Split, Some(context)) => actions.extend(split::offer(context)),
                (ActionKind::Solution, Some(context)) => actions.extend(solution::offer(context)),
                (ActionKind::Eliminate, Some(context)) => actions.extend(eliminate::offer(context)),
                (ActionKind::Simplify, Some(context)) => actions.extend(simplify::offer(context)),
                (ActionKind::Approximate, Some(context)) => actions.extend(approximate::offer(context)),
            }
        }
        let mut seen = Vec::new();
        actions.retain(|action| match &action.recipe {
            Recipe::Reordering(justification) => {
                let blocks = reorder::as_exchange(&justification.operation);
                let is_new = blocks.is_none() || !seen.contains(&blocks);
                seen.push(blocks);
                is_new && !reorder::moves_damaged_text(self, &justification.operation)
            }
            _ => true,
        });
        actions
    }

    /// Cursors that between them reach every action of an equation: one on its sign, and one on each
    /// variable in it. None if there is no such equation, and only the first in a huge one.
    pub fn cursors(&self, position: usize) -> Vec<usize> {
        if position >= self.system().signs.len() {
            return Vec::new();
        }
        let mut cursors = vec![self.head_ranges(position).1.start];
        if self.game().is_none() {
            let (equation, mut seen) = (self.equation(position), rustc_hash::FxHashSet::default());
            let firsts = equation
                .lowered
                .occurrences
                .iter()
                .filter(|occurrence| seen.insert(equation.lowered.name_of(occurrence)));
            let affordable = 1 + CURSOR_BUDGET / equation.text().len();
            cursors.extend(
                firsts
                    .take(affordable)
                    .map(|occurrence| equation.start + equation.lowered.instance(occurrence).range().start),
            );
        }
        cursors
    }

    /// The edits of an action that this snapshot offered, in order and without overlaps.
    pub fn edits(&self, action: &Action) -> Vec<Edit> {
        let mut edits = match &action.recipe {
            Recipe::Edits(edits) => edits.clone(),
            Recipe::Reordering(justification) => reorder::edits(self, justification),
            Recipe::Minimise => self.minimise().map(|minimised| minimised.edits).unwrap_or_default(),
        };
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        edits
    }
}
