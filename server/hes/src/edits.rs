//! Flips, changes of order, and replacements that lose no comment and glue no words together.

use crate::source::Source;
use crate::token::{is_name_char, words_of};
use fes_syntax::{Edit, TextRange, TextSize, around, line_breaks, line_ending, split_at};
use fes_theory::Operation;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
const BLANKS: [char; 2] = [' ', '\t'];

impl Source {
    pub fn flip_sign(&self, position: usize) -> Edit {
        Edit::replace(self.heads[position].sign_range, format!("={}", self.heads[position].sign.flipped()))
    }

    fn new_line(&self) -> &'static str {
        line_ending(&self.text).unwrap_or("\n")
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        split_at(&self.text, offset).0.trim_end_matches(BLANKS).ends_with(LINE_ENDS)
    }

    /// An equation with the comment lines right above it and the comments that end its last line.
    fn unit(&self, position: usize) -> TextRange {
        let mut unit = self.equations[position].item.range;
        let gap = |start: TextSize, end: TextSize| {
            Some(&self.text[TextRange::new(start, end)]).filter(|gap| gap.trim().is_empty())
        };
        let (before, rest) =
            self.comments.split_at(self.comments.partition_point(|comment| comment.end() <= unit.start()));
        for &comment in rest[rest.partition_point(|comment| comment.start() < unit.end())..].iter() {
            if gap(unit.end(), comment.start()).is_none_or(|gap| line_breaks(gap) > 0) {
                break;
            }
            unit = unit.cover(comment);
        }
        for &comment in before.iter().rev() {
            if gap(comment.end(), unit.start()).is_none_or(|gap| line_breaks(gap) > 1)
                || !self.starts_line(comment.start())
            {
                break;
            }
            unit = unit.cover(comment);
        }
        unit
    }

    /// The words of the comments that belong to an equation, other than those inside it.
    pub fn comments_on(&self, position: usize) -> String {
        let (unit, code) = (self.unit(position), self.equations[position].item.range);
        let comments = self.comments_in(unit).iter().filter(|comment| !code.contains_range(**comment));
        let lines = comments.flat_map(|&comment| words_of(&self.text[comment]).trim().lines());
        lines.map(str::trim).collect::<Vec<_>>().join("\n")
    }

    /// Units change places and the text between them stays, so the layout is kept.
    pub fn reordering(&self, operation: &Operation) -> Vec<Edit> {
        let flipped: Vec<usize> = match operation {
            Operation::Rearrange(plan) => plan.flipped(self.graph(false).signs).collect(),
            _ => Vec::new(),
        };
        let new_line = self.new_line();
        let fill = |(place, position): (usize, usize)| {
            let flip = flipped.binary_search(&position).ok().map(|_| self.flip_sign(position));
            if place == position {
                return flip;
            }
            let (slot, moved) = (self.unit(place), self.unit(position));
            let mut text = self.text[moved].to_owned();
            if let Some(flip) = flip {
                text.replace_range(std::ops::Range::<usize>::from(flip.range - moved.start()), &flip.text);
            }
            let code = self.equations[position].item.range;
            if moved.start() < code.start() && !self.starts_line(slot.start()) {
                text.insert_str(0, new_line);
            }
            let rest = split_at(&self.text, slot.end()).1.trim_start_matches(BLANKS);
            if moved.end() > code.end() && !rest.is_empty() && !rest.starts_with(LINE_ENDS) {
                text += new_line;
            }
            Some(Edit::replace(slot, text))
        };
        operation.affected().zip(operation.order()).filter_map(fill).collect()
    }

    /// The comments in the range are put in front of the new text.
    pub fn replacement(&self, range: TextRange, text: &str) -> Edit {
        let kept = self.comments_in(range).iter().map(|&comment| match &self.text[comment] {
            line if line.starts_with("//") => format!("{line}{}", self.new_line()),
            block => format!("{block} "),
        });
        let (before, after) = around(&self.text, range);
        Edit::replace(range, spaced(before, kept.collect::<String>() + text, after))
    }
}

/// A text with the blanks that keep it from making other tokens with what stands around it.
pub fn spaced(before: &str, mut text: String, after: &str) -> String {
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
