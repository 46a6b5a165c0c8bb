//! Values for the variables and symbols of a formula without quantifiers.

use super::arithmetic::modulo;
use super::expr::{Expr, Op};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

/// A truth value is 0 or 1. What was not given a value has the least of its range, or 0.
#[derive(Default)]
pub(crate) struct Model {
    variables: FxHashMap<u64, RBig>,
    applications: FxHashMap<(usize, Vec<RBig>), RBig>,
}

impl Model {
    /// The leaves within this one must have their values already.
    pub fn set(&mut self, leaf: &Expr, value: RBig) {
        match leaf.op() {
            Op::Variable(id) => drop(self.variables.insert(*id, value)),
            Op::Apply(symbol) => drop(self.applications.insert((symbol.id, self.arguments(leaf)), value)),
            _ => {}
        }
    }

    fn arguments(&self, application: &Expr) -> Vec<RBig> {
        application.operands().iter().map(|operand| self.value(operand)).collect()
    }

    pub fn holds(&self, formula: &Expr) -> bool {
        let operands = formula.operands();
        match formula.op() {
            Op::Bool(value) => *value,
            Op::Not => !self.holds(&operands[0]),
            Op::And => operands.iter().all(|operand| self.holds(operand)),
            Op::Or => operands.iter().any(|operand| self.holds(operand)),
            Op::Variable(_) | Op::Apply(_) => !self.value(formula).is_zero(),
            _ => formula.as_comparison().is_some_and(|(sum, relation, bound)| relation.holds(&self.value(sum), bound)),
        }
    }

    pub fn value(&self, term: &Expr) -> RBig {
        let operands = term.operands();
        let divided = |divide: fn(&RBig, &RBig) -> RBig| match self.value(&operands[1]) {
            divisor if divisor.is_zero() => divisor,
            divisor => divide(&self.value(&operands[0]), &divisor),
        };
        match term.op() {
            Op::Variable(id) => self.variables.get(id).cloned().unwrap_or_default(),
            Op::Apply(symbol) => {
                let known = self.applications.get(&(symbol.id, self.arguments(term)));
                known.cloned().unwrap_or_else(|| symbol.range.low.unwrap_or(0).into())
            }
            Op::Sum(coefficients, constant) => {
                coefficients.iter().zip(operands).fold(constant.clone(), |sum, (by, part)| sum + by * self.value(part))
            }
            Op::If => self.value(&operands[if self.holds(&operands[0]) { 1 } else { 2 }]),
            Op::Times => self.value(&operands[0]) * self.value(&operands[1]),
            Op::Div => divided(|dividend, divisor| (dividend / divisor).floor().into()),
            Op::Mod => divided(modulo),
            Op::Quotient => divided(|dividend, divisor| dividend / divisor),
            Op::Floor => self.value(&operands[0]).floor().into(),
            _ => u8::from(self.holds(term)).into(),
        }
    }

    /// Literals that hold here and together imply the formula, which must hold too.
    pub fn implicant(&self, formula: &Expr, literals: &mut Vec<Expr>) {
        match formula.op() {
            Op::Bool(_) => {}
            Op::And => formula.operands().iter().for_each(|operand| self.implicant(operand, literals)),
            Op::Or => {
                let holding = formula.operands().iter().filter(|operand| self.holds(operand));
                match holding.min_by_key(|operand| (!literals.contains(operand), operand.size())) {
                    Some(operand) => self.implicant(operand, literals),
                    None => literals.push(formula.clone()),
                }
            }
            _ if literals.contains(formula) => {}
            _ => literals.push(formula.clone()),
        }
    }
}
