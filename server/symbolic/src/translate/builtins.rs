//! The built-in operations.

use super::layout::Shape;
use super::translator::{Frame, Meaning, Parts, Translator};
use super::values::is_empty;
use crate::failure::{Failure, Outcome};
use crate::logic::{Expr, Kind};
use dashu_base::SquareRoot;
use dashu_int::UBig;
use dashu_ratio::RBig;
use fes_data::{Builtin, Sort, Term};

/// The largest exponents that are multiplied out, for a base that is a variable or a small constant.
const MOST_FACTORS: usize = 8;
const MOST_CONSTANT_FACTORS: usize = 256;

impl<'a> Translator<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        operands: &'a [Term],
        sort: &Sort,
        frame: &mut Frame<'a>,
    ) -> Outcome<Parts> {
        use Builtin::*;
        let formula = match builtin {
            Not if *sort == Sort::Bool => self.scalar(&operands[0], frame)?.not(),
            And | Or | Implies => self.connective(builtin, operands, frame)?,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                let common = &operands[0].sort.join(&operands[1].sort).ok_or(Failure::Unsuitable)?;
                let [a, b] = &self.values(operands, [common; 2], frame)?[..] else { return Err(Failure::Unsuitable) };
                match builtin {
                    Equal => self.equal(a, b, common),
                    NotEqual => self.equal(a, b, common).not(),
                    Less => self.ordered(Less, a, b, common),
                    LessEqual => self.ordered(LessEqual, a, b, common),
                    Greater => self.ordered(Less, b, a, common),
                    _ => self.ordered(LessEqual, b, a, common),
                }
            }
            In => {
                let Sort::Container(_, element) = &operands[1].sort else { return Err(Failure::Unsuitable) };
                let common = &operands[0].sort.join(element).ok_or(Failure::Unsuitable)?;
                let value = self.value(&operands[0], common, frame)?;
                self.member(&value, common, &operands[1], frame)?
            }
            Cons | Snoc | Concat | Tail | RTail => return self.list(builtin, operands, sort, frame),
            _ => return self.operation(builtin, operands, sort, frame),
        };
        Ok(vec![formula])
    }

    /// It stops at an operand that decides, as a later one may be a recursive call.
    fn connective(&mut self, builtin: Builtin, operands: &'a [Term], frame: &mut Frame<'a>) -> Outcome<Expr> {
        let (mut formulas, deciding) = (Vec::new(), builtin != Builtin::And);
        for (index, operand) in operands.iter().enumerate() {
            let formula = self.scalar(operand, frame)?;
            formulas.push(if builtin == Builtin::Implies && index == 0 { formula.not() } else { formula });
            if formulas[index].is(deciding) {
                break;
            }
        }
        Ok(if deciding { Expr::any(formulas) } else { Expr::all(formulas) })
    }

    fn ordered(&mut self, builtin: Builtin, a: &[Expr], b: &[Expr], sort: &Sort) -> Expr {
        let layout = self.layouts.of(sort);
        let is_number = match &layout.shape {
            Shape::Scalar => *sort != Sort::Bool,
            Shape::Struct(variants) => variants.len() > 1 && variants.iter().all(|variant| variant.fields.is_empty()),
            Shape::List(_) | Shape::Code => false,
        };
        match builtin {
            Builtin::Less if is_number => a[0].below(&b[0]),
            _ if is_number => a[0].at_most(&b[0]),
            Builtin::Less if *sort == Sort::Bool => a[0].not().and(&b[0]),
            _ if *sort == Sort::Bool => a[0].not().or(&b[0]),
            _ => self.unknown(Meaning::Builtin(builtin), &[a, b].concat(), &[sort, sort], &Sort::Bool).remove(0),
        }
    }

    /// The operations that give a list. Its length is exact.
    fn list(&mut self, builtin: Builtin, operands: &'a [Term], sort: &Sort, frame: &mut Frame<'a>) -> Outcome<Parts> {
        let element = self.element(sort).ok_or(Failure::Unsuitable)?;
        let domain = match builtin {
            Builtin::Cons => [&element, sort],
            Builtin::Snoc => [sort, &element],
            _ => [sort, sort],
        };
        let values = self.values(operands, domain, frame)?;
        let length = match (builtin, &values[..]) {
            (Builtin::Cons, [head, tail]) => return Ok(self.cons(head, tail, &element, sort)),
            (Builtin::Tail, [list]) => return Ok(self.head_and_tail(list, &element, sort).1),
            (_, [list]) => return Ok(self.shortened(builtin, list, sort)),
            (Builtin::Snoc, [list, last]) if is_empty(list).is(true) => {
                return Ok(self.cons(last, list, &element, sort));
            }
            (Builtin::Snoc, [list, _]) => list[0].shifted(1),
            _ => values[0][0].plus(&values[1][0]),
        };
        Ok(vec![length, self.unknown(Meaning::Builtin(builtin), &values.concat(), &domain, sort).remove(1)])
    }

    fn operation(
        &mut self,
        builtin: Builtin,
        operands: &'a [Term],
        sort: &Sort,
        frame: &mut Frame<'a>,
    ) -> Outcome<Parts> {
        let domain: Vec<&Sort> = operands.iter().map(|operand| &operand.sort).collect();
        let values = self.values(operands, domain.iter().copied(), frame)?;
        let first = domain.first().ok_or(Failure::Unsuitable)?;
        match (builtin, self.element(first)) {
            (Builtin::Size, Some(_)) => return Ok(vec![values[0][0].clone()]),
            (Builtin::Head, Some(element)) if element == *sort => {
                return Ok(self.head_and_tail(&values[0], &element, first).0);
            }
            _ => {}
        }
        let values = values.concat();
        let unknown = self.unknown(Meaning::Builtin(builtin), &values, &domain, sort);
        if domain.iter().any(|sort| sort.number_rank().is_none()) {
            return Ok(unknown);
        }
        let (a, b) = (&values[0], &values[values.len() - 1]);
        Ok(vec![match builtin {
            Builtin::Convert => {
                let (fits, number) = self.narrowed(a, first, sort);
                fits.choose(&number, &unknown[0])
            }
            Builtin::Divide => b.equals(&Expr::number(0)).choose(&unknown[0], &a.quotient(b)),
            _ => arithmetic(builtin, a, b).unwrap_or_else(|| unknown[0].clone()),
        }])
    }

    /// Whether a number of one sort is also of another, and the number in that.
    pub(super) fn narrowed(&mut self, number: &Expr, from: &Sort, to: &Sort) -> (Expr, Expr) {
        let range = self.layouts.of(to).ranges[0];
        if range.kind == Kind::Real || from.number_rank() <= to.number_rank() {
            return (Expr::truth(true), number.clone());
        }
        (number.floor().equals(number).and(&number.within(range)), number.floor())
    }
}

