//! Keeps the strong components of a part of a game, and meters the search for them.

use crate::unknown::Unknown;
use fes_meter::Meter;
use fes_theory::ComponentSearch;

/// Can be run many times on small parts of a graph, at the cost of those parts alone.
pub(super) struct Components {
    search: ComponentSearch,
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl Components {
    pub fn new(nodes: usize) -> Self {
        Components { search: ComponentSearch::new(nodes), members: Vec::new(), ends: Vec::new() }
    }

    /// Finds the components that `roots` reach through nodes that are `inside`.
    pub fn search<'g>(
        &mut self,
        roots: impl Iterator<Item = u32>,
        successors: impl Fn(u32) -> &'g [u32],
        inside: impl Fn(u32) -> bool,
        meter: &Meter,
    ) -> Result<(), Unknown> {
        let Components { search, members, ends } = self;
        search.forget(members);
        members.clear();
        ends.clear();
        let mut report = |component: &[u32]| {
            members.extend_from_slice(component);
            ends.push(members.len() as u32);
        };
        for root in roots.filter(|&root| inside(root)) {
            search.visit(root, &successors, &inside, |edges| meter.spend(1 + edges), &mut report)?;
        }
        Ok(())
    }

    /// The components of the last search, each after all that it reaches.
    pub fn found(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.members[start as usize..end as usize])
    }
}
