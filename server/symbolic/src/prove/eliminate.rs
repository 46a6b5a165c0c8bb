//! Removes a variable from a conjunction of literals, guided by a model of it.

use crate::logic::{Expr, Kind, Linear, Model, Op, Relation};
use dashu_base::Gcd;
use dashu_int::UBig;
use dashu_ratio::RBig;

const MOST_PAIRS: usize = 16;

/// On which side of the truth a result may lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Under,
    Over,
}

impl Side {
    pub fn opposite(self) -> Side {
        if self == Side::Under { Side::Over } else { Side::Under }
    }
}

struct Bound {
    value: Expr,
    is_strict: bool,
}

/// Literals without the variable that hold in the model. They imply that some value of it satisfies the given
/// ones, except that [`Side::Over`] may forget those that are not linear in it.
pub(super) fn eliminate(variable: &Expr, literals: Vec<Expr>, model: &mut Model, side: Side) -> Vec<Expr> {
    let (about, mut rest): (Vec<Expr>, Vec<Expr>) = literals.into_iter().partition(|own| own.mentions(variable));
    if !about.is_empty() {
        let projection = projected(variable, about, model, side);
        model.implicant(&projection, &mut rest);
    }
    rest
}

fn projected(variable: &Expr, literals: Vec<Expr>, model: &mut Model, side: Side) -> Expr {
    let whole = Expr::all(literals.clone());
    if variable.kind() == Kind::Bool {
        return whole.with(variable, &Expr::truth(model.holds(variable)));
    }
    if let Some(value) = literals.iter().find_map(|literal| literal.solved_for(variable)) {
        return whole.with(variable, &value);
    }
    // Within one class of remainders, `div` and `mod` are linear.
    let (period, value) = (RBig::from(period(variable, &whole)), Expr::number(model.value(variable)));
    let (mut variable, mut literals) = (variable.clone(), literals);
    if variable.kind() == Kind::Int && !period.is_one() {
        let (quotient, divisor) = (Expr::fresh(Kind::Int), Expr::number(period.clone()));
        model.set(&quotient, model.value(&value.div(&divisor)));
        literals.clear();
        model.implicant(&whole.with(&variable, &quotient.scaled(&period).plus(&value.modulo(&divisor))), &mut literals);
        variable = quotient;
    }
    let is_linear = |literal: &Expr| {
        let terms = literal.signed().0.as_comparison().map(|(sum, ..)| Linear::of(sum).terms);
        let is_plain = |(term, _): &(Expr, RBig)| *term == variable || !term.mentions(&variable);
        !literal.mentions(&variable) || terms.is_some_and(|terms| terms.iter().all(is_plain))
    };
    if side == Side::Under && !literals.iter().all(is_linear) {
        return Expr::all(literals).with(&variable, &Expr::number(model.value(&variable)));
    }
    literals.retain(is_linear);
    between_bounds(&variable, &literals, model)
}

fn period(variable: &Expr, formula: &Expr) -> UBig {
    let divisions = formula.collect(|part| matches!(part.op(), Op::Div | Op::Mod) && part.mentions(variable));
    let divisors = divisions.iter().filter_map(|part| UBig::try_from(part.operands()[1].as_number()?.floor()).ok());
    divisors.filter(|divisor| !divisor.is_zero()).fold(UBig::ONE, least_multiple)
}

fn least_multiple(a: UBig, b: UBig) -> UBig {
    &a * &b / a.gcd(b)
}

fn between_bounds(variable: &Expr, literals: &[Expr], model: &Model) -> Expr {
    let (mut lower, mut upper, mut kept) = (Vec::new(), Vec::new(), Vec::new());
    for literal in literals {
        let constraint =
            literal.mentions(variable).then(|| literal.as_constraint().or_else(|| strictly(literal, model)));
        let Some((number, relation)) = constraint.flatten() else {
            kept.push(literal.clone());
            continue;
        };
        let coefficient = Linear::of(&number).coefficient(variable);
        let value = variable.minus(&number.scaled(&(RBig::ONE / &coefficient)));
        if relation == Relation::Equal {
            return Expr::all(literals.to_vec()).with(variable, &rounded_down(&value));
        }
        let bounds = if coefficient > RBig::ZERO { &mut upper } else { &mut lower };
        bounds.push(Bound { value, is_strict: relation == Relation::Below });
    }
    let are_whole = |bounds: &[Bound]| bounds.iter().all(|bound| bound.value.kind() == Kind::Int && !bound.is_strict);
    if lower.len() * upper.len() > MOST_PAIRS {
        // Pairs of all bounds multiply with each variable. It is enough that one lower bound is the highest.
        let highest = (0..lower.len()).max_by_key(|&index| (model.value(&lower[index].value), lower[index].is_strict));
        let highest = lower.swap_remove(highest.expect("there are pairs"));
        kept.extend(lower.iter().map(|other| match other.is_strict && !highest.is_strict {
            true => other.value.below(&highest.value),
            false => other.value.at_most(&highest.value),
        }));
        lower = vec![highest];
    }
    if variable.kind() == Kind::Real || are_whole(&lower) || are_whole(&upper) {
        let fits = |low: &Bound, high: &Bound| match low.is_strict || high.is_strict {
            true => low.value.below(&high.value),
            false => low.value.at_most(&high.value),
        };
        kept.extend(lower.iter().flat_map(|low| upper.iter().map(|high| fits(low, high))));
        return Expr::all(kept);
    }
    let least = |bound: &Bound| match bound.is_strict {
        true => rounded_down(&bound.value).shifted(1),
        false => rounded_down(&bound.value.negative()).negative(),
    };
    let witness = lower.iter().map(least).max_by_key(|witness| model.value(witness));
    Expr::all(literals.to_vec()).with(variable, &witness.expect("no bounds would count as whole ones"))
}

/// The half of a disequality that holds.
fn strictly(disequality: &Expr, model: &Model) -> Option<(Expr, Relation)> {
    let (difference, _) = disequality.not().as_constraint()?;
    let negative = if model.value(&difference) < RBig::ZERO { difference } else { difference.negative() };
    Some(match negative.kind() {
        Kind::Int => (negative.shifted(1), Relation::AtMost),
        _ => (negative, Relation::Below),
    })
}

fn rounded_down(number: &Expr) -> Expr {
    let Linear { terms, constant } = Linear::of(number);
    if terms.iter().any(|(term, _)| term.kind() != Kind::Int) {
        return number.floor();
    }
    let denominators = terms.iter().map(|(_, coefficient)| coefficient.denominator().clone());
    let scale = RBig::from(denominators.fold(constant.denominator().clone(), least_multiple));
    number.scaled(&scale).div(&Expr::number(scale))
}
