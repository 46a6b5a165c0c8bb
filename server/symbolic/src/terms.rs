//! Turns a formula into a typed term, in the shape that a person would write.

use crate::logic::{Expr, Kind, Linear, Op, Relation};
use crate::names::Names;
use dashu_base::Abs;
use dashu_ratio::RBig;
use fes_data::{Builtin, Logic, Sort, Term, TermKind, View};

pub(crate) struct Writer<'a> {
    pub names: &'a Names,
}

impl Writer<'_> {
    pub fn any(&self, expr: &Expr) -> Term {
        let operands = || expr.operands().iter().map(|operand| self.any(operand)).collect::<Vec<Term>>();
        match expr.op() {
            Op::Times => Term::operation(Builtin::Times, operands()),
            Op::Div => Term::operation(Builtin::Div, operands()),
            Op::Mod => Term::operation(Builtin::Mod, operands()),
            Op::Quotient => Term::operation(Builtin::Divide, operands()),
            Op::If => Term::operation(Builtin::If, operands()),
            Op::Floor => Term::operation(Builtin::Floor, operands()),
            Op::Bool(value) => Term::truth(*value),
            Op::And | Op::Or => self.junction(expr),
            Op::Not => self.literal(&expr.operands()[0], false),
            Op::AtMost(_) | Op::Below(_) | Op::Equal(_) => self.literal(expr, true),
            Op::Sum(..) => self.sum(&Linear::of(expr)),
            Op::Variable(_) | Op::Apply(_) if let Some(name) = self.names.leaves.get(expr) => name.term.clone(),
            Op::Apply(symbol) => self.names.symbols[&symbol.id].clone().applied_to(operands()),
            Op::Variable(_) | Op::Call(_) | Op::Forall | Op::Exists => Term::new(Sort::Unknown, TermKind::Invalid),
        }
    }

    /// The variants that a literal allows, if it is about nothing but a struct's variant.
    fn variants<'e>(&self, literal: &'e Expr) -> Option<(&'e Expr, Vec<bool>)> {
        let (index, ..) = literal.signed().0.as_comparison()?;
        let count = self.names.leaves.get(index).map(|name| name.variants.len()).filter(|&count| count > 0)?;
        let at = |value: usize| literal.rewritten(&mut |part| (part == index).then(|| Expr::number(value))).is(true);
        Some((index, (0..count).map(at).collect()))
    }

    fn one_of(&self, index: &Expr, allowed: &[bool]) -> Term {
        let name = &self.names.leaves[index];
        let tests = |wanted: bool| -> Option<Vec<Term>> {
            let chosen = name.variants.iter().zip(allowed).filter(|(_, allowed)| **allowed == wanted);
            chosen.map(|(test, _)| test.clone()).collect()
        };
        let denied = |test: Term| match test.kind {
            TermKind::Builtin(Builtin::Equal, sides) => Term::builtin(Builtin::NotEqual, Sort::Bool, sides),
            _ => Term::not(test),
        };
        match (tests(true), tests(false)) {
            (Some(these), None) => Term::junction(true, these),
            (Some(these), Some(others)) if these.len() <= others.len() => Term::junction(true, these),
            (_, Some(others)) => Term::junction(false, others.into_iter().map(denied).collect()),
            (None, None) => {
                let numbers = (1_usize..).zip(allowed).filter(|(_, allowed)| **allowed);
                let set = TermKind::Set(numbers.map(|(number, _)| Term::number(&number.into())).collect());
                Term::builtin(Builtin::In, Sort::Bool, [name.term.clone(), Term::new(Sort::Unknown, set)])
            }
        }
    }

    /// Tests of variants come first, as they guard the projections, and divisions last.
    fn junction(&self, formula: &Expr) -> Term {
        let is_and = *formula.op() == Op::And;
        let (mut variants, mut others): (Vec<(&Expr, Vec<bool>)>, Vec<Expr>) = (Vec::new(), Vec::new());
        for operand in formula.operands() {
            let Some((index, allowed)) = self.variants(operand) else {
                others.push(operand.clone());
                continue;
            };
            match variants.iter_mut().find(|(known, _)| *known == index) {
                Some((_, known)) => {
                    known.iter_mut().zip(allowed).for_each(|(a, b)| *a = if is_and { *a && b } else { *a || b })
                }
                None => variants.push((index, allowed)),
            }
        }
        // Lower bounds come before upper ones, and remainders last.
        let mut others = merged(others, is_and);
        others.sort_by_key(|operand| match operand.signed() {
            (atom, positive) if atom.as_comparison().is_some() => {
                (atom.operands()[0].order(), positive && !matches!(atom.op(), Op::Equal(_)))
            }
            _ => ((u8::MAX * u8::from(matches!(operand.op(), Op::And | Op::Or)), 0), false),
        });
        others.sort_by_cached_key(|operand| !divisors(operand).is_empty());
        let tests = variants.iter().map(|(index, allowed)| self.one_of(index, allowed));
        let mut operands: Vec<Term> = tests.chain(others.iter().map(|operand| self.any(operand))).collect();
        operands.retain(|operand| !matches!(operand.view(), View::Truth(value) if value == is_and));
        Term::junction(!is_and, operands)
    }

    fn literal(&self, atom: &Expr, positive: bool) -> Term {
        use Builtin::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        if let Some((index, allowed)) = self.variants(&if positive { atom.clone() } else { atom.not() }) {
            return self.one_of(index, &allowed);
        }
        let Some((sum, relation, bound)) = atom.as_comparison() else { return Term::not(self.any(atom)) };
        let (mut bound, is_whole) = (bound.clone(), sum.kind() == Kind::Int);
        let mut operator = match (relation, positive) {
            (Relation::AtMost, true) => LessEqual,
            (Relation::AtMost, false) => Greater,
            (Relation::Below, true) => Less,
            (Relation::Below, false) => GreaterEqual,
            (Relation::Equal, true) => Equal,
            (Relation::Equal, false) => NotEqual,
        };
        let least = self.names.leaves.get(sum).and_then(|name| name.least);
        if operator == LessEqual && least.is_some_and(|least| bound == least.into()) {
            operator = Equal;
        } else if is_whole
            && (operator == Greater && !bound.is_zero() || operator == LessEqual && bound == RBig::NEG_ONE)
        {
            (operator, bound) = (if positive { Less } else { GreaterEqual }, bound + RBig::ONE);
        }
        let (left, right): (Vec<_>, Vec<_>) = Linear::of(sum).terms.into_iter().partition(|(_, own)| *own > RBig::ZERO);
        let right = right.into_iter().map(|(term, coefficient)| (term, -coefficient)).collect();
        let left = self.sum(&Linear { terms: left, constant: RBig::ZERO });
        Term::builtin(operator, Sort::Bool, [left, self.sum(&Linear { terms: right, constant: bound })])
    }

    /// What is added comes before what is subtracted.
    fn sum(&self, linear: &Linear) -> Term {
        let (positive, negative): (Vec<_>, Vec<_>) = linear.terms.iter().partition(|(_, own)| *own > RBig::ZERO);
        let mut parts: Vec<(RBig, Option<&Expr>)> =
            positive.iter().chain(&negative).map(|(term, own)| (own.clone(), Some(term))).collect();
        if !linear.constant.is_zero() {
            let comes_first = positive.is_empty() && linear.constant > RBig::ZERO;
            parts.insert(if comes_first { 0 } else { parts.len() }, (linear.constant.clone(), None));
        }
        let Some(((coefficient, first), others)) = parts.split_first() else { return Term::number(&RBig::ZERO) };
        others.iter().fold(self.scaled(coefficient, *first), |sum, (coefficient, term)| {
            let operator = if *coefficient < RBig::ZERO { Builtin::Minus } else { Builtin::Plus };
            Term::operation(operator, [sum, self.scaled(&coefficient.clone().abs(), *term)])
        })
    }

    fn scaled(&self, coefficient: &RBig, term: Option<&Expr>) -> Term {
        match term {
            None => Term::number(coefficient),
            Some(term) if coefficient.is_one() => self.any(term),
            Some(term) if *coefficient == RBig::NEG_ONE => Term::operation(Builtin::Negate, [self.any(term)]),
            Some(term) => Term::operation(Builtin::Times, [Term::number(coefficient), self.any(term)]),
        }
    }
}

/// Those that are not numbers, each after the divisors within it.
pub(crate) fn divisors(formula: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    formula.visit(&mut |part| {
        if *part.op() == Op::Quotient && part.operands()[1].as_number().is_none() {
            found.push(part.operands()[1].clone());
        }
        true
    });
    found.sort_by_key(Expr::size);
    found
}

/// Two bounds that leave one value become an equation, and in a disjunction its negation.
fn merged(mut operands: Vec<Expr>, is_and: bool) -> Vec<Expr> {
    let read = |literal: &Expr| if is_and { literal.clone() } else { literal.not() };
    let mut index = 0;
    while index < operands.len() {
        if let Some((number, Relation::AtMost)) = read(&operands[index]).as_constraint() {
            let opposite = read(&number.negative().compared(Relation::AtMost));
            if let Some(other) = operands.iter().position(|known| *known == opposite) {
                operands[index] = read(&number.compared(Relation::Equal));
                operands.remove(other);
            }
        }
        index += 1;
    }
    operands
}
