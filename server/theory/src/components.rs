//! Tarjan's strong components, without recursion, within the groups of a partition.

use crate::graph::Graph;

/// The group of a vertex that takes no part.
pub(crate) const NO_GROUP: u32 = u32::MAX;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

pub(crate) struct Components {
    low: Vec<u32>,
    open: Vec<u32>,
    /// A vertex, its number, and how many of its successors have been tried.
    path: Vec<(u32, u32, u32)>,
}

impl Components {
    pub(crate) fn new(size: usize) -> Self {
        Components { low: vec![UNSEEN; size], open: Vec::new(), path: Vec::new() }
    }

    /// Reports each component among `vertices`, counting only edges inside one group.
    pub(crate) fn find(&mut self, graph: &Graph, vertices: &[u32], group: &[u32], mut report: impl FnMut(&[u32])) {
        for &vertex in vertices {
            self.low[vertex as usize] = UNSEEN;
        }
        for &root in vertices {
            if self.low[root as usize] != UNSEEN {
                continue;
            }
            self.enter(root);
            'path: while let Some(&(vertex, number, tried)) = self.path.last() {
                let mut low = self.low[vertex as usize];
                for (index, &next) in graph.successors(vertex).iter().enumerate().skip(tried as usize) {
                    if group[next as usize] != group[root as usize] {
                        continue;
                    }
                    if self.low[next as usize] == UNSEEN {
                        self.low[vertex as usize] = low;
                        // The edge is tried again on return, to take over the successor's low link.
                        let top = self.path.len() - 1;
                        self.path[top].2 = index as u32;
                        self.enter(next);
                        continue 'path;
                    }
                    low = low.min(self.low[next as usize]);
                }
                self.low[vertex as usize] = low;
                self.path.pop();
                if low == number {
                    let first = number as usize - 1;
                    report(&self.open[first..]);
                    for member in self.open.drain(first..) {
                        self.low[member as usize] = DONE;
                    }
                }
            }
        }
    }

    /// Numbers a vertex by its place among the open ones.
    fn enter(&mut self, vertex: u32) {
        self.open.push(vertex);
        let number = self.open.len() as u32;
        self.low[vertex as usize] = number;
        self.path.push((vertex, number, 0));
    }
}
