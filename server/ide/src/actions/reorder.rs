//! The text edits that put equations in a new order.
//!
//! An equation with its comments is a unit. Units change places and the text between them stays, so
//! the layout is kept.

use super::flip_sign::flip;
use super::rewrite::trimmed;
use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Edit, ItemKind, comments, is_name_char};
use fes_theory::{Justification, Operation};
use std::ops::Range;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// An item with the comment lines right above it and the comment at the end of its last line.
pub(crate) fn unit_range(analysis: &Analysis, item: Located<'_>) -> Range<usize> {
    let code = item.code_range();
    let trailing = &item.text()[item.item().code_end()..];
    let comment = comments(trailing).next().filter(|comment| !trailing[..comment.start].contains(LINE_ENDS));
    let end = code.end + comment.map_or(0, |comment| comment.end);
    let Some(previous) = analysis.previous(item) else { return code.start..end };
    let gap_start = previous.item().code_end();
    let gap = &previous.text()[gap_start..];
    let owns_its_line = gap_start > 0 && !matches!(previous.item().kind(), ItemKind::Pbes | ItemKind::Pres);
    let mut start = gap.len();
    for comment in comments(gap).collect::<Vec<_>>().into_iter().rev() {
        let is_adjacent = fes_syntax::line_breaks(&gap[comment.end..start]) == 1;
        if !is_adjacent || owns_its_line && !gap[..comment.start].contains(LINE_ENDS) {
            break;
        }
        start = comment.start;
    }
    previous.start + gap_start + start..end
}

/// The two adjacent blocks that change places, if that is all that an operation does.
pub(super) fn as_exchange(operation: &Operation) -> Option<(Range<usize>, Range<usize>)> {
    match operation {
        Operation::Exchange(first, second) => Some((first.clone(), second.clone())),
        Operation::Gather { marked, before } => {
            let span = affected(operation);
            let middle = span.clone().find(|&position| marked[position] == *before)?;
            marked[middle..span.end].iter().all(|mark| mark == before).then_some((span.start..middle, middle..span.end))
        }
        _ => None,
    }
}

/// The positions outside which nothing changes.
fn affected(operation: &Operation) -> Range<usize> {
    match operation {
        Operation::Exchange(first, second) => first.start..second.end,
        Operation::Gather { marked, before } => {
            let start = marked.iter().take_while(|&mark| mark == before).count();
            start..marked.iter().rposition(|mark| mark == before).map_or(start, |last| start.max(last + 1))
        }
        Operation::Rearrange(plan) => 0..plan.blocks.len(),
        _ => 0..0,
    }
}

/// Where an equation with a syntax error ends is a guess.
pub(super) fn moves_damaged_text(analysis: &Analysis, operation: &Operation) -> bool {
    let span = affected(operation);
    analysis
        .system()
        .dependencies
        .incomplete()
        .any(|position| span.contains(&position) && analysis.equation(position).item().is_damaged())
}

pub(super) fn edits(analysis: &Analysis, justification: &Justification) -> Vec<Edit> {
    let span = affected(&justification.operation);
    let mut order: Vec<usize> = span.clone().collect();
    let mut flipped = Vec::new();
    match &justification.operation {
        Operation::Exchange(first, _) => order.rotate_left(first.len()),
        Operation::Gather { marked, before } => order.sort_by_key(|&position| marked[position] != *before),
        Operation::Rearrange(plan) => {
            (order, flipped) = (plan.order(), plan.flipped(analysis.system().signs).collect())
        }
        _ => {}
    }
    let mover = Mover { analysis, flipped, line_ending: analysis.line_ending() };
    let moves: Vec<(usize, usize)> = span.zip(order).collect();
    let mut edits = Vec::new();
    for run in moves.chunk_by(|a, b| (a.0 == a.1) == (b.0 == b.1)) {
        if run[0].0 == run[0].1 {
            edits.extend(run.iter().filter_map(|&(position, _)| mover.flip(position)));
        } else {
            edits.extend(mover.rewrite(run));
        }
    }
    edits
}

struct Mover<'a> {
    analysis: &'a Analysis,
    flipped: Vec<usize>,
    line_ending: &'static str,
}

impl Mover<'_> {
    fn flip(&self, position: usize) -> Option<Edit> {
        self.flipped.binary_search(&position).ok().map(|_| flip(self.analysis.equation(position)))
    }

    /// Fills consecutive places, each given with the position of the equation that comes there.
    fn rewrite(&self, moves: &[(usize, usize)]) -> Option<Edit> {
        let analysis = self.analysis;
        let unit = |position: usize| unit_range(analysis, analysis.equation(position));
        let (first, last) = (analysis.equation(moves[0].0), analysis.equation(moves[moves.len() - 1].0));
        // With the items on both sides, since a comment depends on what shares its line.
        let window = analysis.previous(first).unwrap_or(first).start
            ..analysis.next(last).map_or(analysis.size(), |next| next.keyword_range().end);
        let old = analysis.slice(window.clone());
        let mut new = String::with_capacity(old.len());
        let mut copied = 0;
        let mut ends_in_comment = false;
        for &(place, position) in moves {
            let (slot, range) = (unit(place), unit(position));
            let mut text = analysis.slice(range.clone());
            if let Some(edit) = self.flip(position) {
                text.replace_range(edit.range.start - range.start..edit.range.end - range.start, &edit.text);
            }
            self.append(&mut new, &old[copied..slot.start - window.start], &mut ends_in_comment);
            let follows_keyword = analysis
                .previous(analysis.equation(place))
                .is_some_and(|item| matches!(item.item().kind(), ItemKind::Pbes | ItemKind::Pres));
            let shares_line = !new.trim_end_matches([' ', '\t', '\u{FEFF}']).ends_with(LINE_ENDS)
                && !new.trim_start_matches([' ', '\t', '\u{FEFF}']).is_empty();
            ends_in_comment |= text.starts_with('%') && shares_line && !follows_keyword;
            self.append(&mut new, &text, &mut ends_in_comment);
            ends_in_comment = range.end > analysis.equation(position).code_range().end;
            copied = slot.end - window.start;
        }
        self.append(&mut new, &old[copied..], &mut ends_in_comment);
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
