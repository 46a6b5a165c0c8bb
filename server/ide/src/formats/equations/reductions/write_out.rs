//! Writes a quantifier out, with an operand for each value of one of its variables.

use super::variables::owner;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::edits::comments::append;
use crate::formats::equations::edits::print::{Printer, Text};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::edits::study::study;
use crate::formats::equations::layout::equation;
use crate::formats::equations::queries::data::Tables;
use crate::formats::equations::queries::rules::rules;
use crate::reductions::DataVariable;
use fes_data::Purpose;
use fes_flow::Rewrite;
use fes_syntax::ast::Binder;
use fes_syntax::{Edit, Level, Node, TextRange, Tok};

pub(super) fn edits(db: &Db, variable: &DataVariable) -> Option<Vec<Edit>> {
    let (item, tables) = (equation(db, variable.position), Tables::of(db));
    let root = item.item().whole().root()?;
    let declaration = root.covering(variable.declaration - item.start);
    let binder = Binder::cast(owner(declaration)?)?;
    // The type checker numbers the variables in this order.
    let mut variables = root.descendants().filter_map(Node::binding).flat_map(|(names, _)| names);
    let (local, body) = (variables.position(|name| name == declaration)?, tables.check(Purpose::Terms, root).value);
    let spellings = Spellings::new(tables, language(db), [item.text()].into_iter());
    let poll = || db.unwind_if_revision_cancelled();
    let (copies, spellings) =
        study(rules(db).spec()?, &body, spellings, &|_| None, &poll, |study, body| study.written_out(body, local))?;
    let (operator, neutral) = match binder.operator() {
        Tok::Forall | Tok::Inf => (Tok::And, Some(true)),
        Tok::Exists | Tok::Sup => (Tok::Or, Some(false)),
        _ => (Tok::Plus, None),
    };
    let level = Level::of_operator(operator, true)?;
    let is_truth =
        |rewrite: &Rewrite, truth: Option<bool>| truth.is_some_and(|truth| *rewrite == Rewrite::Truth(truth));
    let deciding = copies.iter().find(|(_, rewrite)| is_truth(rewrite, neutral.map(|truth| !truth)));
    let mut needed: Vec<_> =
        copies.iter().filter(|(_, rewrite)| deciding.is_none() && !is_truth(rewrite, neutral)).collect();
    needed.extend(deciding.or(copies.first()).filter(|_| needed.is_empty()));
    let (mut operands, mut last) = (Vec::new(), None);
    for (number, rewrite) in needed {
        let printer =
            last.insert(Printer::new(db, item, root, &spellings, &[(declaration, Rewrite::Constant(*number))]));
        operands.push(printer.part(binder.body(), rewrite));
        (!printer.has_failed).then_some(())?;
    }
    let printer = last?;
    let joined = match operands.len() {
        1 => operands.pop()?,
        _ => {
            let operands: Vec<String> = operands.into_iter().map(|operand| operand.fit(level)).collect();
            Text { text: operands.join(&format!(" {} ", printer.spell(operator))), level }
        }
    };
    let mut text = printer.copy(TextRange::new(root.range().start(), binder.range().start()));
    append(&mut text, &printer.quantified(binder, joined, &|name| name != declaration).fit(Level::needed_at(*binder)));
    append(&mut text, &printer.copy(TextRange::new(binder.range().end(), root.range().end())));
    Some(super::remove::item_edit(item, root, text).into_iter().collect())
}
