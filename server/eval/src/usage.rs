//! How the rules of a function use its arguments.

use crate::machine::Machine;
use crate::parts::rules::Usage;
use crate::parts::strategy::Written;
use crate::parts::value::Value;
use fes_data::{Builtin, Local, Sort, Term, TermKind};

/// The largest enumeration for which a function is recognised as a selection.
const MOST_CASES: u64 = 1 << 10;

fn as_local(term: &Term) -> Option<Local> {
    if let TermKind::Local(local) = term.kind { Some(local) } else { None }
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

impl Machine<'_> {
    pub(crate) fn analyse(&mut self, function: usize, rules: &[Written]) -> Usage {
        let Sort::Function(domain, _) = &self.spec.functions[function].sort else {
            return Usage::default();
        };
        let mut lazy = vec![false; domain.len()];
        for written in rules {
            let rule = written.rule;
            for (position, plain) in written.plain_variables().into_iter().enumerate() {
                let mut parts = rule.condition.iter().chain([&rule.right]);
                lazy[position] |= plain.is_some_and(|local| !parts.any(|part| needs(part, local)));
            }
        }
        // mCRL2 always computes what the first rule matches.
        for (position, plain) in rules.iter().take(1).flat_map(Written::plain_variables).enumerate() {
            lazy[position] &= plain.is_some();
        }
        Usage { lazy, selection: self.selection(domain, rules) }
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
            if written.plain_variables()[1..].contains(&None) {
                return None;
            }
            cases.push((case, picked));
        }
        let sort = self.sorts.id(&domain[0]);
        let all = self.values_of(sort, MOST_CASES)?;
        let is_covered = |value: &Value| cases.iter().any(|(case, _)| case == value);
        (all.iter().all(|value| value.is_exact() && is_covered(value)) && cases.len() == all.len()).then_some(cases)
    }
}
