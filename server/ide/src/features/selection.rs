//! Growing a selection along the tree.

use crate::front_end::FrontEnd;
use fes_syntax::{TextRange, TextSize};

pub(crate) fn selections(front: &dyn FrontEnd, offset: TextSize) -> Vec<TextRange> {
    let mut ranges = front.enclosing(offset);
    ranges.push(TextRange::up_to(front.size()));
    ranges.dedup();
    ranges
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn grows_along_the_tree() {
        let (analysis, cursor) = fixture("nu X(n: Nat) = X($0n + 1) && Y; mu Y = Y");
        let texts: Vec<String> = analysis
            .selections(cursor.start())
            .into_iter()
            .map(|range| crate::testing::text_of(&analysis)[range].to_owned())
            .collect();
        assert_eq!(texts[..6], ["n", "n + 1", "(n + 1)", "X(n + 1)", "X(n + 1) && Y", "nu X(n: Nat) = X(n + 1) && Y;"]);
    }
}
