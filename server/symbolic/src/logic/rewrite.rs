//! Walks through expressions, and builds them anew.

use super::arithmetic::Linear;
use super::expr::{Expr, Op};
use rustc_hash::FxHashSet;

impl Expr {
    /// From the top down. The operands of a part are skipped unless `enter` says true.
    pub fn visit(&self, enter: &mut impl FnMut(&Expr) -> bool) {
        if enter(self) {
            self.operands().iter().for_each(|operand| operand.visit(enter));
        }
    }

    /// The different parts of which `wanted` holds, outer ones first.
    pub fn collect(&self, wanted: impl Fn(&Expr) -> bool) -> Vec<Expr> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        self.visit(&mut |part| {
            if wanted(part) && seen.insert(part.clone()) {
                found.push(part.clone());
            }
            true
        });
        found
    }

    /// Bound ones too.
    pub fn variables(&self) -> Vec<Expr> {
        self.collect(Expr::is_variable)
    }

    /// The variables and the applications of symbols: all that a model gives a value.
    pub fn leaves(&self) -> Vec<Expr> {
        self.collect(|part| matches!(part.op(), Op::Variable(_) | Op::Apply(_)))
    }

    pub fn atoms(&self) -> Vec<Expr> {
        self.collect(|part| match part.op() {
            Op::Variable(_) | Op::Apply(_) => part.kind() == super::Kind::Bool,
            _ => part.as_comparison().is_some(),
        })
    }

    /// Whether the variable is free here.
    pub fn mentions(&self, variable: &Expr) -> bool {
        self.variable_bits() & variable.variable_bits() != 0
            && match self.op() {
                Op::Variable(_) => self == variable,
                Op::Forall | Op::Exists if self.operands()[0] == *variable => false,
                _ => self.operands().iter().any(|operand| operand.mentions(variable)),
            }
    }

    /// The same operation on other operands, normalised.
    pub fn rebuilt(&self, operands: Vec<Expr>) -> Expr {
        if operands == self.operands() {
            return self.clone();
        }
        let first = &operands[0];
        match self.op() {
            Op::Bool(_) | Op::Variable(_) | Op::Apply(_) | Op::Call(_) => {
                Expr::node(self.op().clone(), self.kind(), operands)
            }
            Op::Not => first.not(),
            Op::And => Expr::all(operands),
            Op::Or => Expr::any(operands),
            Op::Forall => Expr::forall(first, &operands[1]),
            Op::Exists => Expr::exists(first, &operands[1]),
            Op::AtMost(bound) => first.at_most(&Expr::number(bound.clone())),
            Op::Below(bound) => first.below(&Expr::number(bound.clone())),
            Op::Equal(bound) => first.equals(&Expr::number(bound.clone())),
            Op::Sum(coefficients, constant) => {
                let start = Linear { terms: Vec::new(), constant: constant.clone() };
                coefficients.iter().zip(&operands).fold(start, |sum, (factor, term)| sum.add(factor, term)).expr()
            }
            Op::If => first.choose(&operands[1], &operands[2]),
            Op::Times => first.times(&operands[1]),
            Op::Div => first.div(&operands[1]),
            Op::Mod => first.modulo(&operands[1]),
            Op::Quotient => first.quotient(&operands[1]),
            Op::Floor => first.floor(),
        }
    }

    /// Replaces the outermost parts for which `replace` has something. It does not mind binders.
    pub fn rewritten(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        replace(self)
            .unwrap_or_else(|| self.rebuilt(self.operands().iter().map(|part| part.rewritten(replace)).collect()))
    }

    /// Replaces each call by what `replace` makes of its equation and its arguments. No variable of an equation's
    /// head is ever bound by a quantifier, so the replacement may mention those.
    pub fn with_calls(&self, replace: &mut impl FnMut(usize, &[Expr]) -> Expr) -> Expr {
        self.rewritten(&mut |part| match part.op() {
            Op::Call(position) => Some(replace(*position, part.operands())),
            _ => (!part.has_call()).then(|| part.clone()),
        })
    }

    /// As [`Expr::with_calls`], but once the replacements are too large to work with, the other calls become `rest`.
    pub fn with_some_calls(&self, rest: bool, mut replace: impl FnMut(usize, &[Expr]) -> Expr) -> Expr {
        const MOST_NODES: usize = 50_000;
        let mut size = 0;
        self.with_calls(&mut |position, arguments| {
            let replacement = if size < MOST_NODES { replace(position, arguments) } else { Expr::truth(rest) };
            size += replacement.size();
            replacement
        })
    }

    /// With one branch for each `if` on this condition.
    pub fn in_case(&self, condition: &Expr, holds: bool) -> Expr {
        self.rewritten(&mut |part| match (part.op(), part.operands()) {
            (Op::If, [own, then, otherwise]) if own == condition => {
                Some(if holds { then } else { otherwise }.in_case(condition, holds))
            }
            _ => (!part.has_if()).then(|| part.clone()),
        })
    }

    pub fn with(&self, variable: &Expr, value: &Expr) -> Expr {
        self.substituted(std::slice::from_ref(variable), std::slice::from_ref(value))
    }

    /// All at once, and without capture.
    pub fn substituted(&self, variables: &[Expr], values: &[Expr]) -> Expr {
        let changed = variables.iter().zip(values).filter(|(variable, value)| variable != value);
        let bits = changed.fold(0, |bits, (variable, _)| bits | variable.variable_bits());
        self.rewritten(&mut |part| match part.op() {
            _ if part.variable_bits() & bits == 0 => Some(part.clone()),
            Op::Variable(_) => variables.iter().position(|known| known == part).map(|index| values[index].clone()),
            Op::Forall | Op::Exists => {
                let [bound, body] = part.operands() else { return None };
                let clashes = variables.contains(bound) || values.iter().any(|value| value.mentions(bound));
                clashes.then(|| {
                    let renamed = Expr::fresh(bound.kind());
                    let body = body.with(bound, &renamed).substituted(variables, values);
                    part.rebuilt(vec![renamed, body])
                })
            }
            _ => None,
        })
    }
}
