//! Random systems, and their literal semantics: nested iteration from the infinities.
//!
//! Iteration need not end on the reals. So each right-hand side is rounded to a finite grid, once down
//! and once up. That gives a solution below the true one and one above, and mostly the two are close.

use dashu_ratio::RBig;
use fastrand::Rng;
use std::fmt;

/// The points of the grid in a unit, and its extent in units.
const FINENESS: i64 = 240;
const EXTENT: i64 = 12;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    Bottom,
    Finite(RBig),
    Top,
}
use Number::{Bottom, Finite, Top};

impl Number {
    pub fn parse(text: &str) -> Number {
        text.parse().map_or_else(|_| Finite(text.parse().expect(text)), Number::of_truth)
    }

    fn of_truth(truth: bool) -> Number {
        if truth { Top } else { Bottom }
    }

    fn times(self, factor: &RBig) -> Number {
        match self {
            _ if factor.is_zero() => Finite(RBig::ZERO),
            Finite(number) => Finite(number * factor),
            _ => Number::of_truth((self == Top) == (*factor > RBig::ZERO)),
        }
    }

    fn rounded(self, up: bool) -> Number {
        let Finite(number) = self else { return self };
        let (scaled, limit) = (number * RBig::from(FINENESS), RBig::from(FINENESS * EXTENT));
        match RBig::from(if up { scaled.ceil() } else { scaled.floor() }) {
            point if up && point > limit => Top,
            point if !up && point < -&limit => Bottom,
            point => Finite(point.clamp(-&limit, limit) / RBig::from(FINENESS)),
        }
    }

    pub fn is_near(&self, other: &Number) -> bool {
        self == other || matches!((self, other), (Finite(a), Finite(b)) if (b - a) * RBig::from(8) < RBig::ONE)
    }
}

pub enum Formula {
    Constant(Number),
    Variable(usize),
    Times(RBig, Box<Formula>),
    /// With the operator as it is written.
    Apply(&'static str, Vec<Formula>),
}
use Formula::{Apply, Constant, Times, Variable};

/// What a random system is made of.
#[derive(Clone, Copy)]
pub enum Kind {
    /// Averages, maxima and minima between constants, where ties are the rule.
    Stochastic,
    /// Sums with constants.
    Weighted,
    Any,
}

fn fraction(random: &mut Rng, choices: &str) -> RBig {
    random.choice(choices.split(' ').collect::<Vec<_>>()).unwrap().parse().unwrap()
}

impl Formula {
    /// Variables occur only where an even number of negations is around them.
    fn random(random: &mut Rng, kind: Kind, variables: usize, depth: u32, positive: bool) -> Formula {
        let constant = |random: &mut Rng| Constant(Finite(fraction(random, "0 0 1 1 -1 2 -2 3 1/2 -3/2")));
        if depth == 0 {
            return match random.u8(..20) {
                0 if matches!(kind, Kind::Any) => Constant(Number::of_truth(random.bool())),
                5.. if positive => Variable(random.usize(..variables)),
                _ => constant(random),
            };
        }
        let part = |random: &mut Rng, positive| {
            let depth = random.u32(..depth);
            Formula::random(random, kind, variables, depth, positive)
        };
        let apply = |random: &mut Rng, name, count| Apply(name, (0..count).map(|_| part(random, positive)).collect());
        match (kind, random.u8(..22)) {
            (_, 0..3) => apply(random, "||", 2),
            (_, 3..6) => apply(random, "&&", 2),
            (_, 6..9) => Apply("||", vec![constant(random), part(random, positive)]),
            (_, 9..12) => Apply("&&", vec![part(random, positive), constant(random)]),
            (Kind::Stochastic, _) => {
                let share = fraction(random, "1/2 1/2 1/3 3/4");
                let weighted = [RBig::ONE - &share, share].map(|share| Times(share, part(random, positive).into()));
                Apply("+", weighted.into())
            }
            (Kind::Weighted, _) | (_, 12) => Apply("+", vec![part(random, positive), constant(random)]),
            (_, 13..15) => apply(random, "+", 2),
            (_, 15..18) => Times(fraction(random, "1/2 1/2 1/3 2/3 1 2 3/2"), part(random, positive).into()),
            (_, 18) => Times(fraction(random, "-1 -1/2 -2 0"), part(random, !positive).into()),
            (_, 19) if random.bool() => Apply("-", vec![part(random, !positive)]),
            (_, 19) => Apply("=>", vec![part(random, !positive), part(random, positive)]),
            (_, choice) => {
                let names = if choice == 20 { ["eqinf", "eqninf"] } else { ["condsm", "condeq"] };
                let name = names[random.usize(..2)];
                apply(random, name, if choice == 20 { 1 } else { 3 })
            }
        }
    }

