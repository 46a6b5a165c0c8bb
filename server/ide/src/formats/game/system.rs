//! A parity game as an equation system: one equation a node, the highest priority first.

use super::read::{GameText, successor_ranges};
use crate::front_end::{Head, Solved, Variables, Wording};
use crate::gate::Arrangement;
use crate::overview::{BlockCounts, Listed};
use crate::results::{OutlineEntry, SymbolKind};
use fes_solve::Game;
use fes_syntax::{Edit, TextRange, TextSize, span};
use fes_theory::{Dependencies, Justification, Monotonicity, Operation, Sign, System};
use std::sync::{Arc, OnceLock};

const WORDING: Wording = Wording {
    sign: "priority",
    block: "priority",
    irrelevance: |name, _| {
        format!("the priority of node {name} is irrelevant: on each loop through it, another node decides")
    },
    flip_to: |name, sign| format!("Make the priority of node {name} {}", if sign == Sign::Nu { "even" } else { "odd" }),
    solution: |solution| if solution.value.as_bool() == Some(true) { "even" } else { "odd" }.to_owned(),
    after_solution: " wins",
};

/// Solving needs none of what is made on request.
pub(super) struct GameSystem {
    pub(super) text: Arc<str>,
    pub(super) layout: GameText,
    order: OnceLock<Order>,
    irrelevant_signs: OnceLock<Listed>,
    block_counts: OnceLock<BlockCounts>,
}

pub(crate) struct Order {
    /// The node at each position.
    pub(crate) nodes: Vec<usize>,
    positions: Vec<u32>,
    pub(crate) signs: Vec<Sign>,
    pub(crate) dependencies: Dependencies,
}

impl Order {
    /// The key must put higher priorities first.
    pub(crate) fn by<K: Ord>(game: &Game, key: impl Fn(usize) -> K) -> Order {
        let priorities = game.priorities();
        let mut nodes: Vec<usize> = (0..priorities.len()).collect();
        nodes.sort_by_key(|&node| key(node));
        let mut positions = vec![0; nodes.len()];
        nodes.iter().zip(0..).for_each(|(&node, position)| positions[node] = position);
        let targets = |node: usize| game.successors(node).iter().map(|&next| positions[next as usize]).collect();
        let dependencies = Dependencies::of(nodes.iter().map(|&node| (targets(node), true)));
        let sign = |&node: &usize| if priorities[node].is_multiple_of(2) { Sign::Nu } else { Sign::Mu };
        Order { signs: nodes.iter().map(sign).collect(), nodes, positions, dependencies }
    }
}

impl GameSystem {
    pub(super) fn new(text: Arc<str>, layout: GameText) -> GameSystem {
        let (order, irrelevant_signs, block_counts) = Default::default();
        GameSystem { text, layout, order, irrelevant_signs, block_counts }
    }

    pub(super) fn game(&self) -> &Game {
        &self.layout.game
    }

    fn order(&self) -> &Order {
        self.order.get_or_init(|| Order::by(self.game(), |node| std::cmp::Reverse(self.game().priorities()[node])))
    }

    pub(super) fn node(&self, position: usize) -> usize {
        self.order().nodes[position]
    }

    pub(super) fn position(&self, node: usize) -> usize {
        self.order().positions[node] as usize
    }

    fn priority(&self, position: usize) -> u32 {
        self.game().priorities()[self.node(position)]
    }

    fn set_priority(&self, position: usize, priority: u32) -> Option<Edit> {
        (priority != self.priority(position)).then(|| Edit::replace(self.head(position).sign, priority.to_string()))
    }

    /// The numbers in a node's list of successors, each with the position that it names.
    fn successors(&self, position: usize) -> impl Iterator<Item = (TextRange, usize)> {
        let node = self.node(position);
        let list = self.layout.spans[node].successors;
        let ranges = successor_ranges(&self.text[list]).into_iter().map(move |range| span(range) + list.start());
        ranges.zip(self.game().successors(node).iter().map(|&next| self.position(next as usize)))
    }

