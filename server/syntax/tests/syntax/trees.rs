use crate::{REAL, bracketed, parse};
use fes_syntax::ast::{Equation, Rule};
use fes_syntax::{Item, Kind, Level};

fn body(item: &Item) -> String {
    bracketed(item.whole().root().unwrap().formula().unwrap())
}

#[test]
fn operators_bind_as_in_mcrl2() {
    let cases = [
        ("A || B && C && !D => E => F", "‹‹A || ‹B && C && ‹!D››› => ‹E => F››"),
        ("forall b: Bool. A && B || C", "‹forall b: Bool. ‹‹A && B› || C››"),
        ("A && forall b: Bool. B && C || D", "‹‹A && ‹forall b: Bool. ‹B && C››› || D›"),
        ("[a]A && B", "‹‹[a]A› && B›"),
        ("val(1 - 2 - 3 * 4 in 5 |> 6 |> l)", "val(‹‹‹1 - 2› - ‹3 * 4›› in ‹5 |> ‹6 |> l›››)"),
        ("val(a => x whr x = b end && c)", "val(‹a => ‹‹x whr x = b end› && c››)"),
    ];
    for (text, expected) in cases {
        assert_eq!(body(&parse(&format!("nu X = {text}"))), expected);
    }
    assert_eq!(body(&Item::parse("nu X = -val(2) * X + X && X;", REAL)), "‹‹-‹val(2) * X›› + ‹X && X››");
}

#[test]
fn a_typed_view_is_only_of_its_kind() {
    let item = parse("eqn c -> f(x) = y; g = z;");
    let root = item.whole().root().unwrap();
    assert!(Equation::cast(root).is_none() && root.formula().is_none());
    let parts = |rule: Rule<'_>| {
        format!("{:?} {} {}", rule.condition().map(|part| part.text()), rule.left().text(), rule.right().text())
    };
    assert_eq!(
        root.children().filter_map(Rule::cast).map(parts).collect::<Vec<_>>(),
        ["Some(\"c\") f(x) y", "None g z"]
    );
}

#[test]
fn a_name_refers_to_the_innermost_declaration_in_whose_scope_it_is() {
    let item = parse("nu X(n: Nat) = (forall n: Nat. X(n)) && X(n whr n = n + m end)");
    let references = item.whole().root().unwrap().references().into_iter().filter(|(name, _)| name.text() != "X");
    let declarations: Vec<Option<u32>> = references.map(|(_, binder)| Some(binder?.range().start().into())).collect();
    assert_eq!(declarations, [Some(23), Some(48), Some(5), None]);
}

/// Whatever needs no brackets in a place, by its level, is read as one node there.
#[test]
fn levels_agree_with_the_parser() {
    let expressions =
        ["a + b", "a - b", "a * b", "a && b", "a => b", "a |> b", "-a", "lambda v: D. a", "a whr v = b end"];
    let places = [
        "h + c",
        "c - h",
        "h * c",
        "h => c",
        "c => h",
        "c |> h",
        "h |> c",
        "c * h",
        "h . c",
        "h div c",
        "c == h",
        "c && h || d",
    ];
    let mut bare = 0;
    for (expression, place) in expressions.into_iter().flat_map(|expression| places.map(|place| (expression, place))) {
        let data = |text: &str| parse(&format!("init X({text})"));
        let (inner, outer) = (data(expression), data(place));
        let level = Level::of(inner.whole().nodes().find(|node| node.text() == expression).unwrap());
        let operation = outer.whole().nodes().find(|node| node.text() == "h").and_then(|hole| hole.parent()).unwrap();
        let (first, other) = Level::of_operands(operation.operator(), false);
        let needed = if operation.text().starts_with('h') { first } else { other };
        let written = level.fit(expression.to_owned(), needed);
        let result = data(&place.replace('h', &written));
        let is_chain = expression == "a && b" && place.contains("&&");
        assert!(is_chain || result.whole().nodes().any(|node| node.text() == expression && node.kind() != Kind::Name));
        bare += usize::from(written == expression);
    }
    assert!(bare > 20);
}
