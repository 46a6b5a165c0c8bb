//! Takes text away, and keeps its comments.

use fes_syntax::{Edit, TextRange, Tok, around, comments, offset, split_at, tokenize};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The comments in a stretch of text, each with the line end and the indentation after it.
fn comments_of(text: &str, range: TextRange) -> String {
    let mut kept = String::new();
    for comment in comments(&text[range]).map(|comment| comment + range.start()) {
        let after = split_at(text, comment.end()).1;
        kept += &text[comment];
        kept += &after[..after.len() - after.trim_start().len()];
    }
    kept
}

/// Removes some parts of a list with their commas. Each part comes with whether it stays, and one does.
pub(crate) fn thinned(text: &str, parts: &[(TextRange, bool)]) -> Vec<Edit> {
    let last = parts.iter().rposition(|(_, stays)| *stays).unwrap_or(0);
    let before = parts[..=last].windows(2).filter(|pair| !pair[0].1).map(|pair| (pair[0].0.start(), pair[1].0.start()));
    let after = parts[last..].windows(2).map(|pair| (pair[0].0.end(), pair[1].0.end()));
    let ranges = before.chain(after).map(|(start, end)| TextRange::new(start, end));
    ranges.map(|range| Edit::replace(range, comments_of(text, range))).collect()
}

/// Removes statements from a file, with the lines that they leave empty. The ranges are in order.
pub(crate) fn deletions(text: &str, ranges: &[TextRange]) -> Vec<Edit> {
    let mut runs: Vec<TextRange> = Vec::new();
    for &range in ranges {
        match runs.last_mut().filter(|last| text[TextRange::new(last.end(), range.start())].trim().is_empty()) {
            Some(last) => *last = last.cover(range),
            None => runs.push(range),
        }
    }
    runs.into_iter().map(|range| deletion(text, range)).collect()
}

fn deletion(text: &str, range: TextRange) -> Edit {
    let (before, after) = around(text, range);
    let (line_before, line_after) = (before.trim_end_matches(BLANKS), after.trim_start_matches(BLANKS));
    let up_to = |rest: &str| offset(text.len() - rest.len());
    let opens_line = line_before.is_empty() || line_before.ends_with(LINE_ENDS);
    let closes_line = line_after.is_empty() || line_after.starts_with(LINE_ENDS);
    let follows_keyword = || {
        let line = line_before.rsplit(LINE_ENDS).next().unwrap_or_default();
        tokenize(line).last().is_some_and(|token| token.kind != Tok::Semicolon)
    };
    match comments_of(text, range) {
        kept if !kept.is_empty() && closes_line => Edit::replace(range, kept.trim_end()),
        kept if !kept.is_empty() => Edit::replace(TextRange::new(range.start(), up_to(line_after)), kept),
        _ if !closes_line => Edit::delete(range.start(), up_to(line_after)),
        _ if opens_line => {
            let rest = line_after.strip_prefix("\r\n").or(line_after.strip_prefix(LINE_ENDS)).unwrap_or(line_after);
            // It stood between empty lines, and one is enough.
            let is_set_apart =
                fes_syntax::line_breaks(&before[before.trim_end().len()..]) > 1 || line_before.is_empty();
            let rest = if is_set_apart { rest.trim_start_matches(LINE_ENDS) } else { rest };
            Edit::delete(offset(line_before.len()), up_to(rest))
        }
        // What follows moves up to the word of its section.
        _ if follows_keyword() => Edit::delete(range.start(), up_to(after.trim_start())),
        _ => Edit::delete(offset(line_before.len()), range.end()),
    }
}
