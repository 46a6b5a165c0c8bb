//! The dependency graph of a system with its loop forest.
//!
//! An equation whose dependencies are not all known may depend on anything. It gets an edge to one
//! extra vertex that stands last and has an edge to every equation, so each answer is on the safe side.

use crate::forest::Forest;
use crate::graph::Graph;
use std::collections::VecDeque;
use std::collections::hash_map::{Entry, HashMap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependencies {
    graph: Graph,
    reversed: Graph,
    forest: Forest,
}

/// Takes the equations one by one, in their order.
pub struct DependenciesBuilder {
    graph: Graph,
    count: u32,
    complete: bool,
}

impl DependenciesBuilder {
    pub fn new(equations: usize) -> Self {
        DependenciesBuilder { graph: Graph::default(), count: equations as u32, complete: true }
    }

    /// Adds the next equation. `complete` is false if it may depend on more than `successors`.
    pub fn push(&mut self, successors: impl IntoIterator<Item = u32>, complete: bool) {
        self.complete &= complete;
        self.graph.push(successors.into_iter().chain((!complete).then_some(self.count)));
    }

    pub fn finish(mut self) -> Dependencies {
        assert_eq!(self.graph.vertex_count(), self.count as usize, "every equation is pushed once");
        self.graph.push(0..if self.complete { 0 } else { self.count });
        let reversed = self.graph.reversed();
        let forest = Forest::new(&self.graph, &reversed);
        Dependencies { graph: self.graph, reversed, forest }
    }
}

/// Why one variable leads another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// A closed walk that starts and ends at the leader.
    Loop(Vec<usize>),
    /// No loop is known, but this incomplete equation may close one.
    Hidden(usize),
}

impl Dependencies {
    /// Takes for each equation its successors, in any order and with repeats, and whether those are all.
    pub fn of(equations: impl ExactSizeIterator<Item = (Vec<u32>, bool)>) -> Dependencies {
        let mut builder = DependenciesBuilder::new(equations.len());
        for (mut successors, is_complete) in equations {
            successors.sort_unstable();
            successors.dedup();
            builder.push(successors, is_complete);
        }
        builder.finish()
    }

    pub fn len(&self) -> usize {
        self.graph.vertex_count() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The known direct dependencies.
    pub fn successors(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.equations_among(&self.graph[variable as u32])
    }

    pub fn predecessors(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.equations_among(&self.reversed[variable as u32])
    }

    fn equations_among(&self, vertices: &[u32]) -> impl Iterator<Item = usize> {
        vertices.iter().map(|&vertex| vertex as usize).filter(|&vertex| vertex != self.len())
    }

    pub fn is_complete(&self, variable: usize) -> bool {
        self.graph[variable as u32].last() != Some(&(self.len() as u32))
    }

    /// The equations that may have dependencies beyond the known ones, in order.
    pub fn incomplete(&self) -> impl Iterator<Item = usize> {
        self.predecessors(self.len())
    }

    /// Whether the two lie, or may lie, on a common loop among `leader` and the later equations.
    pub fn leads(&self, leader: usize, member: usize) -> bool {
        self.forest.leads(leader, member)
    }

    /// The nearest earlier equation that leads this one.
    pub fn leader(&self, variable: usize) -> Option<usize> {
        self.forest.parent(variable)
    }

    /// For each equation, the first of its strong component.
    pub fn components(&self) -> Vec<usize> {
        let mut firsts = Vec::with_capacity(self.len());
        for variable in 0..self.len() {
            firsts.push(self.leader(variable).map_or(variable, |leader| firsts[leader]));
        }
        firsts
    }

    /// Marks the variable and all that it reaches, or names an incomplete equation on the way.
    pub fn reached_from(&self, variable: usize) -> Result<Vec<bool>, usize> {
        let mut reached = self.graph.reached_from(variable as u32);
        match reached.pop() {
            Some(true) => Err(self.incomplete().next().unwrap_or(variable)),
            _ => Ok(reached),
        }
    }

    /// A shortest loop from `leader` through `member`, given that the one leads the other.
    pub fn witness(&self, leader: usize, member: usize) -> Witness {
        let there = self.path(leader, member, leader);
        let back = if leader == member { Some(vec![]) } else { self.path(member, leader, leader) };
        match (there, back) {
            (Some(there), Some(back)) => Witness::Loop([vec![leader], there, back].concat()),
            _ => {
                let mut suspects = self.incomplete().filter(|&other| self.leads(leader, other));
                Witness::Hidden(suspects.next().unwrap_or(leader))
            }
        }
    }

    /// The steps of a shortest non-empty path that stays among what `leader` leads.
    fn path(&self, from: usize, to: usize, leader: usize) -> Option<Vec<usize>> {
        let mut came_from = HashMap::new();
        let mut queue = VecDeque::from([from]);
        while !came_from.contains_key(&to) {
            let vertex = queue.pop_front()?;
            for next in self.successors(vertex).filter(|&next| self.leads(leader, next)) {
                if let Entry::Vacant(entry) = came_from.entry(next) {
                    entry.insert(vertex);
                    queue.push_back(next);
                }
            }
        }
        let before = |step: &usize| Some(came_from[step]).filter(|&previous| previous != from);
        let mut steps: Vec<usize> = std::iter::successors(Some(to), before).collect();
        steps.reverse();
        Some(steps)
    }
}
