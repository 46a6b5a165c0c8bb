//! Go to definition, references and highlights.

use super::symbol::Symbol;
use crate::Analysis;
use crate::analysis::Located;
use crate::formats::game::read::successor_ranges;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    pub range: Range<usize>,
    pub is_declaration: bool,
}

impl Analysis {
    pub fn definition(&self, offset: usize) -> Option<Range<usize>> {
        if self.game().is_some() {
            return Some(self.head_ranges(self.node_named_at(offset)?).0);
        }
        self.declaration(&self.mention_at(offset)?.symbol)
    }

    /// All mentions of what is under the cursor, declarations included.
    pub fn references(&self, offset: usize) -> Vec<Reference> {
        if let Some(position) = self.node_named_at(offset) {
            let users =
                self.system().dependencies.predecessors(position).flat_map(|user| self.occurrences_of(position, user));
            let uses = users.map(|range| Reference { range, is_declaration: false });
            return [Reference { range: self.head_ranges(position).0, is_declaration: true }]
                .into_iter()
                .chain(uses)
                .collect();
        }
        let Some(mention) = self.mention_at(offset) else { return Vec::new() };
        let name = self.slice(mention.range);
        let items: Box<dyn Iterator<Item = Located<'_>>> = match &mention.symbol {
            // A variable of `var` is used in the next item.
            Symbol::Local(declaration, _) => Box::new(self.items_in(declaration.start..usize::MAX).take(2)),
            _ => Box::new(self.items()),
        };
        let has_name = |item: &Located<'_>| item.item().tokens().iter().any(|token| item.text()[token.range()] == name);
        let mentions = items.filter(has_name).flat_map(|item| self.mentions(item));
        let same = mentions.filter(|other| other.symbol == mention.symbol && other.range.len() == name.len());
        same.map(|other| Reference { range: other.range, is_declaration: other.is_declaration }).collect()
    }

    /// The places in one equation, or one node of a game, that name a variable.
    pub(super) fn occurrences_of(&self, variable: usize, within: usize) -> Vec<Range<usize>> {
        if self.game().is_some() {
            return self
                .successor_ranges(within)
                .into_iter()
                .filter(|(_, target)| *target == variable)
                .map(|(range, _)| range)
                .collect();
        }
        let (name, equation) = (self.name(variable), self.equation(within));
        let names = equation.lowered.occurrences.iter().map(|occurrence| equation.lowered.instance(occurrence).first());
        names.filter(|other| other.text() == name).map(|other| equation.absolute(other.range())).collect()
    }

    fn successor_ranges(&self, position: usize) -> Vec<(Range<usize>, usize)> {
        let Some(game) = self.game() else { return Vec::new() };
        let [_, _, list] = game.ranges(game.node(position));
        successor_ranges(&self.slice(list.clone()))
            .into_iter()
            .zip(game.game.successors(game.node(position)))
            .map(|(range, &next)| (list.start + range.start..list.start + range.end, game.position(next as usize)))
            .collect()
    }

    /// The position of the game's node whose number is under the cursor.
    fn node_named_at(&self, offset: usize) -> Option<usize> {
        let position = self.game()?.position_at(offset)?;
        let mut numbers = [(self.head_ranges(position).0, position)].into_iter().chain(self.successor_ranges(position));
        numbers.find(|(range, _)| range.start <= offset && offset <= range.end).map(|(_, named)| named)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{fixture, marked};
    use expect_test::expect;

    fn references(text: &str) -> String {
        let (analysis, cursor) = fixture(text);
        let found = analysis.references(cursor.start);
        assert_eq!(
            analysis.definition(cursor.start).as_ref(),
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
