//! One round of taking out what cannot affect `init`.

use crate::fold::Mode;
use crate::influence::{Influence, Parameter, Role};
use crate::invariant::Invariant;
use crate::reads::flow;
use crate::rewrite::Rewrite;
use crate::study::{Fact, Study};
use fes_data::{Equation, TypedSystem};

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Stays,
    Idle,
    Inlined(Fact),
}

/// What is left of an equation.
#[derive(Debug)]
pub struct Reduced {
    pub parameters: Vec<Fate>,
    pub rewrite: Rewrite,
}

impl<'a> Study<'a, '_> {
    /// For each equation; nothing for one that `init` does not reach. Without an invariant only idle parameters go.
    pub fn reduction(
        &mut self,
        system: &'a TypedSystem,
        invariant: Option<&Invariant>,
    ) -> Option<Vec<Option<Reduced>>> {
        let mut reduced = Vec::with_capacity(system.equations.len());
        for (position, equation) in system.equations.iter().enumerate() {
            reduced.push(match invariant {
                Some(invariant) if invariant.state(position).is_none() => None,
                Some(invariant) => Some(self.inline_all(system, invariant, position, equation)?),
                None => Some(Reduced { parameters: vec![Fate::Stays; equation.arity], rewrite: Rewrite::Kept }),
            });
        }
        let stays = |Parameter { equation, index }| {
            reduced[equation].as_ref().is_some_and(|reduced: &Reduced| reduced.parameters[index] == Fate::Stays)
        };
        let remaining =
            reduced.iter().zip(&system.equations).enumerate().filter(|(_, (_, equation))| equation.arity > 0);
        let flows: Vec<_> = remaining
            .filter_map(|(at, (reduced, equation))| Some((at, flow(equation, &reduced.as_ref()?.rewrite, &stays))))
            .collect();
        let influence = Influence::new(flows.iter().map(|(position, flow)| (*position, flow)));
        for (equation, reduced) in reduced.iter_mut().enumerate() {
            for (index, fate) in reduced.iter_mut().flat_map(|reduced| reduced.parameters.iter_mut().enumerate()) {
                if *fate == Fate::Stays && influence.role(Parameter { equation, index }) == Role::Idle {
                    *fate = Fate::Idle;
                }
            }
        }
        Some(reduced)
    }

    fn inline_all(
        &mut self,
        system: &'a TypedSystem,
        invariant: &Invariant,
        position: usize,
        equation: &'a Equation,
    ) -> Option<Reduced> {
        let state = invariant.state(position)?;
        let mut parameters: Vec<Fate> = Vec::with_capacity(equation.arity);
        for index in 0..equation.arity {
            parameters.push(match self.fact(system, invariant, Parameter { equation: position, index }) {
                // Of equal parameters the first stays.
                Some(Fact::Equal(first)) if first > index => Fate::Stays,
                Some(Fact::Equal(first)) if parameters[first] != Fate::Stays => parameters[first].clone(),
                fact => fact.map_or(Fate::Stays, Fate::Inlined),
            });
        }
        let rewrite = self.rewriting(&equation.body, Mode::Guarded, None, |folder| {
            invariant.enter(folder, position);
            for (index, fate) in parameters.iter().enumerate() {
                if let Fate::Inlined(fact) = fate {
                    folder.put(index, fact, &state.values[index]);
                }
            }
            folder.formula(&equation.body.formula).1
        })?;
        Some(Reduced { parameters, rewrite })
    }
}
