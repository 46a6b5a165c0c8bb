//! The side conditions of Neele and van de Pol's theorems, decided on a dependency graph.
//!
//! A variable is the position of its equation. Nothing here knows of text or of a lattice.

mod components;
mod dependencies;
mod forest;
mod graph;
mod minimise;
mod proofs;
mod sign;
mod theorems;
mod verdict;

pub use components::ComponentSearch;
pub use dependencies::{Dependencies, DependenciesBuilder, Witness};
pub use minimise::Plan;
pub use proofs::coq_checker;
pub use sign::{Sign, count_blocks};
pub use theorems::{Monotonicity, System};
pub use verdict::{Drift, Justification, Obstacle, Operation, Theorem, Verdict};

// For the solvers of fes. They are no part of the stable interface.
#[doc(hidden)]
pub use {components::strong_components, graph::Graph};
