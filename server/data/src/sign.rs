//! The sign that a number has for all values of its variables, by interval arithmetic.

use crate::{Builtin, Function, Role, Rule, Sort, Term, TermKind};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// How many functions deep the rules are followed.
const MAX_CALL_DEPTH: usize = 32;
/// A bound with more bits is given up, so that nested powers stay cheap.
const MAX_BITS: usize = 4_096;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Bound {
    MinusInfinity,
    Exact(RBig),
    Infinity,
}

use Bound::{Exact, Infinity, MinusInfinity};

const ZERO: Bound = Exact(RBig::ZERO);
const ONE: Bound = Exact(RBig::ONE);

impl Bound {
    fn times(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(a * b),
            _ if *self == ZERO || *other == ZERO => ZERO,
            _ if (*self < ZERO) == (*other < ZERO) => Infinity,
            _ => MinusInfinity,
        }
    }

    /// Of two lower bounds, or of two upper ones.
    fn plus(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(a + b),
            (Exact(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    fn map(&self, change: impl FnOnce(&RBig) -> RBig) -> Bound {
        if let Exact(value) = self { Exact(change(value)) } else { self.clone() }
    }

    /// Of a bound that is not negative.
    fn inverse(&self) -> Bound {
        match self {
            _ if *self == ZERO => Infinity,
            Exact(value) => Exact(RBig::ONE / value),
            _ => ZERO,
        }
    }

    fn is_long(&self) -> bool {
        matches!(self, Exact(value) if 64 * (value.numerator().as_sign_words().1.len() + value.denominator().as_words().len()) > MAX_BITS)
    }
}

/// The lowest and the highest value.
#[derive(Clone)]
struct Interval(Bound, Bound);

const ANY: Interval = Interval(MinusInfinity, Infinity);

impl Interval {
    fn point(value: impl Into<RBig>) -> Interval {
        let bound = Exact(value.into());
        Interval(bound.clone(), bound)
    }

    fn of_sort(sort: &Sort) -> Interval {
        match sort {
            Sort::Pos => Interval(ONE, Infinity),
            Sort::Nat => Interval(ZERO, Infinity),
            _ => ANY,
        }
    }

    fn hull(self, other: Interval) -> Interval {
        Interval(self.0.min(other.0), self.1.max(other.1))
    }

    fn plus(&self, other: &Interval) -> Interval {
        Interval(self.0.plus(&other.0), self.1.plus(&other.1))
    }

    fn times(&self, other: &Interval) -> Interval {
        let mut corners =
            [self.0.times(&other.0), self.0.times(&other.1), self.1.times(&other.0), self.1.times(&other.1)];
        corners.sort();
        let [low, _, _, high] = corners;
        Interval(low, high).shortened()
    }

    fn negated(&self) -> Interval {
        self.times(&Interval::point(-1))
    }

    fn absolute(&self) -> Interval {
        let Interval(low, high) = self.negated();
        Interval(low.max(self.0.clone()).max(ZERO), high.max(self.1.clone()))
    }

    /// A division by zero has no value, so zero may be an end.
    fn inverse(&self) -> Interval {
        match (self.0.cmp(&ZERO), self.1.cmp(&ZERO)) {
            (Ordering::Greater | Ordering::Equal, Ordering::Greater) => Interval(self.1.inverse(), self.0.inverse()),
            (Ordering::Less, Ordering::Less | Ordering::Equal) => self.negated().inverse().negated(),
            _ => ANY,
        }
    }

    fn rounded(&self, round: impl Fn(&RBig) -> RBig) -> Interval {
        Interval(self.0.map(&round), self.1.map(&round))
    }

    fn power(&self, exponent: &Interval) -> Interval {
        let known = (-64..=64_i8).find(|&small| exponent.0 == Exact(small.into()) && exponent.1 == exponent.0);
        match known {
            Some(small) => {
                let base = if small % 2 == 0 { self.absolute() } else { self.clone() };
                let base = if small < 0 { base.inverse() } else { base };
                (0..small.abs()).fold(Interval::point(1), |product, _| product.times(&base))
            }
            None if self.0 < ZERO => ANY,
            None if self.1 <= ONE && exponent.0 >= ZERO => Interval(ZERO, ONE),
            None => Interval(ZERO, Infinity),
        }
    }

    /// Keeps only the sign of a bound that has grown long.
    fn shortened(self) -> Interval {
        let Interval(low, high) = self;
        let low = if !low.is_long() {
            low
        } else if low >= ZERO {
            ZERO
        } else {
            MinusInfinity
        };
        let high = if !high.is_long() {
            high
        } else if high <= ZERO {
            ZERO
        } else {
            Infinity
        };
        Interval(low, high)
    }
}

pub struct NumberSigns<'a> {
    functions: &'a [Function],
    /// By function.
    rules: FxHashMap<usize, Vec<&'a Rule>>,
    results: FxHashMap<usize, Interval>,
    depth: usize,
}

/// The function that a term applies, and its arguments.
fn call(term: &Term) -> Option<(usize, &[Term])> {
    match &term.kind {
        TermKind::Function(function) => Some((*function, &[])),
        TermKind::Apply(head, arguments) => match head.kind {
            TermKind::Function(function) => Some((function, arguments)),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> NumberSigns<'a> {
    /// `rules` are all the rules of the file, or none.
    pub fn new(functions: &'a [Function], rules: &'a [Rule]) -> Self {
        let mut by_function: FxHashMap<usize, Vec<&Rule>> = FxHashMap::default();
        for rule in rules {
            let Some((function, _)) = call(&rule.left) else { continue };
            by_function.entry(function).or_default().push(rule);
        }
        NumberSigns { functions, rules: by_function, results: FxHashMap::default(), depth: 0 }
    }

    /// `Greater` if the number is never below zero, or else `Less` if it is never above.
    pub fn sign(&mut self, number: &Term) -> Option<Ordering> {
        let Interval(low, high) = self.interval(number);
        (low >= ZERO).then_some(Ordering::Greater).or((high <= ZERO).then_some(Ordering::Less))
    }

    fn interval(&mut self, term: &Term) -> Interval {
        let found = match &term.kind {
            TermKind::Number(digits) => digits.parse::<RBig>().map_or(ANY, Interval::point),
            TermKind::Builtin(builtin, operands) => self.of_builtin(*builtin, operands),
            TermKind::Where(_, body) => self.interval(body),
            _ => call(term).map_or(ANY, |(function, _)| self.of_function(function)),
        };
        Interval(found.0.max(Interval::of_sort(&term.sort).0), found.1)
    }

    fn of_builtin(&mut self, builtin: Builtin, operands: &[Term]) -> Interval {
        let numbers = operands.iter().filter(|operand| operand.sort.number_rank().is_some());
        let (floor, ceil) = (|value: &RBig| value.floor().into(), |value: &RBig| value.ceil().into());
        match (builtin, &numbers.map(|number| self.interval(number)).collect::<Vec<_>>()[..]) {
            (Builtin::Plus, [a, b]) => a.plus(b),
            (Builtin::Minus, [a, b]) => a.plus(&b.negated()),
            (Builtin::Times, [a, b]) => a.times(b),
            (Builtin::Divide, [a, b]) => a.times(&b.inverse()),
            (Builtin::Div, [a, b]) => a.times(&b.inverse()).rounded(floor),
            (Builtin::Mod, [_, b]) => Interval(ZERO, b.1.plus(&Exact(RBig::NEG_ONE))),
            (Builtin::Exp, [a, b]) => a.power(b),
            (Builtin::Min, [a, b]) => Interval((&a.0).min(&b.0).clone(), (&a.1).min(&b.1).clone()),
            (Builtin::Max, [a, b]) => Interval((&a.0).max(&b.0).clone(), (&a.1).max(&b.1).clone()),
            (Builtin::If, [a, b]) => a.clone().hull(b.clone()),
            (Builtin::Negate, [a]) => a.negated(),
            (Builtin::Abs, [a]) => a.absolute(),
            (Builtin::Succ, [a]) => a.plus(&Interval::point(1)),
            (Builtin::Pred, [a]) => a.plus(&Interval::point(-1)),
            (Builtin::Floor, [a]) => a.rounded(floor),
            (Builtin::Ceil, [a]) => a.rounded(ceil),
            (Builtin::Round, [a]) => a.rounded(floor).hull(a.rounded(ceil)),
            (Builtin::Convert, [a]) => a.clone(),
            _ => ANY,
        }
    }

    /// What the rules of a function give, if one of them applies to all arguments.
    fn of_function(&mut self, function: usize) -> Interval {
        if let Some(known) = self.results.get(&function) {
            return known.clone();
        }
        // A recursive call is bounded by its sort alone.
        self.results.insert(function, ANY);
        let rules = self.rules.get(&function).filter(|rules| self.depth < MAX_CALL_DEPTH && self.are_total(rules));
        let rules = rules.cloned().unwrap_or_default();
        self.depth += 1;
        let result = rules.iter().map(|rule| self.interval(&rule.right)).reduce(Interval::hull).unwrap_or(ANY);
        self.depth -= 1;
        self.results.insert(function, result.clone());
        result
    }

    /// Whether a rule takes any arguments, or there is one for each value of an enumeration.
    fn are_total(&self, rules: &[&Rule]) -> bool {
        let unconditional = rules.iter().filter(|rule| rule.condition.is_none());
        let patterns: Vec<&[Term]> = unconditional.filter_map(|rule| Some(call(&rule.left)?.1)).collect();
        let takes_any = |pattern: &[Term]| {
            let mut numbered = pattern.iter().enumerate();
            numbered.all(|(index, term)| matches!(term.kind, TermKind::Local(_)) && !pattern[..index].contains(term))
        };
        let has_rule = |value: TermKind| patterns.iter().any(|pattern| matches!(pattern, [only] if only.kind == value));
        let is_enumerated = |sort: &Sort| {
            let makes = |function: &Function| {
                matches!(function.role, Role::Constructor | Role::StructConstructor)
                    && function.sort.as_function().map_or(&function.sort, |(_, result)| result) == sort
            };
            let constructors = (0..self.functions.len()).filter(|&index| makes(&self.functions[index]));
            let mut values = constructors.map(TermKind::Function).collect::<Vec<_>>();
            values.extend([true, false].map(TermKind::Bool).into_iter().filter(|_| *sort == Sort::Bool));
            !values.is_empty() && values.into_iter().all(has_rule)
        };
        patterns.iter().any(|pattern| takes_any(pattern))
            || matches!(patterns.first(), Some([only]) if is_enumerated(&only.sort))
    }
}