    pub fn value(&self, values: &[Number]) -> Number {
        let (name, operands) = match self {
            Constant(number) => return number.clone(),
            Variable(index) => return values[*index].clone(),
            Times(factor, operand) => return operand.value(values).times(factor),
            Apply(name, operands) => (*name, operands.iter().map(|operand| operand.value(values)).collect::<Vec<_>>()),
        };
        let zero = Finite(RBig::ZERO);
        match (name, &operands[..]) {
            ("||", [a, b]) => a.max(b).clone(),
            ("&&", [a, b]) => a.min(b).clone(),
            ("=>", [a, b]) => a.clone().times(&RBig::NEG_ONE).max(b.clone()),
            ("-", [a]) => a.clone().times(&RBig::NEG_ONE),
            ("+", [Finite(a), Finite(b)]) => Finite(a + b),
            ("+", _) => Number::of_truth(operands.contains(&Top)),
            ("eqinf", [a]) => Number::of_truth(*a == Top),
            ("eqninf", [a]) => Number::of_truth(*a != Bottom),
            ("condsm", [test, a, b]) => (if *test < zero { a } else { a.max(b) }).clone(),
            ("condeq", [test, a, b]) => (if *test <= zero { a.min(b) } else { b }).clone(),
            _ => unreachable!("{name}"),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant(Finite(number)) => write!(f, "val({number})"),
            Constant(infinite) => write!(f, "{}", *infinite == Top),
            Variable(index) => write!(f, "X{index}"),
            Times(factor, operand) => write!(f, "(val({factor}) * ({operand}))"),
            Apply(name, operands) => match &operands[..] {
                [a] => write!(f, "({name}({a}))"),
                [a, b] => write!(f, "({a} {name} {b})"),
                _ => write!(f, "{name}({}, {}, {})", operands[0], operands[1], operands[2]),
            },
        }
    }
}

/// Each equation is whether it is a `mu`, and its right-hand side.
pub struct Example(pub Vec<(bool, Formula)>);

impl Example {
    pub fn random(seed: u64) -> Example {
        let random = &mut Rng::with_seed(seed);
        let (count, kind) =
            (random.usize(1..=6), [Kind::Stochastic, Kind::Weighted, Kind::Any, Kind::Any][seed as usize % 4]);
        Example((0..count).map(|_| (random.bool(), Formula::random(random, kind, count, 5, true))).collect())
    }

    pub fn rounded_solution(&self, up: bool) -> Vec<Number> {
        let mut values = vec![Bottom; self.0.len()];
        self.iterate(0, up, &mut values);
        values
    }

    /// Neighbours of one sign are iterated together.
    fn iterate(&self, first: usize, up: bool, values: &mut [Number]) {
        let Some(&(is_least, _)) = self.0.get(first) else { return };
        let end = (first..self.0.len()).find(|&at| self.0[at].0 != is_least).unwrap_or(self.0.len());
        values[first..end].fill(Number::of_truth(!is_least));
        loop {
            self.iterate(end, up, values);
            let next: Vec<Number> = self.0[first..end].iter().map(|(_, body)| body.value(values).rounded(up)).collect();
            if next == values[first..end] {
                return;
            }
            values[first..end].clone_from_slice(&next);
        }
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "pres")?;
        for (index, (is_least, body)) in self.0.iter().enumerate() {
            writeln!(f, "{} X{index} = {body};", if *is_least { "mu" } else { "nu" })?;
        }
        writeln!(f, "init X0;")
    }
}
