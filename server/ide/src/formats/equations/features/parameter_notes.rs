//! What hover says of a parameter: whether it matters and through which condition, and which values it takes.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, item_at};
use crate::formats::equations::problems::has_error;
use crate::formats::equations::queries::check::item_check;
use crate::formats::equations::queries::influence::influence;
use crate::formats::equations::reductions::values::facts;
use crate::wording::{arrows, shortened};
use fes_flow::{Parameter, Role};
use fes_syntax::{TextSize, tokenize};

/// None if no parameter is declared at this offset.
pub(super) fn notes(db: &Db, declaration: TextSize) -> Vec<String> {
    let parameter = item_at(db, declaration).and_then(|item| {
        let index = item.root()?.declared().position(|(name, _)| item.start + name.range().start() == declaration)?;
        Some(Parameter { equation: item.position?, index })
    });
    parameter.into_iter().flat_map(|parameter| [role(db, parameter), values(db, parameter)]).flatten().collect()
}

fn role(db: &Db, parameter: Parameter) -> Option<String> {
    let influence = influence(db)?;
    let onwards = |&at: &Parameter| if let Role::Feeds(next) = influence.role(at) { Some(next) } else { None };
    let chain: Vec<Parameter> = std::iter::successors(Some(parameter), onwards).collect();
    let last = chain[chain.len() - 1];
    let tester = equation(db, last.equation);
    if influence.role(parameter) == Role::Idle {
        return Some("It cannot affect the solution: no condition depends on it.".to_owned());
    }
    if has_error(db, tester) {
        return Some(format!("Whether it matters is unknown: the equation of `{}` has an error.", tester.name()));
    }
    let condition =
        shortened(&on_one_line(&tester.text()[(*item_check(db, tester.source).conditions.get(last.index)?)?]));
    let fed: Vec<String> = chain[1..].iter().filter_map(|&parameter| name(db, parameter)).collect();
    Some(match fed.is_empty() {
        true => format!("It matters through the condition `{condition}`."),
        false => format!("It matters: it feeds {}, and so the condition `{condition}`.", arrows(&fed)),
    })
}

fn name(db: &Db, parameter: Parameter) -> Option<String> {
    let item = equation(db, parameter.equation);
    Some(format!("`{}` of `{}`", item.root()?.declared().nth(parameter.index)?.0.text(), item.name()))
}

/// The start of a text, without its comments.
fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), TextSize::default());
    for token in tokenize(text).take(100) {
        line.push_str(if token.start() > end { " " } else { "" });
        line.push_str(&text[token.range()]);
        end = token.end();
    }
    line
}

fn values(db: &Db, parameter: Parameter) -> Option<String> {
    let reached = facts(db)?.parameters.get(&parameter)?;
    let always =
        reached.always.as_ref().map(|value| format!("Wherever `init` reaches, it equals `{}`.", shortened(value)));
    always.or_else(|| Some(format!("Wherever `init` reaches, it has one of {} values.", reached.few?)))
}
