//! The order in which mCRL2 tries the rules of a function, which matters where they overlap and disagree.
//!
//! A rule *waits for* some arguments. mCRL2 computes the arguments one by one, first the one for which
//! most rules wait, and tries each rule as soon as it waits for no more.

use fes_data::{Builtin, Local, Rule, Sort, Term, TermKind, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// A rule with the arguments of its left-hand side, all lists in one.
#[derive(Clone)]
pub(crate) struct Written<'a> {
    pub rule: &'a Rule,
    pub arguments: Vec<&'a Term>,
    /// The sorts of the values that the arguments are matched with.
    pub places: Vec<&'a Sort>,
}

impl Written<'_> {
    /// For each argument, its variable if that matches anything: it has the sort of its place, and is nowhere
    /// else on the left.
    pub fn plain_variables(&self) -> Vec<Option<Local>> {
        let (counts, _) = occurrences(self.rule, [&self.rule.left]);
        let plain = |(argument, place): (&&Term, &&Sort)| match argument.kind {
            TermKind::Local(local) if counts[local] == 1 && self.rule.locals[local].sort == **place => Some(local),
            _ => None,
        };
        self.arguments.iter().zip(&self.places).map(plain).collect()
    }

    /// The positions of the arguments that it matches, that its condition reads, or that its result would copy.
    pub fn waits_for(&self) -> Vec<usize> {
        let rule = self.rule;
        let (in_condition, _) = occurrences(rule, &rule.condition);
        // mCRL2 counts by name and sort, and takes the declaration of a bound variable for an occurrence.
        let (reads, declared) = occurrences(rule, [&rule.right]);
        let mut in_result: FxHashMap<&Variable, usize> = FxHashMap::default();
        for (local, variable) in rule.locals.iter().enumerate() {
            *in_result.entry(variable).or_default() += reads[local] + usize::from(declared[local]);
        }
        let is_awaited = |local: Local| in_condition[local] > 0 || in_result[&rule.locals[local]] > 1;
        let plain = self.plain_variables();
        (0..plain.len()).filter(|&position| plain[position].is_none_or(is_awaited)).collect()
    }

    /// Whether its left side gives all its free variables a value.
    fn is_usable(&self) -> bool {
        let rule = self.rule;
        let (matched, _) = occurrences(rule, [&rule.left]);
        let (reads, declared) = occurrences(rule, rule.condition.iter().chain([&rule.right]));
        (0..rule.locals.len()).all(|local| reads[local] == 0 || declared[local] || matched[local] > 0)
    }

    fn is_passed_over(&self) -> bool {
        self.arguments.iter().zip(&self.places).any(|(argument, place)| is_computed(argument, place))
    }
}

/// For each variable of a rule: how often `terms` read it, and whether they bind it.
fn occurrences<'t>(rule: &Rule, terms: impl IntoIterator<Item = &'t Term>) -> (Vec<usize>, Vec<bool>) {
    let (mut reads, mut declared) = (vec![0; rule.locals.len()], vec![false; rule.locals.len()]);
    for term in terms {
        term.visit(&mut |part| match part.kind {
            TermKind::Local(local) => reads[local] += 1,
            _ => part.bound().for_each(|local| declared[local] = true),
        });
    }
    (reads, declared)
}

/// Whether a pattern has a part such as `n + 1`, `-1` or a `Pos` among wider numbers. For mCRL2 that is the
/// call of a map, which no value matches.
fn is_computed(pattern: &Term, place: &Sort) -> bool {
    match (&pattern.kind, place) {
        (TermKind::Local(_), _) => pattern.sort == Sort::Pos && *place != Sort::Pos,
        (TermKind::List(heads), Sort::Container(_, element)) => heads.iter().any(|head| is_computed(head, element)),
        (TermKind::Builtin(Builtin::Cons, parts), Sort::Container(_, element)) => {
            is_computed(&parts[0], element) || is_computed(&parts[1], place)
        }
        (TermKind::Apply(function, fields), _) => {
            let domain = function.sort.as_function().map_or(&[][..], |(domain, _)| domain);
            fields.iter().zip(domain).any(|(field, sort)| is_computed(field, sort))
        }
        (TermKind::Builtin(..), _) => true,
        _ => false,
    }
}

/// The rules that can be used, each once. The arguments at `computed` were needed by rules with fewer arguments.
/// Rules that mCRL2 passes over come last, so that they give a value only where it finds none.
pub(crate) fn in_rewriting_order<'a>(rules: &[Written<'a>], computed: &[usize]) -> Vec<Written<'a>> {
    let mut seen = FxHashSet::default();
    let mut demand = vec![0; rules[0].arguments.len()];
    let mut waiting = Vec::new();
    for written in rules.iter().filter(|written| written.is_usable() && seen.insert(written.rule)) {
        let mut positions = written.waits_for();
        positions.retain(|position| !computed.contains(position));
        positions.iter().for_each(|&position| demand[position] += 1);
        waiting.push((written, positions));
    }
    waiting.sort_by_cached_key(|(written, positions)| {
        let last_computed = positions.iter().map(|&position| (Reverse(demand[position]), position)).max();
        (written.is_passed_over(), last_computed)
    });
    waiting.into_iter().map(|(written, _)| written.clone()).collect()
}
