//! Growing a selection along the tree.

use crate::Analysis;
use std::ops::Range;

impl Analysis {
    /// The ranges around an offset, from the smallest to the whole file.
    pub fn selections(&self, offset: usize) -> Vec<Range<usize>> {
        let item = self.item_at(offset).and_then(|item| Some((item, item.root()?.covering(offset - item.start))));
        let nodes =
            item.into_iter().flat_map(|(item, node)| node.ancestors().map(move |node| item.absolute(node.range())));
        let mut ranges: Vec<_> = nodes
            .filter(|range| range.start <= offset && offset <= range.end)
            .chain(std::iter::once(0..self.size()))
            .collect();
        ranges.dedup();
        ranges
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;

    #[test]
    fn grows_along_the_tree() {
        let (analysis, cursor) = fixture("nu X(n: Nat) = X($0n + 1) && Y; mu Y = Y");
        let texts: Vec<String> =
            analysis.selections(cursor.start).into_iter().map(|range| analysis.slice(range)).collect();
        assert_eq!(texts[..6], ["n", "n + 1", "(n + 1)", "X(n + 1)", "X(n + 1) && Y", "nu X(n: Nat) = X(n + 1) && Y;"]);
    }
}
