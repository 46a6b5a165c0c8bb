//! Solves a game that is not complete, and finds what is to blame for the open goals.

use crate::instantiate::Instantiator;
use crate::parity::{self, Player};
use crate::unknown::Unknown;

impl Instantiator<'_> {
    /// Gives a verdict to each node that one player wins even if the other wins all nodes without
    /// successors. Says whether there are verdicts while some goal has none.
    pub fn settle(&mut self, roots: &[u32]) -> Result<bool, Unknown> {
        let graph = &mut self.graph;
        let arena = &graph.arena;
        let is_open = |verdicts: &[Option<Player>]| roots.iter().any(|&root| verdicts[root as usize].is_none());
        if !is_open(&graph.verdicts) {
            return Ok(false);
        }
        let is_complete = arena.nodes().all(|node| !arena.successors(node).is_empty());
        let players = [Player::Odd, Player::Even];
        let hopeful: Vec<_> = players.into_iter().filter(|&p| graph.may_win[p as usize]).collect();
        if let (true, &[winner]) = (is_complete, &hopeful[..]) {
            graph.verdicts.iter_mut().for_each(|verdict| *verdict = verdict.or(Some(winner)));
            return Ok(false);
        }
        let predecessors = arena.predecessors(self.meter)?;
        for player in hopeful {
            let given = |node: u32| {
                let is_leaf = arena.successors(node).is_empty();
                graph.verdicts[node as usize].or(is_leaf.then_some(player.opponent()))
            };
            let solved = parity::solve(arena, &predecessors, given, self.meter)?;
            for (verdict, winner) in graph.verdicts.iter_mut().zip(solved.winners) {
                if winner == player || is_complete {
                    *verdict = Some(winner);
                }
            }
            if !is_open(&graph.verdicts) {
                return Ok(false);
            }
        }
        // The first two are the constants.
        Ok(graph.verdicts[2..].iter().any(Option::is_some))
    }

    /// The answers once exploring has ended, by itself or for the reason `stop`.
    pub fn answers(&self, roots: &[u32], stop: Option<&Unknown>) -> Vec<Result<bool, Unknown>> {
        let verdict = |root: u32| self.graph.verdicts[root as usize];
        let has_time = !matches!(stop, Some(Unknown::Time(_) | Unknown::Cancelled));
        let is_open = roots.iter().any(|&root| verdict(root).is_none());
        let blamed = if is_open && has_time { self.blame(stop.is_some()) } else { Ok(vec![]) };
        let reason = |root: u32| match &blamed {
            Ok(reasons) => reasons.get(root as usize).copied().flatten().or(stop),
            Err(interruption) => stop.or(Some(interruption)),
        };
        let answer = |&root: &u32| match verdict(root) {
            Some(winner) => Ok(winner == Player::Even),
            None => Err(reason(root).expect("an open goal reaches an open leaf").clone()),
        };
        roots.iter().map(answer).collect()
    }

    /// For each node, the reason of the nearest undecided leaf that it reaches through open nodes.
    /// After a budget has run out, only a quantifier that produces states without end is blamed.
    fn blame(&self, is_cut_short: bool) -> Result<Vec<Option<&Unknown>>, Unknown> {
        let graph = &self.graph;
        let mut reasons = vec![None; graph.arena.len()];
        let mut reached = Vec::new();
        for (reason, &leaf) in &graph.undecided {
            if !is_cut_short || matches!(reason, Unknown::Unbounded(_)) {
                reasons[leaf as usize] = Some(reason);
                reached.push(leaf);
            }
        }
        if reached.is_empty() {
            return Ok(reasons);
        }
        reached.sort_unstable();
        let predecessors = graph.arena.predecessors(self.meter)?;
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            self.meter.spend(1 + predecessors[node].len())?;
            for &source in &predecessors[node] {
                let index = source as usize;
                if graph.verdicts[index].is_none() && reasons[index].is_none() {
                    reasons[index] = reasons[node as usize];
                    reached.push(source);
                }
            }
        }
        Ok(reasons)
    }
}
