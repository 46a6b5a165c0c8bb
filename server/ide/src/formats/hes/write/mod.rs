//! Writes a system as a `.hes` file, as far as its data allows.
//!
//! MuVal has no subsets of the integers, and no order on `bool` or on datatypes. So `Nat`, `Pos`, `Bool` and
//! enumerations become `int`, and a quantifier over one gets its bounds as a guard.

mod condition;
mod formula;
mod number;
mod writer;

use super::token::is_name;
use crate::formats::equations;
use crate::formats::remarks::Remarks;
use crate::front_end::FrontEnd;
use crate::results::{Noted, Refusal};
use fes_data::{Role, TermKind, TypedSystem};
use fes_solve::{Budget, Control, Input};
use fes_syntax::Namer;
use fes_syntax::{Dialect, TextRange};
use writer::{Writer, head_of};

pub(super) use condition::condition;

pub(super) fn write(source: &dyn FrontEnd, budget: &Budget, control: &Control) -> Result<Noted<String>, Refusal> {
    let text = source.to_equations(Dialect::Mcrl2)?;
    let refuse = |reason: &str| Refusal::Unsupported(format!("a `.hes` file cannot hold {reason}"));
    let front = (equations::MCRL2.open)(&text).snapshot();
    // The places of a refusal are in the text above, which the user has not seen.
    let question = front.question(None).map_err(|refusal| source.question(None).err().unwrap_or(refusal))?;
    let (Input::Equations { system, .. }, Some(variables)) = (question.pose(budget, control)?.0, front.variables())
    else {
        return Err(refuse("a real equation system"));
    };
    let is_for_map =
        |head: &TermKind| matches!(*head, TermKind::Function(index) if system.spec.functions[index].role == Role::Map);
    if !system.spec.rules.iter().all(|rule| is_for_map(&head_of(&rule.left).0.kind)) {
        return Err(refuse("rules for a constructor or a built-in operation"));
    }
    let equations: Vec<TextRange> =
        (0..system.equations.len()).map(|position| variables.entry(position).range).collect();
    let remarks = Remarks::of_mcrl2(&text, variables.heading().start(), &equations);
    written(&system, &remarks).map_err(|reason| refuse(&reason))
}

fn written(system: &TypedSystem, remarks: &Remarks) -> Result<Noted<String>, String> {
    let slashes = |line: &str| format!("//{line}");
    let mut namer = Namer::new(is_name);
    let predicates = namer.take_all(system.equations.iter().map(|equation| equation.name.as_str()));
    let mut writer = Writer::new(system, &predicates, namer);
    let init = system.init.as_ref().ok_or("a system without `init`")?;
    let (_, query) = writer.body(init, 0).map_err(|reason| format!("{reason}, as in `init`"))?;
    let mut text = remarks.around(0, "", slashes) + &query + "\ns.t.\n";
    for (position, equation) in system.equations.iter().enumerate() {
        let located = |reason: String| format!("{reason}, as in the equation of `{}`", equation.name);
        let (parameters, body) = writer.body(&equation.body, equation.arity).map_err(located)?;
        let line = format!("{}{parameters}: bool ={} {body};", predicates[position], equation.sign);
        text += &remarks.around(position + 1, &line, slashes);
    }
    text += &remarks.around(system.equations.len() + 1, "", slashes);
    Ok(Noted { result: text, notes: writer.notes.into_iter().collect() })
}
