//! The part of the model that a winning strategy needs: a witness or a counterexample.

use crate::answer::Evidence;
use crate::explain::Won;
use crate::instantiate::Instantiator;
use crate::marks::{self, Mark};
use crate::parity::NO_NODE;
use crate::trace::{Reason, Transition};
use crate::unknown::Unknown;
use fes_data::Body;
use fes_eval::Value;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::VecDeque;

impl Instantiator<'_> {
    pub fn evidence(&mut self, goal: &Body) -> Result<Evidence, Unknown> {
        if self.expander.lts.is_some() || !self.system.equations.iter().any(|equation| Mark::of(equation).is_some()) {
            return Err(Unknown::NoTransitions);
        }
        let size = marks::state_size(self.system).ok_or(Unknown::PartialTransitions)?;
        let won = self.win(goal)?;
        // Solving stops counting the graph, but the evidence has to fit beside it.
        self.graph_bytes.set(self.graph.bytes());
        let mut tracer = self.tracer(goal, won.value);
        let mut model = Model::default();
        let (mut queue, mut is_met) = (VecDeque::from([None]), vec![false; self.graph.arena.len()]);
        while let Some(from) = queue.pop_front() {
            let next = self.next_states(&won, from)?;
            let reason = self.trace(&mut tracer, from, |node| next.contains(&node))?;
            let mut pending = vec![reason.ok_or(Unknown::EndlessEvidence)?];
            // A transition comes before those that follow it, so the first starts in the initial state.
            while let Some(reason) = pending.pop() {
                match reason {
                    Reason::State { node, .. } if std::mem::replace(&mut is_met[node as usize], true) => {}
                    Reason::State { node, .. } => queue.push_back(Some(node)),
                    Reason::All(parts) => pending.extend(parts.into_iter().rev()),
                    Reason::Any(parts) => pending.extend(parts.into_iter().next()),
                    Reason::After(transition, rest) => {
                        self.record(&mut model, &transition, size)?;
                        pending.push(*rest);
                    }
                }
            }
        }
        let (labels, transitions) = (Vec::from_iter(model.labels), Vec::from_iter(model.transitions));
        Ok(Evidence { solution: self.solution(won.value), states: model.states.len().max(1), labels, transitions })
    }

    /// The states to which the strategy may lead from a state, or else from the goal.
    fn next_states(&self, won: &Won, from: Option<u32>) -> Result<FxHashSet<u32>, Unknown> {
        let moves = |node: u32| match &won.solved.moves[node as usize] {
            &NO_NODE => self.graph.arena.successors(node),
            chosen => std::slice::from_ref(chosen),
        };
        let (mut met, mut pending) = (FxHashSet::default(), from.map_or(vec![won.root], |node| moves(node).into()));
        while let Some(node) = pending.pop() {
            self.meter.spend(8)?;
            if met.insert(node) && self.graph.state(node).is_none() {
                pending.extend(moves(node));
            }
        }
        Ok(met)
    }

    fn record(&mut self, model: &mut Model, transition: &Transition, size: usize) -> Result<(), Unknown> {
        let (source, rest) = transition.arguments.split_at(size);
        let (data, target) = rest.split_at(rest.len() - size);
        // Only the first transition starts in a state that none has led to.
        if !model.states.is_empty() && !model.states.contains(source) {
            return Err(Unknown::PartialTransitions);
        }
        let before = model.states.len();
        let [source, target] = [source, target].map(|state| model.states.insert_full(state.into()).0);
        let mut bytes = (model.states.len() - before) * (64 + 4 * size);
        let key = (transition.equation, data.to_vec());
        if !model.by_instance.contains_key(&key) {
            let text = self.action(transition, size);
            if text.contains('…') {
                return Err(Unknown::LongAction);
            }
            bytes += 256 + 2 * text.len();
            model.by_instance.insert(key.clone(), model.labels.insert_full(text).0);
        }
        let label = model.by_instance[&key];
        if model.transitions.insert([source, label, target].map(|number| number as u32)) {
            // With its line in a file.
            bytes += 64 + model.labels[label].len();
        }
        self.meter.hold(bytes);
        Ok(self.meter.spend(16 + bytes / 4)?)
    }
}

#[derive(Default)]
struct Model {
    states: IndexSet<Vec<Value>, FxBuildHasher>,
    labels: IndexSet<String, FxBuildHasher>,
    /// Spares printing an action for each transition.
    by_instance: FxHashMap<(usize, Vec<Value>), usize>,
    transitions: IndexSet<[u32; 3], FxBuildHasher>,
}
