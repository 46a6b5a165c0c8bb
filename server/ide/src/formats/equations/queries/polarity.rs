//! The polarity of an occurrence in a real system, which rests on the signs of its factors.

use super::data::declarations;
use super::lower::{Lowered, Occurrence, lower};
use super::rules::rules;
use crate::formats::equations::db::Source;
use crate::formats::equations::logic::polarity::{Polarity, instances};
use fes_data::{NumberSigns, Term, real_terms};
use fes_syntax::Node;
use fes_syntax::ast::Val;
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
    let mut signs = number_signs(db);
    let mut sign_of =
        |factor: Val<'_>| polarity(&mut signs, &terms[factors.partition_point(|other| other.id() < factor.id())]);
    let found = root.formula().map(|formula| instances(formula, &mut sign_of)).unwrap_or_default();
    found.into_iter().map(|(_, polarity)| polarity).collect()
}

/// The polarity of a factor, in any tree of an equation.
pub(crate) fn of_factor(db: &dyn salsa::Database, factor: Val<'_>) -> Polarity {
    polarity(&mut number_signs(db), &real_terms(declarations(db), factor.tree().node(0), &[factor.data()])[0])
}

/// Without any rule if an error may hide one.
fn number_signs(db: &dyn salsa::Database) -> NumberSigns<'_> {
    NumberSigns::new(&declarations(db).functions, rules(db).spec().map_or(&[], |spec| &spec.rules))
}

fn polarity(signs: &mut NumberSigns<'_>, factor: &Term) -> Polarity {
    match signs.sign(factor) {
        Some(Ordering::Less) => Polarity::Negative,
        Some(_) => Polarity::Positive,
        None => Polarity::Unknown,
    }
}
