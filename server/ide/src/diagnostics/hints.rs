//! The hints that come from the dependency graph.

use crate::Analysis;
use crate::queries::graph::{block_counts, dependencies, system};
use crate::queries::lower::lower;
use crate::queries::names::names;
use crate::queries::pages::outline;
use crate::wording::count;
use fes_syntax::{Code, ItemKind, Problem, Severity};
use fes_theory::Sign;

const MAX_SIGN_HINTS: usize = 300;
const MAX_UNREACHABLE_HINTS: usize = 100;

/// The positions to report, and how many there are in all.
#[derive(Debug, PartialEq)]
struct Listed {
    positions: Vec<usize>,
    total: usize,
}

/// Whether a flip would merge the equation into its neighbours' blocks.
fn flip_removes_alternation(signs: &[Sign], position: usize) -> bool {
    let neighbours = [position.wrapping_sub(1), position + 1].map(|neighbour| signs.get(neighbour));
    signs.len() > 1 && neighbours.into_iter().flatten().all(|&sign| sign != signs[position])
}

#[salsa::tracked]
fn irrelevant_signs(db: &dyn salsa::Database) -> Listed {
    let system = system(db);
    let irrelevant = || (0..system.signs.len()).filter(|&position| !system.dependencies.leads(position, position));
    let is_useful = |position: &usize| flip_removes_alternation(system.signs, *position);
    let by_usefulness = irrelevant().filter(is_useful).chain(irrelevant().filter(|position| !is_useful(position)));
    Listed { positions: by_usefulness.take(MAX_SIGN_HINTS).collect(), total: irrelevant().count() }
}

/// The position of the equation that `init` names.
#[salsa::tracked(returns(copy))]
fn initial(db: &dyn salsa::Database) -> Option<usize> {
    let init = lower(db, outline(db).iter().find(|landmark| landmark.kind == ItemKind::Init)?.source);
    Some(names(db).get(init.name_of(init.occurrences.first()?))?.position())
}

#[salsa::tracked]
fn unreachable(db: &dyn salsa::Database) -> Listed {
    let reached = initial(db).and_then(|start| dependencies(db).reached_from(start).ok()).unwrap_or_default();
    let repeats = &names(db).repeats;
    let is_named = |position: &usize| repeats.binary_search(position).is_err();
    let missed = || (0..reached.len()).filter(|&position| !reached[position]).filter(is_named);
    Listed { positions: missed().take(MAX_UNREACHABLE_HINTS).collect(), total: missed().count() }
}

pub(super) fn hints(analysis: &Analysis) -> Vec<Problem> {
    let (db, system) = (analysis.db(), analysis.system());
    let mut hints = Vec::new();
    if system.signs.is_empty() {
        return hints;
    }
    let heading = analysis.heading_range();
    for &position in &irrelevant_signs(db).positions {
        let Ok(justification) = system.flip(position) else { continue };
        let message = analysis.irrelevance(position, justification.theorem);
        let mut hint = Problem::new(Code::IrrelevantSign, analysis.head_ranges(position).1, message);
        if flip_removes_alternation(system.signs, position) && analysis.game().is_none() {
            hint.severity = Severity::Information;
            hint.message += "; flipping it removes an alternation";
        }
        hints.push(hint);
    }
    for equation in unreachable(db).positions.iter().map(|&position| analysis.equation(position)) {
        let Some(name) = equation.lowered.name() else { continue };
        hints.push(Problem::new(
            Code::UnreachableEquation,
            equation.name_range(),
            format!("`init` never reaches `{}`", name.text()),
        ));
    }
    for (listed, noun) in
        [(irrelevant_signs(db), "more irrelevant sign"), (unreachable(db), "more unreachable equation")]
    {
        if listed.total > listed.positions.len() {
            let message = format!("not listed: {}", count(listed.total - listed.positions.len(), noun));
            hints.push(Problem::new(Code::Omitted, heading.clone(), message));
        }
    }
    if let (present, Some(fewest)) = block_counts(db)
        && fewest < present
    {
        let noun = analysis.block_noun();
        let message = format!(
            "{} would do instead of {present}, with the same solution: minimise the alternations",
            count(fewest, noun)
        );
        hints.push(Problem::new(Code::FewerBlocks, heading, message));
    }
    hints
}

impl Analysis {
    /// Where remarks about the whole system go: on `pbes`, or else on the first name.
    pub(crate) fn heading_range(&self) -> std::ops::Range<usize> {
        let keyword = self.first_of(ItemKind::Pbes).or_else(|| self.first_of(ItemKind::Pres));
        let first = self.game().map_or(0, |game| game.position(0));
        keyword.map_or_else(|| self.head_ranges(first).0, |item| item.keyword_range())
    }
}
