//! Writes an equation for each value of a parameter.

use super::fresh::{NewEquations, separator};
use super::remove::{declared, item_edit};
use super::values::study_system;
use crate::formats::equations::db::Db;
use crate::formats::equations::edits::print::{Callee, Callees, Printer, Text};
use crate::formats::equations::edits::spelling::Spellings;
use crate::formats::equations::edits::unfold::MAX_WRITTEN;
use crate::formats::equations::layout::{equation, first_of, items};
use crate::formats::equations::typed::Sources;
use crate::reductions::DataVariable;
use fes_flow::{Instances, Parameter, Rewrite};
use fes_syntax::ast::Equation;
use fes_syntax::{Edit, ItemKind, Level, TextRange, Tok, tokenize};

/// A longer value gives an equation its number, and not its words.
const MAX_SUFFIX: usize = 32;

/// It counts each occurrence elsewhere as a case distinction, and the equation as it is.
pub(super) fn has_room_for(db: &Db, variable: &DataVariable, copies: usize) -> bool {
    let own = equation(db, variable.position);
    let callers = items(db).filter(|item| variable.index.is_some() && item.position != own.position);
    let occurrences = callers.flat_map(|item| item.lowered.instances()).filter(|site| site.name().text() == own.name());
    copies * (own.text().len() + occurrences.map(|site| site.text().len()).sum::<usize>()) <= MAX_WRITTEN
}

pub(super) fn edits(db: &Db, parameter: Parameter, for_whole_sort: bool) -> Option<Vec<Edit>> {
    let sources = Sources::of(db);
    let (instances, spellings) = study_system(&sources, &|| db.unwind_if_revision_cancelled(), |study, system| {
        let invariant = if for_whole_sort { None } else { Some(study.invariant(system)?) };
        study.instances(system, invariant.as_ref(), parameter)
    })?;
    let Instances { values, copies, callers } = &instances;
    let item = equation(db, parameter.equation);
    let root = Equation::cast(item.item().whole().root()?)?;
    let equations: Vec<(String, usize)> =
        new_names(db, item.name(), values, &spellings).into_iter().zip(values.iter().copied()).collect();
    let callee = Callee::Instances { parameter: parameter.index, equations: equations.clone() };
    let callees = Callees::from_iter([(parameter.equation, callee)]);
    let (mut edits, mut written) = (Vec::new(), Vec::new());
    for (within, specialised) in callers {
        let caller = within.map_or(first_of(db, ItemKind::Init), |position| Some(equation(db, position)))?;
        if within.is_none() && specialised.cases.get(&0).is_none_or(|cases| cases.len() != 1) {
            written.push(dispatcher(
                &Printer::new(db, item, *root, &spellings, &[]),
                root,
                parameter.index,
                &equations,
            )?);
            continue;
        }
        let caller_root = caller.item().whole().root()?;
        let mut printer = Printer::new(db, caller, caller_root, &spellings, &[]);
        printer.set_callees(&callees, &specialised.cases);
        edits.extend(printer.item(None, &[], &Rewrite::Kept).and_then(|new| item_edit(caller, caller_root, new)));
        (!printer.has_failed).then_some(())?;
    }
    let goes: Vec<bool> = (0..root.declared().count()).map(|index| index == parameter.index).collect();
    for ((name, number), copy) in equations.iter().zip(copies) {
        let replaced = declared(*root, &[(parameter.index, Rewrite::Constant(*number))]);
        let mut printer = Printer::new(db, item, *root, &spellings, &replaced);
        printer.set_callees(&callees, &copy.cases);
        written.push(printer.item(Some(name), &goes, &copy.rewrite).filter(|_| !printer.has_failed)?);
    }
    edits.extend(item_edit(item, *root, written.join(&separator(db, item))));
    Some(edits)
}

/// The old head, choosing among the new equations. An `init` can only name one variable.
fn dispatcher<'a>(
    printer: &Printer<'a>,
    root: Equation<'a>,
    index: usize,
    equations: &[(String, usize)],
) -> Option<String> {
    let mut names: Vec<String> = root.declared().map(|(name, _)| printer.copy(name.range())).collect();
    let tested = Text { text: names.remove(index), level: Level::Atom };
    let call = |name: &str| if names.is_empty() { name.to_owned() } else { format!("{name}({})", names.join(", ")) };
    let body = printer.case_distinction(&tested, equations.iter().map(|(name, number)| (call(name), *number)));
    let end = TextRange::new(root.body().range().end(), root.range().end());
    Some(printer.head(root, None, &[]) + &body.text + &printer.copy(end))
}

/// Such as `X_true`, `X_3` and `X_send_d1`.
fn new_names(db: &Db, stem: &str, values: &[usize], spellings: &Spellings<'_>) -> Vec<String> {
    let mut fresh = NewEquations::new(db, stem);
    let name = |(index, &number): (usize, &usize)| {
        let text = &spellings.all[number].as_written;
        let words = tokenize(text).filter_map(|token| match token.kind {
            Tok::Name | Tok::Number | Tok::True | Tok::False => Some(&text[token.range()]),
            Tok::Minus => Some("minus"),
            _ => None,
        });
        let suffix =
            Some(words.collect::<Vec<_>>().join("_")).filter(|suffix| (1..=MAX_SUFFIX).contains(&suffix.len()));
        let wanted = format!("{stem}_{}", suffix.unwrap_or_else(|| index.to_string()));
        fresh.take(std::iter::successors(Some(wanted), |name| Some(format!("{name}'"))))
    };
    values.iter().enumerate().map(name).collect()
}
