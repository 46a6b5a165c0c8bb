//! What is allowed and what is forbidden at a variable. Actions, hover and the graph all ask here.

use crate::front_end::{Equations, Variables};
use fes_theory::{Justification, Obstacle, System, Verdict};

/// The variables of a right-hand side whose unfolding is listed.
const MAX_UNFOLDINGS: usize = 8;

/// Something that might be done to the equation at a position.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Flip,
    /// With this neighbour.
    Swap(usize),
    /// Of this variable.
    Unfold(usize),
}

impl Step {
    /// The position of which the theorems are asked.
    pub(crate) fn subject(self, variables: &dyn Variables, position: usize) -> usize {
        if self == Step::Flip { variables.sign_holder(position) } else { position }
    }

    /// What the theorems alone say.
    pub(crate) fn verdict(self, system: System<'_>, position: usize) -> Verdict {
        match self {
            Step::Flip => system.flip(position),
            Step::Swap(neighbour) => system.swap(position.min(neighbour)),
            Step::Unfold(variable) => system.unfold(variable, position),
        }
    }
}

pub(crate) enum Hindrance {
    Theorem(Obstacle),
    /// The equation at this position would move, and has a syntax error.
    Damaged(usize),
    /// It is lawful, but cannot be written down for this reason.
    Unwritable(String),
}

pub(crate) type Ruling = Result<Justification, Hindrance>;

/// The steps that are worth a word at a position: the flip, the swaps, then unfoldings, of which the
/// forbidden come first.
pub(crate) fn steps(variables: &dyn Variables, position: usize) -> Vec<Step> {
    let mut steps = vec![Step::Flip];
    if let Some(equations) = variables.equations() {
        let system = equations.system();
        steps.extend(neighbours(equations, position).map(Step::Swap));
        let mut occurring: Vec<usize> = equations.written_system().dependencies.successors(position).collect();
        occurring.sort_by_key(|&variable| (system.unfold(variable, position).is_ok(), variable));
        steps.extend(occurring.into_iter().take(MAX_UNFOLDINGS).map(Step::Unfold));
    }
    steps
}

pub(crate) fn neighbours(equations: &dyn Equations, position: usize) -> impl Iterator<Item = usize> + use<> {
    let count = equations.system().signs.len();
    [position.wrapping_sub(1), position + 1].into_iter().filter(move |&neighbour| neighbour < count)
}

pub(crate) fn ruling(variables: &dyn Variables, position: usize, step: Step) -> Ruling {
    let position = step.subject(variables, position);
    let justification = step.verdict(variables.system(), position).map_err(Hindrance::Theorem)?;
    match (step, variables.equations()) {
        (Step::Flip, _) => Ok(justification),
        (Step::Swap(_), Some(equations)) => movable(equations, justification),
        (Step::Unfold(variable), Some(equations)) => {
            equations.check_unfolding(variable, position).map(|()| justification).map_err(Hindrance::Unwritable)
        }
        (_, None) => Err(Hindrance::Unwritable("this format has no equations".to_owned())),
    }
}

/// A lawful reordering, unless it moves text whose end is a guess.
pub(crate) fn movable(equations: &dyn Equations, justification: Justification) -> Ruling {
    match equations.first_damaged(justification.operation().affected()) {
        Some(position) => Err(Hindrance::Damaged(position)),
        None => Ok(justification),
    }
}
