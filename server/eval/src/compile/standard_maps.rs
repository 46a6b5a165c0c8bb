//! The maps that mCRL2 declares by itself, among which it looks for the value of a `glob`.

use fes_data::{Builtin, Sort, Term, TermKind, builtins};

/// A map, as what it gives for the variables `x`, `y` and `z`, which are the first locals.
pub(crate) struct StandardMap {
    pub name: &'static str,
    pub body: Term,
}

/// The one of this sort whose name comes first. Those that serve sets and bags exist only
/// `for_container`.
pub(crate) fn first_standard_map(domain: &[Sort], result: &Sort, for_container: bool) -> Option<StandardMap> {
    let variables: Vec<Term> =
        (0..).zip(domain).map(|(local, sort)| Term::new(sort.clone(), TermKind::Local(local))).collect();
    let term = |kind| Term::new(result.clone(), kind);
    let public = builtins().filter(|(_, _, signature)| has_instance(signature, domain, result));
    let public = public
        .map(|(name, builtin, _)| StandardMap { name, body: term(TermKind::Builtin(builtin, variables.clone())) });
    // The names of the internal ones start with `@`, which comes before the letters.
    let number = |digits: &str| Term::new(Sort::Pos, TermKind::Number(digits.into()));
    let with = |builtin, operand: Term, digits| TermKind::Builtin(builtin, vec![operand, number(digits)]);
    let x = || variables[0].clone();
    let internal = match (domain, result) {
        ([Sort::Nat], Sort::Nat) => Some(with(Builtin::Div, x(), "2")),
        ([Sort::Pos | Sort::Nat], Sort::Bool) => Some(with(Builtin::Equal, x(), "1")),
        ([Sort::Pos], Sort::Pos) => {
            let below = Term::new(Sort::Int, with(Builtin::Minus, x(), "1"));
            Some(with(Builtin::Max, below, "1"))
        }
        (_, Sort::Bool) if for_container => Some(TermKind::Bool(false)),
        (_, Sort::Nat) if for_container => Some(number("1").kind),
        _ => None,
    };
    let internal = internal.map(|kind| StandardMap { name: "@", body: term(kind) });
    public.chain(internal).min_by_key(|map| map.name)
}

/// Whether one sort for the unknown parts of `signature` makes it `domain -> result`.
fn has_instance(signature: &Sort, domain: &[Sort], result: &Sort) -> bool {
    let Some((own_domain, own_result)) = signature.as_function() else { return false };
    let pairs = || own_domain.iter().zip(domain).chain([(own_result, result)]);
    let stand_in = pairs().find_map(|pair| match pair {
        (Sort::Unknown, sort) => Some(sort),
        (Sort::Container(..), Sort::Container(_, element)) => Some(&**element),
        _ => None,
    });
    own_domain.len() == domain.len()
        && pairs().all(|(own, sort)| own.filled(stand_in.unwrap_or(&Sort::Unknown)) == *sort)
}
