//! The play that decides a goal.

use crate::answer::{Ending, Explanation, Solution, Value};
use crate::graph::{FALSE, TRUE, winner_of};
use crate::instantiate::Instantiator;
use crate::parity::{self, Predecessors};
use crate::unknown::Unknown;
use fes_data::Body;
use rustc_hash::FxHashSet;

/// Searching breadth first for this many states keeps most plays as short as they can be.
const DIVE_AFTER: usize = 1 << 17;

impl Instantiator<'_> {
    pub(crate) fn explain(&mut self, goal: &Body) -> Result<Explanation, Unknown> {
        let mut roots = Vec::new();
        let decided = self.decide(std::slice::from_ref(goal), &mut roots, DIVE_AFTER);
        let Some(answer) = self.answers(&roots, decided.as_ref().err()).pop() else {
            return Err(decided.expect_err("the goal has no node only if solving was stopped"));
        };
        let value = answer?;
        let (nodes, last, opponent_had_choices) = self.play(roots[0], value)?;
        let ending = match nodes.iter().position(|&node| node == last) {
            None => Ending::Constant,
            Some(entry) => {
                let equations =
                    |nodes: &[u32]| -> Vec<usize> { nodes.iter().filter_map(|&node| self.equation_of(node)).collect() };
                let leader = equations(&nodes[entry..]).into_iter().min();
                let leader = &self.system.equations[leader.expect("every loop has a state")];
                let start = equations(&nodes[..entry]).len();
                Ending::Loop { start, variable: leader.name.to_string(), sign: leader.sign }
            }
        };
        let mut path = Vec::new();
        for node in nodes {
            self.meter.spend(256)?;
            path.extend(self.label(node));
        }
        let solution =
            Solution { value: Value::Truth(value), globs: self.glob_choices().into_iter().flatten().collect() };
        Ok(Explanation { solution, path, ending, opponent_had_choices })
    }

    /// The nodes of a play by the winner's strategy, the constant or the repeated node that ends
    /// it, and whether the loser had choices.
    fn play(&self, mut node: u32, value: bool) -> Result<(Vec<u32>, u32, bool), Unknown> {
        let (arena, winner) = (&self.graph.arena, winner_of(value));
        // Verdicts come without moves, so the game is solved again without them.
        let given = |node: u32| match node {
            TRUE | FALSE => Some(winner_of(node == TRUE)),
            _ => arena.successors(node).is_empty().then_some(winner.opponent()),
        };
        let solved = parity::solve(arena, &Predecessors::of(arena, self.meter)?, given, self.meter)?;
        let (mut nodes, mut seen, mut had_choices) = (Vec::new(), FxHashSet::default(), false);
        while node != TRUE && node != FALSE && seen.insert(node) {
            nodes.push(node);
            let successors = arena.successors(node);
            self.meter.spend(8 * successors.len())?;
            node = if arena.owners[node as usize] == winner {
                solved.moves[node as usize]
            } else {
                had_choices |= successors.iter().any(|&next| next != successors[0]);
                *successors.iter().find(|next| seen.contains(next)).unwrap_or(&successors[0])
            };
        }
        Ok((nodes, node, had_choices))
    }
}
