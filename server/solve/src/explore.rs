//! Chooses which states to expand, and when to try solving what there is.
//!
//! Two searches share the work. The breadth-first one reaches every state in the end, also of an
//! infinite system. The depth-first one finds deep dead ends, and skips the alternatives to a move
//! that wins.

use crate::graph::Graph;
use crate::instantiate::{Frontier, Instantiator};
use crate::monotone;
use crate::unknown::Unknown;
use fes_data::Body;
use fes_meter::Meter;

/// The states after which the depth-first search joins in.
pub(crate) const DIVE_AFTER: usize = 1 << 10;
/// The work in one turn of a search, in the machine's steps.
const TURN: u64 = 1 << 14;
const FIRST_CHECKPOINT: usize = 16;
/// From this many states on, solving is tried less often.
const LARGE: usize = 1 << 14;

#[derive(Default)]
struct Dive {
    /// Each node on the path, with the number of its successors that were visited.
    path: Vec<(u32, u32)>,
    visited: Vec<bool>,
    next_root: usize,
}

impl Dive {
    /// Walks to the next unexpanded state, deciding on the way back what its successors decide.
    fn next(&mut self, graph: &mut Graph, roots: &[u32], meter: &Meter) -> Result<Option<u32>, Unknown> {
        self.visited.resize(graph.arena.len(), false);
        loop {
            let Some((node, seen)) = self.path.last_mut() else {
                let Some(&root) = roots.get(self.next_root) else { return Ok(None) };
                self.path.push((root, 0));
                self.next_root += 1;
                continue;
            };
            meter.spend(16)?;
            let index = *node as usize;
            self.visited[index] = true;
            if graph.is_unexpanded(*node) {
                return Ok(Some(*node));
            }
            let (owner, successors) = (graph.arena.owners[index], graph.arena.successors(*node));
            let verdict = |&next: &u32| graph.verdicts[next as usize];
            // The last one visited is looked at again, as it may have been decided since.
            let from = seen.saturating_sub(1) as usize;
            let stop = successors[from..].iter().position(|next| match verdict(next) {
                None => !self.visited[*next as usize],
                winner => winner == Some(owner),
            });
            let winner = match stop.map(|offset| from + offset) {
                _ if graph.verdicts[index].is_some() || successors.is_empty() => graph.verdicts[index],
                Some(at) if verdict(&successors[at]).is_none() => {
                    *seen = at as u32 + 1;
                    self.path.push((successors[at], 0));
                    continue;
                }
                Some(_) => Some(owner),
                None => {
                    Some(owner.opponent()).filter(|&other| successors.iter().all(|next| verdict(next) == Some(other)))
                }
            };
            graph.verdicts[index] = winner;
            self.path.pop();
        }
    }

    /// Leaves the part of the path that has been decided.
    fn retreat(&mut self, graph: &Graph) {
        let decided = self.path.iter().position(|&(node, _)| graph.verdicts[node as usize].is_some());
        self.path.truncate(decided.unwrap_or(self.path.len()));
    }
}

impl Instantiator<'_> {
    /// Adds the goals' nodes to `roots`, and explores until they are decided or nothing more helps.
    pub fn decide(&mut self, goals: &[Body], roots: &mut Vec<u32>, dive_after: usize) -> Result<(), Unknown> {
        monotone::check(self.system, goals, self.meter)?;
        for goal in goals {
            roots.push(self.add_goal(goal)?);
        }
        let explored = if self.is_boolean() { self.expand_all() } else { self.explore(roots, dive_after) };
        // The budget counts the memory for solving, so that is still there.
        if let Ok(()) | Err(Unknown::States(_) | Unknown::Memory(_)) = explored {
            self.graph_bytes.set(0);
            self.settle(roots)?;
        }
        explored
    }

    pub fn expand_all(&mut self) -> Result<(), Unknown> {
        while let Some(node) = self.oldest_unexpanded()? {
            self.expand(node)?;
        }
        Ok(())
    }

    fn explore(&mut self, roots: &[u32], dive_after: usize) -> Result<(), Unknown> {
        let mut dive = Dive::default();
        let (mut expanded, mut checkpoint) = (0, FIRST_CHECKPOINT);
        let mut constants_seen = [false; 2];
        // How much more work the depth-first search has done than the other.
        let (mut lead, mut diving) = (0i64, false);
        let mut decided_roots = 0;
        loop {
            let is_decided = |root: &&u32| self.graph.verdicts[**root as usize].is_some();
            decided_roots += roots[decided_roots..].iter().take_while(is_decided).count();
            if decided_roots == roots.len() {
                return Ok(());
            }
            if lead.unsigned_abs() > TURN {
                diving = lead < 0;
            }
            let may_dive = diving && expanded >= dive_after;
            let deep = if may_dive { dive.next(&mut self.graph, roots, self.meter)? } else { None };
            let next = if deep.is_some() { deep } else { self.oldest_unexpanded()? };
            let Some(node) = next else { return Ok(()) };
            let before = self.expander.machine.steps();
            self.expand(node)?;
            let work = (self.expander.machine.steps() - before) as i64;
            lead += if diving { work } else { -work };
            expanded += 1;
            // The first state that is plainly false often settles a safety property.
            let constant = self.graph.verdicts[node as usize];
            let is_news = constant.is_some_and(|winner| !std::mem::replace(&mut constants_seen[winner as usize], true));
            if is_news || expanded >= checkpoint {
                checkpoint = expanded * if expanded < LARGE { 2 } else { 4 };
                if self.settle(roots)? {
                    // Starting again drops the states on which no open goal depends any more.
                    self.frontier = Frontier::default();
                    roots.iter().for_each(|&root| self.frontier.meet(root));
                    dive.retreat(&self.graph);
                }
            }
        }
    }
}
