//! A directed graph in two flat arrays.

use std::convert::Infallible;

/// For each vertex a list of vertices, which indexing gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Default for Graph {
    fn default() -> Self {
        Graph { starts: vec![0], targets: Vec::new() }
    }
}

impl std::ops::Index<u32> for Graph {
    type Output = [u32];

    #[inline]
    fn index(&self, vertex: u32) -> &[u32] {
        &self.targets[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

impl<List: IntoIterator<Item = u32>> FromIterator<List> for Graph {
    fn from_iter<I: IntoIterator<Item = List>>(lists: I) -> Graph {
        let mut graph = Graph::default();
        lists.into_iter().for_each(|list| graph.push(list));
        graph
    }
}

impl Graph {
    pub(crate) fn push(&mut self, successors: impl IntoIterator<Item = u32>) {
        self.targets.extend(successors);
        self.starts.push(self.targets.len() as u32);
    }

    /// Removes all lists, and gives what was in them.
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.starts.truncate(1);
        self.targets.drain(..)
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn lists(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.vertex_count() as u32).map(|vertex| &self[vertex])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.targets[..])
    }

    #[must_use]
    pub fn reversed(&self) -> Graph {
        let unmetered = |_| Ok::<(), Infallible>(());
        let Ok(reversed) = Graph::reversing(self.vertex_count(), &self.targets, |vertex| &self[vertex], unmetered);
        reversed
    }

    /// The predecessors in any graph, in ascending order. `targets` has all its successors, in whatever order.
    #[inline]
    pub fn reversing<'g, E>(
        vertices: usize,
        targets: &[u32],
        successors: impl Fn(u32) -> &'g [u32],
        spend: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Graph, E> {
        let mut starts = vec![0; vertices + 1];
        for chunk in targets.chunks(1 << 12) {
            spend(chunk.len())?;
            chunk.iter().for_each(|&target| starts[target as usize] += 1);
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut sources = vec![0; targets.len()];
        for source in (0..vertices as u32).rev() {
            spend(1 + successors(source).len())?;
            for &target in successors(source) {
                starts[target as usize] -= 1;
                sources[starts[target as usize] as usize] = source;
            }
        }
        Ok(Graph { starts, targets: sources })
    }

    /// Marks the roots and all that they reach.
    pub(crate) fn reached_from(&self, root: u32) -> Vec<bool> {
        let mut reached = vec![false; self.vertex_count()];
        reached[root as usize] = true;
        // Breadth first and without a branch on `reached`, so that the cache misses overlap.
        let mut queue = vec![root; self.vertex_count() + 1];
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            for &next in &self[queue[head]] {
                queue[tail] = next;
                tail += usize::from(!reached[next as usize]);
                reached[next as usize] = true;
            }
            head += 1;
        }
        reached
    }
}
