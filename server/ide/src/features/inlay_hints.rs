//! Solutions, and the names of parameters in long argument lists.

use crate::front_end::Solved;
use crate::results::{InlayHint, InlayKind};
use crate::snapshot::Snapshot;
use crate::solving::words::{closed_form, glob_hint, shortened};
use fes_syntax::TextRange;

/// Some clients ask for the whole file.
const MAX_HINTS: usize = 10_000;

pub(crate) fn inlay_hints(snapshot: &Snapshot, range: TextRange) -> Vec<InlayHint> {
    let Some(variables) = snapshot.front.variables() else { return Vec::new() };
    let solutions = variables.solution_places(range).filter_map(|(offset, solved)| {
        if let Solved::Variable(position) = solved
            && let Some(form) = snapshot.closed_form(variables, position)
        {
            return Some(InlayHint { offset, label: shortened(&closed_form(form)), kind: InlayKind::Solution });
        }
        let solution = snapshot.solution(variables, solved)?;
        let globs = glob_hint(&solution.globs).map(|globs| format!(" {globs}")).unwrap_or_default();
        let label = format!("⇒ {}{globs}", (variables.wording().solution)(solution));
        Some(InlayHint { offset, label, kind: InlayKind::Solution })
    });
    let is_visible = |hint: &InlayHint| range.contains_inclusive(hint.offset);
    let mut hints: Vec<InlayHint> = solutions.filter(is_visible).take(MAX_HINTS).collect();
    hints.extend(snapshot.front.parameter_hints(range).into_iter().filter(is_visible));
    hints.sort_by_key(|hint| hint.offset);
    hints.truncate(MAX_HINTS);
    hints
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
            .inlay_hints(crate::span(0..text.len()))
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
