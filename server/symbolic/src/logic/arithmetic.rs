//! Builds numbers and comparisons, so that equal meanings mostly get equal forms.

use super::expr::{Expr, Kind, Op, Range};
use dashu_base::{Abs, Gcd};
use dashu_int::UBig;
use dashu_ratio::RBig;

/// A comparison with more `if`s than this is not split into its cases.
const MOST_CASES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    AtMost,
    Below,
    Equal,
}

impl Relation {
    pub fn holds(self, value: &RBig, bound: &RBig) -> bool {
        match self {
            Relation::AtMost => value <= bound,
            Relation::Below => value < bound,
            Relation::Equal => value == bound,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    /// In their order, and none with the coefficient zero.
    pub terms: Vec<(Expr, RBig)>,
    pub constant: RBig,
}

impl Linear {
    pub fn of(number: &Expr) -> Linear {
        match number.op() {
            Op::Sum(coefficients, constant) => Linear {
                terms: number.operands().iter().cloned().zip(coefficients.iter().cloned()).collect(),
                constant: constant.clone(),
            },
            _ => Linear { terms: vec![(number.clone(), RBig::ONE)], constant: RBig::ZERO },
        }
    }

    pub fn add(mut self, factor: &RBig, number: &Expr) -> Linear {
        let other = Linear::of(number);
        self.constant += other.constant * factor;
        for (term, coefficient) in other.terms {
            match self.terms.iter_mut().find(|(known, _)| *known == term) {
                Some((_, known)) => *known += coefficient * factor,
                None => self.terms.push((term, coefficient * factor)),
            }
        }
        self.terms.retain(|(_, coefficient)| !coefficient.is_zero());
        self.terms.sort_by_key(|(term, _)| term.order());
        self
    }

    pub fn coefficient(&self, term: &Expr) -> RBig {
        self.terms.iter().find(|(known, _)| known == term).map_or(RBig::ZERO, |(_, coefficient)| coefficient.clone())
    }

    pub fn expr(self) -> Expr {
        if let [(term, coefficient)] = &self.terms[..]
            && coefficient.is_one()
            && self.constant.is_zero()
        {
            return term.clone();
        }
        let is_whole = |(term, coefficient): &(Expr, RBig)| term.kind() == Kind::Int && coefficient.is_int();
        let kind = if self.constant.is_int() && self.terms.iter().all(is_whole) { Kind::Int } else { Kind::Real };
        let (terms, coefficients) = self.terms.into_iter().unzip();
        Expr::node(Op::Sum(coefficients, self.constant), kind, terms)
    }

    /// The factor that makes the coefficients coprime integers.
    fn normaliser(&self) -> RBig {
        let (mut numerator, mut denominator) = (UBig::ZERO, UBig::ONE);
        for (_, coefficient) in &self.terms {
            numerator = (&numerator).gcd(coefficient.numerator());
            denominator = &denominator * coefficient.denominator() / (&denominator).gcd(coefficient.denominator());
        }
        RBig::from(denominator) / RBig::from(numerator)
    }

    /// The multiples of `divisor` divided by it, and the rest.
    fn split(self, divisor: &RBig) -> (Expr, Expr) {
        let (whole, rest): (Vec<_>, Vec<_>) = self.terms.into_iter().partition(|(_, own)| (own / divisor).is_int());
        let remainder = modulo(&self.constant, divisor);
        let whole = Linear { terms: whole, constant: self.constant - &remainder }.expr();
        (whole.scaled(&(RBig::ONE / divisor)), Linear { terms: rest, constant: remainder }.expr())
    }
}

pub(super) fn modulo(number: &RBig, divisor: &RBig) -> RBig {
    number - RBig::from((number / divisor).floor()) * divisor
}

impl Expr {
    pub fn number(value: impl Into<RBig>) -> Expr {
        Linear { terms: Vec::new(), constant: value.into() }.expr()
    }

    pub fn as_number(&self) -> Option<&RBig> {
        match self.op() {
            Op::Sum(coefficients, constant) if coefficients.is_empty() => Some(constant),
            _ => None,
        }
    }

    pub fn plus(&self, other: &Expr) -> Expr {
        Linear::of(self).add(&RBig::ONE, other).expr()
    }

    pub fn minus(&self, other: &Expr) -> Expr {
        Linear::of(self).add(&RBig::NEG_ONE, other).expr()
    }

    pub fn shifted(&self, by: i32) -> Expr {
        self.plus(&Expr::number(by))
    }

    pub fn scaled(&self, factor: &RBig) -> Expr {
        Linear::default().add(factor, self).expr()
    }

    pub fn negative(&self) -> Expr {
        self.scaled(&RBig::NEG_ONE)
    }

    pub fn times(&self, other: &Expr) -> Expr {
        match (self.as_number(), other.as_number()) {
            (Some(factor), _) => other.scaled(factor),
            (_, Some(factor)) => self.scaled(factor),
            _ => {
                let mut operands = vec![self.clone(), other.clone()];
                operands.sort_by_key(Expr::order);
                Expr::node(Op::Times, self.kind_with(other), operands)
            }
        }
    }

    fn kind_with(&self, other: &Expr) -> Kind {
        if self.kind() == Kind::Int { other.kind() } else { self.kind() }
    }

    fn as_divisor(&self) -> Option<&RBig> {
        self.as_number().filter(|&divisor| *divisor > RBig::ZERO)
    }

    pub fn div(&self, divisor: &Expr) -> Expr {
        let whole = |dividend: Expr| Expr::node(Op::Div, Kind::Int, vec![dividend, divisor.clone()]);
        let Some(constant) = divisor.as_divisor() else { return whole(self.clone()) };
        let (quotient, rest) = Linear::of(self).split(constant);
        if rest.as_number().is_some() { quotient } else { quotient.plus(&whole(rest)) }
    }

    pub fn modulo(&self, divisor: &Expr) -> Expr {
        let rest = divisor.as_divisor().map(|constant| Linear::of(self).split(constant).1);
        match rest {
            Some(rest) if rest.as_number().is_some() => rest,
            _ => Expr::node(Op::Mod, Kind::Int, vec![rest.unwrap_or_else(|| self.clone()), divisor.clone()]),
        }
    }

    pub fn quotient(&self, divisor: &Expr) -> Expr {
        match divisor.as_number().filter(|divisor| !divisor.is_zero()) {
            Some(constant) => self.scaled(&(RBig::ONE / constant)),
            None => Expr::node(Op::Quotient, Kind::Real, vec![self.clone(), divisor.clone()]),
        }
    }

    pub fn floor(&self) -> Expr {
        match self.as_number() {
            Some(constant) => Expr::number(constant.floor()),
            None if self.kind() == Kind::Int => self.clone(),
            None => Expr::node(Op::Floor, Kind::Int, vec![self.clone()]),
        }
    }

    /// `if`, of numbers or of formulas.
    pub fn choose(&self, then: &Expr, otherwise: &Expr) -> Expr {
        match self.op() {
            Op::Bool(value) => (if *value { then } else { otherwise }).clone(),
            _ if then == otherwise => then.clone(),
            _ if then.kind() != Kind::Bool => {
                Expr::node(Op::If, then.kind_with(otherwise), vec![self.clone(), then.clone(), otherwise.clone()])
            }
            _ if then.is(true) => self.or(otherwise),
            _ if otherwise.is(true) => self.not().or(then),
            _ => self.and(then).or(&self.not().and(otherwise)),
        }
    }

    pub fn at_most(&self, other: &Expr) -> Expr {
        self.minus(other).compared(Relation::AtMost)
    }

    pub fn below(&self, other: &Expr) -> Expr {
        self.minus(other).compared(Relation::Below)
    }

    /// Of numbers or of formulas.
    pub fn equals(&self, other: &Expr) -> Expr {
        match self.kind() {
            Kind::Bool if self == other => Expr::truth(true),
            Kind::Bool => other.choose(self, &self.not()),
            Kind::Int | Kind::Real => self.minus(other).compared(Relation::Equal),
        }
    }

    pub fn within(&self, range: Range) -> Expr {
        let low = range.low.map(|low| Expr::number(low).at_most(self));
        Expr::all(low.into_iter().chain(range.high.map(|high| self.at_most(&Expr::number(high)))))
    }

    /// The sum of an atom, how it is compared, and with what.
    pub fn as_comparison(&self) -> Option<(&Expr, Relation, &RBig)> {
        let (relation, bound) = match self.op() {
            Op::AtMost(bound) => (Relation::AtMost, bound),
            Op::Below(bound) => (Relation::Below, bound),
            Op::Equal(bound) => (Relation::Equal, bound),
            _ => return None,
        };
        Some((&self.operands()[0], relation, bound))
    }

    /// A literal as a number that is compared with zero. A disequality has no such form.
    pub fn as_constraint(&self) -> Option<(Expr, Relation)> {
        let (atom, positive) = self.signed();
        let (sum, relation, bound) = atom.as_comparison()?;
        let difference = sum.minus(&Expr::number(bound.clone()));
        match relation {
            _ if positive => Some((difference, relation)),
            Relation::AtMost if sum.kind() == Kind::Int => Some((difference.negative().shifted(1), Relation::AtMost)),
            Relation::AtMost => Some((difference.negative(), Relation::Below)),
            Relation::Below => Some((difference.negative(), Relation::AtMost)),
            Relation::Equal => None,
        }
    }

    /// The comparison of this number with zero.
    pub fn compared(&self, relation: Relation) -> Expr {
        if let Some(cases) = self.by_cases(relation) {
            return cases;
        }
        let linear = without_exact_divisions(Linear::of(self));
        let Some((_, first)) = linear.terms.first() else {
            return Expr::truth(relation.holds(&linear.constant, &RBig::ZERO));
        };
        let is_flipped = *first < RBig::ZERO;
        let factor = if is_flipped { -linear.normaliser() } else { linear.normaliser() };
        let bound = -(linear.constant * &factor);
        let sum = Linear { terms: linear.terms, constant: RBig::ZERO }.expr().scaled(&factor);
        match relation {
            Relation::AtMost if is_flipped => atom(sum, Relation::Below, bound).not(),
            Relation::Below if is_flipped => atom(sum, Relation::AtMost, bound).not(),
            _ => atom(sum, relation, bound),
        }
    }

    fn by_cases(&self, relation: Relation) -> Option<Expr> {
        if !self.has_if() || self.size() > 2000 {
            return None;
        }
        let mut choices = Vec::new();
        self.visit(&mut |part| {
            if *part.op() == Op::If && !choices.contains(part) {
                choices.push(part.clone());
            }
            part.has_if() && part.kind() != Kind::Bool
        });
        if choices.len() > MOST_CASES && *self.op() != Op::If {
            return None;
        }
        let choice = choices.first()?;
        let case = |branch: usize| {
            let chosen = self.rewritten(&mut |part| (part == choice).then(|| choice.operands()[branch].clone()));
            chosen.compared(relation)
        };
        Some(choice.operands()[0].choose(&case(1), &case(2)))
    }
}

/// `k * (a div k)` is `a - a mod k`, which says more to the reader and to the search.
fn without_exact_divisions(mut linear: Linear) -> Linear {
    for (term, coefficient) in linear.terms.clone() {
        if let (Op::Div, [dividend, divisor]) = (term.op(), term.operands())
            && let Some(factor) = divisor.as_divisor().map(|divisor| &coefficient / divisor)
            && factor.is_int()
        {
            linear = linear.add(&-coefficient, &term).add(&factor, &dividend.minus(&dividend.modulo(divisor)));
        }
    }
    linear
}

fn atom(sum: Expr, relation: Relation, bound: RBig) -> Expr {
    let op = match (relation, sum.kind()) {
        (Relation::AtMost, Kind::Int) => Op::AtMost(bound.floor().into()),
        (Relation::Below, Kind::Int) => Op::AtMost(RBig::from(bound.ceil()) - RBig::ONE),
        (Relation::Equal, Kind::Int) if !bound.is_int() => return Expr::truth(false),
        (Relation::AtMost, _) => Op::AtMost(bound),
        (Relation::Below, _) => Op::Below(bound),
        (Relation::Equal, _) => Op::Equal(bound),
    };
    of_remainder(&sum, &op).unwrap_or_else(|| Expr::node(op, Kind::Bool, vec![sum]))
}

/// A simpler form for the comparison of a remainder, if there is one.
fn of_remainder(sum: &Expr, op: &Op) -> Option<Expr> {
    let (Op::Mod, [dividend, divisor]) = (sum.op(), sum.operands()) else { return None };
    let modulus = divisor.as_divisor()?;
    let last = modulus - RBig::ONE;
    let is = |remainder: RBig| atom(sum.clone(), Relation::Equal, remainder);
    let Linear { terms, constant } = Linear::of(dividend);
    match op {
        Op::AtMost(bound) if *bound < RBig::ZERO || *bound >= last => Some(Expr::truth(*bound >= last)),
        Op::AtMost(bound) if bound.is_zero() => Some(is(RBig::ZERO)),
        Op::Equal(bound) if *bound < RBig::ZERO || *bound > last => Some(Expr::truth(false)),
        Op::Equal(bound) if !constant.is_zero() => {
            let bare = Linear { terms, constant: RBig::ZERO }.expr().modulo(divisor);
            Some(bare.equals(&Expr::number(modulo(&(bound - constant), modulus))))
        }
        Op::Equal(bound) if terms.first()?.1 < RBig::ZERO => {
            Some(dividend.negative().modulo(divisor).equals(&Expr::number(modulo(&-bound.clone(), modulus))))
        }
        Op::Equal(bound) if bound.is_one() && last.abs().is_one() => Some(is(RBig::ZERO).not()),
        _ => None,
    }
}
