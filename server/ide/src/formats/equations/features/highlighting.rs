//! Semantic highlighting.

use super::symbol::{kind_of, mentions};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, items_in};
use crate::results::{Highlight, SymbolKind};
use fes_syntax::{TextRange, Tok, comments, tokenize_within, widen_to_tokens};

pub(crate) fn highlights(db: &Db, range: TextRange) -> Vec<Highlight> {
    items_in(db, range).flat_map(|item| highlight_item(db, item, item.relative(range))).collect()
}

fn highlight_item(db: &Db, item: Located<'_>, wanted: TextRange) -> Vec<Highlight> {
    let tree = item.item().opened(wanted);
    let mut mentions = mentions(db, item, &tree).into_iter().peekable();
    let stretch = widen_to_tokens(item.text(), wanted);
    let plain = |range: TextRange, kind| Highlight { range: range + item.start, kind, is_declaration: false };
    let mut highlights: Vec<Highlight> =
        comments(&item.text()[stretch]).map(|range| plain(range + stretch.start(), SymbolKind::Comment)).collect();
    for token in tokenize_within(item.text(), stretch) {
        let mention =
            std::iter::from_fn(|| mentions.next_if(|mention| mention.range.start() <= item.start + token.start()))
                .last()
                .filter(|mention| mention.range.start() == item.start + token.start());
        let is_word = token.kind == Tok::Name || Tok::KEYWORDS.contains(&token.kind);
        let kind = match token.kind {
            Tok::In | Tok::Div | Tok::Mod => SymbolKind::Keyword,
            _ if is_word && let Some(mention) = mention => {
                highlights.push(Highlight {
                    kind: kind_of(db, &mention.symbol),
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
    highlights.sort_by_key(|highlight| highlight.range.start());
    highlights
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
            .highlights(crate::TextRange::up_to(analysis.size()))
            .into_iter()
            .map(|token| format!("{}:{:?}", crate::testing::text_of(&analysis)[token.range].to_owned(), token.kind))
            .collect();
        expect![[r#"
            sort:Keyword D:Sort struct:Keyword d:Constructor % c:Comment glob:Keyword g:Global D:Sort
            nu:Keyword X:Predicate b:Parameter Bool:Sort b:Parameter &&:Operator forall:Keyword e:Variable
            D:Sort X:Predicate min:Builtin 1:Number 2:Number >:Operator 0:Number ||:Operator
            e:Variable ==:Operator g:Global"#]]
        .assert_eq(&shown.chunks(8).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n"));
    }
}
