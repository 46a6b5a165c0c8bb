//! One function for each operation of the paper. `proofs/Conditions.v` proves each condition as it is stated here.

use crate::{Dependencies, Drift, Justification, Obstacle, Operation, Plan, Sign, Theorem, Verdict};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monotonicity {
    Holds,
    /// This equation has a negated occurrence.
    Negated(usize),
    /// This equation cannot be read.
    Unknown(usize),
}

/// All that the theorems ask of a system.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub dependencies: &'a Dependencies,
    pub signs: &'a [Sign],
    pub monotonicity: Monotonicity,
}

impl System<'_> {
    /// Theorem 6.7: the sign of a variable that does not lead itself is irrelevant.
    pub fn flip(&self, variable: usize) -> Verdict {
        self.require_not_leading(variable, variable)?;
        Justification::exact(Theorem::SignLoop, Operation::Flip(variable))
    }

    /// Theorems 5.1, 5.7 and 6.9: the block `first` changes places with the block after it, which
    /// ends at `end`. Neighbours are blocks of one.
    pub fn exchange(&self, first: Range<usize>, end: usize) -> Verdict {
        let second = first.end..end;
        let theorem = match self.leading_pair(&first, end) {
            None if end - first.start > 2 && self.migrates(&first, &second) => Theorem::Migration2,
            None => Theorem::SwapLoop,
            Some((leader, member)) if self.signs[leader] != self.signs[member] => {
                return Err(Obstacle::Loop { leader, member });
            }
            Some(_) => {
                self.require_monotone()?;
                Theorem::SwapSame
            }
        };
        Justification::exact(theorem, Operation::Exchange(first, second))
    }

    /// Theorems 5.1 and 6.9: a variable changes places with the next.
    pub fn swap(&self, upper: usize) -> Verdict {
        self.exchange(upper..upper + 1, upper + 2)
    }

    /// Theorem 6.4: what a variable reaches may be gathered before or after the rest. Gives both.
    pub fn split(&self, variable: usize) -> Result<[Justification; 2], Obstacle> {
        let marked = self.dependencies.reached_from(variable).map_err(Obstacle::Hidden)?;
        let gather = |marked, before| Justification::exact(Theorem::SplitSolve, Operation::Gather { marked, before });
        Ok([gather(marked.clone(), true)?, gather(marked, false)?])
    }

    /// Theorems 4.3 and 6.10: every occurrence of `variable` in `into` becomes its definition.
    pub fn unfold(&self, variable: usize, into: usize) -> Verdict {
        let theorem = if into <= variable {
            Theorem::Unfold
        } else {
            // If `variable` reaches `into` without leading it, the occurrence has no effect at all.
            self.require_not_leading(variable, into)?;
            Theorem::UnfoldLoop
        };
        self.require_monotone()?;
        Justification::exact(theorem, Operation::Unfold { variable, into })
    }

    /// Theorem 4.4: a right-hand side may become the variable's solution.
    pub fn substitute(&self, variable: usize) -> Verdict {
        self.require_monotone()?;
        Justification::exact(Theorem::Partial, Operation::Substitute(variable))
    }

    /// Theorems 6.7 and 6.9, repeated: the flips and the order with the fewest blocks.
    pub fn minimise(&self) -> Verdict {
        if let Some(equation) = self.dependencies.incomplete().next() {
            return Err(Obstacle::Hidden(equation));
        }
        Justification::exact(Theorem::SwapLoop, Operation::Rearrange(Plan::new(self.dependencies, self.signs)))
    }

    /// The number of blocks that [`System::minimise`] arrives at.
    pub fn fewest_blocks(&self) -> usize {
        crate::minimise::fewest_blocks(self.dependencies, self.signs)
    }

    /// Theorem 5.10: turning mu into nu can only raise the solution.
    pub fn approximate_flip(&self, variable: usize) -> Verdict {
        self.approximate(Theorem::SignIneq, Operation::Flip(variable), variable)
    }

    /// Theorem 5.9: moving a mu below the nu that follows it can only raise the solution.
    pub fn approximate_swap(&self, upper: usize) -> Verdict {
        if self.signs[upper] == self.signs[upper + 1] {
            return self.swap(upper);
        }
        self.approximate(Theorem::MigIneq, Operation::Exchange(upper..upper + 1, upper + 1..upper + 2), upper)
    }

    fn approximate(&self, theorem: Theorem, operation: Operation, weakened: usize) -> Verdict {
        self.require_monotone()?;
        let drift = if self.signs[weakened] == Sign::Mu { Drift::MayGrow } else { Drift::MayShrink };
        Justification::approximate(theorem, operation, drift)
    }

    fn require_monotone(&self) -> Result<(), Obstacle> {
        match self.monotonicity {
            Monotonicity::Holds => Ok(()),
            Monotonicity::Negated(equation) => Err(Obstacle::Negation(equation)),
            Monotonicity::Unknown(equation) => Err(Obstacle::Hidden(equation)),
        }
    }

    fn require_not_leading(&self, leader: usize, member: usize) -> Result<(), Obstacle> {
        if self.dependencies.leads(leader, member) { Err(Obstacle::Loop { leader, member }) } else { Ok(()) }
    }

    /// A variable of `first` that leads one of the next block; one of the other sign if there is any.
    fn leading_pair(&self, first: &Range<usize>, end: usize) -> Option<(usize, usize)> {
        // For each equation: a mu and a nu among its ancestors in `first`, itself included.
        let mut leaders: Vec<[Option<u32>; 2]> = Vec::with_capacity(end - first.start);
        let mut same_sign = None;
        for member in first.start..end {
            let parent = self.dependencies.leader(member).filter(|&parent| parent >= first.start);
            let mut found = parent.map_or([None; 2], |parent| leaders[parent - first.start]);
            let sign = self.signs[member];
            if member < first.end {
                found[sign as usize] = Some(member as u32);
            } else if let Some(leader) = found[sign.flipped() as usize] {
                return Some((leader as usize, member));
            } else if let Some(leader) = found[sign as usize] {
                same_sign.get_or_insert((leader as usize, member));
            }
            leaders.push(found);
        }
        same_sign
    }

    /// The condition of Theorem 5.7, for either block.
    fn migrates(&self, first: &Range<usize>, second: &Range<usize>) -> bool {
        let graph = self.dependencies;
        [first, second].into_iter().any(|block| {
            let is_other = |variable: usize| variable >= first.start && !block.contains(&variable);
            block.clone().all(|member| graph.is_complete(member) && !graph.successors(member).any(is_other))
                || !graph.incomplete().any(is_other)
                    && !block.clone().any(|member| graph.predecessors(member).any(is_other))
        })
    }
}
