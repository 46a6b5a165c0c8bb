//! The code actions, one file each.
//!
//! An action that a theorem vouches for is built from its `Justification`, which only the theory
//! crate can make. Costly edits are worked out on request.

mod approximate;
mod eliminate;
mod flip_sign;
mod migrate;
mod minimise;
mod offer;
mod quick_fix;
mod simplify;
mod solution;
mod split;
mod swap;
mod unfold;

use crate::front_end::FrontEnd;
use crate::snapshot::Snapshot;
use fes_syntax::{Edit, Problem, TextRange, TextSize};
use offer::{Offer, Offers, Recipe, Site};

pub use minimise::Minimised;
pub(crate) use minimise::minimised;

macro_rules! actions {
    ($($kind:ident $name:literal $module:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum ActionKind {
            $($kind,)*
        }

        impl ActionKind {
            pub const ALL: &[ActionKind] = &[$(ActionKind::$kind,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(ActionKind::$kind => $name,)*
                }
            }

            fn handler(self) -> fn(&Site<'_>, &mut Offers) -> Option<()> {
                match self {
                    $(ActionKind::$kind => $module::offer,)*
                }
            }
        }
    };
}

// In the order of the menu.
actions! {
    QuickFix "quickfix" quick_fix,
    Unfold "refactor.inline.unfold" unfold,
    FlipSign "refactor.rewrite.flipSign" flip_sign,
    Swap "refactor.rewrite.swap" swap,
    Migrate "refactor.rewrite.migrate" migrate,
    Split "refactor.rewrite.split" split,
    Solution "refactor.inline.solution" solution,
    Eliminate "refactor.rewrite.eliminate" eliminate,
    Simplify "refactor.rewrite.simplify" simplify,
    Minimise "refactor.rewrite.minimise" minimise,
    Approximate "refactor.rewrite.approximate" approximate,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActionOptions {
    pub kinds: Vec<ActionKind>,
}

impl ActionOptions {
    /// Every kind that keeps the solution, and the others if `approximations` is set.
    pub fn new(approximations: bool) -> ActionOptions {
        let is_wanted = |&kind: &ActionKind| approximations || kind != ActionKind::Approximate;
        ActionOptions { kinds: ActionKind::ALL.iter().copied().filter(is_wanted).collect() }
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

pub(crate) fn actions(snapshot: &Snapshot, range: TextRange, options: &ActionOptions) -> Vec<Action> {
    let (site, mut offers) = (Site::new(snapshot, range), Offers::default());
    let mut actions = Vec::new();
    for &kind in ActionKind::ALL.iter().filter(|kind| options.kinds.contains(kind)) {
        kind.handler()(&site, &mut offers);
        actions.extend(offers.take().map(|Offer { title, problem, recipe }| Action { kind, title, problem, recipe }));
    }
    actions
}

pub(crate) fn cursors(front: &dyn FrontEnd, position: usize) -> Vec<TextSize> {
    let Some(variables) = front.variables().filter(|variables| position < variables.system().signs.len()) else {
        return Vec::new();
    };
    let occurrences = variables.equations().into_iter().flat_map(|equations| equations.first_occurrences(position));
    [variables.head(position).sign.start()].into_iter().chain(occurrences).collect()
}

pub(crate) fn edits(front: &dyn FrontEnd, action: &Action) -> Vec<Edit> {
    let mut edits = action.recipe.edits(front);
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits
}
