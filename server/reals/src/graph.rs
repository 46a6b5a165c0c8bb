//! Strong components, and the order in which a change spreads.

use crate::cost::Stop;
use fes_meter::Meter;
use fes_theory::{ComponentSearch, Graph};
use std::collections::VecDeque;

/// A vertex with more successors waits for the others, so that it is not looked at after each.
const WIDE: usize = 32;

/// The strong components that `roots` reach, each after all that it reaches. Within one, successors tend to come first too.
pub(crate) fn components<'g>(
    vertices: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> &'g [u32],
    meter: &Meter,
) -> Result<Graph, Stop> {
    let mut search = ComponentSearch::new(vertices);
    let found = search.search(roots, successors, |_| true, |edges| meter.spend(4 + edges))?;
    Ok(found.lists().map(|members| members.iter().rev().copied()).collect())
}

pub(crate) fn all_components(graph: &Graph, meter: &Meter) -> Result<Graph, Stop> {
    components(graph.vertex_count(), 0..graph.vertex_count() as u32, |vertex| &graph[vertex], meter)
}

/// The vertices that have to be looked at, each once.
pub(crate) struct Worklist {
    predecessors: Graph,
    is_wide: Vec<bool>,
    is_waiting: Vec<bool>,
    /// The narrow ones and the wide ones.
    queues: [VecDeque<u32>; 2],
}

impl Worklist {
    pub fn new(successors: &Graph) -> Worklist {
        Worklist {
            predecessors: successors.reversed(),
            is_wide: successors.lists().map(|list| list.len() > WIDE).collect(),
            is_waiting: vec![false; successors.vertex_count()],
            queues: Default::default(),
        }
    }

    pub fn add(&mut self, vertex: u32) {
        if !std::mem::replace(&mut self.is_waiting[vertex as usize], true) {
            self.queues[usize::from(self.is_wide[vertex as usize])].push_back(vertex);
        }
    }

    pub fn add_all(&mut self) {
        (0..self.is_waiting.len() as u32).for_each(|vertex| self.add(vertex));
    }

    pub fn add_predecessors(&mut self, vertex: usize) {
        for at in (0..self.predecessors[vertex as u32].len()).rev() {
            self.add(self.predecessors[vertex as u32][at]);
        }
    }

    pub fn take(&mut self) -> Option<usize> {
        let vertex = self.queues.iter_mut().find_map(VecDeque::pop_front)? as usize;
        self.is_waiting[vertex] = false;
        Some(vertex)
    }
}

/// The positions of some vertices in a list of them.
pub(crate) struct Places(Vec<u32>);

impl Places {
    const NOWHERE: u32 = u32::MAX;

    pub fn new(vertices: usize) -> Places {
        Places(vec![Places::NOWHERE; vertices])
    }

    pub fn of(&self, vertex: u32) -> Option<u32> {
        Some(self.0[vertex as usize]).filter(|&place| place != Places::NOWHERE)
    }

    /// Runs `work` while only the `members` have places.
    pub fn among<T>(&mut self, members: &[u32], work: impl FnOnce(&Places) -> T) -> T {
        members.iter().zip(0..).for_each(|(&member, place)| self.0[member as usize] = place);
        let result = work(self);
        members.iter().for_each(|&member| self.0[member as usize] = Places::NOWHERE);
        result
    }
}
