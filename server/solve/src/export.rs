//! Writes out the whole game of a system.

use crate::game::{Game, GameNode};
use crate::graph::{FALSE, TRUE};
use crate::instantiate::Instantiator;
use crate::unknown::Unknown;
use crate::{goals, monotone};
use fes_data::Body;

impl Instantiator<'_> {
    pub fn export(&mut self, goal: &Body) -> Result<Game, Unknown> {
        monotone::check(self.system, std::slice::from_ref(goal), self.meter)?;
        let root = self.add_goal(goal)?;
        if self.is_boolean() {
            for equation in 0..self.system.equations.len() {
                self.add_goal(&goals::variable(equation))?;
            }
        }
        self.expand_all()?;
        if let Some((reason, _)) = self.graph.undecided.iter().min_by_key(|&(_, leaf)| leaf) {
            return Err(reason.clone());
        }
        let others = self.graph.arena.nodes().filter(|node| ![TRUE, FALSE, root].contains(node));
        let order: Vec<u32> = [root].into_iter().chain(others).collect();
        let mut numbers = vec![0; self.graph.arena.len()];
        (0..).zip(&order).for_each(|(number, &node)| numbers[node as usize] = number);
        let mut game = Game::default();
        let mut label_bytes = 0;
        for (number, node) in (0..).zip(order) {
            let label = self.label(node).unwrap_or_default();
            label_bytes += label.len();
            self.meter.spend(32 + label.len())?;
            self.meter.afford(label_bytes)?;
            let arena = &self.graph.arena;
            let (priority, mut successors) = match arena.successors(node) {
                // A loop on the node itself does for a constant.
                &[constant @ (TRUE | FALSE)] => (arena.priorities[constant as usize], vec![number]),
                successors => {
                    let renumbered = successors.iter().map(|&next| numbers[next as usize]);
                    (arena.priorities[node as usize], renumbered.collect())
                }
            };
            successors.sort_unstable();
            successors.dedup();
            game.push(GameNode {
                number,
                priority,
                owner: arena.owners[node as usize],
                successors: &successors,
                label: &label,
            });
        }
        Ok(game)
    }
}
