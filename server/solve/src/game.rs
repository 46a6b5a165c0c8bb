//! Parity games: the highest priority that recurs decides a play.

use crate::answer::{Answer, Ending, Explanation, Solution, Survey};
use crate::budget::{Budget, Control};
use crate::parity::{self, Arena, NO_NODE, Play, Player, Solved};
use crate::solver::Solver;
use crate::unknown::Unknown;
use fes_meter::Meter;

/// Nodes are named by their index. [`Game::number`] is what the user calls them.
#[derive(Clone, Debug, Default)]
pub struct Game {
    arena: Arena,
    numbers: Vec<u32>,
    /// All labels, one after the other.
    label_text: String,
    label_ends: Vec<usize>,
    start: usize,
}

pub struct GameNode<'a> {
    pub number: u32,
    pub priority: u32,
    pub owner: Player,
    /// Indices.
    pub successors: &'a [u32],
    /// Empty for none.
    pub label: &'a str,
}

/// Who wins each node, and how.
#[derive(Clone, Debug)]
pub struct Strategies {
    pub winners: Vec<Player>,
    moves: Vec<u32>,
}

impl Strategies {
    /// The winning move, if the node's owner wins it.
    pub fn winning_move(&self, node: usize) -> Option<usize> {
        (self.moves[node] != NO_NODE).then_some(self.moves[node] as usize)
    }

    fn solution(&self, node: usize) -> Solution {
        (self.winners[node] == Player::Even).into()
    }
}

impl Game {
    /// Panics unless each node has a successor, and all successors and `start` are indices of nodes.
    pub fn new<'a>(nodes: impl Iterator<Item = GameNode<'a>> + Clone, start: usize) -> Game {
        let (count, edges) = (nodes.clone().count(), nodes.clone().map(|node| node.successors.len()).sum());
        let mut game = Game {
            arena: Arena::with_capacity(count, edges),
            numbers: Vec::with_capacity(count),
            label_text: String::new(),
            label_ends: Vec::with_capacity(count),
            start,
        };
        let mut highest = start;
        for node in nodes {
            highest = highest.max(*node.successors.iter().max().expect("a node has a successor") as usize);
            game.push(node);
        }
        assert!(highest < game.node_count(), "there is no node with index {highest}");
        game
    }

    pub(crate) fn push(&mut self, node: GameNode<'_>) {
        let index = self.arena.add(node.priority, node.owner);
        self.arena.connect(index, node.successors);
        self.numbers.push(node.number);
        self.label_text.push_str(node.label);
        self.label_ends.push(self.label_text.len());
    }

    pub fn node_count(&self) -> usize {
        self.numbers.len()
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn number(&self, node: usize) -> u32 {
        self.numbers[node]
    }

    pub fn priorities(&self) -> &[u32] {
        &self.arena.priorities
    }

    pub fn owner(&self, node: usize) -> Player {
        self.arena.owners[node]
    }

    /// Indices, never none.
    pub fn successors(&self, node: usize) -> &[u32] {
        self.arena.successors(node as u32)
    }

    pub fn label(&self, node: usize) -> Option<&str> {
        let start = node.checked_sub(1).map_or(0, |previous| self.label_ends[previous]);
        Some(&self.label_text[start..self.label_ends[node]]).filter(|label| !label.is_empty())
    }

    /// The budget's limit on states does not apply: they are all given.
    pub fn strategies(&self, budget: &Budget, control: &Control) -> Result<Strategies, Unknown> {
        let Solved { winners, moves } = self.solved(&control.meter(budget))?;
        Ok(Strategies { winners, moves })
    }

    fn solved(&self, meter: &Meter) -> Result<Solved, Unknown> {
        meter.progress.set(self.node_count());
        meter.hold(self.arena.bytes_to_solve());
        parity::solve(&self.arena, &self.arena.predecessors(meter)?, |_| None, meter)
    }
}

impl Solver for &Game {
    fn solve(&self, budget: &Budget, control: &Control) -> Answer {
        Ok(self.strategies(budget, control)?.solution(self.start))
    }

    fn solve_all(&self, budget: &Budget, control: &Control) -> Result<Vec<(String, Answer)>, Unknown> {
        let strategies = self.strategies(budget, control)?;
        Ok((0..self.node_count()).map(|node| (self.number(node).to_string(), Ok(strategies.solution(node)))).collect())
    }

    fn survey(&self, budget: &Budget, control: &Control) -> Result<Survey, Unknown> {
        let strategies = self.strategies(budget, control)?;
        let variables = (0..self.node_count()).map(|node| Some(strategies.solution(node))).collect();
        Ok(Survey { init: None, variables })
    }

    fn explain(&self, budget: &Budget, control: &Control) -> Result<Explanation, Unknown> {
        let meter = control.meter(budget);
        let solved = self.solved(&meter)?;
        let play = Play::shortest(&self.arena, &solved, self.start as u32, |_| true, &meter)?;
        let priority = play.nodes[play.start..].iter().map(|&node| self.priorities()[node as usize]).fold(0, u32::max);
        let winner = solved.winners[self.start];
        Ok(Explanation {
            solution: (winner == Player::Even).into(),
            path: play.nodes.iter().map(|&node| self.number(node as usize).to_string()).collect(),
            moves: Vec::new(),
            ending: Ending::GameLoop { start: play.start, priority },
            opponent_had_choices: play.has_choices(&self.arena, winner.opponent()),
        })
    }
}
