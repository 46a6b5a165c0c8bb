//! What an action is given, and what it gives back.

use crate::front_end::{Equations, FrontEnd, Variables};
use crate::reductions::{DataVariable, Reductions};
use crate::snapshot::Snapshot;
use crate::verdicts::movable;
use fes_syntax::{Edit, Problem, TextRange, TextSize};
use fes_theory::Justification;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

/// In a text of up to this size an edit is made before it is offered.
const TRIED_SIZE: TextSize = TextSize::new(16 << 10);

/// Where the cursor is.
pub(super) struct Site<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) range: TextRange,
    position: Option<usize>,
    data_variable: OnceCell<Option<DataVariable>>,
}

impl<'a> Site<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, range: TextRange) -> Self {
        let position = snapshot.front.variables().and_then(|variables| variables.position_selected(range));
        Site { snapshot, range, position, data_variable: OnceCell::new() }
    }

    /// The system, and the position in it of the variable whose definition the cursor is in.
    pub(super) fn variable(&self) -> Option<(&'a dyn Variables, usize)> {
        Some((self.snapshot.front.variables()?, self.position?))
    }

    /// The same, in a format that has equations.
    pub(super) fn equation(&self) -> Option<(&'a dyn Equations, usize)> {
        Some((self.snapshot.front.variables()?.equations()?, self.position?))
    }

    pub(super) fn reductions(&self) -> Option<&'a dyn Reductions> {
        self.snapshot.front.reductions()
    }

    pub(super) fn data_variable(&self) -> Option<&DataVariable> {
        self.data_variable.get_or_init(|| self.reductions()?.variable_at(self.range)).as_ref()
    }

    /// For edits that can seldom not be written. Nothing if that is known.
    pub(super) fn tried(
        &self,
        work: impl Fn(&dyn FrontEnd) -> Option<Vec<Edit>> + Send + Sync + 'static,
    ) -> Option<Recipe> {
        let front = &*self.snapshot.front;
        if front.size() <= TRIED_SIZE { work(front).map(Recipe::ready) } else { Some(Recipe::later(work)) }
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
    pub(super) new_name: Option<TextSize>,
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
        self.new.push(Offer { title, problem: Some(problem), new_name: None, recipe: Recipe::ready(edits) });
    }

    /// The title names the ground that it rests on.
    pub(super) fn add(&mut self, title: String, recipe: Recipe) {
        self.new.push(Offer { title, problem: None, new_name: None, recipe });
    }

    pub(super) fn add_naming(&mut self, title: String, edits: Vec<Edit>, new_name: TextSize) {
        self.new.push(Offer { title, problem: None, new_name: Some(new_name), recipe: Recipe::ready(edits) });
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
