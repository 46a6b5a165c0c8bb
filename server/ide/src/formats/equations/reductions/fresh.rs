//! Names and places for new equations.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, items, line_ending, previous};
use crate::formats::equations::queries::data::{data_names, declarations};
use crate::formats::equations::queries::names::names;
use fes_syntax::is_name;
use rustc_hash::FxHashSet;

/// A predicate variable goes before data of its name, so a new one must differ from all that stands in a formula.
pub(super) struct NewEquations<'a> {
    db: &'a Db,
    taken: FxHashSet<String>,
}

impl<'a> NewEquations<'a> {
    /// For names that start with `stem`.
    pub(super) fn new(db: &'a Db, stem: &str) -> Self {
        let written = items(db).flat_map(|item| item.lowered.instances().map(|instance| instance.name().text()));
        let sorts = declarations(db).sorts().map(|(name, ..)| name);
        NewEquations {
            db,
            taken: written.chain(sorts).filter(|name| name.starts_with(stem)).map(str::to_owned).collect(),
        }
    }

    /// The first of endless candidates that is free.
    pub(super) fn take(&mut self, mut candidates: impl Iterator<Item = String>) -> String {
        let db = self.db;
        let is_free = |name: &String| {
            is_name(name)
                && names(db).get(name).is_none()
                && !data_names(db).contains(&**name)
                && self.taken.insert(name.clone())
        };
        candidates.find(is_free).expect("the candidates do not run out")
    }
}

/// What stands between an equation and a new one below it.
pub(super) fn separator(db: &Db, equation: Located<'_>) -> String {
    let mut line = String::new();
    for item in std::iter::successors(previous(db, equation), |&item| previous(db, item)).take(2) {
        line.insert_str(0, item.text().rsplit(['\n', '\r']).next().unwrap_or_default());
        if item.text().contains(['\n', '\r']) {
            break;
        }
    }
    let line = line.trim_start_matches('\u{FEFF}');
    if !matches!(line.trim(), "" | "pbes" | "pres") {
        return " ".to_owned();
    }
    line_ending(db).to_owned() + &line.replace(|character: char| character != '\t', " ")
}
