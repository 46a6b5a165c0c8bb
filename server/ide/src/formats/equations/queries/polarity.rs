//! The polarity of an occurrence in a real system, which rests on the signs of its factors.

use super::data::{declarations, previous_section, sections};
use super::lower::{Lowered, Occurrence, lower};
use crate::formats::equations::db::Source;
use crate::formats::equations::logic::polarity::{Polarity, instances};
use fes_data::{NumberSigns, Purpose, Rule, check_rules, real_terms};
use fes_syntax::ast::Val;
use fes_syntax::{Node, Problem};
use std::cmp::Ordering;

/// The occurrences of an item, each with its polarity.
pub(crate) fn polarities<'a>(
    db: &'a dyn salsa::Database,
    source: Source,
    lowered: &'a Lowered,
) -> impl Iterator<Item = (&'a Occurrence, Polarity)> {
    lowered.occurrences.iter().enumerate().map(move |(index, occurrence)| match occurrence.unscaled_polarity {
        Some(polarity) => (occurrence, polarity),
        None => (occurrence, scaled_polarities(db, source)[index]),
    })
}

#[salsa::tracked(returns(deref))]
fn scaled_polarities(db: &dyn salsa::Database, source: Source) -> Vec<Polarity> {
    let Some(root) = lower(db, source).item.whole().root() else { return Vec::new() };
    let factors: Vec<Node<'_>> =
        root.descendants().filter_map(Val::cast).filter(|value| value.is_factor()).map(Val::data).collect();
    let terms = real_terms(declarations(db), root, &factors);
    let mut signs = NumberSigns::new(&declarations(db).functions, sound_rules(db));
    let mut sign_of = |factor: Val<'_>| {
        let index = factors.partition_point(|other| other.id() < factor.id());
        match signs.sign(&terms[index]) {
            Some(Ordering::Less) => Polarity::Negative,
            Some(_) => Polarity::Positive,
            None => Polarity::Unknown,
        }
    };
    let found = root.formula().map(|formula| instances(formula, &mut sign_of)).unwrap_or_default();
    found.into_iter().map(|(_, polarity)| polarity).collect()
}

/// All the rules, or none if an error may hide one.
#[salsa::tracked(returns(deref))]
fn sound_rules(db: &dyn salsa::Database) -> Vec<Rule> {
    let of_section = |(index, &source)| {
        let item = &lower(db, source).item;
        let root = item.whole().root().filter(|_| !item.is_damaged())?;
        let checked = check_rules(declarations(db), Purpose::Terms, root, previous_section(db, index));
        (!checked.problems.iter().any(Problem::is_error)).then_some(checked.value)
    };
    sections(db).iter().enumerate().map(of_section).collect::<Option<Vec<_>>>().unwrap_or_default().concat()
}
