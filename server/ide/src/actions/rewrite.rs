//! Replaces text inside an equation without losing a comment or gluing two words together.

use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Edit, comments, is_name_char};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// An edit of a range of an item. Comments that the new text lacks are put in front of it.
pub(super) fn replace(analysis: &Analysis, item: Located<'_>, range: Range<usize>, text: String) -> Edit {
    let old = &item.text()[range.clone()];
    let mut kept: FxHashMap<&str, usize> = FxHashMap::default();
    comments(&text).for_each(|comment| *kept.entry(&text[comment]).or_default() += 1);
    let mut lost = String::new();
    for comment in comments(old) {
        match kept.get_mut(&old[comment.clone()]) {
            Some(count) if *count > 0 => *count -= 1,
            _ => {
                let after = &old[comment.end..];
                let blank = &after[..after.len() - after.trim_start().len()];
                let indent = blank.rsplit(['\n', '\r']).next().unwrap_or_default();
                lost += &format!("{}{}{indent}", &old[comment], analysis.line_ending());
            }
        }
    }
    let mut text = lost + &text;
    if item.text()[..range.start].ends_with(is_name_char) && text.starts_with(is_name_char) {
        text.insert(0, ' ');
    }
    let range = item.absolute(range);
    let following = if range.end < item.start + item.text().len() {
        Some(&item.text()[range.end - item.start..])
    } else {
        analysis.next(item).map(Located::text)
    };
    if text.ends_with(is_name_char) && following.is_some_and(|following| following.starts_with(is_name_char)) {
        text.push(' ');
    }
    Edit::replace(range, text)
}

/// Shrinks an edit to the part that differs, at the bounds of words. Nothing is left if none does.
pub(crate) fn trimmed(old: &str, edit: Edit) -> Option<Edit> {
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
    (old != new)
        .then(|| Edit::replace(edit.range.start + prefix..edit.range.end - suffix, &new[prefix..new.len() - suffix]))
}
