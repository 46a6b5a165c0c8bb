//! Puts what the solver found into words.

use crate::wording::arrows;
use fes_solve::{Ending, Explanation, GlobChoice};

/// The choices that a sentence spells out. Generated files have hundreds.
const GLOBS_IN_NOTE: usize = 20;
/// The same for a hint, which stands in the text.
const GLOBS_IN_HINT: usize = 2;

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

pub(super) fn play(explanation: &Explanation) -> String {
    let Explanation { solution, path, ending, opponent_had_choices } = explanation;
    let (value, is_true) = (&solution.value, solution.value.as_bool() == Some(true));
    let mut lines: Vec<String> = path
        .iter()
        .enumerate()
        .map(|(index, step)| format!("  {} {step}", if index == 0 { " " } else { "→" }))
        .collect();
    match ending {
        Ending::Constant => lines.push(format!("The right-hand side of the last step is {value}.")),
        Ending::Loop { start, variable, sign } => {
            lines.push(format!("  → {} again", path[*start]));
            lines.push(format!("The earliest equation on this loop is `{sign} {variable}`, so the loop is {value}."));
        }
        Ending::GameLoop { start, priority } => {
            let steps = arrows(&[&path[..], &path[*start..=*start]].concat());
            let winner = if is_true { "even" } else { "odd" };
            return format!(
                "  {steps}\nThe highest priority on the loop is {priority}, so {winner} wins, and does so against any other moves too."
            );
        }
    }
    if *opponent_had_choices {
        let operands = if is_true { "conjunctions" } else { "disjunctions" };
        lines.push(format!("The other operands of the {operands} on the way are {value} too."));
    }
    lines.join("\n")
}
