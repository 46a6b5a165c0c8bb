//! The values that the parameters take in the instances that `init` reaches.
//!
//! From `init` on, each right-hand side is folded with what is known of its parameters so far, and the
//! instances that remain widen what is known of theirs, until none does.

use crate::evaluator::Evaluator;
use crate::fold::{Call, Folder, Interest, Mode};
use crate::known::{Known, Values};
use fes_data::{Body, Equation, FormulaKind, TypedSystem};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::hash::Hash;

/// What holds of the parameters of one equation.
#[derive(Clone, PartialEq)]
pub(crate) struct State {
    pub(crate) values: Vec<Values>,
    /// For each parameter, the first one that always equals it.
    pub(crate) classes: Vec<usize>,
    /// For each, whether it is in a class with another.
    pub(crate) has_twin: Vec<bool>,
    is_reached: bool,
}

/// It holds in `init`, and each instance that can have an effect keeps it. Only this crate can make one.
pub struct Invariant {
    states: Vec<State>,
}

/// For each key, the index of the first that equals it.
pub(crate) fn classes_by<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    keys.enumerate().map(|(index, key)| *firsts.entry(key).or_insert(index)).collect()
}

impl State {
    /// Before any call, the parameters of one sort may all be equal.
    fn unreached(equation: &Equation) -> State {
        let classes = classes_by(equation.body.locals[..equation.arity].iter().map(|parameter| &parameter.sort));
        State { values: Vec::new(), classes, has_twin: Vec::new(), is_reached: false }
    }

    /// Tells whether that changed anything.
    fn admit(&mut self, Call { arguments, classes, .. }: &Call<'_>, is_thorough: bool) -> bool {
        let old = self.clone();
        if !std::mem::replace(&mut self.is_reached, true) {
            self.values = arguments.iter().map(|argument| argument.values.clone()).collect();
        }
        for (own, argument) in self.values.iter_mut().zip(arguments).filter(|(own, new)| !own.includes(&new.values)) {
            *own = if is_thorough { own.join(&argument.values) } else { Values::Any };
        }
        self.classes = classes_by(old.classes.iter().zip(classes));
        self.has_twin = vec![false; classes.len()];
        for (index, &first) in self.classes.iter().enumerate().filter(|(index, first)| index != *first) {
            (self.has_twin[index], self.has_twin[first]) = (true, true);
        }
        *self != old
    }
}

impl Interest for Invariant {
    fn wants(&self, equation: usize, parameter: usize) -> bool {
        let state = &self.states[equation];
        !state.is_reached || state.has_twin[parameter] || state.values[parameter] != Values::Any
    }

    fn classes(&self, equation: usize) -> Option<&[usize]> {
        Some(&self.states[equation].classes)
    }

    fn is_news(&self, equation: usize, arguments: &[Known], classes: &[usize]) -> bool {
        let state = &self.states[equation];
        !state.is_reached
            || state.classes != classes
            || state.values.iter().zip(arguments).any(|(own, argument)| !own.includes(&argument.values))
    }
}

impl Invariant {
    /// Nothing without an `init`, or if the evaluator is stopped.
    pub(crate) fn find<'a>(evaluator: &mut Evaluator<'a>, system: &'a TypedSystem) -> Option<Invariant> {
        let states = system.equations.iter().map(|equation| State::unreached(equation)).collect();
        let mut invariant = Invariant { states };
        let mut pending = BTreeSet::new();
        evaluator.allow_for(system.bodies().map(|(_, body)| body.formula.size()).sum());
        let mut next: Option<(Option<usize>, &'a Body)> = Some((None, system.init.as_ref()?));
        while let Some((position, body)) = next {
            let mut folder = Folder::new(evaluator, &body.locals, Mode::Guarded);
            position.into_iter().for_each(|position| invariant.enter(&mut folder, position));
            folder.interest = Some(&invariant);
            folder.formula(&body.formula);
            for call in std::mem::take(&mut folder.calls) {
                let FormulaKind::Instance(target, _) = call.instance.kind else { continue };
                evaluator.machine.spend(4 * call.arguments.len());
                if invariant.states[target].admit(&call, evaluator.is_thorough()) {
                    pending.insert(target);
                }
            }
            // Going round gives each equation the news of all the others at once.
            let onwards = pending.range(position.map_or(0, |position| position + 1)..).next().or(pending.first());
            next = onwards.copied().filter(|_| !evaluator.is_stopped()).map(|position| {
                pending.remove(&position);
                (Some(position), &system.equations[position].body)
            });
        }
        (!evaluator.is_stopped()).then_some(invariant)
    }

    /// Nothing if `init` does not reach the equation.
    pub(crate) fn state(&self, equation: usize) -> Option<&State> {
        Some(&self.states[equation]).filter(|state| state.is_reached)
    }

    /// Gives a folder what is known of the parameters of an equation.
    pub(crate) fn enter(&self, folder: &mut Folder<'_, '_>, equation: usize) {
        let state = &self.states[equation];
        for (index, &first) in state.classes.iter().enumerate() {
            match state.values.get(index) {
                Some(values) if first != index && !values.is_single() => {
                    folder.scope[index] = Known { values: Values::Any, local: Some(first) };
                }
                None | Some(Values::Any) => folder.open(index),
                Some(values) => folder.scope[index] = values.clone().into(),
            }
        }
    }
}
