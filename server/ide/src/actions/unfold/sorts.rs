//! Keeps the meaning when an argument has a narrower sort than its parameter, or none of its own.
//!
//! The unfolding with every such argument converted is right by construction. A conversion is then
//! left out wherever the type checker reads the result in the same way without it.

use super::substitute::Substitution;
use crate::Analysis;
use crate::queries::data::{check, declarations};
use fes_data::{Builtin, Sort, Use};
use fes_syntax::{Edit, Item, Node, Problem, apply_edits};
use std::collections::BTreeMap;

/// The text that may be checked in all to find conversions that can go.
const SEARCH_BUDGET: usize = 4 << 20;

/// The function for each argument, by the indices of its site and its parameter.
type Plan = BTreeMap<(usize, usize), String>;

pub(super) fn sort_preserving_edits(analysis: &Analysis, substitution: &Substitution<'_>) -> Result<Vec<Edit>, String> {
    let edits = |plan: &Plan| substitution.edits(&|site, parameter| plan.get(&(site, parameter)).cloned());
    let reading_of = |plan: &Plan| reading(analysis, &apply_edits(substitution.target.item().text(), &edits(plan)));
    let (mut plan, plain) = (conversions(analysis, substitution, false), Plan::new());
    let (mut meant, size) = reading_of(&plan);
    if meant.is_err() {
        // mCRL2 takes some expressions as an argument of a predicate variable, and nowhere else.
        plan = conversions(analysis, substitution, true);
        meant = reading_of(&plan).0;
    }
    if let Err(problem) = &meant {
        return Err(format!("mCRL2 would not accept the result: {}", problem.lines().next().unwrap_or_default()));
    }
    if plan.is_empty() || reading_of(&plain).0 == meant {
        return Ok(edits(&plain));
    }
    let mut affordable = SEARCH_BUDGET / size.max(1);
    let mut parameters: Vec<usize> = plan.keys().map(|key| key.1).collect();
    parameters.sort_unstable();
    parameters.dedup();
    // First a parameter at all sites, then at each.
    let whole = parameters.into_iter().map(|parameter| (None, parameter));
    for (site, parameter) in whole.chain(plan.clone().into_keys().map(|key| (Some(key.0), key.1))) {
        let mut smaller = plan.clone();
        smaller.retain(|key, _| key.1 != parameter || site.is_some_and(|site| site != key.0));
        if smaller.len() < plan.len() && affordable > 0 {
            affordable -= 1;
            plan = if reading_of(&smaller).0 == meant { smaller } else { plan };
        }
    }
    Ok(edits(&plan))
}

/// A conversion for each argument whose own sort is not its parameter's; with `all`, for each that
/// is more than a name.
fn conversions(analysis: &Analysis, substitution: &Substitution<'_>, all: bool) -> Plan {
    let declarations = declarations(analysis.db());
    let parameters: Vec<(Node<'_>, Sort)> =
        substitution.definition.declared().map(|(_, sort)| (sort, declarations.sort(sort))).collect();
    let mut is_used = vec![false; parameters.len()];
    substitution.parameter_uses.iter().for_each(|&(_, index)| is_used[index] = true);
    let arguments: Vec<Node<'_>> = substitution.sites.iter().flat_map(|site| site.arguments()).collect();
    let mut plan = Plan::new();
    for (index, natural) in
        fes_data::natural_sorts(declarations, substitution.target, &arguments).into_iter().enumerate()
    {
        let (site, parameter) = (index / parameters.len(), index % parameters.len());
        let (written, sort) = &parameters[parameter];
        if !is_used[parameter] || natural.as_ref() == Some(sort) && !(all && arguments[index].tokens().len() > 1) {
            continue;
        }
        let function = match natural.filter(|natural| natural != sort && natural.number_rank().is_some()) {
            Some(narrower) => format!("{narrower}2{sort}"),
            None => format!("(lambda {0}: {1}. {0})", substitution.spare_name, written.flat_text()),
        };
        plan.insert((site, parameter), function);
    }
    plan
}

/// All that the sorts decide in an equation, or its first error; and the length of its text.
fn reading(analysis: &Analysis, text: &str) -> (Result<Vec<Use>, String>, usize) {
    let item = Item::parse(text, analysis.language());
    let checked = item.root().map(|root| check(analysis.db(), root));
    let problems = item.problems().iter().chain(checked.iter().flat_map(|checked| &checked.problems));
    if let Some(error) = problems.into_iter().find(|problem| Problem::is_error(problem)) {
        return (Err(error.message.clone()), text.len());
    }
    let decides = |used: Use| match used {
        Use::Function(_) => Some(used),
        // A complement depends on what it is taken in, and sets and finite sets are ordered differently.
        Use::Builtin(
            Builtin::Not | Builtin::Less | Builtin::LessEqual | Builtin::Greater | Builtin::GreaterEqual,
            Sort::Function(ref domain, _),
        ) => {
            matches!(domain[0], Sort::Container(container, _) if container != fes_data::Container::List).then_some(used)
        }
        // mCRL2 fails on a `whr` variable whose sort is not determined.
        Use::Local(_, sort) if !sort.is_known() => Some(Use::Local(0..0, sort)),
        _ => None,
    };
    (
        Ok(checked.into_iter().flat_map(|checked| checked.uses).filter_map(|(_, used)| decides(used)).collect()),
        text.len(),
    )
}
