//! Takes out what cannot affect `init`, round after round.

use crate::evaluator::Proceed;
use crate::fold::Mode;
use crate::influence::{Influence, Parameter, Role};
use crate::invariant::Invariant;
use crate::reads::{idle_parameters, influence};
use crate::removal::Removal;
use crate::study::{Fact, Obstacle, Study};
use fes_data::{Body, Equation, Formula, Logic, Revision, TermKind, TypedSystem};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A parameter stays if the copies of its value would have more nodes than this: the result would be no reduction.
const MOST_COPIED: usize = 1 << 16;
/// Each round but the last takes something out, and few systems need three.
const MOST_ROUNDS: usize = 32;

/// Equations and parameters are given by their names.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Unreached {
        equation: String,
    },
    Inlined {
        equation: String,
        parameter: String,
        value: String,
    },
    /// `needs_values` says that a condition would depend on it for other values than those that `init` reaches.
    Idle {
        equation: String,
        parameter: String,
        needs_values: bool,
    },
}

/// An equation that `init` reaches.
struct Left {
    /// For each parameter, what is put for it.
    facts: Vec<Option<Fact>>,
    /// Still with a variable for each constant.
    formula: Formula,
}

/// The result, and the steps that it took. `unreached` has the equations of which that is known already, in order.
pub fn reduced(
    original: &TypedSystem,
    unreached: &[usize],
    proceed: Proceed<'_>,
) -> Result<(Revision, Vec<Step>), Obstacle> {
    let (mut system, mut gone, mut steps) = (original.clone(), FxHashSet::default(), Vec::new());
    for _ in 0..MOST_ROUNDS {
        let (steps_before, old) = (steps.len(), system);
        system = Study::new(&old.spec, proceed).round(&old, unreached, &mut gone, &mut steps)?;
        if steps.len() == steps_before {
            break;
        }
    }
    let mut revision = Revision::default();
    for (position, equation) in system.equations.into_iter().enumerate() {
        if gone.contains(&position) {
            revision.equations.insert(position, Vec::new());
        } else if equation != original.equations[position] {
            revision.equations.insert(position, vec![(position, equation)]);
        }
    }
    revision.init = system.init.filter(|init| Some(init) != original.init.as_ref());
    Ok((revision, steps))
}

impl<'a> Study<'a> {
    /// Whether a round would take something out.
    pub fn is_reducible(&mut self, system: &'a TypedSystem, invariant: &Invariant) -> bool {
        let Ok(left) = self.inline_all(system, Some(invariant), &[]) else { return false };
        let loses_something =
            |left: &Option<Left>| left.as_ref().is_none_or(|left| left.facts.iter().any(Option::is_some));
        left.iter().any(loses_something) || influence_of(&left).has_idle()
    }

    /// An equation that goes keeps its place as `false`, and joins `gone`. Without an `init` only idle parameters go.
    fn round(
        &mut self,
        system: &'a TypedSystem,
        unreached: &[usize],
        gone: &mut FxHashSet<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<TypedSystem, Obstacle> {
        let invariant = self.invariant(system);
        let all = self.inline_all(system, invariant.as_ref(), unreached)?;
        let (influence, steps_before) = (influence_of(&all), steps.len());
        let (mut parameters, mut idle_before) = (Vec::new(), None);
        for (position, (left, old)) in all.iter().zip(&system.equations).enumerate() {
            let Some(left) = left else {
                steps.extend(gone.insert(position).then(|| Step::Unreached { equation: old.name.to_string() }));
                continue;
            };
            for (index, fact) in left.facts.iter().enumerate() {
                let own = Parameter { equation: position, index };
                if fact.is_none() && influence.role(own) != Role::Idle {
                    continue;
                }
                let (equation, parameter) = (old.name.to_string(), old.body.locals[index].name.to_string());
                let mut needs_values =
                    || idle_before.get_or_insert_with(|| idle_parameters(system)).binary_search(&own).is_err();
                steps.push(match fact {
                    Some(fact) => Step::Inlined { equation, parameter, value: self.show(&old.body, *fact) },
                    None => Step::Idle { equation, parameter, needs_values: needs_values() },
                });
                parameters.push(own);
            }
        }
        if steps.len() == steps_before {
            return Ok(system.clone());
        }
        let removal = Removal::new(gone.iter().copied(), parameters);
        let mut equations = Vec::with_capacity(all.len());
        for (position, (left, old)) in all.into_iter().zip(&system.equations).enumerate() {
            equations.push(Arc::new(match left {
                Some(left) => removal.equation(position, &old.with_body(self.finished(&old.body, left.formula)?)),
                None => {
                    Equation { arity: 0, ..old.with_body(Body { locals: Vec::new(), formula: Formula::truth(false) }) }
                }
            }));
        }
        Ok(TypedSystem {
            spec: system.spec.clone(),
            equations,
            init: system.init.as_ref().map(|init| removal.body(init)),
        })
    }

    /// For each equation; nothing for one that `init` does not reach.
    fn inline_all(
        &mut self,
        system: &'a TypedSystem,
        invariant: Option<&Invariant>,
        unreached: &[usize],
    ) -> Result<Vec<Option<Left>>, Obstacle> {
        let left = |(position, equation): (usize, &'a Arc<Equation>)| match invariant {
            _ if unreached.binary_search(&position).is_ok() => Ok(None),
            Some(invariant) if invariant.state(position).is_none() => Ok(None),
            Some(invariant) => self.inline_in(system, invariant, position).map(Some),
            None => Ok(Some(Left { facts: vec![None; equation.arity], formula: equation.body.formula.clone() })),
        };
        system.equations.iter().enumerate().map(left).collect()
    }

    fn inline_in(&mut self, system: &'a TypedSystem, invariant: &Invariant, position: usize) -> Result<Left, Obstacle> {
        let equation = &system.equations[position];
        let mut uses = vec![0; equation.body.locals.len()];
        for term in equation.body.formula.terms() {
            term.visit(&mut |part| {
                if let TermKind::Local(local) = part.kind {
                    uses[local] += 1;
                }
            });
        }
        let mut facts: Vec<Option<Fact>> = Vec::with_capacity(equation.arity);
        for (index, uses) in uses.into_iter().enumerate().take(equation.arity) {
            facts.push(match self.fact(system, invariant, Parameter { equation: position, index }) {
                Some(Fact::Constant(number)) if (self.constants.all[number].term.size() - 1) * uses > MOST_COPIED => {
                    None
                }
                // Of equal parameters the first stays.
                Some(Fact::Equal(first)) if first > index => None,
                Some(Fact::Equal(first)) if facts[first].is_some() => facts[first],
                fact => fact,
            });
        }
        let (formula, _) = self.folded(&equation.body, Mode::Guarded, None, |folder| {
            invariant.enter(folder, position);
            for (index, fact) in facts.iter().enumerate() {
                fact.iter().for_each(|&fact| folder.put(invariant, Parameter { equation: position, index }, fact));
            }
        })?;
        Ok(Left { facts, formula })
    }
}

fn influence_of(all: &[Option<Left>]) -> Influence {
    let stays = |Parameter { equation, index }| all[equation].as_ref().is_some_and(|left| left.facts[index].is_none());
    let remaining = all.iter().enumerate().filter_map(|(at, left)| Some((at, left.as_ref()?)));
    influence(remaining.map(|(at, left)| (at, (left.facts.len(), &left.formula))), &stays)
}
