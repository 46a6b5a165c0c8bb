//! A directed graph in two flat arrays.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Default for Graph {
    fn default() -> Self {
        Graph { starts: vec![0], targets: Vec::new() }
    }
}

impl Graph {
    pub(crate) fn push(&mut self, successors: impl IntoIterator<Item = u32>) {
        self.targets.extend(successors);
        self.starts.push(self.targets.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn successors(&self, vertex: u32) -> &[u32] {
        let vertex = vertex as usize;
        &self.targets[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    pub(crate) fn reversed(&self) -> Graph {
        let mut starts = vec![0; self.starts.len()];
        for &target in &self.targets {
            starts[target as usize] += 1;
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut targets = vec![0; self.targets.len()];
        for source in (0..self.len() as u32).rev() {
            for &target in self.successors(source) {
                starts[target as usize] -= 1;
                targets[starts[target as usize] as usize] = source;
            }
        }
        Graph { starts, targets }
    }

    /// Marks the roots and all that they reach.
    pub(crate) fn reached_from(&self, root: u32) -> Vec<bool> {
        let mut reached = vec![false; self.len()];
        reached[root as usize] = true;
        // Breadth first and without a branch on `reached`, so that the cache misses overlap.
        let mut queue = vec![root; self.len() + 1];
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            for &next in self.successors(queue[head]) {
                queue[tail] = next;
                tail += usize::from(!reached[next as usize]);
                reached[next as usize] = true;
            }
            head += 1;
        }
        reached
    }
}
