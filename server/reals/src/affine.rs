//! Weighted sums.

use crate::cost::{MOST_BITS, Stop, admit, bytes_of};
use crate::number::words;
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fes_meter::Meter;

/// The words from which a greatest common divisor costs more than the rest of an addition.
const LONG: usize = 6;

/// The sum of the products. Long fractions are brought to lowest terms once, and not after each term.
pub(crate) fn sum_of_products<'n>(
    pairs: impl Iterator<Item = (&'n RBig, &'n RBig)>,
    meter: &Meter,
) -> Result<RBig, Stop> {
    let product = |(factor, value): (&RBig, &RBig)| if factor.is_one() { value.clone() } else { factor * value };
    let (mut total, mut long) = (RBig::ZERO, Vec::new());
    for pair in pairs {
        match words(pair.1) {
            LONG.. => long.push(pair),
            _ if pair.1.is_zero() => {}
            _ => total = admit(meter, total + product(pair))?,
        }
    }
    let rest = match long[..] {
        [] => return Ok(total),
        [only] => product(only),
        _ => unreduced_sum(&long, meter)?,
    };
    admit(meter, if total.is_zero() { rest } else { total + rest })
}

fn unreduced_sum(pairs: &[(&RBig, &RBig)], meter: &Meter) -> Result<RBig, Stop> {
    let (mut numerator, mut denominator) = (IBig::ZERO, UBig::ONE);
    for (factor, value) in pairs {
        let (above, below) = (factor.numerator() * value.numerator(), factor.denominator() * value.denominator());
        meter.spend(32 + 4 * words(value) * words(factor))?;
        if below == denominator {
            numerator += above;
            continue;
        }
        let shared = (&denominator).gcd(&below);
        let (lacking, surplus) = (below / &shared, &denominator / shared);
        meter.spend((8 + lacking.as_words().len()) * denominator.as_words().len())?;
        numerator = numerator * &lacking + above * surplus;
        denominator *= lacking;
        if 8 * size_of_val(denominator.as_words()) > 2 * MOST_BITS {
            return Err(Stop::HugeNumber);
        }
    }
    Ok(RBig::from_parts(numerator, denominator))
}

/// A constant plus unknowns with positive factors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Affine {
    pub constant: RBig,
    pub terms: Vec<(u32, RBig)>,
}

impl Affine {
    pub fn constant(constant: RBig) -> Affine {
        Affine { constant, terms: Vec::new() }
    }

    pub fn unknowns(&self) -> impl Iterator<Item = u32> {
        self.terms.iter().map(|term| term.0)
    }

    pub fn at(&self, values: &[RBig], meter: &Meter) -> Result<RBig, Stop> {
        let (one, terms) = (RBig::ONE, self.terms.iter().map(|(unknown, factor)| (factor, &values[*unknown as usize])));
        sum_of_products(terms.chain([(&one, &self.constant)]), meter)
    }

    /// Renames the unknowns that have a `place`, and puts in the `values` of the others.
    pub fn restricted(
        &self,
        place: impl Fn(u32) -> Option<u32>,
        values: &[RBig],
        meter: &Meter,
    ) -> Result<Affine, Stop> {
        let known = self.terms.iter().filter(|term| place(term.0).is_none());
        let (one, known) = (RBig::ONE, known.map(|(unknown, factor)| (factor, &values[*unknown as usize])));
        let terms = self.terms.iter().filter_map(|(unknown, factor)| Some((place(*unknown)?, factor.clone())));
        Ok(Affine { constant: sum_of_products(known.chain([(&one, &self.constant)]), meter)?, terms: terms.collect() })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.constant) + self.terms.iter().map(|term| bytes_of(&term.1)).sum::<usize>()
    }
}
