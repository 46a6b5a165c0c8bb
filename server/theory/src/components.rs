//! Tarjan's strong components, without recursion.

use crate::graph::Graph;
use std::convert::Infallible;

/// The group of a vertex that takes no part.
pub(crate) const NO_GROUP: u32 = u32::MAX;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

struct Visit {
    vertex: u32,
    /// Its place among the open vertices, from 1.
    place: u32,
    /// How many of its successors have been tried.
    tried: u32,
}

/// Can be run many times on small parts of a graph, at the cost of those parts alone.
pub struct ComponentSearch {
    /// The lowest place that each open vertex is known to reach.
    low: Vec<u32>,
    open: Vec<u32>,
    path: Vec<Visit>,
    /// By the last call of [`ComponentSearch::search`].
    found: Graph,
}

impl ComponentSearch {
    pub fn new(vertices: usize) -> Self {
        ComponentSearch { low: vec![UNSEEN; vertices], open: Vec::new(), path: Vec::new(), found: Graph::default() }
    }

    /// Lets these vertices be reported again.
    pub fn forget(&mut self, vertices: &[u32]) {
        vertices.iter().for_each(|&vertex| self.low[vertex as usize] = UNSEEN);
    }

    /// Reports the new components that `root` reaches through vertices that are `inside`, each after
    /// all that it reaches. `spend` is told how many edges were tried; after an error from it, this
    /// search is of no more use.
    #[inline]
    pub fn visit<'g, E>(
        &mut self,
        root: u32,
        successors: impl Fn(u32) -> &'g [u32],
        inside: impl Fn(u32) -> bool,
        mut spend: impl FnMut(usize) -> Result<(), E>,
        mut report: impl FnMut(&[u32]),
    ) -> Result<(), E> {
        if self.low[root as usize] == UNSEEN {
            self.enter(root);
        }
        while let Some(visit) = self.path.last_mut() {
            let rest = &successors(visit.vertex)[visit.tried as usize..];
            let mut low = self.low[visit.vertex as usize];
            let unseen = rest.iter().position(|&next| {
                let theirs = if inside(next) { self.low[next as usize] } else { DONE };
                low = if theirs == UNSEEN { low } else { low.min(theirs) };
                theirs == UNSEEN
            });
            self.low[visit.vertex as usize] = low;
            spend(unseen.unwrap_or(rest.len()))?;
            if let Some(offset) = unseen {
                // The edge is tried again on return, to take over the successor's low link.
                visit.tried += offset as u32;
                self.enter(rest[offset]);
                continue;
            }
            if low == visit.place {
                let first = low as usize - 1;
                report(&self.open[first..]);
                self.open.drain(first..).for_each(|member| self.low[member as usize] = DONE);
            }
            self.path.pop();
        }
        Ok(())
    }

    /// The members of each component that `roots` reach through vertices that are `inside`, as
    /// [`ComponentSearch::visit`] reports them. It forgets those of its last call.
    #[doc(hidden)]
    pub fn search<'g, E>(
        &mut self,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> &'g [u32],
        inside: impl Fn(u32) -> bool,
        spend: impl Fn(usize) -> Result<(), E>,
    ) -> Result<&Graph, E> {
        let mut found = std::mem::take(&mut self.found);
        found.drain().for_each(|member| self.low[member as usize] = UNSEEN);
        for root in roots.into_iter().filter(|&root| inside(root)) {
            self.visit(root, &successors, &inside, &spend, |members| found.push(members.iter().copied()))?;
        }
        self.found = found;
        Ok(&self.found)
    }

    fn enter(&mut self, vertex: u32) {
        self.open.push(vertex);
        let place = self.open.len() as u32;
        self.low[vertex as usize] = place;
        self.path.push(Visit { vertex, place, tried: 0 });
    }

    /// Reports each component among `vertices`, counting only edges inside one group.
    pub(crate) fn find(&mut self, graph: &Graph, vertices: &[u32], group: &[u32], mut report: impl FnMut(&[u32])) {
        self.forget(vertices);
        for &root in vertices {
            let own = group[root as usize];
            let (successors, inside) = (|vertex| &graph[vertex], |next: u32| group[next as usize] == own);
            let Ok(()) = self.visit(root, successors, inside, |_| Ok::<(), Infallible>(()), &mut report);
        }
    }
}

/// One unmetered [`ComponentSearch::search`].
pub fn strong_components<'g>(
    vertices: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> &'g [u32],
    inside: impl Fn(u32) -> bool,
) -> Graph {
    let mut search = ComponentSearch::new(vertices);
    let Ok(_) = search.search(roots, successors, inside, |_| Ok::<(), Infallible>(()));
    search.found
}
