//! The dependency graph for drawing, and the figures of the whole system.

use crate::Analysis;
use crate::queries::graph::block_counts;
use crate::wording::count;
use fes_draw::{Graph, Variable};
use fes_theory::Obstacle;
use std::ops::Range;

/// An action that a loop rules out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forbidden {
    /// Such as "Flip the sign of X".
    pub action: String,
    pub reason: String,
    /// Positions along the loop, with the leader at both ends.
    pub walk: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Where it belongs in the text.
    pub range: Range<usize>,
    pub equations: usize,
    pub alternations: usize,
    /// Unknown while an error hides a dependency.
    pub fewest_alternations: Option<usize>,
}

impl std::fmt::Display for Summary {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {}", count(self.equations, "equation"), count(self.alternations, "alternation"))?;
        match self.fewest_alternations {
            Some(fewest) if fewest < self.alternations => write!(f, " (optimum {fewest})"),
            Some(_) => write!(f, " (optimal)"),
            None => Ok(()),
        }
    }
}

impl Analysis {
    pub fn graph(&self) -> Graph {
        let system = self.system();
        let describe = |(position, &sign)| Variable {
            name: match self.game().and_then(|game| game.game.label(game.node(position))) {
                Some(label) if label != self.name(position) => format!("{} {label}", self.name(position)),
                _ => self.name(position),
            },
            sign,
            irrelevant: system.flip(position).is_ok(),
            solution: self.value(position),
            leader: system.dependencies.leader(position),
            successors: system.dependencies.successors(position).collect(),
            incomplete: !system.dependencies.is_complete(position),
            offset: self.head_ranges(position).0.start,
        };
        Graph { variables: system.signs.iter().enumerate().map(describe).collect() }
    }

    /// Nothing if there are no equations.
    pub fn summary(&self) -> Option<Summary> {
        let equations = Some(self.system().signs.len()).filter(|&count| count > 0 && self.refusal().is_none())?;
        let (present, fewest) = block_counts(self.db());
        Some(Summary {
            range: self.heading_range(),
            equations,
            alternations: present - 1,
            fewest_alternations: fewest.map(|fewest| fewest - 1),
        })
    }

    /// The flip, swaps and unfoldings of an equation that a loop rules out.
    pub fn forbidden(&self, position: usize) -> Vec<Forbidden> {
        const MAX_UNFOLDINGS: usize = 8;
        let (system, name) = (self.system(), self.name(position));
        let mut found = Vec::new();
        let mut add = |action: String, (reason, walk): (String, Vec<usize>)| {
            found.extend((!walk.is_empty()).then_some(Forbidden { action, reason, walk }))
        };
        if let Err(obstacle) = system.flip(position) {
            add(format!("Flip the sign of {name}"), self.describe(obstacle));
        }
        for (neighbour, _) in self.neighbours(position).filter(|_| self.game().is_none()) {
            let upper = position.min(neighbour);
            if let Err(obstacle) = system.exchange(upper..upper + 1, upper + 2) {
                add(format!("Swap {name} with {}", self.name(neighbour)), self.describe_swap_obstacle(upper, obstacle));
            }
        }
        let successors = system.dependencies.successors(position).filter(|_| self.game().is_none());
        for (variable, obstacle) in successors
            .filter_map(|variable| Some((variable, system.unfold(variable, position).err()?)))
            .take(MAX_UNFOLDINGS)
        {
            add(format!("Unfold {} in {name}", self.name(variable)), self.describe(obstacle));
        }
        found
    }

    /// Neighbours are kept apart by a loop, together with their signs or with a negation.
    pub(super) fn describe_swap_obstacle(&self, upper: usize, obstacle: Obstacle) -> (String, Vec<usize>) {
        let (reason, walk) = self.describe(Obstacle::Loop { leader: upper, member: upper + 1 });
        let also = if matches!(obstacle, Obstacle::Loop { .. }) {
            "the signs differ".to_owned()
        } else {
            self.describe(obstacle).0
        };
        (if walk.is_empty() { reason } else { format!("{reason}, and {also}") }, walk)
    }
}
