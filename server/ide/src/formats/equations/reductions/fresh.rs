//! Names for new equations.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::items;
use crate::formats::equations::queries::data::{data_names, declarations};
use crate::formats::equations::queries::names::names;
use fes_syntax::{Namer, is_name};

/// For names that start with `stem`. A predicate variable goes before data of its name, so a new one must differ from
/// all that stands in a formula.
pub(super) fn namer<'a>(db: &'a Db, stem: &str) -> Namer<'a> {
    let mut namer =
        Namer::new(move |name| is_name(name) && names(db).get(name).is_none() && !data_names(db).contains(name));
    let written = items(db).flat_map(|item| item.lowered.instances().map(|instance| instance.name().text()));
    let sorts = declarations(db).sorts().map(|(name, ..)| name);
    written.chain(sorts).filter(|name| name.starts_with(stem)).for_each(|name| namer.reserve(name));
    namer
}
