//! Dixon's method for a linear system: one elimination modulo a prime `p` gives the solution's digits in
//! base `p` one by one, and enough digits tell the fractions. So no number grows longer than the result.

use crate::affine::Affine;
use crate::cost::{MOST_BITS, Stop, admit, bytes_of};
use crate::modular::{Factors, moduli};
use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fes_meter::Meter;
use num_modular::ModularCoreOps;
use rustc_hash::FxHashMap;

/// A fraction this many bits shorter than its digits allow is hardly an accident, and worth a check.
const MARGIN: usize = 16;

/// An equation in integers.
struct Row {
    entries: Vec<(u32, IBig)>,
    right: IBig,
}

impl Row {
    fn times<'n, N: 'n>(&self, vector: &'n [N]) -> IBig
    where
        for<'e> &'e IBig: std::ops::Mul<&'n N, Output = IBig>,
    {
        self.entries.iter().map(|(column, entry)| entry * &vector[*column as usize]).sum()
    }

    fn words(&self) -> usize {
        self.entries.iter().map(|entry| &entry.1).chain([&self.right]).map(|it| 4 + it.as_sign_words().1.len()).sum()
    }
}

/// Solves `x = Ax + b`. The leading minors of `1 - A` are not zero, in whatever order.
pub(crate) fn solve(rows: &[Affine], meter: &Meter) -> Result<Vec<RBig>, Stop> {
    let scale = common_denominator(rows.iter().map(|row| &row.constant), meter)?;
    let lease = meter.lease();
    let mut matrix = Vec::with_capacity(rows.len());
    for (row, index) in rows.iter().zip(0..) {
        let own = common_denominator(row.terms.iter().map(|term| &term.1), meter)?;
        let whole = |number: &RBig, by: &UBig| number.numerator() * (by / number.denominator());
        let mut entries: Vec<_> = row.terms.iter().map(|(column, factor)| (*column, -whole(factor, &own))).collect();
        let right = whole(&row.constant, &scale) * &own;
        entries.push((index, own.into()));
        let row = Row { entries, right };
        lease.grow(16 * row.words());
        meter.spend(16 * row.words())?;
        matrix.push(row);
    }
    let factors = moduli().find_map(|modulus| factorised(&matrix, modulus, meter).transpose());
    let factors = factors.expect("a minor has few prime factors")?;
    let mut residues: Vec<IBig> = matrix.iter().map(|row| row.right.clone()).collect();
    let (mut digits, mut next_trial) = (Vec::new(), 1);
    loop {
        let mut digit: Vec<u64> = residues.iter().map(|residue| modulo(residue, factors.modulus)).collect();
        factors.solve(&mut digit, meter)?;
        for (residue, row) in residues.iter_mut().zip(&matrix) {
            *residue = (&*residue - row.times(&digit)) / factors.modulus;
            meter.spend(2 * row.words())?;
        }
        lease.grow(8 * digit.len());
        digits.push(digit);
        if digits.len() < next_trial {
            continue;
        }
        next_trial += next_trial.div_ceil(3);
        lease.grow(2 * matrix.len() * digits.len());
        if let Some((numerators, denominator)) = fractions(&digits, factors.modulus, meter)?
            && is_solution(&matrix, &numerators, &denominator, meter)?
        {
            let denominator = denominator * scale;
            let reduced = |numerator| {
                let value = admit(meter, RBig::from_parts(numerator, denominator.clone()))?;
                lease.grow(bytes_of(&value));
                Ok(value)
            };
            return numerators.into_iter().map(reduced).collect();
        }
        if 61 * digits.len() > 2 * MOST_BITS {
            return Err(Stop::HugeNumber);
        }
    }
}

fn common_denominator<'n>(mut numbers: impl Iterator<Item = &'n RBig>, meter: &Meter) -> Result<UBig, Stop> {
    numbers.try_fold(UBig::ONE, |common, number| {
        let lacking = number.denominator() / (&common).gcd(number.denominator());
        meter.spend((8 + lacking.as_words().len()) * common.as_words().len())?;
        Some(common * lacking).filter(|common| common.bit_len() <= MOST_BITS).ok_or(Stop::HugeNumber)
    })
}

fn modulo(number: &IBig, modulus: u64) -> u64 {
    let rest = number.unsigned_abs() % modulus;
    if *number < IBig::ZERO { 0.subm(rest, &modulus) } else { rest }
}

fn factorised<'g>(matrix: &[Row], modulus: u64, meter: &'g Meter) -> Result<Option<Factors<'g>>, Stop> {
    let reduced = |row: &Row| {
        let mut entries = FxHashMap::<u32, u64>::default();
        for (column, entry) in &row.entries {
            let sum = entries.entry(*column).or_default();
            *sum = sum.addm(modulo(entry, modulus), &modulus);
        }
        meter.spend(4 * row.words()).map(|()| entries)
    };
    Factors::new(matrix.iter().map(reduced).collect::<Result<_, _>>()?, modulus, meter)
}

/// Short numerators with one denominator that have these digits, if there are any.
fn fractions(digits: &[Vec<u64>], base: u64, meter: &Meter) -> Result<Option<(Vec<IBig>, UBig)>, Stop> {
    let modulus = UBig::from(base).pow(digits.len());
    let most_bits = modulus.bit_len() / 2 - MARGIN / 2;
    let (mut numerators, mut denominator) = (Vec::<IBig>::new(), UBig::ONE);
    for index in 0..digits[0].len() {
        meter.spend(32 + 2 * digits.len() * digits.len())?;
        let expansion = digits.iter().rev().fold(UBig::ZERO, |higher, digit| higher * base + digit[index]);
        let Some((numerator, further)) = fraction(expansion * &denominator % &modulus, &modulus, most_bits, meter)?
        else {
            return Ok(None);
        };
        if !further.is_one() {
            denominator *= &further;
            if denominator.bit_len() > most_bits {
                return Ok(None);
            }
            meter.spend(numerators.len() * digits.len() * further.as_words().len())?;
            numerators.iter_mut().for_each(|earlier| *earlier *= &further);
        }
        numerators.push(numerator);
    }
    Ok(Some((numerators, denominator)))
}

/// A fraction with short parts that equals `residue`, by Euclid's algorithm.
fn fraction(residue: UBig, modulus: &UBig, most_bits: usize, meter: &Meter) -> Result<Option<(IBig, UBig)>, Stop> {
    let (mut before, mut now) = ((modulus.clone(), UBig::ZERO), (residue, UBig::ONE));
    let mut is_negative = false;
    while now.0.bit_len() > most_bits {
        meter.spend(16 + 2 * modulus.as_words().len())?;
        let (quotient, rest) = before.0.div_rem(&now.0);
        let next = (rest, before.1 + quotient * &now.1);
        (before, now, is_negative) = (now, next, !is_negative);
    }
    let numerator = if is_negative { -IBig::from(now.0) } else { now.0.into() };
    Ok((now.1.bit_len() <= most_bits).then_some((numerator, now.1)))
}

fn is_solution(matrix: &[Row], numerators: &[IBig], denominator: &UBig, meter: &Meter) -> Result<bool, Stop> {
    for row in matrix {
        meter.spend(row.words() * denominator.as_words().len())?;
        if row.times(numerators) != &row.right * denominator {
            return Ok(false);
        }
    }
    Ok(true)
}
