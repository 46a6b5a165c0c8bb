//! The typed terms of one item, or those of a whole file, which can be made apart from the snapshot.

use super::db::{Db, keeps_terms};
use super::layout::{Located, data_sections, equation, items};
use super::problems::has_error;
use super::queries::check::{Terms, item_check};
use super::queries::data::{OwnedTables, Tables, declarations};
use super::queries::lower::Lowered;
use crate::results::Refusal;
use fes_data::{Equation, Sort, Spec, TermKind, TypedSystem};
use fes_solve::{Budget, Control, Unknown};
use fes_syntax::{Item, ItemKind, Problem, STACK_SIZE, TextSize};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// The bytes that the terms take for a byte of text.
const TERM_BYTES: usize = 16;
/// The same for the whole tree of an item with holes, which is needed while its terms are made.
const TREE_BYTES: usize = 24;

pub(super) struct Entry {
    pub(super) lowered: Arc<Lowered>,
    pub(super) start: TextSize,
    /// The place for its terms, if those are kept.
    kept: Option<Arc<OnceLock<Terms>>>,
}

/// The items of a file without errors.
pub(super) struct Sources {
    tables: OwnedTables,
    entries: Vec<Entry>,
    /// Indices of entries.
    equations: Vec<usize>,
}

impl Entry {
    fn of(db: &Db, item: Located<'_>) -> Entry {
        let kept =
            if item.lowered.is_plain || !keeps_terms(db) { None } else { item_check(db, item.source).terms.clone() };
        Entry { lowered: item.lowered.clone(), start: item.start, kept }
    }

    fn terms(&self, tables: Tables<'_>, previous: Option<&Item>, poll: &dyn Fn()) -> Terms {
        let make = || Terms::of(tables, &self.lowered, previous, poll);
        self.kept.as_ref().map_or_else(make, |kept| kept.get_or_init(make).clone())
    }
}

/// Of an equation or an `init`. Their spots are in the whole tree of the item.
pub(super) fn terms_of(db: &Db, item: Located<'_>) -> Terms {
    Entry::of(db, item).terms(Tables::of(db), None, &|| db.unwind_if_revision_cancelled())
}

pub(super) fn typed_equation(db: &Db, position: usize) -> Result<Arc<Equation>, Refusal> {
    match terms_of(db, equation(db, position)) {
        Terms::Equation(equation) => Ok(equation),
        _ => Err(Refusal::Unsupported("the equation has a syntax error".to_owned())),
    }
}

/// Whether an equation has an error, or uses something whose declaration has one. Its terms then do not say all that it does.
pub(super) fn is_unclear(db: &Db, item: Located<'_>) -> bool {
    if has_error(db, item) {
        return true;
    }
    if !may_use_faulty_declaration(db, item) {
        return false;
    }
    let Terms::Equation(own) = terms_of(db, item) else { return true };
    own.body.locals.iter().any(|variable| !variable.sort.is_known())
        || own
            .body
            .formula
            .terms()
            .any(|term| term.has(&mut |part| part.kind == TermKind::Invalid || part.sort == Sort::Unknown))
}

pub(super) fn may_use_faulty_declaration(db: &Db, item: Located<'_>) -> bool {
    let tables = Tables::of(db);
    let has_faulty_head = |name: &str| tables.predicate(name).is_some_and(|own| own.parameters.is_none());
    !item.lowered.is_plain && has_faulty_data(db)
        || item.lowered.instances().any(|own| has_faulty_head(own.name().text()))
}

#[salsa::tracked(returns(copy))]
fn has_faulty_data(db: &dyn salsa::Database) -> bool {
    declarations(db).problems.iter().flatten().any(Problem::is_error)
        || data_sections(db).any(|item| item.item().is_damaged())
}

impl Sources {
    pub(super) fn of(db: &Db) -> Sources {
        let entries: Vec<Entry> = items(db).map(|item| Entry::of(db, item)).collect();
        let equations = (0..entries.len()).filter(|&at| entries[at].lowered.is_equation()).collect();
        Sources { tables: Tables::of(db).to_owned(), entries, equations }
    }

    pub(super) fn tables(&self) -> Tables<'_> {
        self.tables.borrowed()
    }

    /// The equation at a position, or else `init`.
    pub(super) fn body(&self, position: Option<usize>) -> Option<&Entry> {
        match position {
            Some(position) => Some(&self.entries[*self.equations.get(position)?]),
            None => self.entries.iter().rfind(|entry| entry.lowered.item.kind() == ItemKind::Init),
        }
    }

    pub(super) fn has_data(&self) -> bool {
        self.equations.iter().any(|&at| !self.entries[at].lowered.is_plain)
    }

    /// An estimate of the memory that making the terms takes.
    pub(super) fn bytes(&self) -> usize {
        let size = |entry: &Entry| usize::from(entry.lowered.item.code_end());
        let largest = self.entries.iter().filter(|entry| entry.lowered.item.has_holes()).map(size).max().unwrap_or(0);
        TERM_BYTES * self.entries.iter().map(size).sum::<usize>() + TREE_BYTES * largest
    }

    fn terms(&self, index: usize, poll: &dyn Fn()) -> Terms {
        let previous = self.entries[..index].last().map(|previous| &previous.lowered.item);
        self.entries[index].terms(self.tables(), previous, poll)
    }

    /// Makes and keeps the whole trees and the terms of the large items, on two cores.
    pub(super) fn open_large_items(&self) {
        let mut large: Vec<usize> =
            (0..self.entries.len()).filter(|&at| self.entries[at].lowered.item.has_holes()).collect();
        large.sort_by_key(|&at| std::cmp::Reverse(self.entries[at].lowered.item.code_end()));
        let next = AtomicUsize::new(0);
        let work = || {
            while let Some(&index) = large.get(next.fetch_add(1, Ordering::Relaxed)) {
                self.entries[index].lowered.item.whole();
                self.entries[index].kept.is_some().then(|| self.terms(index, &|| ()));
            }
        };
        std::thread::scope(|scope| {
            // Without a second thread this one does it all.
            let _ =
                (large.len() > 1).then(|| std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work));
            work();
        });
    }

    /// The editor has no terms of an item without data, or of one that it checks by holes. Those are made here.
    pub(super) fn typed_system(&self, poll: &dyn Fn()) -> TypedSystem {
        let tables = self.tables();
        let (functions, globals) = (tables.declarations.functions.clone(), tables.declarations.globals.clone());
        let mut spec = Spec { functions, globals, rules: Vec::new() };
        let (mut equations, mut init) = (Vec::new(), None);
        for index in 0..self.entries.len() {
            poll();
            match self.terms(index, poll) {
                Terms::Rules(rules) => spec.rules.extend(rules),
                Terms::Equation(equation) => equations.push(equation),
                Terms::Init(body) => init = Some(body),
            }
        }
        TypedSystem { spec: Arc::new(spec), equations, init }
    }
}

/// The parser and the type checker cannot fail, so `work` is stopped as salsa stops a query: its poll unwinds.
pub(super) fn within_budget<T>(
    budget: &Budget,
    control: &Control,
    work: impl FnOnce(&dyn Fn()) -> T,
) -> Result<T, Unknown> {
    let poll = || control.check(budget).unwrap_or_else(|reason| resume_unwind(Box::new(reason)));
    catch_unwind(AssertUnwindSafe(|| work(&poll)))
        .map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
}
