//! MuVal's numbers as mCRL2's terms, with the sorts that mCRL2 gives those.

use fes_data::{Builtin, Sort, Term, TermKind};

/// Digits, perhaps with a decimal point, or a fraction in `real(…)`.
pub fn number(written: &str) -> Term {
    let written = written.trim_start_matches("real(").trim_end_matches(')');
    if let Some(magnitude) = written.strip_prefix('-') {
        return Term::operation(Builtin::Negate, [number(magnitude)]);
    }
    if let Some((numerator, denominator)) = written.split_once('/') {
        return Term::operation(Builtin::Divide, [whole(numerator), whole(denominator)]);
    }
    let (before, after) = written.split_once('.').unwrap_or((written, ""));
    match after.trim_end_matches('0') {
        "" => whole(before),
        after => {
            let denominator = format!("1{}", "0".repeat(after.len()));
            Term::operation(Builtin::Divide, [whole(&format!("{before}{after}")), whole(&denominator)])
        }
    }
}

fn whole(digits: &str) -> Term {
    match digits.trim_start_matches('0') {
        "" => Term::new(Sort::Nat, TermKind::Number("0".into())),
        digits => Term::new(Sort::Pos, TermKind::Number(digits.into())),
    }
}
