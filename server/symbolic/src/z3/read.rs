//! Z3's values and formulas as expressions. None is believed before it is checked.

use super::sexp::Sexp;
use crate::logic::{Expr, Kind, Op};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

const LARGEST: usize = 100_000;
const MOST_DIGITS: usize = 10_000;

fn numeral(word: &str) -> Option<RBig> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    let digits = format!("{whole}{fraction}");
    (digits.len() < MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(())?;
    Some(RBig::from_parts(digits.parse::<IBig>().ok()?, UBig::from(10u8).pow(fraction.len())))
}

/// A constant of this kind, with 0 and 1 for the truth values.
pub(super) fn value(sexp: &Sexp, kind: Kind) -> Option<RBig> {
    let constant = expr(sexp, &mut Vec::new())?;
    match (constant.op(), kind) {
        (Op::Bool(value), Kind::Bool) => Some(u8::from(*value).into()),
        (_, Kind::Bool) => None,
        _ => constant.as_number().filter(|number| kind == Kind::Real || number.is_int()).cloned(),
    }
}

/// The body of the `define-fun` of this name in a model, over the given parameters.
pub(super) fn definition(model: &[Sexp], name: &str, parameters: &[Expr]) -> Option<Expr> {
    let is_wanted = |items: &&[Sexp]| items.get(1).and_then(Sexp::word) == Some(name);
    let Some(found) = model.iter().filter_map(Sexp::list).find(is_wanted) else { return Some(Expr::truth(false)) };
    let [_, _, Sexp::List(declared), _, body] = found else { return None };
    let names: Vec<&str> = declared.iter().map(|pair| pair.list()?.first()?.word()).collect::<Option<_>>()?;
    let mut scope = names.into_iter().zip(parameters.iter().cloned()).collect();
    expr(body, &mut scope).filter(|body| body.kind() == Kind::Bool)
}

fn expr<'a>(sexp: &Sexp<'a>, scope: &mut Vec<(&'a str, Expr)>) -> Option<Expr> {
    let items = match sexp {
        Sexp::Word(word @ ("true" | "false")) => return Some(Expr::truth(*word == "true")),
        Sexp::Word(word) => {
            let bound = scope.iter().rev().find(|(name, _)| name == word);
            return bound.map(|(_, value)| value.clone()).or_else(|| numeral(word).map(Expr::number));
        }
        Sexp::List(items) => items,
    };
    let result = match (items.first()?.word()?, &items[1..]) {
        ("!", [body, ..]) => expr(body, scope),
        (binder @ ("let" | "exists" | "forall"), [Sexp::List(pairs), body]) => binding(binder, pairs, body, scope),
        (name, operands) => {
            let operands: Vec<Expr> = operands.iter().map(|operand| expr(operand, scope)).collect::<Option<_>>()?;
            operation(name, &operands)
        }
    };
    result.filter(|result| result.size() < LARGEST)
}

fn binding<'a>(binder: &str, pairs: &[Sexp<'a>], body: &Sexp<'a>, scope: &mut Vec<(&'a str, Expr)>) -> Option<Expr> {
    let mut bound = Vec::new();
    for pair in pairs {
        let [Sexp::Word(name), meaning] = pair.list()? else { return None };
        let value = match (binder, meaning.word()) {
            ("let", _) => expr(meaning, scope)?,
            (_, Some("Bool")) => Expr::fresh(Kind::Bool),
            (_, Some("Int")) => Expr::fresh(Kind::Int),
            _ => Expr::fresh(Kind::Real),
        };
        bound.push((*name, value));
    }
    let outer = scope.len();
    scope.extend(bound);
    let body = expr(body, scope)?;
    let bound = scope.drain(outer..).map(|(_, variable)| variable);
    match binder {
        "let" => Some(body),
        _ if body.kind() != Kind::Bool => None,
        "exists" => Some(bound.fold(body, |body, variable| Expr::exists(&variable, &body))),
        _ => Some(bound.fold(body, |body, variable| Expr::forall(&variable, &body))),
    }
}

fn operation(name: &str, operands: &[Expr]) -> Option<Expr> {
    let is_formula = |operand: &Expr| operand.kind() == Kind::Bool;
    let is_positive = |divisor: &Expr| divisor.as_number().is_some_and(|divisor| *divisor > RBig::ZERO);
    let folded = |combine: fn(&Expr, &Expr) -> Expr| operands.iter().cloned().reduce(|a, b| combine(&a, &b));
    match (name, operands) {
        ("ite", [condition, a, b]) if is_formula(condition) && is_formula(a) == is_formula(b) => {
            Some(condition.choose(a, b))
        }
        ("=", [a, b]) if is_formula(a) == is_formula(b) => Some(a.equals(b)),
        _ if operands.iter().all(is_formula) => match (name, operands) {
            ("not", [operand]) => Some(operand.not()),
            ("and", _) => Some(Expr::all(operands.to_vec())),
            ("or", _) => Some(Expr::any(operands.to_vec())),
            ("=>", [a, b]) => Some(a.not().or(b)),
            _ => None,
        },
        _ if operands.iter().any(is_formula) => None,
        ("<=", [a, b]) | (">=", [b, a]) => Some(a.at_most(b)),
        ("<", [a, b]) | (">", [b, a]) => Some(a.below(b)),
        ("-", [operand]) => Some(operand.negative()),
        ("-", _) => folded(Expr::minus),
        ("+", _) => folded(Expr::plus),
        ("*", _) => folded(Expr::times),
        ("/", [a, b]) if is_positive(b) => Some(a.quotient(b)),
        ("to_real", [operand]) => Some(operand.clone()),
        ("to_int", [operand]) => Some(operand.floor()),
        _ if operands.iter().any(|operand| operand.kind() != Kind::Int) => None,
        ("div", [a, b]) if is_positive(b) => Some(a.div(b)),
        ("mod", [a, b]) if is_positive(b) => Some(a.modulo(b)),
        _ => None,
    }
}
