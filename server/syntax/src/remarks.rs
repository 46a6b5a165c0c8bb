//! Carries comments from one format into another.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

#[derive(Default)]
struct Lines {
    above: Vec<String>,
    beside: Vec<String>,
}

/// The lines of a text's comments without their marks, by the part of the text that they belong to.
#[derive(Default)]
pub struct Remarks(FxHashMap<usize, Lines>);

impl Remarks {
    /// The parts are in the order of the text. What follows them all belongs to one more part.
    pub fn new<'a>(
        text: &'a str,
        comments: impl Iterator<Item = TextRange>,
        parts: &[TextRange],
        without_marks: fn(&'a str) -> &'a str,
    ) -> Remarks {
        let mut remarks = Remarks::default();
        for comment in comments {
            let next = parts.partition_point(|part| part.end() <= comment.start());
            let is_outside = parts.get(next).is_none_or(|part| comment.start() < part.start());
            let shares_line = |end: TextSize| !text[TextRange::new(end, comment.start())].contains(['\n', '\r']);
            let list = match next.checked_sub(1).filter(|&last| is_outside && shares_line(parts[last].end())) {
                Some(last) => &mut remarks.0.entry(last).or_default().beside,
                None => &mut remarks.0.entry(next).or_default().above,
            };
            let lines = without_marks(&text[comment]).trim_matches(['\n', '\r']).split('\n');
            list.extend(lines.flat_map(|line| line.trim_end().split('\r')).map(str::to_owned));
        }
        remarks
    }

    /// Part 0 is what stands before `pbes`, and the equations follow.
    pub fn of_mcrl2(text: &str, pbes: TextSize, equations: &[TextRange]) -> Remarks {
        let parts = [&[TextRange::empty(pbes)], equations].concat();
        Remarks::new(text, crate::comments(text), &parts, |comment| &comment[1..])
    }

    /// The new text of a part on its own lines, with its comments. `mark` makes a comment of one line.
    pub fn around(&self, part: usize, text: &str, mark: fn(&str) -> String) -> String {
        let (above, beside) = self.0.get(&part).map_or((&[][..], &[][..]), |lines| (&lines.above, &lines.beside));
        let indent = &text[..text.len() - text.trim_start().len()];
        let mut written: String = above.iter().map(|line| format!("{indent}{}\n", mark(line))).collect();
        written += text;
        for (index, line) in beside.iter().enumerate() {
            written += &if index == 0 && !text.is_empty() {
                format!(" {}", mark(line))
            } else {
                format!("\n{indent}{}", mark(line))
            };
        }
        if !text.is_empty() || !beside.is_empty() {
            written.push('\n');
        }
        written
    }
}

/// A line as a comment of mCRL2's.
pub fn percent(line: &str) -> String {
    format!("%{line}")
}
