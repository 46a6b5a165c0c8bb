//! The loop forest: X leads Y when they lie on a common loop among X and the later equations.
//!
//! It is built like a quicksort. In each strong component pick a pivot. Two linear sweeps give
//! every member's nearest common ancestor with the pivot, which yields the pivot's ancestors and
//! sorts the rest into the subtrees that hang off them. A random pivot halves the subtree of a
//! given vertex with probability one half, so the expected cost is O(m log n).

use crate::components::{ComponentSearch, NO_GROUP};
use crate::graph::Graph;
use std::hint::select_unpredictable;

const NONE: u32 = u32::MAX;
/// From this many vertices on, the two sweeps run side by side.
const WORTH_A_THREAD: usize = 20_000;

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
        let leads_itself = (0..graph.vertex_count() as u32)
            .map(|vertex| size[vertex as usize] > 1 || graph[vertex].contains(&vertex))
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
    let count = graph.vertex_count();
    let mut parent = vec![NONE; count];
    let mut active: Vec<u32> = (0..count as u32).collect();
    // The first round skips the search for components, which costs more than the sweeps do: its
    // pivot most likely lies in the one large component. The last vertex is no equation.
    let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
    let mut pivot_of = vec![pick(&mut seed, &active[..1.max(count - 1)]); count];
    // The provisional parent of each vertex, and a value of its own for those without one.
    let mut group = vec![count as u32; count];
    let mut components = ComponentSearch::new(count);
    let (mut forward, mut backward) = (Sweep::new(count), Sweep::new(count));
    let mut last_ancestor = vec![NONE; count];
    while !active.is_empty() {
        if active.len() < WORTH_A_THREAD {
            forward.run(graph, &active, &pivot_of);
            backward.run(reversed, &active, &pivot_of);
        } else {
            std::thread::scope(|scope| {
                scope.spawn(|| forward.run(graph, &active, &pivot_of));
                backward.run(reversed, &active, &pivot_of);
            });
        }
        active.retain(|&vertex| {
            let index = vertex as usize;
            let Some(common) = forward.time(index).zip(backward.time(index)).map(|(there, back)| there.min(back))
            else {
                return true;
            };
            if common != vertex {
                (parent[index], group[index]) = (common, common);
                return true;
            }
            // The ancestors of a pivot come by in order. The first keeps its provisional parent.
            let above = std::mem::replace(&mut last_ancestor[pivot_of[index] as usize], vertex);
            if above != NONE {
                parent[index] = above;
            }
            group[index] = NO_GROUP;
            false
        });
        components.find(graph, &active, &group, |members| {
            let pivot = if members.len() > 1 { pick(&mut seed, members) } else { NONE };
            members.iter().for_each(|&member| pivot_of[member as usize] = pivot);
        });
        active.retain(|&vertex| {
            let is_settled = pivot_of[vertex as usize] == NONE;
            if is_settled {
                group[vertex as usize] = NO_GROUP;
            }
            !is_settled
        });
    }
    parent
}

fn pick(seed: &mut u64, vertices: &[u32]) -> u32 {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    vertices[(*seed >> 33) as usize % vertices.len()]
}

/// Adds the equations from the last to the first, and notes when the pivot first reaches each.
struct Sweep {
    /// A time, `WAITING`, or `UNTOUCHED` with the pivot: one read tells whether to follow an edge.
    marks: Vec<u32>,
    queue: Vec<u32>,
}

impl Sweep {
    const UNTOUCHED: u32 = 1 << 31;
    /// Has an edge from a reached vertex, but is not added yet.
    const WAITING: u32 = u32::MAX;

    fn new(count: usize) -> Sweep {
        Sweep { marks: vec![0; count], queue: vec![0; count + 1] }
    }

    fn time(&self, vertex: usize) -> Option<u32> {
        Some(self.marks[vertex]).filter(|&mark| mark < Sweep::UNTOUCHED)
    }

    fn run(&mut self, graph: &Graph, active: &[u32], pivot_of: &[u32]) {
        for &vertex in active {
            let pivot = pivot_of[vertex as usize];
            self.marks[vertex as usize] = if pivot == vertex { Sweep::WAITING } else { Sweep::UNTOUCHED | pivot };
        }
        for &now in active.iter().rev() {
            if self.marks[now as usize] != Sweep::WAITING {
                continue;
            }
            let untouched = Sweep::UNTOUCHED | pivot_of[now as usize];
            (self.marks[now as usize], self.queue[0]) = (now, now);
            let (mut head, mut tail) = (0, 1);
            while head < tail {
                // Without branches, so that the cache misses overlap.
                for &next in &graph[self.queue[head]] {
                    let (mark, is_added) = (self.marks[next as usize], next > now);
                    let touched = select_unpredictable(is_added, now, Sweep::WAITING);
                    self.marks[next as usize] = select_unpredictable(mark == untouched, touched, mark);
                    self.queue[tail] = next;
                    tail += usize::from((mark == untouched) & is_added);
                }
                head += 1;
            }
        }
    }
}
