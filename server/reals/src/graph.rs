//! Strong components, and the order in which a change spreads.

use crate::cost::Stop;
use fes_meter::Meter;
use fes_theory::ComponentSearch;
use std::collections::VecDeque;

/// A vertex with more successors waits for the others, so that it is not looked at after each.
const WIDE: usize = 32;

/// Numbered lists in one allocation.
pub(crate) struct Lists {
    items: Vec<u32>,
    bounds: Vec<u32>,
}

impl Lists {
    fn new() -> Lists {
        Lists { items: Vec::new(), bounds: vec![0] }
    }

    fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn of<L: IntoIterator<Item = u32>>(lists: impl IntoIterator<Item = L>) -> Lists {
        let mut all = Lists::new();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn get(&self, index: u32) -> &[u32] {
        &self.items[self.bounds[index as usize] as usize..self.bounds[index as usize + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn bytes(&self) -> usize {
        4 * (self.items.len() + self.bounds.len())
    }

    /// Of lists of successors: the predecessors.
    fn reversed(&self) -> Lists {
        let mut bounds = vec![0; self.bounds.len()];
        self.items.iter().for_each(|&target| bounds[target as usize] += 1);
        (1..bounds.len()).for_each(|at| bounds[at] += bounds[at - 1]);
        let mut items = vec![0; self.items.len()];
        for (source, targets) in (0..).zip(self.iter()) {
            for &target in targets {
                bounds[target as usize] -= 1;
                items[bounds[target as usize] as usize] = source;
            }
        }
        Lists { items, bounds }
    }

    /// Of lists of successors: the strong components, each after all that it reaches.
    pub fn components(&self, meter: &Meter) -> Result<Lists, Stop> {
        components(self.len(), 0..self.len() as u32, |vertex| self.get(vertex), meter)
    }
}

/// Those that `roots` reach, each after all that it reaches. Within one, successors tend to come first too.
pub(crate) fn components<'g>(
    vertices: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> &'g [u32],
    meter: &Meter,
) -> Result<Lists, Stop> {
    let (mut search, mut found) = (ComponentSearch::new(vertices), Lists::new());
    for root in roots {
        let report = |members: &[u32]| found.push(members.iter().rev().copied());
        search.visit(root, &successors, |_| true, |edges| meter.spend(4 + edges), report)?;
    }
    Ok(found)
}

/// The vertices that have to be looked at, each once.
pub(crate) struct Worklist {
    predecessors: Lists,
    is_wide: Vec<bool>,
    is_waiting: Vec<bool>,
    /// The narrow ones and the wide ones.
    queues: [VecDeque<u32>; 2],
}

impl Worklist {
    pub fn new(successors: &Lists) -> Worklist {
        Worklist {
            predecessors: successors.reversed(),
            is_wide: successors.iter().map(|list| list.len() > WIDE).collect(),
            is_waiting: vec![false; successors.len()],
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
        for at in self.predecessors.bounds[vertex]..self.predecessors.bounds[vertex + 1] {
            self.add(self.predecessors.items[at as usize]);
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
