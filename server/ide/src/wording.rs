//! The sentences that diagnostics, hover, titles and the graph share.

use crate::front_end::Variables;
use crate::verdicts::{Hindrance, Step};
use fes_theory::{Obstacle, Theorem, Witness};
use std::ops::Range;

/// Longer loops are shown by their two ends.
const MAX_STEPS_SHOWN: usize = 12;
const MAX_CHARACTERS_SHOWN: usize = 60;

/// "1 block", "2 blocks".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        _ => format!("{number} {noun}s"),
    }
}

/// Source text that is short enough for a title.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS_SHOWN) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

pub(crate) fn arrows(steps: &[String]) -> String {
    if steps.len() <= MAX_STEPS_SHOWN {
        return steps.join(" → ");
    }
    let (start, end) = (&steps[..MAX_STEPS_SHOWN / 2], &steps[steps.len() - MAX_STEPS_SHOWN / 2..]);
    format!("{} → … {} more … → {}", start.join(" → "), steps.len() - MAX_STEPS_SHOWN, end.join(" → "))
}

/// The names of a block of equations.
pub(crate) fn block_name(variables: &dyn Variables, block: Range<usize>) -> String {
    match block.len() {
        0..=3 => block.map(|position| variables.name(position)).collect::<Vec<_>>().join(", "),
        length => format!("{} … {} ({length} equations)", variables.name(block.start), variables.name(block.end - 1)),
    }
}

pub(crate) fn side_of(neighbour: usize, position: usize) -> &'static str {
    if neighbour < position { "previous" } else { "next" }
}

/// Why a sign cannot matter.
pub(crate) fn irrelevance(variables: &dyn Variables, position: usize, theorem: Theorem) -> String {
    let leader = variables.system().dependencies.leader(position).map(|leader| variables.name(leader));
    format!("{} ({theorem})", (variables.wording().irrelevance)(&variables.name(position), leader.as_deref()))
}

/// Why a step is not offered.
pub(crate) struct Reason {
    pub(crate) text: String,
    /// The positions along the loop that is in the way, if one is.
    pub(crate) walk: Vec<usize>,
}

impl From<String> for Reason {
    fn from(text: String) -> Reason {
        Reason { text, walk: Vec::new() }
    }
}

pub(crate) fn reason(variables: &dyn Variables, position: usize, step: Step, hindrance: Hindrance) -> Reason {
    match (hindrance, step) {
        // Neighbours are kept apart by a loop, together with their signs or with a negation.
        (Hindrance::Theorem(obstacle), Step::Swap(neighbour)) => {
            let upper = position.min(neighbour);
            let mut reason = describe(variables, Obstacle::Loop { leader: upper, member: upper + 1 });
            match obstacle {
                _ if reason.walk.is_empty() => {}
                Obstacle::Loop { .. } => reason.text += ", and the signs differ",
                _ => reason.text += &format!(", and {}", describe(variables, obstacle).text),
            }
            reason
        }
        (Hindrance::Theorem(obstacle), _) => describe(variables, obstacle),
        (Hindrance::Damaged(position), _) => {
            format!("an error in the equation of `{}` hides where it ends", variables.name(position)).into()
        }
        (Hindrance::Unwritable(text), _) => text.into(),
    }
}

fn describe(variables: &dyn Variables, obstacle: Obstacle) -> Reason {
    let hidden = |position| format!("an error in the equation of `{}` may hide a dependency", variables.name(position));
    match obstacle {
        Obstacle::Loop { leader, member } => match variables.system().dependencies.witness(leader, member) {
            Witness::Loop(walk) => {
                let shown = |(index, &position): (usize, &usize)| {
                    let is_shown = index < MAX_STEPS_SHOWN || index + MAX_STEPS_SHOWN >= walk.len();
                    if is_shown { variables.name(position) } else { String::new() }
                };
                let steps: Vec<String> = walk.iter().enumerate().map(shown).collect();
                Reason { text: format!("`{}` leads the loop `{}`", variables.name(leader), arrows(&steps)), walk }
            }
            Witness::Hidden(position) => hidden(position).into(),
        },
        Obstacle::Hidden(position) => hidden(position).into(),
        Obstacle::Negation(position) => variables.describe_negation(position).into(),
    }
}
