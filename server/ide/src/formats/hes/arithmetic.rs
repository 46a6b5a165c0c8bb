//! MuVal's numbers and divisions as mCRL2's terms, with the sorts that mCRL2 gives those.

use super::token::Operator;
use fes_data::{Builtin, Sort, Term, TermKind, Variable, builtin_signatures};

/// How mCRL2 writes an operation that MuVal's text can lead to.
pub(super) fn symbol(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Not => "!",
        Builtin::And => "&&",
        Builtin::Or => "||",
        Builtin::Implies => "=>",
        Builtin::Equal => "==",
        Builtin::NotEqual => "!=",
        Builtin::Less => "<",
        Builtin::LessEqual => "<=",
        Builtin::Greater => ">",
        Builtin::GreaterEqual => ">=",
        Builtin::Plus => "+",
        Builtin::Minus | Builtin::Negate => "-",
        Builtin::Times => "*",
        Builtin::Divide => "/",
        Builtin::Div => "div",
        Builtin::Mod => "mod",
        Builtin::Abs => "abs",
        Builtin::Convert => "Nat2Pos",
        _ => "if",
    }
}

/// An operation on numbers, in its narrowest overload.
pub(super) fn apply(builtin: Builtin, operands: Vec<Term>) -> Term {
    let fits = |domain: &[Sort]| {
        domain.len() == operands.len()
            && domain.iter().zip(&operands).all(|(sort, operand)| operand.sort.number_rank() <= sort.number_rank())
    };
    let overload = builtin_signatures(symbol(builtin)).filter_map(Sort::as_function).find(|(domain, _)| fits(domain));
    Term::builtin(builtin, overload.map_or(Sort::Unknown, |(_, result)| result.clone()), operands)
}

/// Digits, perhaps with a decimal point.
pub(super) fn number(written: &str) -> Term {
    let whole = |digits: &str| match digits.trim_start_matches('0') {
        "" => Term::new(Sort::Nat, TermKind::Number("0".into())),
        digits => Term::new(Sort::Pos, TermKind::Number(digits.into())),
    };
    let (before, after) = written.split_once('.').unwrap_or((written, ""));
    match after.trim_end_matches('0') {
        "" => whole(before),
        after => {
            let denominator = format!("1{}", "0".repeat(after.len()));
            apply(Builtin::Divide, vec![whole(&format!("{before}{after}")), whole(&denominator)])
        }
    }
}

/// `Div` or `Mod` as MuVal means them: the quotient is rounded towards zero. By zero they have no value.
pub(super) fn divided(operation: Builtin, dividend: Term, divisor: Term, locals: &mut Vec<Variable>) -> Term {
    // Both operands are written several times, which would grow exponentially with nested divisions.
    let mut shared = Vec::new();
    let mut share = |name: &str, term: Term| {
        if !has_cases(&term) {
            return term;
        }
        let (local, sort) = (locals.len(), term.sort.clone());
        locals.push(Variable::new(name, sort.clone()));
        shared.push((local, term));
        Term::new(sort, TermKind::Local(local))
    };
    let (dividend, divisor) = (share("dividend", dividend), share("divisor", divisor));
    let (magnitude, is_negative) = match &divisor.kind {
        _ if divisor.sort == Sort::Pos => (divisor.clone(), Some(false)),
        TermKind::Builtin(Builtin::Negate, operands) if operands[0].sort == Sort::Pos => {
            (operands[0].clone(), Some(true))
        }
        _ => (apply(Builtin::Convert, vec![apply(Builtin::Abs, vec![divisor.clone()])]), None),
    };
    let unsigned = towards_zero(operation, dividend, magnitude);
    let result = match is_negative {
        _ if operation == Builtin::Mod => unsigned,
        Some(false) => unsigned,
        Some(true) => negated(unsigned),
        None => by_sign(divisor, unsigned.clone(), negated(unsigned)),
    };
    if shared.is_empty() { result } else { Term::new(result.sort.clone(), TermKind::Where(shared, result.into())) }
}

/// The operator and its operands, if a term is what [`divided`] makes of an integer and a positive divisor.
pub(super) fn as_truncated(term: &Term) -> Option<(Operator, &Term, &Term)> {
    let TermKind::Builtin(Builtin::If, cases) = &term.kind else { return None };
    let TermKind::Builtin(operation @ (Builtin::Div | Builtin::Mod), operands) = &cases[1].kind else { return None };
    let (dividend, divisor) = (&operands[0], &operands[1]);
    let operator = if *operation == Builtin::Div { Operator::Div } else { Operator::Mod };
    (*term == towards_zero(*operation, dividend.clone(), divisor.clone())).then_some((operator, dividend, divisor))
}

fn negated(term: Term) -> Term {
    apply(Builtin::Negate, vec![term])
}

/// The divisor is positive.
fn towards_zero(operation: Builtin, dividend: Term, divisor: Term) -> Term {
    let plain = apply(operation, vec![dividend.clone(), divisor.clone()]);
    match dividend.sort {
        Sort::Int => by_sign(dividend.clone(), plain, negated(apply(operation, vec![negated(dividend), divisor]))),
        _ => plain,
    }
}

fn by_sign(subject: Term, otherwise: Term, if_negative: Term) -> Term {
    let condition = Term::new(Sort::Bool, TermKind::Builtin(Builtin::GreaterEqual, vec![subject, number("0")]));
    Term::new(Sort::Int, TermKind::Builtin(Builtin::If, vec![condition, otherwise, if_negative]))
}

fn has_cases(term: &Term) -> bool {
    match &term.kind {
        TermKind::Builtin(Builtin::If, _) | TermKind::Where(..) => true,
        TermKind::Builtin(_, operands) => operands.iter().any(has_cases),
        _ => false,
    }
}
