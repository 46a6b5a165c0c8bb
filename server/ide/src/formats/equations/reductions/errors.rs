//! Whether an error is in the way of an edit.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, equation, item_at, items};
use crate::formats::equations::problems::report;
use crate::formats::equations::typed::may_use_faulty_declaration;
use crate::report::MAX_ERRORS;
use fes_syntax::{Code, TextSize, tokenize};
use rustc_hash::FxHashSet;

/// Where the errors are. A missing `init` hides nothing.
#[salsa::tracked(returns(deref))]
fn errors(db: &dyn salsa::Database) -> Vec<TextSize> {
    report(db)
        .errors()
        .into_iter()
        .filter(|error| error.code != Code::MissingInit)
        .map(|error| error.range.start())
        .collect()
}

pub(super) fn are_absent(db: &Db) -> bool {
    errors(db).is_empty()
}

/// Whether no item with an error names one of these equations, but for those that `is_excused` chooses.
fn spare(db: &Db, positions: &[usize], is_excused: impl Fn(Located<'_>) -> bool) -> bool {
    let mut faulty: Vec<Located<'_>> = errors(db).iter().filter_map(|&offset| item_at(db, offset)).collect();
    faulty.dedup_by_key(|item| item.start);
    if !faulty.is_empty() {
        faulty.extend(items(db).filter(|&item| may_use_faulty_declaration(db, item)));
    }
    let names: FxHashSet<&str> =
        positions.iter().take_while(|_| !faulty.is_empty()).map(|&at| equation(db, at).name()).collect();
    let names_one = |item: Located<'_>| tokenize(item.text()).any(|token| names.contains(&item.text()[token.range()]));
    errors(db).len() < MAX_ERRORS && faulty.into_iter().all(|item| is_excused(item) || !names_one(item))
}

pub(super) fn allow_changing(db: &Db, positions: &[usize]) -> bool {
    spare(db, positions, |_| false)
}

/// The positions are in order. Where a damaged equation ends is a guess.
pub(super) fn allow_removing(db: &Db, positions: &[usize]) -> bool {
    let goes = |item: Located<'_>| item.position.is_some_and(|at| positions.binary_search(&at).is_ok());
    spare(db, positions, |item| goes(item) && !item.item().is_damaged())
}
