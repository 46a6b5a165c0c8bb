//! What the solver is asked, from the editor's own type checking.

use super::db::{Db, keeps_terms, language};
use super::layout::{Located, items};
use super::problems::{negation, negation_on_loop};
use super::queries::check::{Terms, item_check};
use super::queries::data::Tables;
use super::queries::graph::monotonicity;
use super::queries::lattice::is_modal;
use super::queries::lower::Lowered;
use crate::front_end::{Locator, Question, Solved};
use crate::results::Refusal;
use fes_data::{Action, Spec, TypedSystem};
use fes_solve::{Budget, Control, Input, Lts, Occurrence, Unknown};
use fes_syntax::ast::Modality;
use fes_syntax::{ItemKind, Kind, TextRange, TextSize};
use fes_theory::Monotonicity;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, OnceLock};

/// The bytes that the terms take for a byte of text.
const TERM_BYTES: usize = 16;
/// The same for the whole tree of an item with holes, which is needed while its terms are made.
const TREE_BYTES: usize = 24;

struct Entry {
    lowered: Arc<Lowered>,
    start: TextSize,
    /// The place for its terms, if those are kept.
    kept: Option<Arc<OnceLock<Terms>>>,
}

pub(super) fn question(db: &Db, model: Option<Arc<Lts>>) -> Result<Question, Refusal> {
    let unsupported = |reason: &str| Err(Refusal::Unsupported(reason.to_owned()));
    let is_real = language(db).real;
    if let Monotonicity::Negated(position) = monotonicity(db) {
        let problem = if is_real { negation_on_loop(db) } else { Some(negation(db, position)) };
        problem.map_or(Ok(()), |problem| Err(Refusal::Problems(vec![problem])))?;
    }
    if model.is_none() && is_modal(db) {
        return unsupported("a system with modalities needs a transition system: `fes solve FILE --lts MODEL.aut`");
    }
    let kept = |item: Located<'_>| {
        if item.lowered.is_plain || !keeps_terms(db) { None } else { item_check(db, item.source).terms.clone() }
    };
    let entry = |item: Located<'_>| Entry { lowered: item.lowered.clone(), start: item.start, kept: kept(item) };
    let entries: Arc<[Entry]> = items(db).map(entry).collect();
    let size = |entry: &Entry| usize::from(entry.lowered.item.code_end());
    let largest = entries.iter().filter(|entry| entry.lowered.item.has_holes()).map(size).max().unwrap_or(0);
    let bytes = TERM_BYTES * entries.iter().map(size).sum::<usize>() + TREE_BYTES * largest;
    let (tables, located) = (Tables::of(db).to_owned(), entries.clone());
    let input = move |budget: &Budget, control: &Control| {
        let system = within_budget(budget, control, |poll| typed_system(tables.borrowed(), &entries, poll))?;
        Ok(if is_real { Input::Reals(system) } else { Input::Equations { system, lts: model.clone() } })
    };
    Ok(Question { input: Box::new(input), bytes, locator: Box::new(move || locator(located.clone())), note: None })
}

fn locator(entries: Arc<[Entry]>) -> Locator {
    let equations: Vec<usize> = (0..entries.len()).filter(|&at| entries[at].lowered.is_equation()).collect();
    let init = entries.iter().position(|entry| entry.lowered.item.kind() == ItemKind::Init);
    let mut known: FxHashMap<(usize, usize), Vec<TextRange>> = FxHashMap::default();
    Box::new(move |Occurrence { within, variable, ordinal }| {
        let index = within.map_or(init, |position| equations.get(position).copied())?;
        let name = entries[*equations.get(variable)?].lowered.name()?.text();
        let Entry { lowered, start, .. } = &entries[index];
        let ranges = known.entry((index, variable)).or_insert_with(|| {
            let names = lowered.instances().map(|instance| instance.name());
            names.filter(|own| own.text() == name).map(|own| own.range() + *start).collect()
        });
        ranges.get(ordinal).copied()
    })
}

/// The parser and the type checker cannot fail, so `work` is stopped as salsa stops a query: its poll unwinds.
fn within_budget<T>(budget: &Budget, control: &Control, work: impl FnOnce(&dyn Fn()) -> T) -> Result<T, Unknown> {
    let poll = || control.check(budget).unwrap_or_else(|reason| resume_unwind(Box::new(reason)));
    catch_unwind(AssertUnwindSafe(|| work(&poll)))
        .map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
}

/// The editor has no terms of an item without data, or of one that it checks by holes. Those are made here.
fn typed_system(tables: Tables<'_>, entries: &[Entry], poll: &dyn Fn()) -> TypedSystem {
    let (functions, globals) = (tables.declarations.functions.clone(), tables.declarations.globals.clone());
    let mut spec = Spec { functions, globals, rules: Vec::new() };
    let (mut equations, mut init) = (Vec::new(), None);
    for (index, Entry { lowered, kept, .. }) in entries.iter().enumerate() {
        poll();
        let make = || Terms::of(tables, lowered, entries[..index].last().map(|previous| &previous.lowered.item), poll);
        match kept.as_ref().map_or_else(make, |kept| kept.get_or_init(make).clone()) {
            Terms::Rules(rules) => spec.rules.extend(rules),
            Terms::Equation(equation) => equations.push(equation),
            Terms::Init(body) => init = Some(body),
        }
    }
    TypedSystem { spec: Arc::new(spec), equations, init }
}

pub(super) fn modal_labels(db: &Db) -> Option<BTreeSet<String>> {
    let modalities = items(db).flat_map(|item| item.item().skeleton().nodes()).filter_map(Modality::cast);
    let labels = modalities.filter_map(|modality| match fes_data::action(modality.action()) {
        Action::Label(label) | Action::AllBut(label) => Some(label.into()),
        Action::Any | Action::None => None,
    });
    is_modal(db).then(|| labels.collect())
}

/// A solution is shown after `init`, and after an equation that does not say it itself.
pub(super) fn solution_place(item: Located<'_>) -> Option<(TextSize, Solved)> {
    let solved = match item.position {
        Some(position) if item.lowered.equation()?.body().kind() != Kind::Boolean => Solved::Variable(position),
        None if item.item().kind() == ItemKind::Init => Solved::Init,
        _ => return None,
    };
    Some((item.code_range().end(), solved))
}
