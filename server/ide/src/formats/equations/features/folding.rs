//! What can be folded: items, declarations, bracketed formulas and runs of comment lines.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::items;
use crate::results::Fold;
use fes_syntax::{Kind, TextRange, TextSize, comments, line_breaks, offset};

pub(crate) fn folds(db: &Db) -> Vec<Fold> {
    let mut folds = Vec::new();
    for item in items(db) {
        let text = item.text();
        let breaks: Vec<TextSize> = text
            .bytes()
            .enumerate()
            .filter(|(_, byte)| matches!(byte, b'\n' | b'\r'))
            .map(|(at, _)| offset(at))
            .collect();
        let mut add = |range: TextRange, is_comment| {
            if breaks.partition_point(|&at| at < range.start()) < breaks.partition_point(|&at| at < range.end()) {
                folds.push(Fold { range: range + item.start, is_comment });
            }
        };
        add(TextRange::up_to(item.item().code_end()), false);
        for node in item.item().skeleton().nodes() {
            if matches!(node.kind(), Kind::SortDeclaration | Kind::Rule)
                || node.kind() == Kind::Hole && item.position.is_none()
                || node.is_formula() && node.kind() == Kind::Group
            {
                add(node.range(), false);
            }
        }
        let all: Vec<TextRange> = comments(if text.contains('%') { text } else { "" }).collect();
        let adjoin = |a: &TextRange, b: &TextRange| {
            let between = &text[TextRange::new(a.end(), b.start())];
            between.trim().is_empty() && line_breaks(between) == 1
        };
        all.chunk_by(adjoin).for_each(|run| add(run[0].cover(run[run.len() - 1]), true));
    }
    folds
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn folds_what_spans_lines() {
        let (analysis, _) = fixture("% a\n% b\n\n% c\nnu X = (X\n  && Y);\nmu Y = (Y);");
        let folded: Vec<_> = analysis
            .folds()
            .into_iter()
            .map(|fold| (crate::testing::text_of(&analysis)[fold.range].to_owned(), fold.is_comment))
            .collect();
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
