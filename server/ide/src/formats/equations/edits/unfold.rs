//! Writes a variable's definition in the place of each of its occurrences in an equation.

use super::{read_back, unfolded_size, write};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, equation};
use crate::formats::equations::queries::data::declarations;
use crate::formats::equations::queries::names::names;
use crate::formats::equations::queries::rules::rules;
use crate::formats::equations::typed::{is_unclear, typed_equation};
use crate::gate::{Draft, Drafted, Flaw, Meaning};
use crate::results::Refusal;
use fes_data::{Revision, Source, Variable};
use fes_flow::Guards;
use fes_syntax::limits::{MAX_WRITTEN, too_large};
use fes_syntax::{Edit, Kind, Node, TextRange};

pub(crate) fn check(db: &Db, variable: usize, into: usize) -> Result<(), String> {
    let (definition, target) = (equation(db, variable), equation(db, into));
    for equation in [definition, target] {
        if equation.root().is_none() || names(db).duplicated.contains(equation.name()) || is_unclear(db, equation) {
            return Err(format!("the equation of `{}` has an error", equation.name()));
        }
    }
    if unfolded_size::exceeds(definition, target, MAX_WRITTEN) {
        return Err(too_large());
    }
    if definition.is_small() && target.is_small() {
        keeps_bounds(db, variable, into)?;
    }
    if declarations(db).is_overloaded_by_result()
        && let Ok((edits, revision)) = written(db, variable, into)
        && let Err(Flaw::Refused(message)) = read_back::revised(db, &edits, &revision)
    {
        return Err(format!("mCRL2 would not accept the result: {}", message.lines().next().unwrap_or_default()));
    }
    Ok(())
}

fn keeps_bounds(db: &Db, variable: usize, into: usize) -> Result<(), String> {
    let has_binder = |root: Node<'_>| root.descendants().any(|node| matches!(node.kind(), Kind::Binder | Kind::Hole));
    if !equation(db, variable).root().is_some_and(has_binder) {
        return Ok(());
    }
    let (Ok(definition), Ok(target)) = (typed_equation(db, variable), typed_equation(db, into)) else { return Ok(()) };
    let spec = rules(db).known();
    let guards = Guards::new(&spec);
    if let Some(Variable { name, .. }) = guards.unbounded_by_unfolding(&target, variable, &definition) {
        return Err(format!(
            "the bound on `{name}` would rest on another quantified variable, so pbessolve would not end"
        ));
    }
    if let Some(Variable { name, .. }) = guards.searched_before_guard(&target, variable, &definition) {
        return Err(format!("the search for `{name}` would come before the condition that spares it; put that first"));
    }
    Ok(())
}

pub(crate) fn draft(db: &Db, variable: usize, into: usize) -> Drafted {
    keeps_bounds(db, variable, into).map_err(Refusal::Unsupported)?;
    let (edits, revision) = written(db, variable, into)?;
    let (name, target) = (equation(db, variable).name(), equation(db, into));
    let sites =
        target.lowered.instances().filter(|site| site.name().text() == name).map(|site| site.range() + target.start);
    let edits =
        edits.into_iter().zip(sites.reduce(TextRange::cover)).map(|(edit, sites)| write::covering(db, edit, sites));
    Ok(Draft::new(edits.collect(), Meaning::Revised(revision)))
}

fn written(db: &Db, variable: usize, into: usize) -> Result<(Vec<Edit>, Revision), Refusal> {
    let [definition, target] =
        [variable, into].map(|position| equation(db, position)).map(Located::item).map(|item| item.whole().root());
    let unfolded =
        typed_equation(db, into)?.unfolded(variable, &*typed_equation(db, variable)?, target.map_or(0, Source::shift));
    let revision = Revision::of(into, unfolded);
    Ok((write::edits(db, &revision, definition)?, revision))
}
