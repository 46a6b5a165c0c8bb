//! Writes a system as a `.hes` file, as far as its data allows.
//!
//! The encoder restates it with only what MuVal has, and `print` spells that. MuVal has no subsets of the integers, and
//! no order on `bool` or on datatypes. So `Nat`, `Pos`, `Bool` and enumerations become `int`, and a quantifier over one
//! gets its bounds as a guard.

mod arithmetic;
mod encoder;
mod formula;
mod print;

use crate::data::Data;
use crate::datatypes::Datatypes;
use crate::source::Source;
use crate::token::is_name;
use encoder::{Encoder, head_of};
use fes_data::{Expression, Role, Spec, Term, TermKind, TypedSystem};
use fes_syntax::{Namer, Remarks};
use print::Printer;

pub struct Written {
    pub text: String,
    /// What [`Source::for_comparing`] is to make of the text.
    pub meaning: TypedSystem,
    pub notes: Vec<String>,
}

/// Fails with what a `.hes` file cannot hold. Part 0 of the remarks is the heading, and the equations follow.
pub fn write(system: &TypedSystem, remarks: &Remarks) -> Result<Written, String> {
    let (spec, datatypes) = (&system.spec, Datatypes::default());
    let is_map =
        |head: &TermKind| matches!(*head, TermKind::Function(index) if spec.functions[index].role == Role::Map);
    if !spec.rules.iter().all(|rule| is_map(&head_of(&rule.left).0.kind)) {
        return Err("rules for a constructor or a built-in operation".to_owned());
    }
    let mut namer = Namer::new(is_name);
    let predicates = namer.take_all(system.equations.iter().map(|equation| equation.name.as_str()));
    let data = Data::for_comparing(&datatypes);
    let (mut encoder, mut printer) =
        (Encoder::new(spec, &system.equations, &datatypes), Printer::new(&data, &predicates, namer));
    let slashes = |line: &str| format!("//{line}");

    let init = system.init.as_ref().ok_or("a system without `init`")?;
    let init = encoder.body(init, 0).map_err(|reason| format!("{reason}, as in `init`"))?;
    let mut text = remarks.around(0, "", slashes) + &printer.body(&init, 0).1 + "\ns.t.\n";
    let mut equations = Vec::new();
    for (position, equation) in system.equations.iter().enumerate() {
        let located = |reason: String| format!("{reason}, as in the equation of `{}`", equation.name);
        let body = encoder.body(&equation.body, equation.arity).map_err(located)?;
        let (parameters, formula) = printer.body(&body, equation.arity);
        let line = format!("{}{parameters}: bool ={} {formula};", predicates[position], equation.sign);
        text += &remarks.around(position + 1, &line, slashes);
        equations.push(equation.with_body(body).into());
    }
    text += &remarks.around(equations.len() + 1, "", slashes);
    let meaning = TypedSystem { spec: data.spec()?, equations, init: Some(init) };
    Ok(Written { text, meaning, notes: encoder.notes.into_iter().collect() })
}

impl Source {
    /// A condition that a solver has found for this text, in MuVal's notation, and what that is to mean.
    /// Its variables keep their names and their sorts.
    pub fn condition(&self, condition: &Expression) -> Option<(String, Expression)> {
        let is_foreign =
            |part: &Term| matches!(part.kind, TermKind::Function(index) if index >= self.datatypes.functions.len());
        if condition.term.has(&mut |part| is_foreign(part)) {
            return None;
        }
        let meaning = Encoder::new(&Spec::default(), &[], &self.datatypes).expression(condition).ok()?;
        let (data, mut namer) = (Data::for_comparing(&self.datatypes), Namer::new(is_name));
        self.datatypes.functions.iter().for_each(|function| namer.reserve(&function.name));
        let text = Printer::new(&data, &[], namer).expression(&meaning, condition.locals.len());
        Some((text, meaning))
    }
}
