//! Replaces text inside an equation without losing a comment or gluing two words together.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, line_ending, next};
use fes_syntax::{Edit, TextRange, around, comments, is_name_char, split_at};
use rustc_hash::FxHashMap;

/// An edit of a range of an item. Comments that the new text lacks are put in front of it.
pub(super) fn replace(db: &Db, item: Located<'_>, range: TextRange, text: String) -> Edit {
    let old = &item.text()[range];
    let mut kept: FxHashMap<&str, usize> = FxHashMap::default();
    comments(&text).for_each(|comment| *kept.entry(&text[comment]).or_default() += 1);
    let mut lost = String::new();
    for comment in comments(old) {
        match kept.get_mut(&old[comment]) {
            Some(count) if *count > 0 => *count -= 1,
            _ => {
                let after = split_at(old, comment.end()).1;
                let blank = &after[..after.len() - after.trim_start().len()];
                let indent = blank.rsplit(['\n', '\r']).next().unwrap_or_default();
                lost += &format!("{}{}{indent}", &old[comment], line_ending(db));
            }
        }
    }
    let (before, after) = around(item.text(), range);
    let after = if after.is_empty() { next(db, item).map_or("", Located::text) } else { after };
    Edit::replace(range + item.start, spaced(before, lost + &text, after))
}

/// A text with the blanks that keep it apart from the words around it, and those from each other.
pub(crate) fn spaced(before: &str, mut text: String, after: &str) -> String {
    let run_together = |left: &str, right: &str| left.ends_with(is_name_char) && right.starts_with(is_name_char);
    if run_together(&text, after) || text.is_empty() && run_together(before, after) {
        text.push(' ');
    }
    if run_together(before, &text) {
        text.insert(0, ' ');
    }
    text
}
