//! The rationals with both infinities.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

/// A fraction of more characters is hard to read.
const SHORT: usize = 7;
/// One of more does not fit in a line beside other text.
const PRINTABLE: usize = 40;
const DECIMAL_DIGITS: usize = 6;
const BOUND_DIGITS: usize = 15;

/// An end of the number line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Low,
    High,
}

impl Side {
    #[must_use]
    pub fn opposite(self) -> Side {
        if self == Side::Low { Side::High } else { Side::Low }
    }

    /// `Greater` if `a` is nearer to this end than `b`.
    pub fn compare(self, a: &Real, b: &Real) -> Ordering {
        match self {
            _ if a == b => Ordering::Equal,
            Side::High => a.cmp(b),
            Side::Low => b.cmp(a),
        }
    }
}

/// It prints as an integer or as a fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) Arc<RBig>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Real {
    Bottom,
    Finite(Rational),
    Top,
}

impl Rational {
    #[doc(hidden)]
    pub fn exact(&self) -> &RBig {
        &self.0
    }
}

impl From<RBig> for Real {
    fn from(number: RBig) -> Real {
        Real::Finite(Rational(Arc::new(number)))
    }
}

impl Real {
    pub fn end(side: Side) -> Real {
        if side == Side::Low { Real::Bottom } else { Real::Top }
    }

    pub fn finite(&self) -> Option<&RBig> {
        if let Real::Finite(number) = self { Some(&number.0) } else { None }
    }
}

/// Of the numerator and the denominator together.
pub(crate) fn words(number: &RBig) -> usize {
    number.numerator().as_sign_words().1.len() + number.denominator().as_words().len()
}

/// Whether computing with it costs little more than with any number.
pub(crate) fn is_short(number: &RBig) -> bool {
    words(number) <= 8
}

impl Rational {
    fn readable(&self) -> String {
        let exact = self.to_string();
        if self.0.is_int() || exact.len() <= SHORT { exact } else { format!("{exact} {}", self.approximately()) }
    }

    /// With a decimal beside a long fraction, and without the middle of a part that would fill a line.
    pub fn brief(&self) -> String {
        let exact = self.to_string();
        if exact.len() <= PRINTABLE {
            return self.readable();
        }
        let cut = |part: &str| match part.len() {
            0..=12 => part.to_owned(),
            length => format!("{}…{}", &part[..4], &part[length - 4..]),
        };
        format!("{} {}", exact.split('/').map(cut).collect::<Vec<_>>().join("/"), self.approximately())
    }

    /// The number itself if it is short, and else a decimal that is rounded towards `side`.
    pub fn as_bound(&self, side: Side) -> String {
        if words(&self.0) <= 2 && self.to_string().len() <= BOUND_DIGITS {
            return self.to_string();
        }
        self.decimal(BOUND_DIGITS, if side == Side::Low { RBig::floor } else { RBig::ceil }).0
    }

    fn approximately(&self) -> String {
        let (decimal, is_exact) = self.decimal(DECIMAL_DIGITS, RBig::round);
        format!("{} {decimal}", if is_exact { '=' } else { '≈' })
    }

    /// With so many significant digits, and whether that is exact. The number is not zero.
    fn decimal(&self, digits: usize, round: fn(&RBig) -> IBig) -> (String, bool) {
        let shifted = |places: isize| {
            let power = UBig::from(10u8).pow(places.unsigned_abs());
            if places < 0 { &*self.0 / power } else { &*self.0 * power }
        };
        let size = self.0.numerator().unsigned_abs().bit_len() as f64 - self.0.denominator().bit_len() as f64;
        let ample = digits as isize + 2 - (size * std::f64::consts::LOG10_2) as isize;
        let places = ample + digits as isize - shifted(ample).trunc().unsigned_abs().to_string().len() as isize;
        let scaled = shifted(places);
        let all = round(&scaled).unsigned_abs().to_string();
        let (point, figures) = (all.len() as isize - places, all.trim_end_matches('0'));
        let unsigned = match point {
            -4..=0 => format!("0.{}{figures}", "0".repeat(point.unsigned_abs())),
            1.. if (point as usize) < figures.len() => {
                format!("{}.{}", &figures[..point as usize], &figures[point as usize..])
            }
            1.. if point as usize <= digits => format!("{figures:0<width$}", width = point as usize),
            _ if figures.len() == 1 => format!("{figures}e{}", point - 1),
            _ => format!("{}.{}e{}", &figures[..1], &figures[1..], point - 1),
        };
        (if *self.0 < RBig::ZERO { format!("-{unsigned}") } else { unsigned }, scaled.is_int())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Rational {
        Rational(Arc::new(text.parse().unwrap()))
    }

    #[test]
    fn a_long_fraction_gets_a_decimal() {
        for (text, expected) in [
            ("0", "0"),
            ("-32/5", "-32/5"),
            ("123456789", "123456789"),
            ("1234/4567", "1234/4567 ≈ 0.270199"),
            ("-100001/8", "-100001/8 ≈ -12500.1"),
            ("10001/1000", "10001/1000 = 10.001"),
            ("1/3000000", "1/3000000 ≈ 3.33333e-7"),
            ("1/1000000", "1/1000000 = 1e-6"),
            ("2999999999/3", "2999999999/3 ≈ 1e9"),
            ("2999999/3000000", "2999999/3000000 ≈ 1"),
            ("3000001/3000", "3000001/3000 ≈ 1000"),
            ("1/300001", "1/300001 ≈ 3.33332e-6"),
            ("11/30001", "11/30001 ≈ 0.000366654"),
        ] {
            assert_eq!(number(text).readable(), expected);
        }
    }

    #[test]
    fn a_very_long_one_is_cut() {
        let long = Rational(Arc::new(RBig::from_parts(IBig::from(-2).pow(201), UBig::from(3u8).pow(127))));
        assert_eq!(long.brief(), "-321…2752/3930…8987 ≈ -0.817767");
        assert_eq!(Rational(Arc::new(IBig::from(10).pow(50).into())).brief(), "1000…0000 = 1e50");
    }

    #[test]
    fn bounds_are_rounded_outwards() {
        let near_third = number("-100000000000000000001/300000000000000000000");
        assert_eq!(near_third.as_bound(Side::Low), "-0.333333333333334");
        assert_eq!(near_third.as_bound(Side::High), "-0.333333333333333");
        assert_eq!(number("1/3").as_bound(Side::Low), "1/3");
    }
}
