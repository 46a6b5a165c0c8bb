//! What a format with data gives the actions that remove, inline, instantiate and extract.

use crate::gate::{Draft, Drafted};
use crate::results::Refusal;
use fes_flow::{Obstacle, Parameter, Step};
use fes_solve::{Budget, Control};
use fes_syntax::limits::too_large;
use fes_syntax::{TextRange, TextSize};

/// A parameter or a quantified variable.
#[derive(Clone)]
pub(crate) struct DataVariable {
    pub(crate) name: String,
    /// The position of its equation.
    pub(crate) position: usize,
    pub(crate) declaration: TextSize,
    /// Its index, if it is a parameter.
    pub(crate) index: Option<usize>,
}

impl DataVariable {
    pub(crate) fn parameter(&self) -> Option<Parameter> {
        Some(Parameter { equation: self.position, index: self.index? })
    }
}

/// What holds of a parameter wherever `init` reaches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reached {
    /// A value or another parameter that it always equals.
    pub(crate) always: Option<String>,
    /// How many values it takes, if that is several but few.
    pub(crate) few: Option<usize>,
}

pub(crate) struct Extraction {
    pub(crate) name: String,
    pub(crate) draft: Draft,
    /// Where the new variable is named, after the edits.
    pub(crate) occurrence: TextSize,
}

/// One of the turns in which a system is reduced.
pub(crate) struct Round {
    pub(crate) draft: Draft,
    pub(crate) steps: Vec<Step>,
}

/// What a system has before it is reduced, or after.
pub(crate) struct Stock {
    pub(crate) equations: usize,
    pub(crate) parameters: usize,
    /// Whether it has the equations from which evidence is made.
    pub(crate) records_transitions: bool,
}

impl From<Obstacle> for Refusal {
    fn from(obstacle: Obstacle) -> Refusal {
        Refusal::Unsupported(match obstacle {
            Obstacle::TooMuchWork => "working out the data takes more steps than one action may".to_owned(),
            Obstacle::TooLarge => too_large(),
        })
    }
}

/// A system without what cannot affect `init`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    pub text: String,
    /// Such as "3 equations to 2, 7 parameters to 4".
    pub gain: String,
    /// Each step with its ground.
    pub steps: Vec<String>,
    /// What the user must be told.
    pub notes: Vec<String>,
}

/// Takes a function that tells whether it is cancelled, and tells whether it has found new problems.
pub(crate) type CheckRules = dyn Fn(&dyn Fn() -> bool) -> bool + Send + Sync;
pub(crate) type FindValues = dyn Fn(&Budget, &Control) + Send + Sync;

pub(crate) trait Reductions {
    /// The equations that `init` surely does not reach, in order.
    fn unreached(&self) -> &[usize];

    /// Whether these equations can go, as far as errors in and around them are concerned.
    fn can_remove(&self, positions: &[usize]) -> bool;

    /// Whether some data declaration is used by these equations alone.
    fn frees_data(&self, positions: &[usize]) -> bool;

    fn remove_equations(&self, positions: &[usize], with_data: bool) -> Drafted;

    /// The one that is declared or used under the cursor.
    fn variable_at(&self, range: TextRange) -> Option<DataVariable>;

    /// The declarations of an equation's variables, as far as trying them all is affordable.
    fn variable_cursors(&self, position: usize) -> Vec<TextSize>;

    /// A parameter with all that it feeds, if no solution depends on them and no error is in the way.
    fn removal(&self, parameter: Parameter) -> Option<Vec<Parameter>>;

    fn remove_parameters(&self, parameters: &[Parameter]) -> Drafted;

    /// In a large text, nothing until [`Reductions::value_search`] has run.
    fn reached(&self, parameter: Parameter) -> Option<Reached>;

    fn inline(&self, parameter: Parameter) -> Drafted;

    /// The size of a variable's sort, if it is small and no error is in the way of instantiating it.
    fn sort_size(&self, variable: &DataVariable) -> Option<usize>;

    /// Whether this many copies are within the limit on what an action writes.
    fn has_room_for(&self, variable: &DataVariable, copies: usize) -> bool;

    /// For all values of its sort, or else for those that it reaches.
    fn instantiate(&self, variable: &DataVariable, for_whole_sort: bool) -> Drafted;

    fn extract(&self, selection: TextRange) -> Option<Extraction>;

    /// In a large text this may be false until [`Reductions::value_search`] has run.
    fn is_reducible(&self) -> bool;

    fn stock(&self) -> Stock;

    /// Takes out all that the values of the parameters allow. `poll` may unwind.
    fn reduce_by_values(&self, poll: &dyn Fn()) -> Result<Option<Round>, Refusal>;

    /// Takes out what the dependencies show to be idle, and what the influence does if that is asked for.
    fn reduce_by_graph(&self, with_parameters: bool) -> Result<Option<Round>, Refusal>;

    fn unwind_if_cancelled(&self);

    /// Whether the data has terms that cannot be written in every place.
    fn may_lack_a_text(&self) -> bool;

    /// These two do not need the snapshot. Nothing if the text is small enough to do that on request.
    fn rule_check(&self) -> Option<Box<CheckRules>>;

    fn value_search(&self) -> Option<Box<FindValues>>;
}