/// The operations that have a value for all numbers of their sorts. With one operand, `b` is `a`.
fn arithmetic(builtin: Builtin, a: &Expr, b: &Expr) -> Option<Expr> {
    Some(match builtin {
        Builtin::Plus => a.plus(b),
        Builtin::Minus => a.minus(b),
        Builtin::Times => a.times(b),
        Builtin::Negate => a.negative(),
        Builtin::Div => a.div(b),
        Builtin::Mod => a.modulo(b),
        Builtin::Min => a.at_most(b).choose(a, b),
        Builtin::Max => a.at_most(b).choose(b, a),
        Builtin::Abs => a.below(&Expr::number(0)).choose(&a.negative(), a),
        Builtin::Succ => a.shifted(1),
        Builtin::Pred => a.shifted(-1),
        Builtin::Floor => a.floor(),
        Builtin::Ceil => a.negative().floor().negative(),
        Builtin::Round => a.plus(&Expr::number(RBig::ONE / RBig::from(2))).floor(),
        Builtin::Sqrt => Expr::number(UBig::try_from(a.as_number()?.floor()).ok()?.sqrt()),
        Builtin::Exp => {
            let is_small = |base: &RBig| base.is_int() && i64::try_from(base.floor()).is_ok();
            let most = if a.as_number().is_some_and(is_small) { MOST_CONSTANT_FACTORS } else { MOST_FACTORS };
            let exponent = usize::try_from(b.as_number()?.floor()).ok().filter(|&exponent| exponent <= most)?;
            (0..exponent).fold(Expr::number(1), |power, _| power.times(a))
        }
        _ => return None,
    })
}
