//! What is said of a whole system. It takes a pass over all variables, so each format keeps it.

use fes_theory::{Sign, System};

const MAX_SIGN_HINTS: usize = 300;
const MAX_UNREACHABLE_HINTS: usize = 100;

/// The positions to report, and how many there are in all.
#[derive(Debug, PartialEq)]
pub(crate) struct Listed {
    pub(crate) positions: Vec<usize>,
    pub(crate) total: usize,
}

impl Listed {
    /// Those whose flip removes an alternation come first.
    pub(crate) fn irrelevant_signs(system: System<'_>) -> Listed {
        let irrelevant = || (0..system.signs.len()).filter(|&position| !system.dependencies.leads(position, position));
        let is_useful = |position: &usize| flip_removes_alternation(system.signs, *position);
        let by_usefulness = irrelevant().filter(is_useful).chain(irrelevant().filter(|position| !is_useful(position)));
        Listed { positions: by_usefulness.take(MAX_SIGN_HINTS).collect(), total: irrelevant().count() }
    }

    pub(crate) fn signs(irrelevant: impl Iterator<Item = usize> + Clone) -> Listed {
        Listed { positions: irrelevant.clone().take(MAX_SIGN_HINTS).collect(), total: irrelevant.count() }
    }

    pub(crate) fn unreachable(missed: impl Iterator<Item = usize> + Clone) -> Listed {
        Listed { positions: missed.clone().take(MAX_UNREACHABLE_HINTS).collect(), total: missed.count() }
    }
}

/// Whether a flip would merge the equation into its neighbours' blocks.
pub(crate) fn flip_removes_alternation(signs: &[Sign], position: usize) -> bool {
    let neighbours = [position.wrapping_sub(1), position + 1].map(|neighbour| signs.get(neighbour));
    signs.len() > 1 && neighbours.into_iter().flatten().all(|&sign| sign != signs[position])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlockCounts {
    pub(crate) present: usize,
    /// Unknown while an error hides a dependency.
    pub(crate) fewest: Option<usize>,
}

impl BlockCounts {
    /// The fewest, if that is fewer than now.
    pub(crate) fn better(self) -> Option<usize> {
        self.fewest.filter(|&fewest| fewest < self.present)
    }
}
