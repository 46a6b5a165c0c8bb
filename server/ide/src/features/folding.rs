//! What can be folded: items, declarations, bracketed formulas and runs of comment lines.

use crate::Analysis;
use fes_syntax::{Kind, comments, line_breaks};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fold {
    pub range: Range<usize>,
    pub is_comment: bool,
}

impl Analysis {
    /// Each spans more than one line.
    pub fn folds(&self) -> Vec<Fold> {
        let mut folds = Vec::new();
        for item in self.items() {
            let text = item.text();
            let breaks: Vec<usize> = text.match_indices(['\n', '\r']).map(|(at, _)| at).collect();
            let mut add = |range: Range<usize>, is_comment| {
                if breaks.partition_point(|&at| at < range.start) < breaks.partition_point(|&at| at < range.end) {
                    folds.push(Fold { range: item.absolute(range), is_comment });
                }
            };
            add(0..item.item().code_end(), false);
            for node in item.root().into_iter().flat_map(|root| root.descendants()) {
                if matches!(node.kind(), Kind::SortDeclaration | Kind::Rule)
                    || node.is_formula() && node.kind() == Kind::Group
                {
                    add(node.range(), false);
                }
            }
            let all: Vec<Range<usize>> = comments(text).collect();
            let adjoin = |a: &Range<usize>, b: &Range<usize>| {
                text[a.end..b.start].trim().is_empty() && line_breaks(&text[a.end..b.start]) == 1
            };
            all.chunk_by(adjoin).for_each(|run| add(run[0].start..run[run.len() - 1].end, true));
        }
        folds
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn folds_what_spans_lines() {
        let (analysis, _) = fixture("% a\n% b\n\n% c\nnu X = (X\n  && Y);\nmu Y = (Y);");
        let folded: Vec<_> =
            analysis.folds().into_iter().map(|fold| (analysis.slice(fold.range), fold.is_comment)).collect();
        assert_eq!(
            folded,
            [
                ("% a\n% b".to_owned(), true),
                ("nu X = (X\n  && Y);".to_owned(), false),
                ("(X\n  && Y)".to_owned(), false)
            ]
        );
    }
}
