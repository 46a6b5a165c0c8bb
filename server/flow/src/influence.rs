//! Which parameters can affect a solution: those that a condition tests, and those that feed them.

use fes_data::{Flow, Pass};
use rustc_hash::{FxHashMap, FxHashSet};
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

#[derive(Debug, Default, PartialEq)]
pub struct Influence {
    /// For each equation with parameters.
    roles: FxHashMap<usize, Vec<Role>>,
    /// For each idle parameter, those in whose arguments it occurs. They are idle too.
    fed: FxHashMap<Parameter, Vec<Parameter>>,
}

impl Influence {
    /// Takes the flow of each equation with parameters, with its position.
    pub fn new<'f>(flows: impl Iterator<Item = (usize, &'f Flow)> + Clone) -> Influence {
        let initial = |flow: &Flow| flow.tested.iter().map(|&is| if is { Role::Tested } else { Role::Idle }).collect();
        let roles = flows.clone().map(|(equation, flow)| (equation, initial(flow))).collect();
        let mut influence = Influence { roles, fed: FxHashMap::default() };
        let edges = || {
            flows.clone().flat_map(|(source, flow)| {
                flow.passes.iter().map(move |&Pass { from, equation, parameter }| {
                    let to = Parameter { equation: equation as usize, index: parameter as usize };
                    (Parameter { equation: source, index: from as usize }, to)
                })
            })
        };
        let mut feeders: FxHashMap<Parameter, Vec<Parameter>> = FxHashMap::default();
        let mut pending = VecDeque::new();
        for (from, to) in edges().filter(|&(from, _)| influence.role(from) == Role::Idle) {
            let known = feeders.entry(to).or_default();
            pending.extend((known.is_empty() && influence.role(to) == Role::Tested).then_some(to));
            known.push(from);
        }
        while let Some(to) = pending.pop_front() {
            for &from in feeders.get(&to).into_iter().flatten() {
                let role = &mut influence.roles.get_mut(&from.equation).expect("it has a flow")[from.index];
                if *role == Role::Idle {
                    *role = Role::Feeds(to);
                    pending.push_back(from);
                }
            }
        }
        let idle: Vec<_> = edges().filter(|&(from, _)| influence.role(from) == Role::Idle).collect();
        idle.into_iter().for_each(|(from, to)| influence.fed.entry(from).or_default().push(to));
        influence
    }

    /// A parameter of which nothing was said counts as tested.
    pub fn role(&self, Parameter { equation, index }: Parameter) -> Role {
        self.roles.get(&equation).and_then(|roles| roles.get(index)).copied().unwrap_or(Role::Tested)
    }

    /// Whether no equation has a parameter.
    pub fn is_empty(&self) -> bool {
        self.roles.is_empty()
    }

    /// Whether an idle parameter occurs in an argument.
    pub fn is_passed_on(&self, parameter: Parameter) -> bool {
        self.fed.contains_key(&parameter)
    }

    /// In order.
    pub fn idle(&self) -> Vec<Parameter> {
        let all = self.roles.iter().flat_map(|(&equation, roles)| {
            (0..roles.len()).filter(|&index| roles[index] == Role::Idle).map(move |index| Parameter { equation, index })
        });
        let mut idle: Vec<Parameter> = all.collect();
        idle.sort_unstable();
        idle
    }

    /// An idle parameter and all that it feeds, which can only go together. Nothing if it is not idle.
    pub fn removal(&self, parameter: Parameter) -> Option<Vec<Parameter>> {
        let mut found = (self.role(parameter) == Role::Idle).then(|| vec![parameter])?;
        let mut seen = FxHashSet::from_iter([parameter]);
        let mut next = 0;
        while let Some(from) = found.get(next) {
            found.extend(self.fed.get(from).into_iter().flatten().filter(|&&to| seen.insert(to)));
            next += 1;
        }
        Some(found)
    }
}
