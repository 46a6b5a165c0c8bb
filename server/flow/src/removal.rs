//! Takes equations and parameters out of typed bodies.

use crate::fold::Changes;
use crate::influence::Parameter;
use fes_data::{Body, Equation, Formula, FormulaKind, Logic, View};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Removal {
    /// No occurrence of these has an effect.
    pub equations: FxHashSet<usize>,
    /// By equation. They occur only in the arguments for each other.
    parameters: FxHashMap<usize, FxHashSet<usize>>,
}

impl Removal {
    pub fn new(equations: impl IntoIterator<Item = usize>, parameters: impl IntoIterator<Item = Parameter>) -> Removal {
        let mut removal = Removal { equations: equations.into_iter().collect(), ..Removal::default() };
        for Parameter { equation, index } in parameters {
            removal.parameters.entry(equation).or_default().insert(index);
        }
        removal
    }

    /// Whether the equation at a position, or an occurrence of its variable, changes.
    pub fn affects(&self, position: usize) -> bool {
        self.equations.contains(&position) || self.parameters.contains_key(&position)
    }

    pub fn equation(&self, position: usize, equation: &Equation) -> Equation {
        let left = equation.with_body(self.body(&equation.body));
        match self.parameters.get(&position) {
            Some(gone) => {
                left.with_parameters(&(0..left.arity).filter(|index| !gone.contains(index)).collect::<Vec<_>>())
            }
            None => left,
        }
    }

    pub fn body(&self, body: &Body) -> Body {
        Body {
            locals: body.locals.clone(),
            formula: self.formula(&body.formula).unwrap_or_else(|| body.formula.clone()),
        }
    }

    /// Nothing if it stays as it is.
    fn formula(&self, formula: &Formula) -> Option<Formula> {
        match (&formula.kind, formula.view()) {
            (FormulaKind::Instance(index, _), _) if self.equations.contains(index) => {
                Some(Formula::truth(false).put_for(formula.spot))
            }
            (FormulaKind::Instance(index, arguments), _) => {
                let gone = self.parameters.get(index)?;
                let staying = arguments.iter().enumerate().filter(|(at, _)| !gone.contains(at));
                let kind = FormulaKind::Instance(*index, staying.map(|(_, argument)| argument.clone()).collect());
                Some(Formula { kind, spot: formula.spot })
            }
            (_, View::Quantifier { decisive, locals, body }) => {
                Some(Formula::requantified(formula, decisive, locals, self.formula(body)?))
            }
            _ => {
                let mut changes = Changes::none();
                formula.operands().enumerate().for_each(|(index, operand)| changes.set(index, self.formula(operand)));
                changes.apply(|change| formula.map_operands(change))
            }
        }
    }
}
