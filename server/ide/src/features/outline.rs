//! The declarations of a file, for document and workspace symbols.

use crate::front_end::FrontEnd;
use crate::results::OutlineEntry;

pub(crate) fn outline(front: &dyn FrontEnd, query: &str, limit: usize) -> Vec<OutlineEntry> {
    let Some(variables) = front.variables() else { return Vec::new() };
    let matches = |name: &str| {
        let mut rest = name.chars();
        query.chars().all(|wanted| rest.any(|character| character.eq_ignore_ascii_case(&wanted)))
    };
    let others = front.declarations().into_iter().filter(|entry| matches(&entry.name));
    let positions = (0..variables.system().signs.len()).filter(|&position| matches(&variables.name(position)));
    others.chain(positions.map(|position| variables.entry(position))).take(limit).collect()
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
            Predicate Live [mu Live]"#]]
        .assert_eq(&lines.join("\n"));
        assert_eq!(analysis.outline("sf", 100).iter().map(|entry| &entry.name).collect::<Vec<_>>(), ["Safe"]);
    }
}
