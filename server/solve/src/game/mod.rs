//! Parity games in PGSolver's format: the highest priority that recurs decides a play.

mod parse;

use crate::budget::Meter;
use crate::parity::{Arena, NO_NODE, Predecessors};
use crate::{Budget, Control, Unknown};
use std::fmt::{self, Write};
use std::ops::Range;

pub use crate::parity::Player;
pub use crate::scan::ParseError;
pub use crate::to_game;

/// Nodes are named by their index, in the order of the text. [`Game::number`] is what was written.
#[derive(Clone, Debug, Default)]
pub struct Game {
    arena: Arena,
    numbers: Vec<u32>,
    /// All labels, one after the other.
    label_text: String,
    label_ends: Vec<usize>,
    /// Empty unless the game was parsed.
    spans: Vec<[Range<u32>; 3]>,
    start: usize,
}

/// Where the parts of a node stand in the text, in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeRanges {
    pub number: Range<usize>,
    pub priority: Range<usize>,
    pub successors: Range<usize>,
}

/// Who wins each node, and how.
#[derive(Clone, Debug)]
pub struct GameSolution {
    pub winners: Vec<Player>,
    moves: Vec<u32>,
}

impl GameSolution {
    /// The winning move, if the node's owner wins it.
    pub fn strategy(&self, node: usize) -> Option<usize> {
        (self.moves[node] != NO_NODE).then_some(self.moves[node] as usize)
    }
}

impl Game {
    /// The errors come in the order of the text.
    pub fn parse(text: &str) -> Result<Game, Vec<ParseError>> {
        parse::parse(text)
    }

    /// Adds a node. An empty label is none.
    pub(crate) fn push(&mut self, number: u32, priority: u32, owner: Player, successors: &[u32], label: &str) {
        let node = self.arena.add(priority, owner);
        self.arena.connect(node, successors);
        self.numbers.push(number);
        self.label_text.push_str(label);
        self.label_ends.push(self.label_text.len());
    }

    pub fn node_count(&self) -> usize {
        self.numbers.len()
    }

    /// The node of the `start` line, or else the one numbered 0, or else the first.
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

    /// `None` for a game that was not parsed.
    pub fn ranges(&self, node: usize) -> Option<NodeRanges> {
        let spans = self.spans.get(node)?.clone();
        let [number, priority, successors] = spans.map(|at| at.start as usize..at.end as usize);
        Some(NodeRanges { number, priority, successors })
    }

    /// The text that this game was parsed from, with one new priority for each node.
    pub fn with_priorities(&self, text: &str, priorities: &[u32]) -> String {
        let mut rewritten = String::with_capacity(text.len());
        let mut copied = 0;
        for ([_, span, _], priority) in self.spans.iter().zip(priorities) {
            rewritten.push_str(&text[copied..span.start as usize]);
            write!(rewritten, "{priority}").expect("writing to a string cannot fail");
            copied = span.end as usize;
        }
        rewritten + &text[copied..]
    }

    /// The budget's limit on states does not apply: they are all given.
    pub fn solve(&self, budget: &Budget, control: &Control) -> Result<GameSolution, Unknown> {
        let meter = Meter::new(budget, control);
        meter.states.set(self.node_count());
        meter.graph_bytes.set(self.arena.bytes_to_solve());
        let predecessors = Predecessors::of(&self.arena, &meter)?;
        let solved = crate::parity::solve(&self.arena, &predecessors, |_| None, &meter)?;
        Ok(GameSolution { winners: solved.winners, moves: solved.moves })
    }
}

/// Prints PGSolver's format.
impl fmt::Display for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "parity {};", self.numbers.iter().max().unwrap_or(&0))?;
        if let Some(start @ 1..) = self.numbers.get(self.start) {
            writeln!(f, "start {start};")?;
        }
        for (node, number) in self.numbers.iter().enumerate() {
            write!(f, "{number} {} {}", self.priorities()[node], self.owner(node) as u8)?;
            for (index, &successor) in self.successors(node).iter().enumerate() {
                let separator = if index == 0 { ' ' } else { ',' };
                write!(f, "{separator}{}", self.numbers[successor as usize])?;
            }
            if let Some(label) = self.label(node) {
                write!(f, " \"{label}\"")?;
            }
            f.write_str(";\n")?;
        }
        Ok(())
    }
}