    /// The position of the node whose number is under the cursor.
    pub(super) fn named_at(&self, offset: TextSize) -> Option<usize> {
        let position = self.position_at(offset)?;
        let mut numbers = [(self.head(position).name, position)].into_iter().chain(self.successors(position));
        numbers.find(|(range, _)| range.contains_inclusive(offset)).map(|(_, named)| named)
    }
}

impl Variables for GameSystem {
    fn system(&self) -> System<'_> {
        let Order { dependencies, signs, .. } = self.order();
        System { dependencies, signs, monotonicity: Monotonicity::Holds }
    }

    fn irrelevant_signs(&self) -> &Listed {
        self.irrelevant_signs.get_or_init(|| Listed::irrelevant_signs(self.system()))
    }

    fn block_counts(&self) -> BlockCounts {
        *self.block_counts.get_or_init(|| {
            let priorities = self.game().priorities();
            let present = self.order().nodes.chunk_by(|&a, &b| priorities[a] == priorities[b]).count();
            BlockCounts { present, fewest: Some(self.system().fewest_blocks()) }
        })
    }

    fn name(&self, position: usize) -> String {
        self.game().number(self.node(position)).to_string()
    }

    fn caption(&self, position: usize) -> String {
        let name = self.name(position);
        match self.game().label(self.node(position)) {
            Some(label) if label != name => format!("{name} \"{label}\""),
            _ => name,
        }
    }

    fn head(&self, position: usize) -> Head {
        let spans = &self.layout.spans[self.node(position)];
        Head { name: spans.number, sign: spans.priority }
    }

    fn entry(&self, position: usize) -> OutlineEntry {
        let spans = &self.layout.spans[self.node(position)];
        OutlineEntry {
            name: self.name(position),
            kind: SymbolKind::Predicate,
            detail: format!("priority {}", self.priority(position)),
            range: spans.number.cover(spans.successors),
            name_range: spans.number,
        }
    }

    fn introduction(&self, position: usize) -> (String, String) {
        let (node, name, priority) = (self.node(position), self.name(position), self.priority(position));
        let code = format!("node {name}, priority {priority}, owner {:?}", self.game().owner(node)).to_lowercase();
        (code, self.game().label(node).unwrap_or_default().to_owned())
    }

    fn heading(&self) -> TextRange {
        self.layout.spans[0].number
    }

    fn position_at(&self, offset: TextSize) -> Option<usize> {
        Some(self.position(self.layout.node_at(offset)?))
    }

    fn occurrences(&self, variable: usize, within: usize) -> Vec<TextRange> {
        self.successors(within).filter(|&(_, named)| named == variable).map(|(range, _)| range).collect()
    }

    fn solver_index(&self, position: usize) -> usize {
        self.node(position)
    }

    fn solution_places(&self, range: TextRange) -> Box<dyn Iterator<Item = (TextSize, Solved)> + '_> {
        let nodes = self.layout.nodes_up_to(range.start()).saturating_sub(1)..self.layout.nodes_up_to(range.end());
        Box::new(nodes.map(|node| (self.layout.spans[node].successors.end(), Solved::Variable(self.position(node)))))
    }

    fn wording(&self) -> &'static Wording {
        &WORDING
    }

    /// A node that leads nothing may also sink past the others of its priority.
    fn flip(&self, position: usize) -> Option<(String, Edit)> {
        let lower = self.priority(position).checked_sub(1)?;
        let what = format!("Lower the priority of node {} to {lower}", self.name(position));
        Some((what, self.set_priority(position, lower)?))
    }

    fn flipped(&self, position: usize) -> Arrangement {
        let signs = self.system().signs;
        let passed = (position + 1..signs.len()).take_while(|&other| self.priority(other) == self.priority(position));
        let equations = passed.map(|other| (other, signs[other])).chain([(position, signs[position].flipped())]);
        Arrangement { first: position, equations: equations.collect() }
    }

    /// Gives each block of a plan one priority, as low as its sign allows.
    fn reorder(&self, justification: &Justification) -> Vec<Edit> {
        let Operation::Rearrange(plan) = justification.operation() else { return Vec::new() };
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
