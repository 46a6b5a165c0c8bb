//! Converts between mCRL2's text and the paper's notation.

use super::format::format_edits;
use crate::formats::Format;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{equation, first_of, heading_item, items, line_ending, size, text};
use crate::formats::equations::problems::{problems_of, report};
use crate::formats::equations::store::PagedText;
use crate::formats::equations::typed::Sources;
use crate::gate::{Converted, pass_conversion};
use crate::results::Refusal;
use fes_syntax::{Code, Dialect, Edit, ItemKind, Kind, Problem, Severity, TextRange, Tok, apply_edits};

pub(crate) fn respelt(db: &Db, target: Dialect) -> Result<Converted, Refusal> {
    let mut edits = Vec::new();
    for item in items(db) {
        if item.item().kind() == ItemKind::Pbes && target == Dialect::Paper {
            edits.push(Edit::replace(item.keyword_range(), ""));
        }
        // Angle brackets are comparisons as often as not, so they stay as they are.
        for token in
            item.item().whole().tokens().iter().filter(|token| token.kind.spelling() != token.kind.paper_spelling())
        {
            match (target, token.kind) {
                (Dialect::Paper, Tok::Less | Tok::Greater) => {}
                (Dialect::Paper, kind) => edits.push(Edit::replace(token.range() + item.start, kind.paper_spelling())),
                (_, kind) => edits.push(Edit::replace(token.range() + item.start, format!(" {} ", kind.spelling()))),
            }
        }
    }
    if target == Dialect::Mcrl2 {
        edits.extend(what_mcrl2_requires(db)?);
    }
    let meant = Sources::of(db).typed_system(&|| db.unwind_if_revision_cancelled());
    let converted = PagedText::new(&apply_edits(&text(db), &edits), target);
    let db: &Db = converted.database();
    if let Some(error) = report(db).errors().first() {
        return Err(Refusal::Unsupported(format!("the result would have an error: {}", error.message)));
    }
    let formatted = apply_edits(&text(db), &format_edits(db, TextRange::up_to(size(db)))?);
    Ok(pass_conversion(if target == Dialect::Paper { Format::Paper } else { Format::Mcrl2 }, &formatted, &meant)?)
}

/// The edits that add `pbes`, `;` and `init`, or the problems that no edit solves.
fn what_mcrl2_requires(db: &Db) -> Result<Vec<Edit>, Refusal> {
    let (mut edits, mut problems) = (Vec::new(), Vec::new());
    for item in items(db) {
        let Some(root) = item.root() else { continue };
        if item.item().whole().tokens().last().is_some_and(|token| token.kind != Tok::Semicolon) {
            edits.push(Edit::insert(item.code_range().end(), ";"));
        }
        let modality = root.descendants().find(|node| node.kind() == Kind::Modality);
        problems.extend(
            modality
                .map(|node| Problem::new(Code::PaperNotation, node.range() + item.start, "a PBES has no modalities")),
        );
        for free in problems_of(db, item).filter(|problem| problem.code == Code::FreeVariable) {
            let mut problem = free.clone().shifted(item.start);
            (problem.severity, problem.message) =
                (Severity::Error, format!("{}, which mCRL2 does not allow", free.message));
            problems.push(problem);
        }
    }
    let first = equation(db, 0);
    if heading_item(db).is_none() {
        edits.push(Edit::insert(first.start, "pbes "));
    }
    if first_of(db, ItemKind::Init).is_none() {
        edits.push(Edit::insert(size(db), format!("{}init {};", line_ending(db), first.name())));
        if first.lowered.equation().is_some_and(|equation| equation.parameters().is_some()) {
            problems.push(Problem::new(
                Code::MissingInit,
                first.name_range(),
                "mCRL2 needs an `init`, with arguments for this variable",
            ));
        }
    }
    if problems.is_empty() { Ok(edits) } else { Err(Refusal::Problems(problems)) }
}
