//! Which parameters can affect a solution: those that a condition tests, and those that feed them.

use fes_data::{Flow, Pass};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Parameter {
    pub equation: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No solution depends on it.
    Idle,
    Tested,
    /// The next parameter on a shortest way to one that is tested.
    Feeds(Parameter),
}

/// Parameters are numbered through all equations.
#[derive(Debug, Default, PartialEq)]
pub struct Influence {
    /// For each equation up to the last with parameters, the number of its first; and then their count.
    firsts: Vec<u32>,
    /// For each parameter: `IDLE`, `TESTED`, or the number of the one that it feeds.
    roles: Vec<u32>,
    /// In order: each idle parameter with one in whose argument it occurs. That is idle too.
    fed: Vec<(u32, u32)>,
}

const IDLE: u32 = u32::MAX;
const TESTED: u32 = u32::MAX - 1;
const NONE: u32 = u32::MAX;

impl Influence {
    /// Takes the flow of each equation with parameters, with its position, in order.
    pub fn new<'f>(flows: impl Iterator<Item = (usize, &'f Flow)> + Clone) -> Influence {
        let mut this = Influence::default();
        for (position, flow) in flows.clone() {
            this.firsts.resize(position + 1, this.roles.len() as u32);
            this.roles.extend(flow.tested.iter().map(|&is_tested| if is_tested { TESTED } else { IDLE }));
        }
        this.firsts.push(this.roles.len() as u32);
        // In order, as the passes are.
        let mut edges = Vec::with_capacity(flows.clone().map(|(_, flow)| flow.passes.len()).sum());
        for (position, flow) in flows {
            for &Pass { from, equation, parameter } in &flow.passes {
                let from = this.firsts[position] + from;
                match this.number(Parameter { equation: equation as usize, index: parameter as usize }) {
                    Some(to) => edges.push((from, to)),
                    None => this.roles[from as usize] = TESTED,
                }
            }
        }
        this.spread(&edges);
        edges.retain(|&(from, _)| this.roles[from as usize] == IDLE);
        Influence { fed: edges, ..this }
    }

    /// Goes from the tested parameters back along the edges, breadth first.
    fn spread(&mut self, edges: &[(u32, u32)]) {
        // The edges into each parameter, as linked lists.
        let mut first = vec![NONE; self.roles.len()];
        let link = |(index, &(from, to)): (u32, &(u32, u32))| (from, std::mem::replace(&mut first[to as usize], index));
        let links: Vec<(u32, u32)> = (0..).zip(edges).map(link).collect();
        let mut pending: VecDeque<u32> =
            (0..).zip(&self.roles).filter(|(_, role)| **role == TESTED).map(|(number, _)| number).collect();
        while let Some(to) = pending.pop_front() {
            let mut edge = first[to as usize];
            while let Some(&(from, next)) = links.get(edge as usize) {
                if self.roles[from as usize] == IDLE {
                    self.roles[from as usize] = to;
                    pending.push_back(from);
                }
                edge = next;
            }
        }
    }

    fn number(&self, Parameter { equation, index }: Parameter) -> Option<u32> {
        Some(self.firsts.get(equation)? + index as u32).filter(|number| Some(number) < self.firsts.get(equation + 1))
    }

    fn parameter(&self, number: u32) -> Parameter {
        let equation = self.firsts.partition_point(|&first| first <= number) - 1;
        Parameter { equation, index: (number - self.firsts[equation]) as usize }
    }

    /// A parameter of which nothing was said counts as tested.
    pub fn role(&self, parameter: Parameter) -> Role {
        match self.number(parameter).map_or(TESTED, |number| self.roles[number as usize]) {
            IDLE => Role::Idle,
            TESTED => Role::Tested,
            next => Role::Feeds(self.parameter(next)),
        }
    }

    /// Whether no equation has a parameter.
    pub fn is_empty(&self) -> bool {
        self.roles.is_empty()
    }

    pub fn has_idle(&self) -> bool {
        self.roles.contains(&IDLE)
    }

    /// The first `limit` of the idle parameters that occur in an argument, and how many there are in all.
    pub fn passed_on(&self, limit: usize) -> (Vec<Parameter>, usize) {
        let numbers = self.fed.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0);
        (numbers.clone().take(limit).map(|number| self.parameter(number)).collect(), numbers.count())
    }

    /// In order.
    pub fn idle(&self) -> Vec<Parameter> {
        (0..).zip(&self.roles).filter(|(_, role)| **role == IDLE).map(|(number, _)| self.parameter(number)).collect()
    }

    /// An idle parameter and all that it feeds, which can only go together. Nothing if it is not idle.
    pub fn removal(&self, parameter: Parameter) -> Option<Vec<Parameter>> {
        let mut found = vec![self.number(parameter).filter(|&number| self.roles[number as usize] == IDLE)?];
        let mut seen = FxHashSet::from_iter(found.clone());
        let mut next = 0;
        while let Some(&from) = found.get(next) {
            found.extend(neighbours(&self.fed, from).filter(|&to| seen.insert(to)));
            next += 1;
        }
        Some(found.into_iter().map(|number| self.parameter(number)).collect())
    }
}

/// The second of each of the sorted pairs with this first.
fn neighbours(pairs: &[(u32, u32)], first: u32) -> impl Iterator<Item = u32> {
    let start = pairs.partition_point(|pair| pair.0 < first);
    pairs[start..].iter().take_while(move |pair| pair.0 == first).map(|pair| pair.1)
}
