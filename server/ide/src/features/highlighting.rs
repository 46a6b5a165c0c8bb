//! Semantic highlighting.

use super::symbol::{Highlight, SymbolKind};
use crate::Analysis;
use crate::analysis::Located;
use fes_syntax::{Tok, comments, tokenize};
use std::ops::Range;

impl Analysis {
    /// For the items that a range touches, in order. None spans lines.
    pub fn highlights(&self, range: Range<usize>) -> Vec<Highlight> {
        self.items_in(range).flat_map(|item| self.highlight_item(item)).collect()
    }

    fn highlight_item(&self, item: Located<'_>) -> Vec<Highlight> {
        let mut mentions = self.mentions(item).into_iter().peekable();
        let plain = |range, kind| Highlight { range: item.absolute(range), kind, is_declaration: false };
        let mut highlights: Vec<Highlight> =
            comments(item.text()).map(|range| plain(range, SymbolKind::Comment)).collect();
        for token in tokenize(item.text()) {
            let mention =
                std::iter::from_fn(|| mentions.next_if(|mention| mention.range.start <= item.start + token.start()))
                    .last();
            let is_word = token.kind == Tok::Name || Tok::KEYWORDS.contains(&token.kind);
            let kind = match token.kind {
                Tok::In | Tok::Div | Tok::Mod => SymbolKind::Keyword,
                _ if is_word && let Some(mention) = mention => {
                    highlights.push(Highlight {
                        kind: self.kind_of(&mention.symbol),
                        range: mention.range,
                        is_declaration: mention.is_declaration,
                    });
                    continue;
                }
                Tok::Bool
                | Tok::Pos
                | Tok::Nat
                | Tok::Int
                | Tok::Real
                | Tok::List
                | Tok::Set
                | Tok::Bag
                | Tok::FSet
                | Tok::FBag => SymbolKind::Sort,
                Tok::Name => continue,
                _ if is_word => SymbolKind::Keyword,
                Tok::Number => SymbolKind::Number,
                Tok::Label => SymbolKind::Label,
                Tok::And | Tok::Or | Tok::Implies | Tok::Not => SymbolKind::Operator,
                _ if mention.is_some() => SymbolKind::Operator,
                _ => continue,
            };
            highlights.push(plain(token.range(), kind));
        }
        highlights.sort_by_key(|highlight| highlight.range.start);
        highlights
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use expect_test::expect;

    #[test]
    fn tells_names_apart() {
        let (analysis, _) =
            fixture("sort D = struct d; % c\nglob g: D; nu X(b: Bool) = b && forall e: D. X(min(1, 2) > 0 || e == g)");
        let shown: Vec<String> = analysis
            .highlights(0..analysis.size())
            .into_iter()
            .map(|token| format!("{}:{:?}", analysis.slice(token.range), token.kind))
            .collect();
        expect![[r#"
            sort:Keyword D:Sort struct:Keyword d:Constructor % c:Comment glob:Keyword g:Global D:Sort
            nu:Keyword X:Predicate b:Parameter Bool:Sort b:Parameter &&:Operator forall:Keyword e:Variable
            D:Sort X:Predicate min:Builtin 1:Number 2:Number >:Operator 0:Number ||:Operator
            e:Variable ==:Operator g:Global"#]].assert_eq(&shown.chunks(8).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n"));
    }
}
