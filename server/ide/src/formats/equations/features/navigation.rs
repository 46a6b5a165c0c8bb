//! From a place in the text to what is there, and to the other places that name it.

use super::symbol::{Symbol, declaration, mention_at, mentions};
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{Located, equation, item_at, items, next, slice};
use crate::results::Reference;
use fes_syntax::ast::Instance;
use fes_syntax::limits::CURSOR_BUDGET;
use fes_syntax::{ItemKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

pub(crate) fn definition(db: &Db, offset: TextSize) -> Option<TextRange> {
    declaration(db, &mention_at(db, offset)?.symbol)
}

pub(crate) fn references(db: &Db, offset: TextSize) -> Vec<Reference> {
    let Some(mention) = mention_at(db, offset) else { return Vec::new() };
    let name = slice(db, mention.range);
    let items: Box<dyn Iterator<Item = Located<'_>>> = match &mention.symbol {
        // A variable of `var` is used in the next item.
        Symbol::Local(declaration, _) => {
            let declaring = item_at(db, declaration.start());
            let rules = declaring.filter(|item| item.item().kind() == ItemKind::Var).and_then(|item| next(db, item));
            Box::new(declaring.into_iter().chain(rules))
        }
        _ => Box::new(items(db)),
    };
    let mentions_in = |item: Located<'_>| match mention.symbol {
        Symbol::Predicate(_) => mentions(db, item, item.item().skeleton()),
        _ => mentions(db, item, &item.item().opened_where(&|hole| item.text()[hole].contains(&name))),
    };
    let mentions = items.filter(|item| item.text().contains(&name)).flat_map(mentions_in);
    let same = mentions.filter(|other| other.symbol == mention.symbol && other.range.len() == mention.range.len());
    same.map(|other| Reference { range: other.range, is_declaration: other.is_declaration }).collect()
}

/// The places in one equation that name a variable.
pub(crate) fn occurrences(db: &Db, variable: usize, within: usize) -> Vec<TextRange> {
    let (name, equation) = (equation(db, variable).name(), equation(db, within));
    let names = equation.lowered.instances().map(Instance::name);
    names.filter(|other| other.text() == name).map(|other| other.range() + equation.start).collect()
}

/// The name of the instance at the start of a range, or else of the first one in it.
pub(crate) fn occurrence_at(equation: Located<'_>, range: TextRange) -> Option<&str> {
    let (range, lowered) = (equation.relative(range), equation.lowered);
    let at_cursor = lowered.instances().find(|instance| instance.range().contains_inclusive(range.start()));
    Some(
        at_cursor
            .or_else(|| lowered.instances().find(|instance| range.contains(instance.range().start())))?
            .name()
            .text(),
    )
}

pub(crate) fn first_occurrences(equation: Located<'_>) -> Vec<TextSize> {
    let mut seen = FxHashSet::default();
    let firsts = equation.lowered.instances().filter(|instance| seen.insert(instance.name().text()));
    firsts
        .take(1 + CURSOR_BUDGET / equation.text().len())
        .map(|instance| equation.start + instance.range().start())
        .collect()
}

/// The ranges of the nodes around an offset, from the smallest on.
pub(crate) fn enclosing(db: &Db, offset: TextSize) -> Vec<TextRange> {
    let Some(item) = item_at(db, offset) else { return Vec::new() };
    let tree = item.item().opened(item.relative(TextRange::empty(offset)));
    let nodes = tree.root().into_iter().flat_map(|root| root.covering(offset - item.start).ancestors());
    nodes.map(|node| node.range() + item.start).filter(|range| range.contains_inclusive(offset)).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{fixture, marked};
    use expect_test::expect;

    fn references(text: &str) -> String {
        let (analysis, cursor) = fixture(text);
        let found = analysis.references(cursor.start());
        assert_eq!(
            analysis.definition(cursor.start()).as_ref(),
            found.iter().find(|found| found.is_declaration).map(|found| &found.range)
        );
        marked(&analysis, found.into_iter().map(|found| found.range))
    }

    #[test]
    fn each_kind_of_name() {
        let found = [
            "pbes nu X = X$0 && Y; mu Y(X: Bool) = val(X) || X; init X;",
            "sort D = struct d(D) | e; map f: D$0 -> D; pbes nu X(D: D) = true; init X(e);",
            "sort D = struct a(p: Nat) | b(p: Nat); pbes nu X = val($0p(a(1)) > 0); init X;",
            "map f: Nat -> Nat; f: Bool -> Nat; eqn f(0) = f(true); pbes nu X = val(f$0(false) > 0); init X;",
            "map f: Nat -> Nat; var n: Nat; eqn f(n) = n$0; var n: Nat; eqn f(n) = 0;",
            "nu X(n: Nat) = val(n$0 > 0) && (forall n: Nat. X(n)) && X(n whr n = n end)",
            "glob g: Nat; pbes nu X(g: Nat) = Y(g); nu Y(n: Nat) = X(g$0); init X(g);",
            "parity 2;\n0 1 0 1, 2;\n1 2 0 2$0;\n2 0 1 0;",
        ];
        expect![[r#"
            pbes nu «X» = «X» && Y; mu Y(X: Bool) = val(X) || «X»; init «X»;
            sort «D» = struct d(«D») | e; map f: «D» -> «D»; pbes nu X(D: «D») = true; init X(e);
            sort D = struct a(«p»: Nat) | b(«p»: Nat); pbes nu X = val(«p»(a(1)) > 0); init X;
            map f: Nat -> Nat; «f»: Bool -> Nat; eqn f(0) = «f»(true); pbes nu X = val(«f»(false) > 0); init X;
            map f: Nat -> Nat; var «n»: Nat; eqn f(«n») = «n»; var n: Nat; eqn f(n) = 0;
            nu X(«n»: Nat) = val(«n» > 0) && (forall n: Nat. X(n)) && X(n whr n = «n» end)
            glob «g»: Nat; pbes nu X(g: Nat) = Y(g); nu Y(n: Nat) = X(«g»); init X(«g»);
            parity 2;
            0 1 0 1, «2»;
            1 2 0 «2»;
            «2» 0 1 0;"#]]
        .assert_eq(&found.map(references).join("\n"));
    }
}
