//! What an action makes of some equations.

use crate::{
    Body, Equation, Expression, Fingerprints, Formula, FormulaKind, Logic, Sort, Spots, Substitution, Term, TermKind,
    TypedSystem,
};
use fes_theory::Sign;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A variable keeps its position as its index, wherever its equation goes. New ones get the indices after the last.
#[derive(Clone, Debug, Default)]
pub struct Revision {
    /// By position: the equations that take the place of the one there, each with the index of its variable.
    pub equations: BTreeMap<usize, Vec<(usize, Arc<Equation>)>>,
    pub init: Option<Body>,
}

impl Revision {
    pub fn of(position: usize, equation: Equation) -> Revision {
        Revision { equations: [(position, vec![(position, equation.into())])].into(), init: None }
    }

    /// The whole result, in which each variable has its position as its index again.
    pub fn applied_to(&self, old: TypedSystem) -> TypedSystem {
        let at = |(position, old): (usize, Arc<Equation>)| {
            self.equations.get(&position).cloned().unwrap_or(vec![(position, old)])
        };
        let equations: Vec<(usize, Arc<Equation>)> = old.equations.into_iter().enumerate().flat_map(at).collect();
        let positions: BTreeMap<usize, usize> = equations.iter().map(|(index, _)| *index).zip(0..).collect();
        let mut renumber = |occurrence: &Formula| match &occurrence.kind {
            FormulaKind::Instance(index, arguments) => {
                Some(FormulaKind::Instance(*positions.get(index)?, arguments.clone()).into())
            }
            _ => None,
        };
        let mut renumbered =
            |body: &Body| Body { locals: body.locals.clone(), formula: body.formula.with_instances(&mut renumber) };
        TypedSystem {
            init: self.init.as_ref().or(old.init.as_ref()).map(&mut renumbered),
            equations: equations.iter().map(|(_, own)| own.with_body(renumbered(&own.body)).into()).collect(),
            spec: old.spec,
        }
    }
}

impl Equation {
    pub fn parameter_sorts(&self) -> Vec<Sort> {
        self.body.locals[..self.arity].iter().map(|parameter| parameter.sort.clone()).collect()
    }

    #[must_use]
    pub fn with_body(&self, body: Body) -> Equation {
        Equation { sign: self.sign, name: self.name.clone(), arity: self.arity, body }
    }

    /// With these of its locals as its parameters. No other may occur free.
    #[must_use]
    pub fn with_parameters(&self, parameters: &[usize]) -> Equation {
        let (old, mut locals, mut renumbering) = (&self.body.locals, Vec::new(), Substitution::default());
        let mut is_other: Vec<bool> = (0..old.len()).map(|local| local >= self.arity).collect();
        parameters.iter().for_each(|&local| is_other[local] = false);
        renumbering.adopt(
            parameters.iter().copied().chain((0..old.len()).filter(|&local| is_other[local])),
            old,
            &mut locals,
        );
        let body = Body { locals, formula: renumbering.formula(&self.body.formula) };
        Equation { arity: parameters.len(), ..self.with_body(body) }
    }

    /// With a term for its right-hand side. The first variables of that are the parameters.
    #[must_use]
    pub fn solved(&self, solution: &Expression) -> Equation {
        let mut locals = self.body.locals[..self.arity].to_vec();
        let formula = match solution.placed(self.arity, &mut locals) {
            Term { kind: TermKind::Bool(value), .. } => Formula::truth(value),
            term => FormulaKind::Data(term).into(),
        };
        self.with_body(Body { locals, formula: formula.put_for(self.body.formula.spot) })
    }

    /// Whether [`Equation::solved`] would change nothing.
    pub fn says(&self, mut digests: Fingerprints<'_>, solution: &Expression) -> bool {
        digests.body(&self.body, self.arity) == digests.body(&self.solved(solution).body, self.arity)
    }

    /// The local step of Gauss elimination, for an equation whose own variable has this index.
    #[must_use]
    pub fn eliminated(&self, own: usize) -> Equation {
        let formula = self.body.formula.with_instances(&mut |occurrence| match occurrence.kind {
            FormulaKind::Instance(index, _) if index == own => Some(Formula::truth(self.sign == Sign::Nu)),
            _ => None,
        });
        self.with_body(Body { locals: self.body.locals.clone(), formula })
    }

    /// With `definition` for each occurrence of a variable. The spots of that are shifted by `shift`.
    #[must_use]
    pub fn unfolded(&self, variable: usize, definition: &Equation, shift: usize) -> Equation {
        let (mut locals, own) = (self.body.locals.clone(), &definition.body);
        let mut copy = |occurrence: &Formula, arguments: &[Term]| {
            let mut substitution = Substitution::new(Spots::Shifted(shift));
            substitution.adopt(definition.arity..own.locals.len(), &own.locals, &mut locals);
            arguments
                .iter()
                .enumerate()
                .for_each(|(parameter, argument)| substitution.put(parameter, argument.clone()));
            substitution.formula(&own.formula).put_for(occurrence.spot)
        };
        let formula = self.body.formula.with_instances(&mut |occurrence| match &occurrence.kind {
            FormulaKind::Instance(index, arguments) if *index == variable => Some(copy(occurrence, arguments)),
            _ => None,
        });
        self.with_body(Body { locals, formula })
    }
}

impl Formula {
    /// With other formulas for the occurrences of predicate variables for which `replace` has one.
    #[must_use]
    pub fn with_instances(&self, replace: &mut impl FnMut(&Formula) -> Option<Formula>) -> Formula {
        if let FormulaKind::Instance(..) = self.kind
            && let Some(new) = replace(self)
        {
            return new.put_for(self.spot);
        }
        self.map_operands(|operand| operand.with_instances(replace))
    }
}
