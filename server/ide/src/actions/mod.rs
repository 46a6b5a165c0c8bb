//! The code actions, one file each.
//!
//! An action that a theorem vouches for is built from its `Justification`, which only the theory
//! crate can make. Costly edits are worked out on request.

mod approximate;
mod eliminate;
mod extract;
mod flip_sign;
mod inline_parameter;
mod instantiate;
mod migrate;
mod minimise;
mod offer;
mod quick_fix;
mod reduce;
mod remove_equation;
mod remove_parameter;
mod simplify;
mod solution;
mod split;
mod swap;
mod unfold;

use crate::front_end::FrontEnd;
use crate::results::Refusal;
use crate::snapshot::Snapshot;
use fes_syntax::{Edit, Problem, TextRange, TextSize};
use offer::{Offer, Offers, Recipe, Site};

pub use minimise::Minimised;
pub(crate) use minimise::minimised;
pub(crate) use reduce::reduced;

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
    Extract "refactor.extract.equation" extract,
    RemoveParameter "refactor.rewrite.removeParameter" remove_parameter,
    InlineParameter "refactor.inline.parameter" inline_parameter,
    Instantiate "refactor.rewrite.instantiate" instantiate,
    Unfold "refactor.inline.unfold" unfold,
    RemoveEquation "refactor.rewrite.removeEquation" remove_equation,
    FlipSign "refactor.rewrite.flipSign" flip_sign,
    Swap "refactor.rewrite.swap" swap,
    Migrate "refactor.rewrite.migrate" migrate,
    Split "refactor.rewrite.split" split,
    Solution "refactor.inline.solution" solution,
    Eliminate "refactor.rewrite.eliminate" eliminate,
    Simplify "refactor.rewrite.simplify" simplify,
    Minimise "refactor.rewrite.minimise" minimise,
    Reduce "refactor.rewrite.reduce" reduce,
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
    /// Where, after the edits, a name stands that the user may want to choose.
    pub new_name: Option<TextSize>,
    recipe: Recipe,
}

pub(crate) fn actions(snapshot: &Snapshot, range: TextRange, options: &ActionOptions) -> Vec<Action> {
    let (site, mut offers) = (Site::new(snapshot, range), Offers::default());
    let mut actions = Vec::new();
    for &kind in ActionKind::ALL.iter().filter(|kind| options.kinds.contains(kind)) {
        kind.handler()(&site, &mut offers);
        actions.extend(offers.take().map(|Offer { title, problem, new_name, recipe }| Action {
            kind,
            title,
            problem,
            new_name,
            recipe,
        }));
    }
    actions
}

pub(crate) fn cursors(front: &dyn FrontEnd, position: usize) -> Vec<TextSize> {
    let Some(variables) = front.variables().filter(|variables| position < variables.system().signs.len()) else {
        return Vec::new();
    };
    let occurrences = variables.equations().into_iter().flat_map(|equations| equations.first_occurrences(position));
    let data = front.reductions().into_iter().flat_map(|reductions| reductions.variable_cursors(position));
    [variables.head(position).sign.start()].into_iter().chain(occurrences).chain(data).collect()
}

pub(crate) fn edits(snapshot: &Snapshot, action: &Action) -> Result<Vec<Edit>, Refusal> {
    Ok(action.recipe.passed(snapshot)?.edits())
}
