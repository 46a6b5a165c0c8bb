//! MuVal's numbers as mCRL2's terms, with the sorts that mCRL2 gives those.

use fes_data::{Builtin, Sort, Term, TermKind, builtin_signatures};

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
        _ => "abs",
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

/// Digits, perhaps with a decimal point, or a fraction in `real(…)`.
pub(super) fn number(written: &str) -> Term {
    let written = written.trim_start_matches("real(").trim_end_matches(')');
    if let Some(magnitude) = written.strip_prefix('-') {
        return apply(Builtin::Negate, vec![number(magnitude)]);
    }
    if let Some((numerator, denominator)) = written.split_once('/') {
        return apply(Builtin::Divide, vec![whole(numerator), whole(denominator)]);
    }
    let (before, after) = written.split_once('.').unwrap_or((written, ""));
    match after.trim_end_matches('0') {
        "" => whole(before),
        after => {
            let denominator = format!("1{}", "0".repeat(after.len()));
            apply(Builtin::Divide, vec![whole(&format!("{before}{after}")), whole(&denominator)])
        }
    }
}

fn whole(digits: &str) -> Term {
    match digits.trim_start_matches('0') {
        "" => Term::new(Sort::Nat, TermKind::Number("0".into())),
        digits => Term::new(Sort::Pos, TermKind::Number(digits.into())),
    }
}
