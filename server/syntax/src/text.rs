//! Offsets, edits and line ends.

use text_size::{TextRange, TextSize};

/// The offset for an index into a text, which must be below 4 GB.
#[inline]
pub fn offset(index: usize) -> TextSize {
    TextSize::try_from(index).expect("texts are smaller than 4 GB")
}

/// The range for indices into a text.
#[inline]
pub fn span(indices: std::ops::Range<usize>) -> TextRange {
    TextRange::new(offset(indices.start), offset(indices.end))
}

/// Whether two ranges overlap or meet.
#[inline]
pub fn touch(a: TextRange, b: TextRange) -> bool {
    a.start() <= b.end() && b.start() <= a.end()
}

/// The text before an offset and the text after it.
#[inline]
pub fn split_at(text: &str, offset: TextSize) -> (&str, &str) {
    text.split_at(offset.into())
}

/// What stands before a range and what stands after it.
pub fn around(text: &str, range: TextRange) -> (&str, &str) {
    (split_at(text, range.start()).0, split_at(text, range.end()).1)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(TextRange::empty(offset), text)
    }

    pub fn delete(start: TextSize, end: TextSize) -> Edit {
        Edit::replace(TextRange::new(start, end), "")
    }

    /// Puts `opening` before a range and a closing bracket after it.
    pub fn wrap(range: TextRange, opening: &str) -> Vec<Edit> {
        vec![Edit::insert(range.start(), opening), Edit::insert(range.end(), ")")]
    }

    #[must_use]
    pub fn shifted(self, by: TextSize) -> Edit {
        Edit { range: self.range + by, ..self }
    }
}

/// Applies edits that do not overlap. Insertions at one place keep their order.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<&Edit> = edits.iter().collect();
    sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut result = String::with_capacity(text.len());
    let mut copied = TextSize::default();
    for edit in sorted {
        result.push_str(&text[TextRange::new(copied, edit.range.start())]);
        result.push_str(&edit.text);
        copied = edit.range.end();
    }
    result + split_at(text, copied).1
}

/// The first line ending in a text.
pub fn line_ending(text: &str) -> Option<&'static str> {
    let rest = &text[text.find(['\r', '\n'])?..];
    ["\r\n", "\r", "\n"].into_iter().find(|ending| rest.starts_with(ending))
}

/// The number of line ends in a text.
pub fn line_breaks(blank: &str) -> usize {
    blank.matches(['\n', '\r']).count() - blank.matches("\r\n").count()
}
