//! The declarations of a file, for document and workspace symbols.

use super::symbol::{Symbol, SymbolKind, head_text};
use crate::Analysis;
use crate::queries::data::declarations;
use fes_syntax::Kind;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlineEntry {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
    pub range: Range<usize>,
    pub name_range: Range<usize>,
}

impl Analysis {
    /// The first `limit` declarations whose names have the characters of `query` in order.
    pub fn outline(&self, query: &str, limit: usize) -> Vec<OutlineEntry> {
        let matches = |name: &str| {
            let mut rest = name.chars();
            query.chars().all(|wanted| rest.any(|character| character.eq_ignore_ascii_case(&wanted)))
        };
        let data = self.data_outline().into_iter().filter(|entry| matches(&entry.name));
        let positions = (0..self.system().signs.len()).filter(|&position| matches(&self.name(position)));
        data.chain(positions.map(|position| self.variable_entry(position))).take(limit).collect()
    }

    pub(super) fn variable_entry(&self, position: usize) -> OutlineEntry {
        let (name_range, sign) = self.head_ranges(position);
        let (range, detail) = match self.game() {
            Some(game) => (
                name_range.start..game.ranges(game.node(position))[2].end,
                format!("priority {}", game.priority(position)),
            ),
            None => {
                let equation = self.equation(position);
                (
                    equation.code_range(),
                    format!("{} {}", self.slice(sign), equation.root().map(head_text).unwrap_or_default()),
                )
            }
        };
        OutlineEntry { name: self.name(position), kind: SymbolKind::Predicate, detail, range, name_range }
    }

    fn data_outline(&self) -> Vec<OutlineEntry> {
        let declarations = declarations(self.db());
        let mut entries = Vec::new();
        for section in self.sections() {
            for mention in self.mentions(section).into_iter().filter(|mention| mention.is_declaration) {
                let detail = match mention.symbol {
                    Symbol::Function(index) => declarations.functions[index].sort.to_string(),
                    Symbol::Global(index) => declarations.globals[index].sort.to_string(),
                    Symbol::Sort(_) => String::new(),
                    _ => continue,
                };
                let Some(name) = section.root().map(|root| root.covering(mention.range.start - section.start)) else {
                    continue;
                };
                let is_whole = |kind| {
                    matches!(kind, Kind::SortDeclaration | Kind::Declaration | Kind::Constructor | Kind::Projection)
                };
                let range =
                    section.absolute(name.ancestors().find(|node| is_whole(node.kind())).unwrap_or(name).range());
                entries.push(OutlineEntry {
                    name: name.text().to_owned(),
                    kind: self.kind_of(&mention.symbol),
                    detail,
                    range,
                    name_range: mention.range,
                });
            }
        }
        entries
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use expect_test::expect;

    #[test]
    fn lists_declarations_and_filters_them() {
        let (analysis, _) = fixture(
            "sort D = struct d(p: Nat); map f: D; glob g: D; pbes nu Safe(x: D) = Live; mu Live = true; init Live;",
        );
        let lines: Vec<String> = analysis
            .outline("", 100)
            .iter()
            .map(|entry| format!("{:?} {} [{}]", entry.kind, entry.name, entry.detail))
            .collect();
        expect![[r#"
            Sort D []
            Constructor d [Nat -> D]
            Function p [D -> Nat]
            Function f [D]
            Global g [D]
            Predicate Safe [nu Safe(x: D)]
            Predicate Live [mu Live]"#]].assert_eq(&lines.join("\n"));
        assert_eq!(analysis.outline("sf", 100).iter().map(|entry| &entry.name).collect::<Vec<_>>(), ["Safe"]);
    }
}
