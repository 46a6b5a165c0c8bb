//! Puts what the solver found into words.

use crate::front_end::Notation;
use fes_solve::{GlobChoice, SolvedForm};

/// The choices that a sentence spells out. Generated files have hundreds.
const GLOBS_IN_NOTE: usize = 20;
/// The same for a hint, which stands in the text.
const GLOBS_IN_HINT: usize = 2;
/// A longer closed form is cut in a hint; hover has all of it.
const LONGEST_FORM_IN_HINT: usize = 80;

fn listed(globs: &[GlobChoice], most: usize, spell: impl Fn(&GlobChoice) -> String) -> String {
    let shown = globs.iter().take(most).map(spell).collect::<Vec<_>>().join(", ");
    if globs.len() > most { format!("{shown} and {} more", globs.len() - most) } else { shown }
}

/// The sentence that goes with a result that rests on these choices, if there are any.
pub(crate) fn glob_note(globs: &[GlobChoice]) -> Option<String> {
    let list = listed(globs, GLOBS_IN_NOTE, |GlobChoice { name, value }| format!("`{name} = {value}`"));
    let what = if globs.len() == 1 { "value" } else { "values" };
    (!globs.is_empty()).then(|| format!("This is for the `glob` {what} {list}; other values may give another answer."))
}

/// As [`glob_note`], in a few words of plain text.
pub(crate) fn glob_hint(globs: &[GlobChoice]) -> Option<String> {
    let list = listed(globs, GLOBS_IN_HINT, |GlobChoice { name, value }| format!("{name} = {value}"));
    (!globs.is_empty()).then(|| format!("for glob {list}"))
}

/// As `X(n) ⇒ n >= 3`.
pub(crate) fn closed_form(SolvedForm { instance, condition }: &SolvedForm) -> String {
    format!("{instance} ⇒ {}", condition.text)
}

/// The beginning of a text that is too long to stand within a line.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_FORM_IN_HINT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// What is solved, in a sentence.
pub(crate) fn start(notation: Option<&dyn Notation>) -> &'static str {
    notation.map_or("`init`", Notation::start)
}
