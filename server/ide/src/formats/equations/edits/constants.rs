//! Puts a constant for a right-hand side, or for a variable in its own.

use super::rewrite::replace;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::equation;
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::lattice::is_boolean;
use crate::formats::equations::queries::names::names;
use fes_syntax::{Edit, Kind, Tok};
use fes_theory::{Justification, Operation, Sign};

pub(crate) fn substitute(db: &Db, justification: &Justification, value: bool) -> Option<(&'static str, Edit)> {
    let &Operation::Substitute(position) = justification.operation() else { return None };
    let equation = equation(db, position);
    let body = Some(equation.lowered.equation()?.body()).filter(|body| body.ungrouped().kind() != Kind::Boolean)?;
    let constant = equation.spell(if value { Tok::True } else { Tok::False });
    Some((constant, replace(db, equation, body.range(), constant.to_owned())))
}

pub(crate) fn substitute_term(db: &Db, justification: &Justification, term: &str) -> Option<Edit> {
    let &Operation::Substitute(position) = justification.operation() else { return None };
    let equation = equation(db, position);
    let (body, constant) = (equation.lowered.equation()?.body(), format!("val({term})"));
    let written = &equation.text()[body.ungrouped().range()];
    let is_new = !written.split_whitespace().flat_map(str::chars).eq(constant.split(' ').flat_map(str::chars));
    is_new.then(|| replace(db, equation, body.range(), constant))
}

pub(crate) fn eliminate(db: &Db, position: usize) -> Option<(&'static str, Vec<Edit>)> {
    let equation = equation(db, position);
    let name = equation.lowered.name()?.text();
    let mut own = equation.lowered.instances().filter(|instance| instance.name().text() == name).peekable();
    let definition = own.peek().and(names(db).get(name))?;
    if definition.has_parameters || definition.is_duplicated || has_error(db, equation) || !is_boolean(db) {
        return None;
    }
    let constant = equation.spell(if equation.lowered.sign == Sign::Mu { Tok::False } else { Tok::True });
    Some((constant, own.map(|instance| replace(db, equation, instance.range(), constant.to_owned())).collect()))
}
