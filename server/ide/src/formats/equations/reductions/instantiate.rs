//! Writes an equation for each value of a parameter, or an operand for each value of a quantified variable.

use super::{fresh, values};
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::write;
use crate::formats::equations::layout::{equation, items};
use crate::formats::equations::queries::rules::{proceeding, rules};
use crate::formats::equations::typed::{Sources, typed_equation};
use crate::gate::Drafted;
use crate::reductions::DataVariable;
use fes_data::Revision;
use fes_flow::{Obstacle, Parameter, Study};
use fes_syntax::limits::MAX_WRITTEN;
use fes_syntax::{Tok, tokenize};

/// A longer value gives an equation its number, and not its words.
const MAX_SUFFIX: usize = 32;

/// It counts each occurrence elsewhere as a case distinction, and the equation as it is. What the calls in the copies
/// take is known only once they are made.
pub(super) fn has_room_for(db: &Db, variable: &DataVariable, copies: usize) -> bool {
    let own = equation(db, variable.position);
    let callers = items(db).filter(|item| variable.index.is_some() && item.position != own.position);
    let occurrences = callers.flat_map(|item| item.lowered.instances()).filter(|site| site.name().text() == own.name());
    copies * (own.text().len() + occurrences.map(|site| site.text().len()).sum::<usize>()) <= MAX_WRITTEN
}

pub(super) fn parameter(db: &Db, parameter: Parameter, for_whole_sort: bool) -> Drafted {
    let stem = equation(db, parameter.equation).name();
    let (mut namer, mut numbers) = (fresh::namer(db, stem), 0..);
    let mut name = |value: &str| namer.padded(&format!("{stem}_{}", suffix(value, numbers.next().unwrap_or(0))), '\'');
    let revision = values::study(&Sources::of(db), &|| db.unwind_if_revision_cancelled(), |study, system| {
        let invariant = if for_whole_sort { None } else { Some(study.invariant(system).ok_or(Obstacle::TooMuchWork)?) };
        study.instantiated(system, invariant.as_ref(), parameter, &mut name)
    })?;
    write::draft(db, revision)
}

/// As in `X_true`, `X_3` and `X_send_d1`.
fn suffix(value: &str, number: usize) -> String {
    let words = tokenize(value).filter_map(|token| match token.kind {
        Tok::Name | Tok::Number | Tok::True | Tok::False => Some(&value[token.range()]),
        Tok::Minus => Some("minus"),
        _ => None,
    });
    let words = words.collect::<Vec<_>>().join("_");
    let is_telling = (1..=MAX_SUFFIX).contains(&words.len()) && tokenize(value).all(|token| token.kind != Tok::Colon);
    if is_telling { words } else { number.to_string() }
}

pub(super) fn quantified(db: &Db, variable: &DataVariable) -> Drafted {
    let (item, old) = (equation(db, variable.position), typed_equation(db, variable.position)?);
    let declaration = item.item().whole().root().map(|root| root.covering(variable.declaration - item.start).id());
    let local = old.body.locals.iter().position(|own| own.spot.origin() == declaration).ok_or(Obstacle::TooMuchWork)?;
    let (spec, proceed) = (rules(db).known(), proceeding(|| db.unwind_if_revision_cancelled()));
    let body = Study::new(&spec, &proceed).written_out(&old.body, local)?;
    write::draft(db, Revision::of(variable.position, old.with_body(body)))
}
