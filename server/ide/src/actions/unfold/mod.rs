//! Replace every occurrence of a variable in an equation by the variable's definition.
//!
//! ```text
//! nu X(n: Nat) = Y(n < 3);            nu X(n: Nat) = val(n < 3) && Y(n < 3);
//! nu Y(b: Bool) = b && Y(b);     =>   nu Y(b: Bool) = b && Y(b);
//! ```

mod capture;
mod sorts;
mod substitute;
#[cfg(test)]
mod tests;

use super::rewrite::replace;
use super::{Action, ActionKind, Context};
use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Edit, Node};
use fes_theory::{Justification, Operation};

pub(super) fn offer(context: &Context<'_>) -> Option<Action> {
    let (analysis, equation) = (context.analysis, context.equation);
    let (start, end) =
        (context.range.start.saturating_sub(equation.start), context.range.end.saturating_sub(equation.start));
    let instances = || equation.lowered.occurrences.iter().map(|occurrence| equation.lowered.instance(occurrence));
    let at_cursor = instances().find(|instance| instance.range().start <= start && start <= instance.range().end);
    let instance = at_cursor.or_else(|| instances().find(|instance| (start..end).contains(&instance.range().start)))?;
    let definition = analysis.equation_named(instance.first().text())?;
    let justification = analysis.system().unfold(definition.position?, context.position).ok()?;
    let edits = unfolding(analysis, &justification).ok()?;
    let what = format!("Unfold {} in the equation of {}", instance.first().text(), analysis.name(context.position));
    Some(Action::justified(ActionKind::Unfold, what, &justification, edits))
}

/// The edits of a lawful unfolding, or the reason why it cannot be written down.
pub(crate) fn unfolding(analysis: &Analysis, justification: &Justification) -> Result<Vec<Edit>, String> {
    let Operation::Unfold { variable, into } = justification.operation else { return Ok(Vec::new()) };
    let (definition, target) = (analysis.equation(variable), analysis.equation(into));
    let (definition_root, target_root) = (sound_root(analysis, definition)?, sound_root(analysis, target)?);
    let name = definition_root.first().text();
    let instances = target.lowered.occurrences.iter().map(|occurrence| target.lowered.instance(occurrence));
    let sites: Vec<Node<'_>> = instances.filter(|instance| instance.first().text() == name).collect();
    let substitution = substitute::Substitution::new(analysis, definition_root, target_root, sites)?;
    let edits = sorts::sort_preserving_edits(analysis, &substitution)?;
    Ok(edits.into_iter().map(|edit| replace(analysis, target, edit.range, edit.text)).collect())
}

fn sound_root<'a>(analysis: &Analysis, equation: Located<'a>) -> Result<Node<'a>, String> {
    let is_unique =
        |root: &Node<'_>| !crate::queries::names::names(analysis.db()).duplicated.contains(root.first().text());
    let root = equation.root().filter(|root| is_unique(root) && !analysis.has_error(equation));
    root.ok_or_else(|| format!("the equation of `{}` has an error", equation.lowered.name().map_or("?", Node::text)))
}
