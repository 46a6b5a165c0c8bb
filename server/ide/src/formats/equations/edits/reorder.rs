//! The text edits that put equations in a new order.
//!
//! An equation with its comments is a unit. Units change places and the text between them stays, so
//! the layout is kept.

use super::init::pin_first_variable;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, equation, line_ending, next, previous, size, slice};
use crate::formats::equations::queries::graph::system;
use fes_syntax::{Edit, ItemKind, TextRange, TextSize, Tok, comments, is_name_char, split_at, trimmed};
use fes_theory::{Justification, Operation, Sign};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(crate) fn flip(equation: Located<'_>) -> Edit {
    let other = if equation.lowered.sign == Sign::Mu { Tok::Nu } else { Tok::Mu };
    let is_ascii = equation.text().starts_with(['m', 'n']);
    Edit::replace(equation.keyword_range(), if is_ascii { other.spelling() } else { other.paper_spelling() })
}

/// An item with the comment lines right above it and the comment at the end of its last line.
pub(crate) fn unit_range(db: &Db, item: Located<'_>) -> TextRange {
    let code = item.code_range();
    let trailing = split_at(item.text(), item.item().code_end()).1;
    let comment =
        comments(trailing).next().filter(|comment| !split_at(trailing, comment.start()).0.contains(LINE_ENDS));
    let end = code.end() + comment.unwrap_or_default().end();
    let Some(previous) = previous(db, item) else { return TextRange::new(code.start(), end) };
    let (previous_code, gap) = split_at(previous.text(), previous.item().code_end());
    let owns_its_line = !previous_code.is_empty() && !matches!(previous.item().kind(), ItemKind::Pbes | ItemKind::Pres);
    let mut start = TextSize::of(gap);
    for comment in comments(gap).collect::<Vec<_>>().into_iter().rev() {
        let is_adjacent = fes_syntax::line_breaks(&gap[TextRange::new(comment.end(), start)]) == 1;
        if !is_adjacent || owns_its_line && !split_at(gap, comment.start()).0.contains(LINE_ENDS) {
            break;
        }
        start = comment.start();
    }
    TextRange::new(previous.code_range().end() + start, end)
}

pub(crate) fn edits(db: &Db, justification: &Justification) -> Vec<Edit> {
    let operation = justification.operation();
    let flipped = match operation {
        Operation::Rearrange(plan) => plan.flipped(system(db).signs).collect(),
        _ => Vec::new(),
    };
    let mover = Mover { db, flipped, line_ending: line_ending(db) };
    let moves: Vec<(usize, usize)> = operation.affected().zip(operation.order()).collect();
    let mut edits = Vec::new();
    for run in moves.chunk_by(|a, b| (a.0 == a.1) == (b.0 == b.1)) {
        if run[0].0 == run[0].1 {
            edits.extend(run.iter().filter_map(|&(position, _)| mover.flip(position)));
        } else {
            edits.extend(mover.rewrite(run));
        }
    }
    if matches!(moves.first(), Some((0, 1..))) {
        edits.extend(pin_first_variable(db));
    }
    edits
}

struct Mover<'a> {
    db: &'a Db,
    flipped: Vec<usize>,
    line_ending: &'static str,
}

impl Mover<'_> {
    fn flip(&self, position: usize) -> Option<Edit> {
        self.flipped.binary_search(&position).ok().map(|_| flip(equation(self.db, position)))
    }

    /// Fills consecutive places, each given with the position of the equation that comes there.
    fn rewrite(&self, moves: &[(usize, usize)]) -> Option<Edit> {
        let db = self.db;
        let unit = |position: usize| unit_range(db, equation(db, position));
        let (first, last) = (equation(db, moves[0].0), equation(db, moves[moves.len() - 1].0));
        // With the items on both sides, since a comment depends on what shares its line.
        let window_end = next(db, last).map_or(size(db), |next| next.keyword_range().end());
        let window = TextRange::new(previous(db, first).unwrap_or(first).start, window_end);
        let old = slice(db, window);
        let mut new = String::with_capacity(old.len());
        let mut copied = TextSize::default();
        let mut ends_in_comment = false;
        for &(place, position) in moves {
            let (slot, range) = (unit(place), unit(position));
            let mut text = slice(db, range);
            if let Some(edit) = self.flip(position) {
                text.replace_range(std::ops::Range::<usize>::from(edit.range - range.start()), &edit.text);
            }
            self.append(&mut new, &old[TextRange::new(copied, slot.start() - window.start())], &mut ends_in_comment);
            let follows_keyword = previous(db, equation(db, place))
                .is_some_and(|item| matches!(item.item().kind(), ItemKind::Pbes | ItemKind::Pres));
            let shares_line = !new.trim_end_matches([' ', '\t', '\u{FEFF}']).ends_with(LINE_ENDS)
                && !new.trim_start_matches([' ', '\t', '\u{FEFF}']).is_empty();
            ends_in_comment |= text.starts_with('%') && shares_line && !follows_keyword;
            self.append(&mut new, &text, &mut ends_in_comment);
            ends_in_comment = range.end() > equation(db, position).code_range().end();
            copied = slot.end() - window.start();
        }
        self.append(&mut new, split_at(&old, copied).1, &mut ends_in_comment);
        trimmed(&old, Edit::replace(window, new))
    }

    /// Appends text, on a new line if it would otherwise end up in a comment.
    fn append(&self, output: &mut String, mut text: &str, needs_new_line: &mut bool) {
        let content = text.trim_start_matches([' ', '\t']);
        if *needs_new_line && content.is_empty() {
            return;
        }
        if std::mem::take(needs_new_line) && !content.starts_with(LINE_ENDS) {
            let line = output.rsplit(LINE_ENDS).next().unwrap_or_default();
            let indent = if line.starts_with("pbes ") || line.starts_with("pres ") {
                "     "
            } else {
                &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
            };
            let separator = format!("{}{indent}", self.line_ending);
            if !line.contains('%') {
                output.truncate(output.trim_end_matches([' ', '\t']).len());
            }
            output.push_str(&separator);
            text = content;
        }
        if output.ends_with(is_name_char) && text.starts_with(is_name_char) {
            output.push(' ');
        }
        output.push_str(text);
    }
}
