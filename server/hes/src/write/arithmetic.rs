//! Encodes mCRL2's arithmetic. Its divisors are positive, so its `div` and `mod` are MuVal's `/` and `%`.

use super::encoder::{Encoded, Encoder, Value};
use fes_data::{Builtin, Local, Sort, Term, TermKind};

const MAX_EXPONENT: i128 = 16;

/// The lower bounds that locals had before an assumption.
pub type Earlier = Vec<(Local, Option<i128>)>;

fn constant(term: &Term) -> Option<i128> {
    if let TermKind::Number(digits) = &term.kind { digits.parse().ok() } else { None }
}

/// It has the sort of its operands.
fn arithmetic<const N: usize>(builtin: Builtin, operands: [Value; N]) -> Value {
    Term::builtin(builtin, operands[0].term.sort.clone(), operands.map(|operand| operand.term)).into()
}

impl<'a> Encoder<'a> {
    /// An operation whose result has this sort in mCRL2.
    pub fn operation(&mut self, builtin: Builtin, operands: &'a [Term], sort: &Sort, is_real: bool) -> Encoded<Value> {
        let mut values =
            operands.iter().map(|operand| self.value(operand, is_real)).collect::<Encoded<Vec<_>>>()?.into_iter();
        let one = Value::literal("1", is_real);
        let (left, right) = (values.next().unwrap_or(one.clone()), values.next().unwrap_or(one.clone()));
        let (sum, least) = (left.least.zip(right.least).and_then(|(a, b)| a.checked_add(b)), left.least);
        let lowered_by = |amount: Option<i128>| least?.checked_sub(amount?);
        let result = match builtin {
            Builtin::Plus | Builtin::Succ => arithmetic(Builtin::Plus, [left, right]).at_least(sum),
            Builtin::Minus => arithmetic(builtin, [left, right]).at_least(lowered_by(constant(&operands[1]))),
            Builtin::Pred => arithmetic(Builtin::Minus, [left, right]).at_least(lowered_by(Some(1))),
            Builtin::Negate => arithmetic(builtin, [left]),
            Builtin::Min | Builtin::Max => {
                let (left, right) = (self.short(left), self.short(right));
                let order = if builtin == Builtin::Min { Builtin::LessEqual } else { Builtin::GreaterEqual };
                self.choice(left.compared(order, right.clone()), left, right)
            }
            Builtin::Abs if least >= Some(0) => left,
            Builtin::Abs => {
                let left = self.short(left);
                let is_natural = left.compared(Builtin::GreaterEqual, Value::literal("0", is_real));
                self.choice(is_natural, left.clone(), arithmetic(Builtin::Negate, [left]))
            }
            Builtin::Exp => {
                let Some(exponent @ 0..=MAX_EXPONENT) = constant(&operands[1]) else {
                    return Err(format!("`exp` with another exponent than a number up to {MAX_EXPONENT}"));
                };
                let factors = std::iter::repeat_n(self.short(left), exponent as usize);
                factors.reduce(|product, factor| arithmetic(Builtin::Times, [product, factor])).unwrap_or(one)
            }
            Builtin::Convert if operands[0].sort.number_rank() <= sort.number_rank() => left,
            Builtin::Convert | Builtin::Div | Builtin::Mod if is_real => {
                return Err("a conversion between integers and reals".to_owned());
            }
            Builtin::Convert => self.clamped(left, usize::from(*sort == Sort::Pos)),
            Builtin::Div if least >= Some(0) => arithmetic(builtin, [left, right]).at_least(Some(0)),
            Builtin::Times | Builtin::Divide | Builtin::Div | Builtin::Mod => arithmetic(builtin, [left, right]),
            Builtin::Sqrt => return Err("`sqrt`".to_owned()),
            Builtin::Floor | Builtin::Ceil | Builtin::Round => return Err("the rounding of a real".to_owned()),
            _ => return Err("lists, sets or bags".to_owned()),
        };
        Ok(match sort {
            Sort::Nat if !is_real => result.at_least(Some(0)),
            Sort::Pos if !is_real => result.at_least(Some(1)),
            _ => result,
        })
    }

    /// `Int2Nat` and its kin. Their result must be in its sort, also where mCRL2 gives them no value.
    fn clamped(&mut self, value: Value, least: usize) -> Value {
        if value.least >= Some(least as i128) {
            return value;
        }
        let note = "Where a conversion such as `Int2Nat` has no value, it is given the least one of its sort.";
        self.notes.insert(note.to_owned());
        let (value, least) = (self.short(value), Value::integer(least));
        self.choice(value.compared(Builtin::GreaterEqual, least.clone()), value, least)
    }

    /// Raises the bounds of locals by what follows if a condition has a truth value.
    pub fn assume(&mut self, condition: &Term, holds: bool, earlier: &mut Earlier) {
        let TermKind::Builtin(builtin, operands) = &condition.kind else { return };
        let (local, bound, is_mirrored) = match (builtin, &operands[..]) {
            (Builtin::Not, [inner]) => return self.assume(inner, !holds, earlier),
            (Builtin::And | Builtin::Or, _) if holds == (*builtin == Builtin::And) => {
                return operands.iter().for_each(|operand| self.assume(operand, holds, earlier));
            }
            (_, [Term { kind: TermKind::Local(local), .. }, bound]) => (*local, constant(bound), false),
            (_, [bound, Term { kind: TermKind::Local(local), .. }]) => (*local, constant(bound), true),
            _ => return,
        };
        let (Some(bound), true) = (bound, self.locals[local].sort != Sort::Real) else { return };
        let known = self.values[local].least;
        let least = match (builtin, holds, is_mirrored) {
            (Builtin::Equal, true, _) | (Builtin::NotEqual, false, _) => Some(bound),
            (Builtin::Equal | Builtin::NotEqual, ..) if known == Some(bound) => bound.checked_add(1),
            (Builtin::GreaterEqual, true, false) | (Builtin::Less, false, false) => Some(bound),
            (Builtin::LessEqual, true, true) | (Builtin::Greater, false, true) => Some(bound),
            (Builtin::Greater, true, false) | (Builtin::LessEqual, false, false) => bound.checked_add(1),
            (Builtin::Less, true, true) | (Builtin::GreaterEqual, false, true) => bound.checked_add(1),
            _ => None,
        };
        earlier.push((local, known));
        self.values[local].least = known.max(least);
    }

    pub fn forget(&mut self, earlier: Earlier) {
        earlier.into_iter().rev().for_each(|(local, least)| self.values[local].least = least);
    }
}
