//! The sentences that diagnostics, hover and titles share.

use crate::Analysis;
use crate::logic::polarity::Polarity;
use crate::queries::names::names;
use fes_theory::{Obstacle, Witness};
use std::ops::Range;

/// Longer loops are shown by their two ends.
const MAX_STEPS_SHOWN: usize = 12;

/// "1 block", "2 blocks".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        _ => format!("{number} {noun}s"),
    }
}

pub(crate) fn arrows(steps: &[String]) -> String {
    if steps.len() <= MAX_STEPS_SHOWN {
        return steps.join(" → ");
    }
    let (start, end) = (&steps[..MAX_STEPS_SHOWN / 2], &steps[steps.len() - MAX_STEPS_SHOWN / 2..]);
    format!("{} → … {} more … → {}", start.join(" → "), steps.len() - MAX_STEPS_SHOWN, end.join(" → "))
}

impl Analysis {
    /// The names of a block of equations.
    pub(crate) fn block_name(&self, block: Range<usize>) -> String {
        match block.len() {
            0..=3 => block.map(|position| self.name(position)).collect::<Vec<_>>().join(", "),
            length => format!("{} … {} ({length} equations)", self.name(block.start), self.name(block.end - 1)),
        }
    }

    /// What a file has too many of when it is not minimal.
    pub(crate) fn block_noun(&self) -> &'static str {
        if self.game().is_some() { "priority" } else { "block" }
    }

    /// Why a sign cannot matter.
    pub(crate) fn irrelevance(&self, position: usize, theorem: fes_theory::Theorem) -> String {
        let name = self.name(position);
        if self.game().is_some() {
            return format!(
                "the priority of node {name} is irrelevant: on each loop through it, another node decides ({theorem})"
            );
        }
        let reason = match self.system().dependencies.leader(position) {
            Some(leader) => {
                format!("every loop through it also passes an earlier equation, such as `{}`", self.name(leader))
            }
            None => "it is on no loop".to_owned(),
        };
        format!("the sign of `{name}` is irrelevant: {reason} ({theorem})")
    }

    /// An obstacle in words, with the loop if it is one.
    pub(crate) fn describe(&self, obstacle: Obstacle) -> (String, Vec<usize>) {
        let hidden = |position| format!("an error in the equation of `{}` may hide a dependency", self.name(position));
        let text = match obstacle {
            Obstacle::Loop { leader, member } => match self.system().dependencies.witness(leader, member) {
                Witness::Loop(walk) => {
                    let shown = |(index, &position): (usize, &usize)| {
                        let is_shown = index < MAX_STEPS_SHOWN || index + MAX_STEPS_SHOWN >= walk.len();
                        if is_shown { self.name(position) } else { String::new() }
                    };
                    let steps: Vec<String> = walk.iter().enumerate().map(shown).collect();
                    return (format!("`{}` leads the loop `{}`", self.name(leader), arrows(&steps)), walk);
                }
                Witness::Hidden(position) => hidden(position),
            },
            Obstacle::Hidden(position) => hidden(position),
            Obstacle::Negation(position) => self.describe_negation(position),
        };
        (text, Vec::new())
    }

    fn describe_negation(&self, position: usize) -> String {
        let (lowered, within) = (self.equation(position).lowered, self.name(position));
        let negated = || lowered.occurrences.iter().filter(|occurrence| occurrence.polarity != Polarity::Positive);
        let defined = negated().find(|occurrence| names(self.db()).get(lowered.name_of(occurrence)).is_some());
        match defined.or_else(|| negated().next()).map(|occurrence| (lowered.name_of(occurrence), occurrence.polarity))
        {
            Some((name, Polarity::Unknown)) => format!(
                "the system may not be monotone: the factor of `{name}` in the equation of `{within}` may be negative"
            ),
            Some((name, _)) => format!("the system is not monotone: `{name}` is negated in the equation of `{within}`"),
            None => "the system is not monotone".to_owned(),
        }
    }
}
