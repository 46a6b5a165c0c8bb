//! Flips, changes of order, and replacements that lose no comment and glue no words together.

use super::source::Source;
use super::token::is_name_char;
use fes_syntax::{Edit, TextRange, TextSize, around, line_breaks, line_ending, split_at};
use fes_theory::Operation;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
const BLANKS: [char; 2] = [' ', '\t'];

pub(super) fn flip(source: &Source, position: usize) -> Edit {
    Edit::replace(source.heads[position].sign_range, format!("={}", source.heads[position].sign.flipped()))
}

fn new_line(source: &Source) -> &'static str {
    line_ending(&source.text).unwrap_or("\n")
}

fn starts_line(source: &Source, offset: TextSize) -> bool {
    split_at(&source.text, offset).0.trim_end_matches(BLANKS).ends_with(LINE_ENDS)
}

/// An equation with the comment lines right above it and the comments that end its last line.
pub(super) fn unit(source: &Source, position: usize) -> TextRange {
    let mut unit = source.equations[position].item.range;
    let gap = |start: TextSize, end: TextSize| {
        Some(&source.text[TextRange::new(start, end)]).filter(|gap| gap.trim().is_empty())
    };
    let (before, rest) =
        source.comments.split_at(source.comments.partition_point(|comment| comment.end() <= unit.start()));
    for &comment in rest[rest.partition_point(|comment| comment.start() < unit.end())..].iter() {
        if gap(unit.end(), comment.start()).is_none_or(|gap| line_breaks(gap) > 0) {
            break;
        }
        unit = unit.cover(comment);
    }
    for &comment in before.iter().rev() {
        if gap(comment.end(), unit.start()).is_none_or(|gap| line_breaks(gap) > 1)
            || !starts_line(source, comment.start())
        {
            break;
        }
        unit = unit.cover(comment);
    }
    unit
}

/// Units change places and the text between them stays, so the layout is kept.
pub(super) fn reorder(source: &Source, operation: &Operation) -> Vec<Edit> {
    let flipped: Vec<usize> = match operation {
        Operation::Rearrange(plan) => plan.flipped(source.graph(false).signs).collect(),
        _ => Vec::new(),
    };
    let new_line = new_line(source);
    let fill = |(place, position): (usize, usize)| {
        let flip = flipped.binary_search(&position).ok().map(|_| flip(source, position));
        if place == position {
            return flip;
        }
        let (slot, moved) = (unit(source, place), unit(source, position));
        let mut text = source.text[moved].to_owned();
        if let Some(flip) = flip {
            text.replace_range(std::ops::Range::<usize>::from(flip.range - moved.start()), &flip.text);
        }
        let code = source.equations[position].item.range;
        if moved.start() < code.start() && !starts_line(source, slot.start()) {
            text.insert_str(0, new_line);
        }
        let rest = split_at(&source.text, slot.end()).1.trim_start_matches(BLANKS);
        if moved.end() > code.end() && !rest.is_empty() && !rest.starts_with(LINE_ENDS) {
            text += new_line;
        }
        Some(Edit::replace(slot, text))
    };
    operation.affected().zip(operation.order()).filter_map(fill).collect()
}

/// The comments in the range are put in front of the new text.
pub(super) fn replace(source: &Source, range: TextRange, text: &str) -> Edit {
    let kept = source.comments_in(range).iter().map(|&comment| match &source.text[comment] {
        line if line.starts_with("//") => format!("{line}{}", new_line(source)),
        block => format!("{block} "),
    });
    let (before, after) = around(&source.text, range);
    Edit::replace(range, spaced(before, kept.collect::<String>() + text, after))
}

/// A text with the blanks that keep it from making other tokens with what stands around it.
pub(super) fn spaced(before: &str, mut text: String, after: &str) -> String {
    // Older names may have `!`, which is also the negation before a name and the start of `!=` after one.
    let outside = |character: char| is_name_char(character) || character == '.';
    let inside = |character: char| outside(character) || character == '!';
    let makes_sign = before.ends_with('=') && (text.starts_with("mu") || text.starts_with("nu"));
    if makes_sign || before.ends_with(outside) && text.starts_with(inside) {
        text.insert(0, ' ');
    }
    if text.ends_with(inside) && after.starts_with(outside) {
        text.push(' ');
    }
    text
}
