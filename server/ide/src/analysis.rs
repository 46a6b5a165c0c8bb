//! The questions that a snapshot answers. Each is passed on to a feature or to the format.

use crate::actions::{self, Action, ActionOptions, Minimised};
use crate::certificate;
use crate::deferred::{self, RuleCheck, ValueSearch};
use crate::diagnostics;
use crate::features::{call_hierarchy, convert, graph, hover, inlay_hints, outline, rename, selection};
use crate::formats::Format;
use crate::reductions::Reduced;
use crate::results::*;
use crate::snapshot::Snapshot;
use crate::solving::{self, Solver};
use fes_solve::{Budget, Control, Lts};
use fes_syntax::{Edit, Problem, TextRange, TextSize};
use std::collections::BTreeSet;

pub struct Analysis {
    snapshot: Snapshot,
}

impl Analysis {
    pub(crate) fn new(snapshot: Snapshot) -> Analysis {
        Analysis { snapshot }
    }

    #[cfg(test)]
    pub(crate) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Gives a function that makes this snapshot, and no other, unwind with [`crate::Cancelled`].
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<> {
        self.snapshot.front.canceller()
    }

    pub fn format(&self) -> Format {
        self.snapshot.format
    }

    /// The length of the text.
    pub fn size(&self) -> TextSize {
        self.snapshot.front.size()
    }

