//! What an action is given, and what it gives back.

use crate::front_end::{Equations, FrontEnd, Variables};
use crate::snapshot::Snapshot;
use crate::verdicts::movable;
use fes_syntax::{Edit, Problem, TextRange};
use fes_theory::Justification;
use std::ops::Range;
use std::sync::Arc;

/// Where the cursor is.
pub(super) struct Site<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) range: TextRange,
    position: Option<usize>,
}

impl<'a> Site<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, range: TextRange) -> Self {
        let position = snapshot.front.variables().and_then(|variables| variables.position_selected(range));
        Site { snapshot, range, position }
    }

    /// The system, and the position in it of the variable whose definition the cursor is in.
    pub(super) fn variable(&self) -> Option<(&'a dyn Variables, usize)> {
        Some((self.snapshot.front.variables()?, self.position?))
    }

    /// The same, in a format that has equations.
    pub(super) fn equation(&self) -> Option<(&'a dyn Equations, usize)> {
        Some((self.snapshot.front.variables()?.equations()?, self.position?))
    }
}

type Work = dyn Fn(&dyn FrontEnd) -> Option<Vec<Edit>> + Send + Sync;

#[derive(Clone)]
pub(super) struct Recipe(Arc<Work>);

impl Recipe {
    pub(super) fn ready(edits: Vec<Edit>) -> Recipe {
        Recipe::later(move |_| Some(edits.clone()))
    }

    pub(super) fn later(work: impl Fn(&dyn FrontEnd) -> Option<Vec<Edit>> + Send + Sync + 'static) -> Recipe {
        Recipe(Arc::new(work))
    }

    pub(super) fn edits(&self, front: &dyn FrontEnd) -> Vec<Edit> {
        self.0(front).unwrap_or_default()
    }
}

impl std::fmt::Debug for Recipe {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Recipe")
    }
}

pub(super) struct Offer {
    pub(super) title: String,
    pub(super) problem: Option<Problem>,
    pub(super) recipe: Recipe,
}

#[derive(Default)]
pub(super) struct Offers {
    new: Vec<Offer>,
    /// The pairs of blocks whose exchange has been offered, under whatever name.
    exchanges: Vec<(Range<usize>, Range<usize>)>,
}

impl Offers {
    pub(super) fn take(&mut self) -> impl Iterator<Item = Offer> {
        self.new.drain(..)
    }

    pub(super) fn add_fix(&mut self, problem: Problem, title: String, edits: Vec<Edit>) {
        self.new.push(Offer { title, problem: Some(problem), recipe: Recipe::ready(edits) });
    }

    /// The title names the ground that it rests on.
    pub(super) fn add(&mut self, title: String, recipe: Recipe) {
        self.new.push(Offer { title, problem: None, recipe });
    }

    pub(super) fn add_justified(&mut self, what: String, justification: &Justification, recipe: Recipe) {
        self.add(format!("{what} ({})", justification.theorem()), recipe);
    }

    /// Unless it moves damaged text, or has the result of an earlier offer.
    pub(super) fn add_reordering(&mut self, equations: &dyn Equations, what: String, justification: Justification) {
        let Ok(justification) = movable(equations, justification) else { return };
        if let Some(blocks) = justification.operation().as_exchange() {
            if self.exchanges.contains(&blocks) {
                return;
            }
            self.exchanges.push(blocks);
        }
        let title = format!("{what} ({})", justification.theorem());
        self.add(title, Recipe::later(move |front| Some(front.variables()?.reorder(&justification))));
    }
}
