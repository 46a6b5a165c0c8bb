//! Arithmetic: on machine words where that is enough, and else on exact rationals.

use crate::machine::Machine;
use crate::parts::range::Range;
use crate::parts::sorts::{Operation, SortId};
use crate::parts::store::{Cause, Kind};
use crate::parts::value::{Class, Value};
use dashu_base::{Abs, BitTest, SquareRoot, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use fes_data::Builtin;

/// About 79,000 digits. Beyond it one operation would take too long to be interrupted.
const MOST_BITS: usize = 1 << 18;

fn bits(number: &RBig) -> usize {
    number.numerator().unsigned_abs().bit_len().max(number.denominator().bit_len())
}

/// The result for small operands, if it is an integer that is easily found.
#[inline]
pub(crate) fn on_small(builtin: Builtin, a: i64, b: i64) -> Option<Value> {
    Value::of_small(match builtin {
        Builtin::Plus => a + b,
        Builtin::Minus => a - b,
        Builtin::Times => a * b,
        Builtin::Div if b > 0 => a.div_euclid(b),
        Builtin::Mod if b > 0 => a.rem_euclid(b),
        Builtin::Min => a.min(b),
        Builtin::Max => a.max(b),
        Builtin::Negate => -a,
        Builtin::Abs => a.abs(),
        Builtin::Succ => a + 1,
        Builtin::Pred => a - 1,
        Builtin::Convert if b < 0 || a >= b => a,
        Builtin::Exp => a.checked_pow(b.try_into().ok()?)?,
        _ => return None,
    })
}

impl Machine<'_> {
    pub(crate) fn integer(&mut self, number: i64) -> Value {
        Value::of_small(number).unwrap_or_else(|| self.number(number.into()))
    }

    pub(crate) fn literal(&mut self, digits: &str) -> Value {
        match (digits.len() < MOST_BITS / 3).then(|| digits.parse::<IBig>()) {
            Some(Ok(number)) => self.number(number.into()),
            _ => self.opaque(Cause::HugeNumber),
        }
    }

    pub(crate) fn number(&mut self, number: RBig) -> Value {
        if number.is_int()
            && let Some(small) = i64::try_from(number.numerator()).ok().and_then(Value::of_small)
        {
            return small;
        }
        let bits = bits(&number);
        if bits > MOST_BITS {
            return self.opaque(Cause::HugeNumber);
        }
        let (index, is_new) = self.store.numbers.insert_full(number);
        self.store.number_bytes += if is_new { 128 + bits / 4 } else { 0 };
        self.node(Kind::Number, index, &[], Class::Exact)
    }

    pub fn as_number(&self, value: Value) -> Option<RBig> {
        match self.store.kind(value) {
            Kind::Number => Some(self.store.numbers[self.store.head(value)].clone()),
            _ => value.as_small().map(RBig::from),
        }
    }

    /// Takes one or two operands. The second of `Convert` is the least value of the target sort,
    /// or -1 for `Int`.
    pub(crate) fn arithmetic(&mut self, builtin: Builtin, operands: &[Value]) -> Value {
        self.on_numbers(Operation { builtin, sort: SortId::REAL }, operands)
    }

    pub(crate) fn on_numbers(&mut self, operation: Operation, operands: &[Value]) -> Value {
        let builtin = operation.builtin;
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        if let (Some(a), Some(b)) = (a.as_small(), b.as_small())
            && let Some(result) = on_small(builtin, a, b)
        {
            return result;
        }
        if let Some(blocked) = self.blocked_on(operands) {
            let range = Range::of_operation(builtin, self.range_of(a), self.range_of(b));
            let is_known = range.low == range.high;
            return if is_known { self.integer(range.low) } else { self.with_range(blocked, range) };
        }
        let result = match (self.as_number(a), self.as_number(b)) {
            (Some(a), Some(b)) => self.on_rationals(builtin, a, b),
            _ => None,
        };
        result.unwrap_or_else(|| self.stuck_in(operation, operands))
    }

    fn on_rationals(&mut self, builtin: Builtin, a: RBig, b: RBig) -> Option<Value> {
        let words = (bits(&a) + bits(&b)) / 64;
        if !self.spend(16 + words * words / 16) {
            return None;
        }
        let result = match builtin {
            Builtin::Plus => a + b,
            Builtin::Minus => a - b,
            Builtin::Times => a * b,
            Builtin::Divide | Builtin::Div | Builtin::Mod if b.is_zero() => return None,
            Builtin::Divide => a / b,
            Builtin::Div => (a / b).floor().into(),
            Builtin::Mod => &a - RBig::from((&a / &b).floor()) * b,
            Builtin::Min => a.min(b),
            Builtin::Max => a.max(b),
            Builtin::Negate => -a,
            Builtin::Abs => a.abs(),
            Builtin::Succ => a + RBig::ONE,
            Builtin::Pred => a - RBig::ONE,
            Builtin::Floor => a.floor().into(),
            Builtin::Ceil => a.ceil().into(),
            Builtin::Round => (a + RBig::ONE / RBig::from(2)).floor().into(),
            Builtin::Sqrt if a >= RBig::ZERO => a.floor().unsigned_abs().sqrt().into(),
            Builtin::Convert if a.is_int() && (b < RBig::ZERO || a >= b) => a,
            Builtin::Exp if b < RBig::ZERO && a.is_zero() => return None,
            Builtin::Exp if b < RBig::ZERO => return Some(self.power(RBig::ONE / a, -b.floor())),
            Builtin::Exp => return Some(self.power(a, b.floor())),
            _ => return None,
        };
        Some(self.number(result))
    }

    fn power(&mut self, base: RBig, mut exponent: IBig) -> Value {
        let growth = bits(&base) - 1;
        if growth == 0 && exponent > IBig::from(2) {
            // For 0, 1 and -1 only the exponent's parity counts.
            exponent = exponent % IBig::from(2) + IBig::from(2);
        }
        match u32::try_from(exponent) {
            Ok(exponent) if growth.saturating_mul(exponent as usize) <= MOST_BITS => {
                self.spend(growth * exponent as usize / 8);
                self.number(base.pow(exponent as _))
            }
            _ => self.opaque(Cause::HugeNumber),
        }
    }
}
