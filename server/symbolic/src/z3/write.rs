//! Expressions in SMT-LIB. Every name is a letter and a number, so none of the user's gets there.

use crate::logic::{Expr, Kind, Op};
use dashu_base::UnsignedAbs;
use dashu_ratio::RBig;

pub(super) fn sort(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "Bool",
        Kind::Int => "Int",
        Kind::Real => "Real",
    }
}

pub(super) fn sorts(kinds: impl IntoIterator<Item = Kind>) -> String {
    kinds.into_iter().map(sort).collect::<Vec<_>>().join(" ")
}

/// `relations` has the kinds of the parameters of what may be called.
pub(super) fn text(expr: &Expr, relations: &[Vec<Kind>]) -> String {
    let mut writer = Writer { text: String::new(), relations };
    writer.expr(expr, expr.kind());
    writer.text
}

struct Writer<'a> {
    text: String,
    relations: &'a [Vec<Kind>],
}

impl Writer<'_> {
    fn number(&mut self, number: &RBig, kind: Kind) {
        let (numerator, denominator) = (number.numerator().unsigned_abs(), number.denominator());
        let magnitude = match kind {
            Kind::Real if number.is_int() => format!("{numerator}.0"),
            Kind::Real => format!("(/ {numerator}.0 {denominator}.0)"),
            Kind::Int | Kind::Bool => numerator.to_string(),
        };
        self.text += &if *number < RBig::ZERO { format!("(- {magnitude})") } else { magnitude };
    }

    fn applied(&mut self, name: &str, operands: &[Expr], kind: impl Fn(usize) -> Kind) {
        if operands.is_empty() {
            return self.text.push_str(name);
        }
        self.text.extend(["(", name]);
        for (index, operand) in operands.iter().enumerate() {
            self.text.push(' ');
            self.expr(operand, kind(index));
        }
        self.text.push(')');
    }

    fn comparison(&mut self, name: &str, sum: &Expr, bound: &RBig) {
        self.text.extend(["(", name, " "]);
        self.expr(sum, sum.kind());
        self.text.push(' ');
        self.number(bound, sum.kind());
        self.text.push(')');
    }

    fn sum(&mut self, coefficients: &[RBig], terms: &[Expr], constant: &RBig, kind: Kind) {
        self.text += "(+ ";
        for (coefficient, term) in coefficients.iter().zip(terms) {
            if !coefficient.is_one() {
                self.text += "(* ";
                self.number(coefficient, kind);
                self.text.push(' ');
            }
            self.expr(term, kind);
            self.text += if coefficient.is_one() { " " } else { ") " };
        }
        self.number(constant, kind);
        self.text.push(')');
    }

    fn expr(&mut self, expr: &Expr, wanted: Kind) {
        let (operands, kind, relations) = (expr.operands(), expr.kind(), self.relations);
        match expr.op() {
            Op::Sum(_, constant) if operands.is_empty() => self.number(constant, wanted),
            _ if kind != wanted => self.applied("to_real", std::slice::from_ref(expr), |_| kind),
            Op::Bool(value) => self.text += if *value { "true" } else { "false" },
            Op::Variable(id) => self.text += &format!("v{id}"),
            Op::Apply(symbol) => self.applied(&format!("f{}", symbol.id), operands, |index| symbol.domain[index]),
            Op::Call(position) => self.applied(&format!("r{position}"), operands, |index| relations[*position][index]),
            Op::Not => self.applied("not", operands, |_| kind),
            Op::And => self.applied("and", operands, |_| kind),
            Op::Or => self.applied("or", operands, |_| kind),
            Op::Forall | Op::Exists => {
                let quantifier = if *expr.op() == Op::Forall { "forall" } else { "exists" };
                let head = format!("{quantifier} (({} {}))", text(&operands[0], &[]), sort(operands[0].kind()));
                self.applied(&head, &operands[1..], |_| kind);
            }
            Op::AtMost(bound) => self.comparison("<=", &operands[0], bound),
            Op::Below(bound) => self.comparison("<", &operands[0], bound),
            Op::Equal(bound) => self.comparison("=", &operands[0], bound),
            Op::Sum(coefficients, constant) => self.sum(coefficients, operands, constant, kind),
            Op::If => self.applied("ite", operands, |index| if index == 0 { Kind::Bool } else { kind }),
            Op::Times => self.applied("*", operands, |_| kind),
            Op::Div => self.applied("div", operands, |_| kind),
            Op::Mod => self.applied("mod", operands, |_| kind),
            Op::Quotient => self.applied("/", operands, |_| kind),
            Op::Floor => self.applied("to_int", operands, |_| Kind::Real),
        }
    }
}
