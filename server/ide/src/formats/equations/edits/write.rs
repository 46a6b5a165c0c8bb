//! Turns a revision into edits. Every action that changes a right-hand side ends here.

use super::comments::deletions;
use super::heads::Heads;
use super::reorder::unit_range;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::layout::{Located, equation, first_of, line_ending, next, previous, slice, text};
use crate::gate::{Draft, Drafted, Meaning};
use crate::results::Refusal;
use fes_data::{Equation, Printer, Revision, Source, Vocabulary};
use fes_syntax::limits::{MAX_WRITTEN, too_large};
use fes_syntax::{Edit, ItemKind, Node, TextRange, Tok, is_name_char, trimmed};
use std::sync::Arc;

pub(crate) fn draft(db: &Db, revision: Revision) -> Drafted {
    Ok(Draft::new(edits(db, &revision, None)?, Meaning::Revised(revision)))
}

/// `borrowed` is the root of another equation, from which the revision has parts.
pub(crate) fn edits(db: &Db, revision: &Revision, borrowed: Option<Node<'_>>) -> Result<Vec<Edit>, Refusal> {
    let heads = Heads::new(db, revision);
    let declarations = heads.tables.declarations;
    let vocabulary = Vocabulary::new(&declarations.functions, &declarations.globals, &heads);
    let mut writer = Writer { db, vocabulary: &vocabulary, borrowed, room: MAX_WRITTEN, edits: Vec::new() };
    let mut gone = Vec::new();
    for (&position, equations) in &revision.equations {
        db.unwind_if_revision_cancelled();
        let item = equation(db, position);
        match &equations[..] {
            [] => gone.push(item.code_range()),
            [(_, only)] => writer.replace(item, item.code_range(), |printer| printer.equation(only))?,
            several => writer.replace_by_several(item, several)?,
        }
    }
    if let Some((item, init)) = first_of(db, ItemKind::Init).zip(revision.init.as_ref()) {
        writer.replace(item, item.code_range(), |printer| printer.init(init))?;
    }
    if !gone.is_empty() {
        writer.edits.extend(deletions(&text(db), &gone));
    }
    Ok(writer.edits)
}

/// The same change, as an edit that covers a range too. An editor then shows what is replaced, and not the least difference.
pub(super) fn covering(db: &Db, edit: Edit, range: TextRange) -> Edit {
    let whole = edit.range.cover(range);
    let before = slice(db, TextRange::new(whole.start(), edit.range.start()));
    Edit::replace(whole, before + &edit.text + &slice(db, TextRange::new(edit.range.end(), whole.end())))
}

struct Writer<'a> {
    db: &'a Db,
    vocabulary: &'a Vocabulary<'a>,
    borrowed: Option<Node<'a>>,
    /// By how many bytes the text may still grow.
    room: usize,
    edits: Vec<Edit>,
}

impl<'a> Writer<'a> {
    fn replace(
        &mut self,
        item: Located<'a>,
        range: TextRange,
        print: impl FnOnce(&mut Printer<'a>),
    ) -> Result<(), Refusal> {
        let (is_in_symbols, is_real) = (!item.spell(Tok::And).is_ascii(), language(self.db).real);
        let source =
            item.item().whole().root().map(|root| Source { root, borrowed: self.borrowed, is_in_symbols, is_real });
        let old = &item.text()[range - item.start];
        let mut printer = Printer::new(self.vocabulary, source, self.room + old.len());
        print(&mut printer);
        let mut new = printer.finish().ok_or_else(|| Refusal::Unsupported(too_large()))?;
        self.room = (self.room + old.len()).saturating_sub(new.len());
        let is_followed = range.end() == item.range().end() && next(self.db, item).is_some();
        if is_followed && new.ends_with(is_name_char) {
            new.push(' ');
        }
        self.edits.extend(trimmed(old, Edit::replace(range, new)));
        Ok(())
    }

    /// The comment at the end of the line stays with the first.
    fn replace_by_several(&mut self, item: Located<'a>, equations: &[(usize, Arc<Equation>)]) -> Result<(), Refusal> {
        let (code, end) = (item.code_range(), unit_range(self.db, item).end());
        let separator = separator(self.db, item, end > code.end());
        self.replace(item, TextRange::new(code.start(), end), |printer| {
            printer.equation(&equations[0].1);
            printer.copy(TextRange::new(code.end(), end) - item.start);
            for (_, other) in &equations[1..] {
                printer.append(&separator);
                printer.equation(other);
            }
        })
    }
}

/// What stands between an equation and a new one after it.
pub(super) fn separator(db: &Db, equation: Located<'_>, needs_line: bool) -> String {
    let mut line = String::new();
    for item in std::iter::successors(previous(db, equation), |&item| previous(db, item)).take(2) {
        line.insert_str(0, item.text().rsplit(['\n', '\r']).next().unwrap_or_default());
        if item.text().contains(['\n', '\r']) {
            break;
        }
    }
    let line = line.trim_start_matches('\u{FEFF}');
    if matches!(line.trim(), "" | "pbes" | "pres") {
        line_ending(db).to_owned() + &line.replace(|character: char| character != '\t', " ")
    } else if needs_line {
        line_ending(db).to_owned()
    } else {
        " ".to_owned()
    }
}
