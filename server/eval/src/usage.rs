//! How the rules of a function use its arguments.

use crate::machine::Machine;
use crate::parts::rules::{Usage, Written};
use crate::parts::value::Value;
use fes_data::{Builtin, Local, Sort, Term, TermKind};
use std::cmp::Reverse;

/// The largest enumeration for which a function is recognised as a selection.
const MOST_CASES: u64 = 1 << 10;

fn as_local(term: &Term) -> Option<Local> {
    if let TermKind::Local(local) = term.kind { Some(local) } else { None }
}

impl Written<'_> {
    /// How often each variable occurs in `terms`.
    fn occurrences<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<usize> {
        let mut counts = vec![0; self.rule.locals.len()];
        for term in terms {
            term.visit(&mut |part| as_local(part).into_iter().for_each(|at| counts[at] += 1));
        }
        counts
    }

    /// For each argument, its variable if it is one that occurs in neither `others` nor elsewhere
    /// on the left.
    fn plain_variables(&self, others: Option<&Term>) -> Vec<Option<Local>> {
        let counts = self.occurrences(self.arguments.iter().copied().chain(others));
        self.arguments.iter().map(|term| as_local(term).filter(|&at| counts[at] == 1)).collect()
    }
}

/// Whether computing `term` surely reads `local`.
fn needs(term: &Term, local: Local) -> bool {
    match &term.kind {
        TermKind::Local(read) => *read == local,
        TermKind::Builtin(Builtin::If, parts) => {
            needs(&parts[0], local) || parts[1..].iter().all(|part| needs(part, local))
        }
        TermKind::Builtin(Builtin::And | Builtin::Or | Builtin::Implies, parts) => needs(&parts[0], local),
        TermKind::Builtin(_, parts) | TermKind::List(parts) | TermKind::Set(parts) => {
            parts.iter().any(|part| needs(part, local))
        }
        _ => false,
    }
}

/// The order in which mCRL2 tries rules, which matters where they overlap and disagree. It computes
/// the arguments one by one, the most inspected first, and tries each rule as soon as it can.
pub(crate) fn in_rewriting_order<'w, 'a>(rules: &'w [Written<'a>]) -> Vec<&'w Written<'a>> {
    let inspected = |rule: &Written| -> Vec<usize> {
        let plain = rule.plain_variables(rule.rule.condition.as_ref());
        (0..plain.len()).filter(|&position| plain[position].is_none()).collect()
    };
    let mut demand = vec![0; rules[0].arguments.len()];
    rules.iter().flat_map(inspected).for_each(|position| demand[position] += 1);
    let mut ordered: Vec<&Written> = rules.iter().collect();
    ordered.sort_by_cached_key(|rule| {
        inspected(rule).into_iter().map(|position| (Reverse(demand[position]), position)).max()
    });
    ordered
}

impl Machine<'_> {
    pub(crate) fn analyse(&mut self, function: usize, rules: &[Written]) -> Usage {
        let Sort::Function(domain, _) = &self.spec.functions[function].sort else {
            return Usage::default();
        };
        let mut plain_everywhere = vec![true; domain.len()];
        let mut needed_everywhere = plain_everywhere.clone();
        for written in rules {
            let rule = written.rule;
            for (position, local) in written.plain_variables(None).into_iter().enumerate() {
                match local.filter(|&local| rule.locals[local].sort == domain[position]) {
                    None => plain_everywhere[position] = false,
                    Some(local) => {
                        let mut parts = rule.condition.iter().chain([&rule.right]);
                        needed_everywhere[position] &= parts.any(|part| needs(part, local));
                    }
                }
            }
        }
        let lazy = plain_everywhere.iter().zip(needed_everywhere).map(|(&plain, used)| plain && !used);
        Usage { lazy: lazy.collect(), selection: self.selection(domain, rules) }
    }

    fn selection(&mut self, domain: &[Sort], rules: &[Written]) -> Option<Vec<(Value, usize)>> {
        let mut cases = Vec::new();
        for written in rules {
            let rule = written.rule;
            let result = as_local(&rule.right).filter(|_| rule.condition.is_none())?;
            let (selector, rest) = written.arguments.split_first()?;
            let picked = 1 + rest.iter().position(|term| as_local(term) == Some(result))?;
            let case = match selector.kind {
                // `f(e, x, x, x) = x` follows from the other rules.
                TermKind::Local(_) if rest.iter().all(|term| as_local(term) == Some(result)) => {
                    continue;
                }
                TermKind::Function(constant) if !self.has_rules(constant) => self.call_with(constant, &[]),
                _ => return None,
            };
            let variables = written.plain_variables(None).into_iter().zip(domain).skip(1);
            for (local, sort) in variables {
                local.filter(|&local| rule.locals[local].sort == *sort)?;
            }
            cases.push((case, picked));
        }
        let sort = self.sorts.id(&domain[0]);
        let all = self.values_of(sort, MOST_CASES)?;
        let is_covered = |value: &Value| cases.iter().any(|(case, _)| case == value);
        (all.iter().all(|value| value.is_exact() && is_covered(value)) && cases.len() == all.len()).then_some(cases)
    }
}
