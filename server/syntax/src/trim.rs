//! Makes an edit small, so that an editor keeps its cursor and marks.

use crate::lexer::is_name_char;
use crate::text::{Edit, offset};
use text_size::TextRange;

/// Shrinks an edit to the part that differs, at the bounds of words. Nothing is left if none does.
pub fn trimmed(old: &str, edit: Edit) -> Option<Edit> {
    let new = edit.text.as_str();
    let is_bound = |text: &str, at: usize| {
        text.is_char_boundary(at)
            && !(text[..at].ends_with(is_name_char) && text[at..].starts_with(is_name_char))
            && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let same_start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let prefix = (0..=same_start).rev().find(|&length| is_bound(old, length) && is_bound(new, length)).unwrap_or(0);
    let same_end = old[prefix..].bytes().rev().zip(new[prefix..].bytes().rev()).take_while(|(a, b)| a == b).count();
    let suffix = (0..=same_end)
        .rev()
        .find(|&length| is_bound(old, old.len() - length) && is_bound(new, new.len() - length))
        .unwrap_or(0);
    let range = TextRange::new(edit.range.start() + offset(prefix), edit.range.end() - offset(suffix));
    (old != new).then(|| Edit::replace(range, &new[prefix..new.len() - suffix]))
}