    /// All problems and hints, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Problem> {
        diagnostics::diagnostics(&*self.snapshot.front)
    }

    /// The errors alone, which needs no dependency graph.
    pub fn errors(&self) -> Vec<Problem> {
        self.snapshot.front.report().errors()
    }

    /// The position of the equation, or of the game's node, with this name.
    pub fn variable_named(&self, name: &str) -> Option<usize> {
        self.snapshot.front.variables()?.position_named(name)
    }

    /// The position of the equation, or of the game's node, that the cursor is in.
    pub fn variable_at(&self, offset: TextSize) -> Option<usize> {
        self.snapshot.front.variables()?.position_at(offset)
    }

    /// The actions for a cursor or a selection.
    pub fn actions(&self, range: TextRange, options: &ActionOptions) -> Vec<Action> {
        actions::actions(&self.snapshot, range, options)
    }

    /// Cursors that between them reach every action of an equation: one on its sign, and one on each
    /// predicate variable, parameter and quantified variable in it. None if there is no such equation, and only the first in a huge one.
    pub fn cursors(&self, position: usize) -> Vec<TextSize> {
        actions::cursors(&*self.snapshot.front, position)
    }

    /// The edits of an action that this snapshot offered, in order and without overlaps. None if
    /// [`Analysis::try_edits`] fails.
    pub fn edits(&self, action: &Action) -> Vec<Edit> {
        self.try_edits(action).unwrap_or_default()
    }

    /// The same, or why there are none. The edited text has been read again, and means what the action says.
    pub fn try_edits(&self, action: &Action) -> Result<Vec<Edit>, Refusal> {
        actions::edits(&self.snapshot, action)
    }

    pub fn minimise(&self) -> Result<Minimised, Refusal> {
        actions::minimised(&self.snapshot)
    }

    /// The system without the equations and parameters that cannot affect `init`.
    pub fn reduce(&self) -> Result<Reduced, Refusal> {
        actions::reduced(&self.snapshot)
    }

    /// Nothing if the rules are few enough for [`Analysis::diagnostics`] to compare them.
    pub fn rule_check(&self) -> Option<RuleCheck> {
        deferred::rule_check(&self.snapshot)
    }

    /// Nothing if the text is small enough for the values to be found on request.
    pub fn value_search(&self) -> Option<ValueSearch> {
        deferred::value_search(&self.snapshot)
    }

    /// A Coq file which proves that an action of this snapshot keeps the solution. Only flips and reorderings have one.
    pub fn certificate(&self, action: &Action) -> Result<String, Refusal> {
        certificate::of_action(&self.snapshot, action)
    }

    /// The same for what [`Analysis::minimise`] gave.
    pub fn certificate_of_minimised(&self, minimised: &Minimised) -> Result<String, Refusal> {
        certificate::of_minimised(&self.snapshot, minimised)
    }

    /// `model` is the transition system for a modal equation system.
    pub fn solver(&self, model: Option<Lts>) -> Result<Solver, Refusal> {
        solving::solver(&self.snapshot, model)
    }

    /// The actions in modalities that no transition has, which are likely misspelt.
    pub fn labels_missing_from(&self, model: &Lts) -> BTreeSet<String> {
        solving::labels_missing_from(&*self.snapshot.front, model)
    }

    /// The text in another format. A game is instantiated within the budget, and so is a modal
    /// system that is given its model.
    pub fn convert(
        &self,
        target: Format,
        model: Option<Lts>,
        budget: &Budget,
        control: &Control,
    ) -> Result<Noted<String>, Refusal> {
        convert::convert(&*self.snapshot.front, self.snapshot.format, target, model, budget, control)
    }

    /// For the parts of the text that a range touches. Refuses a file with syntax errors.
    pub fn format_edits(&self, range: TextRange) -> Result<Vec<Edit>, Refusal> {
        Ok(self.snapshot.pass(self.snapshot.front.format(range)?)?.edits())
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(&self.snapshot, offset)
    }

    pub fn inlay_hints(&self, range: TextRange) -> Vec<InlayHint> {
        inlay_hints::inlay_hints(&self.snapshot, range)
    }

    pub fn graph(&self) -> fes_draw::Graph {
        graph::graph(&self.snapshot)
    }

    /// Nothing if there are no equations.
    pub fn summary(&self) -> Option<Summary> {
        graph::summary(self.snapshot.front.variables()?)
    }

    /// The flip, swaps and unfoldings of an equation that a loop rules out.
    pub fn forbidden(&self, position: usize) -> Vec<Forbidden> {
        graph::forbidden(&*self.snapshot.front, position)
    }

    /// The variable that is named under the cursor, or else the one whose equation the cursor is in.
    pub fn hierarchy_root(&self, offset: TextSize) -> Option<OutlineEntry> {
        call_hierarchy::root(&*self.snapshot.front, offset)
    }

    /// What depends on the variable whose equation holds an offset.
    pub fn dependents(&self, offset: TextSize) -> Vec<Dependency> {
        call_hierarchy::dependents(&*self.snapshot.front, offset).unwrap_or_default()
    }

    /// What the variable whose equation holds an offset depends on.
    pub fn dependencies(&self, offset: TextSize) -> Vec<Dependency> {
        call_hierarchy::dependencies(&*self.snapshot.front, offset).unwrap_or_default()
    }

    /// The first `limit` declarations whose names have the characters of `query` in order.
    pub fn outline(&self, query: &str, limit: usize) -> Vec<OutlineEntry> {
        outline::outline(&*self.snapshot.front, query, limit)
    }

    /// The ranges around an offset, from the smallest to the whole file.
    pub fn selections(&self, offset: TextSize) -> Vec<TextRange> {
        selection::selections(&*self.snapshot.front, offset)
    }

    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        self.snapshot.front.definition(offset)
    }

    /// All mentions of what is under the cursor, declarations included.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        self.snapshot.front.references(offset)
    }

    /// The range of the name under the cursor, if it can be renamed.
    pub fn renameable(&self, offset: TextSize) -> Option<TextRange> {
        self.snapshot.front.renameable(offset)
    }

    /// The edits, or the reason why the name is refused.
    pub fn rename(&self, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
        rename::rename(&self.snapshot, offset, new)
    }

    pub fn completions(&self, offset: TextSize) -> Completions {
        self.snapshot.front.completions(offset)
    }

    pub fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        self.snapshot.front.signature_help(offset)
    }

    /// In order, for a range and perhaps beyond it. None spans lines.
    pub fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        self.snapshot.front.highlights(range)
    }

    /// Each spans more than one line.
    pub fn folds(&self) -> Vec<Fold> {
        self.snapshot.front.folds()
    }
}
