//! Where a typed node stands in the text.

use fes_syntax::Node;
use std::hash::{Hash, Hasher};

/// Two syntax nodes, by their ids: the one that a typed node was read from, and the one whose place it takes.
/// They differ once it has been moved. A node that was made up has neither.
///
/// A spot is no part of what a term means, so all spots are equal.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Spot {
    /// Zero for none: that is the id of an item's root, which is no term.
    origin: u32,
    slot: u32,
}

impl PartialEq for Spot {
    fn eq(&self, _: &Spot) -> bool {
        true
    }
}

impl Hash for Spot {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Spot {
    pub const NONE: Spot = Spot { origin: 0, slot: 0 };

    pub fn of(node: Node<'_>) -> Spot {
        Spot { origin: node.id() as u32, slot: node.id() as u32 }
    }

    pub fn origin(self) -> Option<usize> {
        (self.origin > 0).then_some(self.origin as usize)
    }

    pub fn slot(self) -> Option<usize> {
        (self.slot > 0).then_some(self.slot as usize)
    }

    /// Whether the node stands where it was read.
    pub fn is_home(self) -> bool {
        self.origin > 0 && self.origin == self.slot
    }

    #[must_use]
    pub fn moved_to(self, place: Spot) -> Spot {
        Spot { origin: self.origin, slot: place.slot }
    }

    /// For a node of a second tree, whose ids are counted on from `first`.
    #[must_use]
    pub fn shifted(self, first: usize) -> Spot {
        let shift = |id: u32| if id == 0 { 0 } else { id + first as u32 };
        Spot { origin: shift(self.origin), slot: shift(self.slot) }
    }
}
