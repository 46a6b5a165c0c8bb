//! Solutions, and the names of parameters in long argument lists.

use crate::Analysis;
use crate::analysis::Located;
use crate::solving::words::glob_hint;
use fes_solve::Solution;
use fes_syntax::{ItemKind, Kind};
use std::ops::Range;

/// Shorter argument lists are easy to read as they are.
const MIN_ARGUMENTS: usize = 4;
/// Some clients ask for the whole file.
const MAX_HINTS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InlayKind {
    Solution,
    Parameter,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InlayHint {
    pub offset: usize,
    pub label: String,
    pub kind: InlayKind,
}

impl Analysis {
    pub fn inlay_hints(&self, range: Range<usize>) -> Vec<InlayHint> {
        let is_visible = |hint: &InlayHint| range.start <= hint.offset && hint.offset <= range.end;
        if let Some(game) = self.game() {
            let first = game.text.nodes_up_to(range.start).saturating_sub(1);
            let hints = (first..game.game.node_count()).map_while(|node| {
                let label = if self.value(game.position(node))? { "⇒ even" } else { "⇒ odd" };
                Some(InlayHint { offset: game.ranges(node)[2].end, label: label.to_owned(), kind: InlayKind::Solution })
            });
            return hints.take(MAX_HINTS).filter(is_visible).collect();
        }
        let hints = self
            .items_in(range.clone())
            .flat_map(|item| self.parameter_hints(item).into_iter().chain(self.solution_hint(item)));
        hints.filter(is_visible).take(MAX_HINTS).collect()
    }

    fn solution_hint(&self, item: Located<'_>) -> Option<InlayHint> {
        let Solution { value, globs } = match item.position {
            Some(position) => self
                .solution(position)
                .filter(|_| item.root().is_some_and(|root| root.last().kind() != Kind::Boolean))?,
            None if item.item().kind() == ItemKind::Init => self.version.values()?.init.as_ref()?.as_ref().ok()?,
            None => return None,
        };
        let label = glob_hint(globs).map_or_else(|| format!("⇒ {value}"), |globs| format!("⇒ {value} {globs}"));
        Some(InlayHint { offset: item.code_range().end, label, kind: InlayKind::Solution })
    }

    fn parameter_hints(&self, item: Located<'_>) -> Vec<InlayHint> {
        let instances = item.lowered.occurrences.iter().map(|occurrence| item.lowered.instance(occurrence));
        let mut hints = Vec::new();
        for instance in instances.filter(|instance| instance.arguments().nth(MIN_ARGUMENTS - 1).is_some()) {
            let Some(definition) = self.equation_named(instance.first().text()).and_then(Located::root) else {
                continue;
            };
            // Generated files pass most parameters on unchanged, so the hints mark what changes.
            for (argument, (name, _)) in instance
                .arguments()
                .zip(definition.declared())
                .filter(|(argument, (name, _))| argument.text() != name.text())
            {
                hints.push(InlayHint {
                    offset: item.start + argument.range().start,
                    label: format!("{}:", name.text()),
                    kind: InlayKind::Parameter,
                });
            }
        }
        hints
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use crate::{Edit, apply_edits};
    use expect_test::expect;

    #[test]
    fn shows_solutions_and_changed_parameters() {
        let text = "pbes nu X = Y(0, 0, 1, true);\nmu Y(a, b, c: Nat, d: Bool) = Y(a, c, b, d) || Z(a);\nnu Z(n: Nat) = val(n == 0);\ninit X;";
        let (analysis, _) = fixture(text);
        let hints = analysis
            .inlay_hints(0..text.len())
            .into_iter()
            .map(|hint| Edit::insert(hint.offset, format!("«{}»", hint.label)));
        expect![[r#"
            pbes nu X = Y(«a:»0, «b:»0, «c:»1, «d:»true);«⇒ true»
            mu Y(a, b, c: Nat, d: Bool) = Y(a, «b:»c, «c:»b, d) || Z(a);
            nu Z(n: Nat) = val(n == 0);
            init X;«⇒ true»"#]]
        .assert_eq(&apply_edits(text, &hints.collect::<Vec<_>>()));
    }
}
