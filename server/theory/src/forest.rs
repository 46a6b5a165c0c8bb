//! The loop forest: X leads Y when they lie on a common loop among X and the later equations.
//!
//! It is built like a quicksort. In each strong component pick a pivot. Two linear sweeps give
//! every member's nearest common ancestor with the pivot, which yields the pivot's ancestors and
//! sorts the rest into the subtrees that hang off them. A random pivot halves the subtree of a
//! given vertex with probability one half, so the expected cost is O(m log n).

use crate::components::{Components, NO_GROUP};
use crate::graph::Graph;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Forest {
    parent: Vec<u32>,
    /// Preorder numbers and subtree sizes answer "is an ancestor" in constant time.
    preorder: Vec<u32>,
    size: Vec<u32>,
    leads_itself: Vec<bool>,
}

impl Forest {
    pub(crate) fn new(graph: &Graph, reversed: &Graph) -> Forest {
        let parent = parents(graph, reversed);
        let mut size = vec![1; parent.len()];
        for (vertex, &above) in parent.iter().enumerate().rev() {
            if above != NONE {
                size[above as usize] += size[vertex];
            }
        }
        let mut preorder = vec![0; parent.len()];
        let mut next_child = vec![0; parent.len()];
        let mut next_root = 0;
        for (vertex, &above) in parent.iter().enumerate() {
            let next = if above == NONE { &mut next_root } else { &mut next_child[above as usize] };
            preorder[vertex] = *next;
            *next += size[vertex];
            next_child[vertex] = preorder[vertex] + 1;
        }
        let leads_itself = (0..graph.len() as u32)
            .map(|vertex| size[vertex as usize] > 1 || graph.successors(vertex).contains(&vertex))
            .collect();
        Forest { parent, preorder, size, leads_itself }
    }

    pub(crate) fn parent(&self, vertex: usize) -> Option<usize> {
        Some(self.parent[vertex]).filter(|&parent| parent != NONE).map(|parent| parent as usize)
    }

    pub(crate) fn leads(&self, leader: usize, member: usize) -> bool {
        if leader == member {
            return self.leads_itself[leader];
        }
        self.preorder[member].wrapping_sub(self.preorder[leader]) < self.size[leader]
    }
}

fn parents(graph: &Graph, reversed: &Graph) -> Vec<u32> {
    let count = graph.len();
    let mut parent = vec![NONE; count];
    let mut active: Vec<u32> = (0..count as u32).collect();
    // Before a search for components: a vertex's provisional parent. After it: its pivot.
    let mut group = vec![0; count];
    let mut pivot_of = vec![NO_GROUP; count];
    let mut components = Components::new(count);
    let (mut forward, mut backward) = (Sweep::new(count), Sweep::new(count));
    let mut last_ancestor = vec![NONE; count];
    let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
    while !active.is_empty() {
        components.find(graph, &active, &group, |members| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let pivot = if members.len() > 1 { members[(seed >> 33) as usize % members.len()] } else { NO_GROUP };
            for &member in members {
                pivot_of[member as usize] = pivot;
            }
        });
        for &vertex in &active {
            group[vertex as usize] = pivot_of[vertex as usize];
        }
        active.retain(|&vertex| group[vertex as usize] != NO_GROUP);
        forward.run(graph, &active, &group);
        backward.run(reversed, &active, &group);
        active.retain(|&vertex| {
            let index = vertex as usize;
            let common = forward.time[index].min(backward.time[index]);
            if common != vertex {
                (parent[index], group[index]) = (common, common);
                return true;
            }
            // The ancestors of a pivot come by in order. The first keeps its provisional parent.
            let above = std::mem::replace(&mut last_ancestor[group[index] as usize], vertex);
            if above != NONE {
                parent[index] = above;
            }
            group[index] = NO_GROUP;
            false
        });
    }
    parent
}

/// Adds the equations from the last to the first, and notes when the pivot first reaches each.
struct Sweep {
    time: Vec<u32>,
    queue: Vec<u32>,
}

impl Sweep {
    const UNTOUCHED: u32 = u32::MAX;
    /// Has an edge from a reached vertex, but is not added yet.
    const WAITING: u32 = u32::MAX - 1;

    fn new(count: usize) -> Sweep {
        Sweep { time: vec![Sweep::UNTOUCHED; count], queue: Vec::new() }
    }

    fn run(&mut self, graph: &Graph, active: &[u32], pivot: &[u32]) {
        for &vertex in active {
            let is_pivot = pivot[vertex as usize] == vertex;
            self.time[vertex as usize] = if is_pivot { Sweep::WAITING } else { Sweep::UNTOUCHED };
        }
        for &now in active.iter().rev() {
            if self.time[now as usize] != Sweep::WAITING {
                continue;
            }
            self.time[now as usize] = now;
            self.queue.push(now);
            while let Some(vertex) = self.queue.pop() {
                for &next in graph.successors(vertex) {
                    if self.time[next as usize] != Sweep::UNTOUCHED || pivot[next as usize] != pivot[now as usize] {
                        continue;
                    }
                    if next > now {
                        self.time[next as usize] = now;
                        self.queue.push(next);
                    } else {
                        self.time[next as usize] = Sweep::WAITING;
                    }
                }
            }
        }
    }
}
