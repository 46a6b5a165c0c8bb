//! Strongly connected components, by Tarjan's algorithm on an explicit stack.

use crate::budget::Meter;
use crate::unknown::Unknown;

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

struct Visit {
    node: u32,
    next_edge: u32,
    /// The node's place on the stack of open nodes, from 1.
    place: u32,
}

/// Can be run many times on small parts of a graph, at the cost of those parts alone.
pub(super) struct Components {
    low: Vec<u32>,
    open: Vec<u32>,
    visits: Vec<Visit>,
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl Components {
    pub fn new(nodes: usize) -> Self {
        let low = vec![UNSEEN; nodes];
        Components { low, open: vec![], visits: vec![], members: vec![], ends: vec![] }
    }

    /// Finds the components that `roots` reach through nodes that are `inside`.
    pub fn search<'g>(
        &mut self,
        roots: impl Iterator<Item = u32>,
        successors: impl Fn(u32) -> &'g [u32],
        inside: impl Fn(u32) -> bool,
        meter: &Meter,
    ) -> Result<(), Unknown> {
        self.members.drain(..).for_each(|node| self.low[node as usize] = UNSEEN);
        self.ends.clear();
        for root in roots {
            if inside(root) && self.low[root as usize] == UNSEEN {
                self.enter(root);
            }
            while let Some(visit) = self.visits.last_mut() {
                let node = visit.node as usize;
                let rest = &successors(visit.node)[visit.next_edge as usize..];
                let mut low = self.low[node];
                let unseen = rest.iter().position(|&next| {
                    let theirs = if inside(next) { self.low[next as usize] } else { FINISHED };
                    low = if theirs == UNSEEN { low } else { low.min(theirs) };
                    theirs == UNSEEN
                });
                self.low[node] = low;
                meter.spend(1 + unseen.unwrap_or(rest.len()))?;
                if let Some(offset) = unseen {
                    // The edge is looked at again on the way back, which passes the low link up.
                    visit.next_edge += offset as u32;
                    self.enter(rest[offset]);
                } else {
                    if low == visit.place {
                        for member in self.open.drain(low as usize - 1..) {
                            self.low[member as usize] = FINISHED;
                            self.members.push(member);
                        }
                        self.ends.push(self.members.len() as u32);
                    }
                    self.visits.pop();
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, node: u32) {
        self.open.push(node);
        let place = self.open.len() as u32;
        self.low[node as usize] = place;
        self.visits.push(Visit { node, next_edge: 0, place });
    }

    /// The components of the last search, each after all that it reaches.
    pub fn found(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.members[start as usize..end as usize])
    }
}
