//! Helpers for the tests beside the code. In a fixture `$0` marks the cursor, or twice a selection.

use crate::{Action, ActionOptions, Analysis, Budget, Document, Edit, Format, TextRange, apply_edits, span};
use expect_test::Expect;

/// The format is that of the text, except that a missing `pbes` means the paper's notation.
pub(crate) fn fixture(marked: &str) -> (Analysis, TextRange) {
    let text = marked.replace("$0", "");
    let start = marked.find("$0").unwrap_or(0);
    let end = marked.rfind("$0").filter(|&end| end > start).map_or(start, |end| end - 2);
    let document = Document::new(&text, if text.contains("pbes") { Format::Mcrl2 } else { Format::of_text(&text) });
    let analysis = document.analysis();
    if let Ok(solver) = analysis.solver(None) {
        solver.annotate(&Budget { states: 1_000, ..Budget::UNLIMITED });
    }
    (analysis, span(start..end))
}

pub(crate) fn text_of(analysis: &Analysis) -> String {
    analysis.snapshot().front.text()
}

fn offered(title: &str, marked: &str) -> (Analysis, Vec<Action>) {
    let (analysis, range) = fixture(marked);
    let mut actions = analysis.actions(range, &ActionOptions::new(true));
    actions.retain(|action| action.title.contains(title));
    (analysis, actions)
}

/// The text after the first action whose title has these words.
pub(crate) fn apply(title: &str, marked: &str) -> String {
    let (analysis, actions) = offered(title, marked);
    let action = actions.first().unwrap_or_else(|| panic!("no `{title}` in {marked}"));
    apply_edits(
        &text_of(&analysis),
        &analysis.try_edits(action).unwrap_or_else(|refusal| panic!("{refusal:?} in {marked}")),
    )
}

pub(crate) fn check(title: &str, marked: &str, expected: Expect) {
    let after = apply(title, marked);
    expected.assert_eq(&format!("{}\n{after}", offered(title, marked).1[0].title));
}

pub(crate) fn check_no(title: &str, marked: &str) {
    assert_eq!(offered(title, marked).1.first().map(|action| &action.title), None, "in {marked:.200}");
}

pub(crate) fn check_titles(title: &str, marked: &str, expected: Expect) {
    expected.assert_eq(&offered(title, marked).1.into_iter().map(|action| action.title).collect::<Vec<_>>().join("\n"));
}

/// The text with the ranges between «».
pub(crate) fn marked(analysis: &Analysis, ranges: impl Iterator<Item = TextRange>) -> String {
    let edits: Vec<Edit> =
        ranges.flat_map(|range| [Edit::insert(range.start(), "«"), Edit::insert(range.end(), "»")]).collect();
    apply_edits(&text_of(analysis), &edits)
}
