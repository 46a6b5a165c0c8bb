//! What an action is given, and what it gives back.

use crate::front_end::{Equations, FrontEnd, Variables};
use crate::gate::{Arrangement, Draft, Drafted, Meaning, Passed};
use crate::reductions::{DataVariable, Reductions};
use crate::results::Refusal;
use crate::snapshot::Snapshot;
use crate::verdicts::movable;
use fes_syntax::{Edit, Fix, Problem, TextRange, TextSize};
use fes_theory::Justification;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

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

    /// Nothing if there is no right text, which takes a try to find out.
    pub(super) fn tried(&self, recipe: Recipe) -> Option<Recipe> {
        let is_unwritable = self.reductions()?.may_lack_a_text() && recipe.passed(self.snapshot).is_err();
        (!is_unwritable).then_some(recipe)
    }
}

type Work = dyn Fn(&Snapshot) -> Result<Passed, Refusal> + Send + Sync;

/// The way to an action's edits, which leads through the gate.
#[derive(Clone)]
pub(super) struct Recipe(Arc<Work>);

impl Recipe {
    pub(super) fn new(work: impl Fn(&Snapshot) -> Result<Passed, Refusal> + Send + Sync + 'static) -> Recipe {
        Recipe(Arc::new(work))
    }

    pub(super) fn ready(draft: Draft) -> Recipe {
        Recipe::new(move |snapshot| snapshot.pass(draft.clone()))
    }

    /// `draft` gives nothing for another text than the action was offered for.
    pub(super) fn later(draft: impl Fn(&dyn FrontEnd) -> Option<Drafted> + Send + Sync + 'static) -> Recipe {
        let stale = || Refusal::Unsupported("this action is no longer offered".to_owned());
        Recipe::new(move |snapshot| snapshot.pass(draft(&*snapshot.front).ok_or_else(stale)??))
    }

    pub(super) fn on_equations(draft: impl Fn(&dyn Equations) -> Drafted + Send + Sync + 'static) -> Recipe {
        Recipe::later(move |front| Some(draft(front.variables()?.equations()?)))
    }

    pub(super) fn on_data(draft: impl Fn(&dyn Reductions) -> Drafted + Send + Sync + 'static) -> Recipe {
        Recipe::later(move |front| Some(draft(front.reductions()?)))
    }

    pub(super) fn flipping(variables: &dyn Variables, position: usize, edit: Edit) -> Recipe {
        Recipe::ready(Draft::new(vec![edit], Meaning::Arranged(variables.flipped(position))))
    }

    pub(super) fn passed(&self, snapshot: &Snapshot) -> Result<Passed, Refusal> {
        self.0(snapshot)
    }
}

pub(super) fn reordering(variables: &dyn Variables, justification: &Justification) -> Draft {
    let arrangement = Arrangement::of(justification.operation(), variables.system().signs);
    Draft::new(variables.reorder(justification), Meaning::Arranged(arrangement))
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

    pub(super) fn add_fix(&mut self, problem: Problem, fix: Fix) {
        let (title, recipe) = (fix.title.clone(), Recipe::new(move |_| Ok(Passed::of_fix(&fix))));
        self.new.push(Offer { title, problem: Some(problem), new_name: None, recipe });
    }

    /// The title names the ground that it rests on.
    pub(super) fn add(&mut self, title: String, recipe: Recipe) {
        self.new.push(Offer { title, problem: None, new_name: None, recipe });
    }

    pub(super) fn add_naming(&mut self, title: String, draft: Draft, new_name: TextSize) {
        self.new.push(Offer { title, problem: None, new_name: Some(new_name), recipe: Recipe::ready(draft) });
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
        self.add(title, Recipe::on_equations(move |equations| Ok(reordering(equations, &justification))));
    }
}
