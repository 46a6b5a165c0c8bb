//! The colours and folds of comments that may span lines.

use crate::results::{Fold, Highlight, SymbolKind};
use fes_syntax::{TextRange, line_breaks, span};

pub(super) fn spans_lines(text: &str, range: TextRange) -> bool {
    text[range].contains(['\n', '\r'])
}

/// One for each line of the comments that touch a range.
pub(super) fn comment_highlights(text: &str, comments: &[TextRange], range: TextRange) -> Vec<Highlight> {
    let first = comments.partition_point(|comment| comment.end() < range.start());
    let mut highlights = Vec::new();
    for comment in comments[first..].iter().take_while(|comment| comment.start() <= range.end()) {
        let mut start = usize::from(comment.start());
        for line in text[*comment].split(['\n', '\r']) {
            let range = span(start..start + line.len());
            highlights.extend((!line.is_empty()).then_some(Highlight {
                range,
                kind: SymbolKind::Comment,
                is_declaration: false,
            }));
            start += line.len() + 1;
        }
    }
    highlights
}

pub(super) fn comment_folds(text: &str, comments: &[TextRange]) -> Vec<Fold> {
    let adjoin = |a: &TextRange, b: &TextRange| {
        let between = &text[TextRange::new(a.end(), b.start())];
        between.trim().is_empty() && line_breaks(between) == 1
    };
    let runs = comments.chunk_by(adjoin).map(|run| run[0].cover(run[run.len() - 1]));
    runs.filter(|&range| spans_lines(text, range)).map(|range| Fold { range, is_comment: true }).collect()
}
