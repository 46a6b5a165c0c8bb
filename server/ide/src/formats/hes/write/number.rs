//! Writes mCRL2's arithmetic. Its divisors are positive, so its `div` and `mod` are MuVal's `/` and `%`.

use super::writer::{Text, Writer, Written};
use crate::formats::hes::token::{Operator, Rounding};
use crate::formats::hes::tree::Level;
use fes_data::{Builtin, Local, Sort, Term, TermKind};

const MAX_EXPONENT: usize = 16;

/// The lower bounds that locals had before an assumption.
pub(super) type Earlier = Vec<(Local, Option<i128>)>;

pub(super) fn literal(digits: &str, is_real: bool) -> Text {
    if is_real {
        return Text::new(Level::Atom, format!("{digits}.0"));
    }
    Text::new(Level::Atom, digits).at_least(Some(digits.parse().unwrap_or(i128::MAX)))
}

fn constant(term: &Term) -> Option<i128> {
    if let TermKind::Number(digits) = &term.kind { digits.parse().ok() } else { None }
}

fn minus(value: Text) -> Text {
    Text::new(Level::Negation, format!("-{}", value.fitted(Level::Atom)))
}

impl Writer<'_> {
    /// An operation on the written values of a term's operands.
    pub(super) fn operation(&mut self, builtin: Builtin, term: &Term, values: Vec<Text>, is_real: bool) -> Written {
        let TermKind::Builtin(_, operands) = &term.kind else { return Err("this term".to_owned()) };
        let (zero, one) = (literal("0", is_real), literal("1", is_real));
        let mut values = values.into_iter();
        let (left, right) = (values.next().unwrap_or(one.clone()), values.next().unwrap_or(one.clone()));
        let (sum, least_left) = (left.least.zip(right.least).and_then(|(a, b)| a.checked_add(b)), left.least);
        let lowered_by = |amount: Option<i128>| least_left?.checked_sub(amount?);
        let is_natural = |value: &Text| value.least >= Some(0);
        let result = match builtin {
            Builtin::Plus | Builtin::Succ => left.join(Operator::Plus, right).at_least(sum),
            Builtin::Minus => left.join(Operator::Minus, right).at_least(lowered_by(constant(&operands[1]))),
            Builtin::Pred => left.join(Operator::Minus, right).at_least(lowered_by(Some(1))),
            Builtin::Times => left.join(Operator::Times, right),
            Builtin::Divide => left.join(Operator::Div(Rounding::Euclidean), right),
            Builtin::Negate => minus(left),
            Builtin::Min | Builtin::Max => {
                let (left, right) = (self.short(left, is_real), self.short(right, is_real));
                let order = if builtin == Builtin::Min { Operator::LessEqual } else { Operator::GreaterEqual };
                self.choice(left.clone().join(order, right.clone()), [left, right], is_real)
            }
            Builtin::Abs if is_natural(&left) => left,
            Builtin::Abs => {
                let left = self.short(left, is_real);
                self.choice(left.clone().join(Operator::GreaterEqual, zero), [left.clone(), minus(left)], is_real)
            }
            Builtin::Exp => {
                let exponent = constant(&operands[1]).filter(|exponent| (0..=MAX_EXPONENT as i128).contains(exponent));
                let exponent =
                    exponent.ok_or(format!("`exp` with another exponent than a number up to {MAX_EXPONENT}"))?;
                let factors = std::iter::repeat_n(self.short(left, is_real), exponent as usize);
                factors.reduce(|product, factor| product.join(Operator::Times, factor)).unwrap_or(one)
            }
            Builtin::Convert if operands[0].sort.number_rank() <= term.sort.number_rank() => left,
            Builtin::Convert | Builtin::Div | Builtin::Mod if is_real => {
                return Err("a conversion between integers and reals".to_owned());
            }
            Builtin::Convert => self.clamped(left, usize::from(term.sort == Sort::Pos)),
            Builtin::Div => {
                let least = is_natural(&left).then_some(0);
                left.join(Operator::Div(Rounding::Euclidean), right).at_least(least)
            }
            Builtin::Mod => left.join(Operator::Mod(Rounding::Euclidean), right),
            Builtin::Sqrt => return Err("`sqrt`".to_owned()),
            Builtin::Floor | Builtin::Ceil | Builtin::Round => return Err("the rounding of a real".to_owned()),
            _ => return Err("lists, sets or bags".to_owned()),
        };
        Ok(match term.sort {
            Sort::Nat if !is_real => result.at_least(Some(0)),
            Sort::Pos if !is_real => result.at_least(Some(1)),
            _ => result,
        })
    }

    /// `Int2Nat` and its kin. Their result must be in its sort, also where mCRL2 gives them no value.
    fn clamped(&mut self, value: Text, least: usize) -> Text {
        if value.least >= Some(least as i128) {
            return value;
        }
        let note = "Where a conversion such as `Int2Nat` has no value, it is given the least one of its sort.";
        self.notes.insert(note.to_owned());
        let (value, least) = (self.short(value, false), Text::integer(least));
        self.choice(value.clone().join(Operator::GreaterEqual, least.clone()), [value, least], false)
    }

    /// Raises the bounds of locals by what follows if a condition has a truth value.
    pub(super) fn assume(&mut self, condition: &Term, holds: bool, earlier: &mut Earlier) {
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

    pub(super) fn forget(&mut self, earlier: Earlier) {
        earlier.into_iter().rev().for_each(|(local, least)| self.values[local].least = least);
    }
}
