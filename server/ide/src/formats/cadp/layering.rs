//! Sorts the nodes of a game into blocks of one sign that depend on each other in no cycle.
//!
//! Only a node that leads a loop needs its sign (Theorem 6.7), and strong components may stand in any
//! order (Theorem 6.4). So that is possible exactly if in each component all such nodes have one sign.

use crate::formats::game::Order;
use crate::wording::arrows;
use fes_solve::Game;
use fes_theory::{ComponentSearch, Sign, Witness};
use std::cmp::Reverse;
use std::convert::Infallible;

pub(super) fn sign_of(game: &Game, node: usize) -> Sign {
    if game.priorities()[node].is_multiple_of(2) { Sign::Nu } else { Sign::Mu }
}

/// The value of a node that has only a loop to itself.
pub(super) fn constant(game: &Game, node: usize) -> Option<bool> {
    game.successors(node).iter().all(|&next| next as usize == node).then(|| sign_of(game, node) == Sign::Nu)
}

/// Two nested loops with different signs.
pub(super) struct Alternation {
    order: Order,
    /// The positions that lead a loop inside one of the other sign.
    inner: Vec<usize>,
}

impl Alternation {
    pub(super) fn of(game: &Game) -> Alternation {
        // A node without a label stands for a part of a right-hand side, and should lead nothing.
        let order = Order::by(game, |node| (Reverse(game.priorities()[node]), game.label(node).is_none()));
        let alternates = |&position: &usize| {
            let differs = |leader: usize| order.signs[leader] != order.signs[position];
            order.dependencies.leads(position, position) && order.dependencies.leader(position).is_some_and(differs)
        };
        Alternation { inner: (0..order.nodes.len()).filter(alternates).collect(), order }
    }

    /// In words, for one among the marked nodes. `name` gives nothing for a node that is not worth showing.
    pub(super) fn among(&self, marked: &[bool], name: impl Fn(usize) -> Option<String>) -> Option<String> {
        let Order { nodes, signs, dependencies, .. } = &self.order;
        let inner = *self.inner.iter().find(|&&position| marked[nodes[position]])?;
        let describe = |leader: usize| {
            let Witness::Loop(walk) = dependencies.witness(leader, inner) else { return None };
            let steps: Vec<String> = walk.iter().filter_map(|&position| name(nodes[position])).collect();
            Some(format!("`{} {}` leads the loop `{}`", signs[leader], steps.first()?, arrows(&steps)))
        };
        let loops = [dependencies.leader(inner)?, inner].map(|leader| describe(leader).unwrap_or_default());
        Some(loops.join(", and within it "))
    }
}

/// For each node its layer, if one of the roots reaches it. A node depends on no higher layer, and those
/// with an even number have the sign `lowest`. The part that the roots reach must be alternation-free.
pub(super) fn layers(game: &Game, roots: impl Iterator<Item = usize>, lowest: Sign) -> Vec<Option<usize>> {
    let (mut layers, mut search) = (vec![None; game.node_count()], ComponentSearch::new(game.node_count()));
    let successors = |node: u32| game.successors(node as usize);
    for root in roots {
        let place = |component: &[u32]| {
            let below = component.iter().flat_map(|&node| successors(node)).filter_map(|&next| layers[next as usize]);
            let floor: usize = below.max().unwrap_or(0);
            let top =
                component.iter().max_by_key(|&&node| game.priorities()[node as usize]).map_or(0, |&top| top as usize);
            let has_loop =
                component.len() > 1 || successors(top as u32).contains(&(top as u32)) && constant(game, top).is_none();
            let layer = floor + usize::from(has_loop && floor.is_multiple_of(2) != (sign_of(game, top) == lowest));
            component.iter().for_each(|&node| layers[node as usize] = Some(layer));
        };
        let Ok(()) = search.visit(root as u32, successors, |_| true, |_| Ok::<(), Infallible>(()), place);
    }
    layers
}
