//! Simplifies a right-hand side.

use super::write;
use crate::formats::equations::db::{Db, File, language};
use crate::formats::equations::layout::equation;
use crate::formats::equations::logic::effect::has_idle_connective;
use crate::formats::equations::queries::check::item_check;
use crate::formats::equations::queries::rules::{proceeding, rules};
use crate::formats::equations::typed::{is_unclear, typed_equation};
use crate::gate::Drafted;
use crate::results::Refusal;
use fes_data::{Equation, Revision};

#[salsa::tracked(returns(copy))]
fn can_change(db: &dyn salsa::Database, _: File, position: usize) -> bool {
    let item = equation(db, position);
    let Some(root) = item.lowered.equation().filter(|_| !is_unclear(db, item)) else { return false };
    if item.is_small() {
        return simplified(db, position).is_ok();
    }
    item_check(db, item.source).has_idle_part || has_idle_connective(root.body(), language(db).real)
}

pub(crate) fn is_possible(db: &Db, position: usize) -> bool {
    can_change(db, File::get(db), position)
}

pub(crate) fn draft(db: &Db, position: usize) -> Drafted {
    write::draft(db, Revision::of(position, simplified(db, position)?))
}

fn simplified(db: &Db, position: usize) -> Result<Equation, Refusal> {
    let (old, rules) = (typed_equation(db, position)?, rules(db));
    let proceed = proceeding(|| db.unwind_if_revision_cancelled());
    // An error in the data may hide a rule.
    let can_evaluate = rules.spec().is_some() && !equation(db, position).lowered.is_plain;
    let body =
        fes_flow::simplified(&rules.known(), old.body.clone(), language(db).real, can_evaluate.then_some(&proceed));
    if body.formula == old.body.formula {
        return Err(Refusal::Unsupported("all that could go is needed as a guard".to_owned()));
    }
    Ok(old.with_body(body))
}
