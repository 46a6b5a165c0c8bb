//! Writes a condition that the solver has found in MuVal's notation.

use super::writer::{Text, Writer};
use crate::formats::hes::token::is_name;
use crate::formats::hes::tree::Level;
use fes_data::{Expression, TermKind, TypedSystem};
use fes_syntax::Namer;

/// Its variables keep their names.
pub(in crate::formats::hes) fn condition(Expression { locals, term }: &Expression) -> Option<String> {
    if term.has(&mut |part| matches!(part.kind, TermKind::Function(_) | TermKind::Global(_))) {
        return None;
    }
    let system = TypedSystem { spec: Default::default(), equations: Vec::new(), init: None };
    let mut namer = Namer::new(is_name);
    locals.iter().for_each(|variable| namer.reserve(&variable.name));
    let mut writer = Writer::new(&system, &[], namer);
    writer.enter(locals);
    writer.has_bool_variables = true;
    for (value, variable) in writer.values.iter_mut().zip(locals) {
        *value = Text::new(Level::Atom, variable.name.as_str());
    }
    Some(writer.condition(term).ok()?.text)
}
