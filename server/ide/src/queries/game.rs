//! A parity game as an equation system: one equation a node, the highest priority first.

use crate::db::{Format, format, pages};
use crate::formats::game::read::{GameText, read};
use fes_solve::Game;
use fes_syntax::{Edit, Problem};
use fes_theory::{Dependencies, DependenciesBuilder, Monotonicity, Plan, Sign, System};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(crate) struct GameSystem {
    pub(crate) game: Arc<Game>,
    pub(crate) text: GameText,
    /// Not needed for solving.
    view: OnceLock<View>,
}

struct View {
    /// The node at each position.
    nodes: Vec<usize>,
    positions: Vec<u32>,
    signs: Vec<Sign>,
    dependencies: Dependencies,
}

impl GameSystem {
    fn view(&self) -> &View {
        self.view.get_or_init(|| {
            let priorities = self.game.priorities();
            let mut nodes: Vec<usize> = (0..priorities.len()).collect();
            nodes.sort_by_key(|&node| std::cmp::Reverse(priorities[node]));
            let mut positions = vec![0; nodes.len()];
            nodes.iter().zip(0..).for_each(|(&node, position)| positions[node] = position);
            let mut builder = DependenciesBuilder::new(nodes.len());
            for &node in &nodes {
                let mut targets: Vec<u32> =
                    self.game.successors(node).iter().map(|&next| positions[next as usize]).collect();
                targets.sort_unstable();
                targets.dedup();
                builder.push(targets, true);
            }
            let signs = nodes
                .iter()
                .map(|&node| if priorities[node].is_multiple_of(2) { Sign::Nu } else { Sign::Mu })
                .collect();
            View { nodes, positions, signs, dependencies: builder.finish() }
        })
    }

    pub(crate) fn system(&self) -> System<'_> {
        System { dependencies: &self.view().dependencies, signs: &self.view().signs, monotonicity: Monotonicity::Holds }
    }

    pub(crate) fn node(&self, position: usize) -> usize {
        self.view().nodes[position]
    }

    pub(crate) fn position(&self, node: usize) -> usize {
        self.view().positions[node] as usize
    }

    pub(crate) fn priority(&self, position: usize) -> u32 {
        self.game.priorities()[self.node(position)]
    }

    pub(crate) fn priority_count(&self) -> usize {
        self.view().nodes.chunk_by(|&a, &b| self.game.priorities()[a] == self.game.priorities()[b]).count()
    }

    /// The ranges of a node's number, its priority and its successors.
    pub(crate) fn ranges(&self, node: usize) -> [Range<usize>; 3] {
        self.text.ranges(node)
    }

    /// The position of the node whose definition an offset is in or after.
    pub(crate) fn position_at(&self, offset: usize) -> Option<usize> {
        Some(self.position(self.text.node_at(offset)?))
    }

    pub(crate) fn set_priority(&self, position: usize, priority: u32) -> Option<Edit> {
        let [_, range, _] = self.ranges(self.node(position));
        (priority != self.priority(position)).then(|| Edit::replace(range, priority.to_string()))
    }

    /// Gives each block of a plan one priority, as low as its sign allows.
    pub(crate) fn rearranged(&self, plan: &Plan) -> Vec<Edit> {
        let Some((position, &last)) = plan.blocks.iter().enumerate().max_by_key(|&(_, block)| block) else {
            return Vec::new();
        };
        let lowest = u32::from(plan.sign(position) == Sign::Mu);
        let positions = (0..plan.blocks.len()).map(|node| self.position(node));
        positions
            .filter_map(|position| self.set_priority(position, lowest + (last - plan.blocks[position]) as u32))
            .collect()
    }
}

/// Nothing for a file of another format.
#[salsa::tracked(no_eq)]
pub(crate) fn game(db: &dyn salsa::Database) -> Option<Result<GameSystem, Vec<Problem>>> {
    if format(db) != Format::Game {
        return None;
    }
    let text = pages(db).first().map_or("", |page| page.sources(db)[0].text(db));
    Some(read(text).map(|text| GameSystem { game: text.game.clone(), text, view: OnceLock::new() }))
}
