//! Interval arithmetic, which bounds the variables in sums and products.

use dashu_ratio::RBig;
use fes_data::Builtin;

/// Stands for infinity in a bound.
pub(crate) const UNBOUNDED: i64 = 1 << 62;

/// Holds all values that a number may have. The bounds are included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ALL: Range = Range { low: -UNBOUNDED, high: UNBOUNDED };

    pub fn new(low: i128, high: i128) -> Range {
        let most = i128::from(UNBOUNDED);
        Range { low: low.clamp(-most, most - 1) as i64, high: high.clamp(1 - most, most) as i64 }
    }

    pub fn point(number: i64) -> Range {
        Range { low: number, high: number }
    }

    pub fn around(number: &RBig) -> Range {
        let far = if *number < RBig::ZERO { i128::MIN } else { i128::MAX };
        Range::new(number.floor().try_into().unwrap_or(far), number.ceil().try_into().unwrap_or(far))
    }

    pub fn at_least(low: i64) -> Range {
        Range { low, high: UNBOUNDED }
    }

    /// Whether a range may be cut here, which keeps finite bounds well away from infinity.
    pub fn is_near(bound: i64) -> bool {
        bound.abs() < UNBOUNDED / 2
    }

    pub fn is_finite(self) -> bool {
        self.low > -UNBOUNDED && self.high < UNBOUNDED
    }

    pub fn includes(self, other: Range) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn meets(self, other: Range) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub fn hull(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low }
    }

    /// The bounds, with infinity so large that no sum with a finite bound brings it back.
    fn wide(self) -> [i128; 2] {
        let widen = |bound: i64| i128::from(bound) * if bound.abs() == UNBOUNDED { 2 } else { 1 };
        [widen(self.low), widen(self.high)]
    }

    /// What an operation on numbers in `a` and `b` may give.
    pub fn of_operation(builtin: Builtin, a: Range, b: Range) -> Range {
        let ([a_low, a_high], [b_low, b_high]) = (a.wide(), b.wide());
        match builtin {
            Builtin::Plus => Range::new(a_low + b_low, a_high + b_high),
            Builtin::Minus => Range::of_operation(Builtin::Plus, a, b.negated()),
            Builtin::Succ => Range::of_operation(Builtin::Plus, a, Range::point(1)),
            Builtin::Pred => Range::of_operation(Builtin::Plus, a, Range::point(-1)),
            Builtin::Negate => a.negated(),
            Builtin::Times => {
                let corners = [a_low * b_low, a_low * b_high, a_high * b_low, a_high * b_high];
                let ranges = corners.map(|corner| Range::new(corner, corner));
                ranges.into_iter().fold(ranges[0], Range::hull)
            }
            Builtin::Min => Range::new(a_low.min(b_low), a_high.min(b_high)),
            Builtin::Max => Range::new(a_low.max(b_low), a_high.max(b_high)),
            Builtin::Abs => Range::new(a_low.max(-a_high).max(0), a_high.max(-a_low)),
            Builtin::Floor | Builtin::Ceil | Builtin::Round => a,
            // The second operand is the least value of the sort, outside which anything may result.
            Builtin::Convert if b.low >= 0 && a.low >= b.low => a,
            Builtin::Convert if b.low >= 0 => Range::at_least(b.low),
            Builtin::Mod if b.low > 0 && a.low >= 0 && a.high < b.low => a,
            Builtin::Mod => Range::of_operation(Builtin::Pred, b, b).hull(Range::point(0)),
            Builtin::Div | Builtin::Divide if b.low > 0 => {
                let floor = |a: Range| match a.low {
                    low if low == -UNBOUNDED => low,
                    low => low.div_euclid(if low < 0 { b.low } else { b.high }),
                };
                let is_floored = builtin == Builtin::Div && a.is_finite() && a.high >= 0;
                let high = if is_floored { a.high / b.low } else { -floor(a.negated()) };
                Range { low: floor(a), high }
            }
            Builtin::Sqrt if a.low >= 0 => {
                let high = if a.is_finite() { a.high.isqrt() } else { UNBOUNDED };
                Range { low: a.low.isqrt(), high }
            }
            Builtin::Exp if a.low >= 0 && b.low >= 0 => {
                let power = |base: i128, exponent: i128| base.saturating_pow(exponent.min(64) as u32);
                let low = if a.low == 0 { 0 } else { power(a_low, b_low) };
                Range::new(low, power(a_high, b_high).max(1))
            }
            _ => Range::ALL,
        }
    }
}
