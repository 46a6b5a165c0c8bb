//! The gate: no text leaves fes until it has been read back and found to mean what it should.
//!
//! An action makes a [`Draft`] of its edits and of what they mean. Only this module can get at the edits, and it gives
//! them out as [`Passed`] once they hold.

mod arrangement;
mod conversion;
mod statement;
#[cfg(test)]
mod tests;

pub(crate) use arrangement::Arrangement;
pub(crate) use conversion::{Converted, pass_conversion, pass_game};
pub(crate) use statement::Statement;

use crate::formats::Format;
use crate::front_end::FrontEnd;
use crate::results::Refusal;
use fes_data::Revision;
use fes_syntax::{Code, Edit, Fix, Problem, TextRange, apply_edits, trimmed};

/// What the text is to say after some edits.
#[derive(Clone)]
pub(crate) enum Meaning {
    /// The same words, but for the order of the equations and their signs.
    Arranged(Arrangement),
    /// Some equations are these now. Only a format with [`FrontEnd::read_back`] can say so.
    Revised(Revision),
    /// All of it.
    Stated(Statement),
}

#[derive(Clone)]
pub(crate) struct Draft {
    edits: Vec<Edit>,
    meaning: Meaning,
}

/// A draft, or why a lawful action has none.
pub(crate) type Drafted = Result<Draft, Refusal>;

impl Draft {
    pub(crate) fn new(edits: Vec<Edit>, meaning: Meaning) -> Draft {
        Draft { edits: in_order(edits), meaning }
    }
}

fn in_order(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits
}

/// Edits in order and without overlaps.
#[derive(Debug)]
pub(crate) struct Passed(Vec<Edit>);

impl Passed {
    /// A fix mends a text that has no meaning yet, or the wrong one, so there is nothing to compare.
    pub(crate) fn of_fix(fix: &Fix) -> Passed {
        Passed(in_order(fix.edits.clone()))
    }

    pub(crate) fn edits(self) -> Vec<Edit> {
        self.0
    }
}

/// How a text differs from what it should mean.
#[derive(Debug, PartialEq)]
pub(crate) enum Flaw {
    /// The message of an error, or of a warning that mCRL2 would refuse the text.
    Refused(String),
    /// Names what reads otherwise.
    Differs(String),
    LostComment,
}

impl From<Flaw> for Refusal {
    fn from(flaw: Flaw) -> Refusal {
        let reason = match flaw {
            Flaw::Refused(message) => format!("it would be refused ({})", message.lines().next().unwrap_or_default()),
            Flaw::Differs(what) => format!("{what} would not say what it should"),
            Flaw::LostComment => "a comment would be lost".to_owned(),
        };
        tracing::error!(reason, "a result failed its check");
        Refusal::Unsupported(format!("the result did not pass its check, so nothing is changed: {reason}"))
    }
}

pub(crate) fn pass(front: &dyn FrontEnd, format: Format, draft: Draft) -> Result<Passed, Flaw> {
    let Draft { edits, meaning } = draft;
    let is_apart = edits.is_sorted_by(|a, b| a.range.end() <= b.range.start());
    if !is_apart || edits.last().is_some_and(|edit| edit.range.end() > front.size()) {
        return Err(Flaw::Differs("the text".to_owned()));
    }
    match front.read_back(&edits, &meaning) {
        Some(outcome) => outcome?,
        None => read_all(front, &*format.read(&apply_edits(&front.text(), &edits)), &meaning)?,
    }
    Ok(Passed(edits))
}

/// Passes the drafts that `next` makes, each for the result of the last, until it has none. Gives the last result too.
pub(crate) fn pass_in_turn(
    front: &dyn FrontEnd,
    format: Format,
    mut next: impl FnMut(&dyn FrontEnd) -> Result<Option<Draft>, Refusal>,
) -> Result<(Passed, Option<Box<dyn FrontEnd>>), Refusal> {
    let mut latest: Option<Box<dyn FrontEnd>> = None;
    loop {
        let current = latest.as_deref().unwrap_or(front);
        let Some(draft) = next(current)? else { break };
        latest = Some(format.read(&apply_edits(&current.text(), &pass(current, format, draft)?.0)));
    }
    let whole = latest.as_ref().map(|last| Edit::replace(TextRange::up_to(front.size()), last.text()));
    Ok((Passed(whole.and_then(|whole| trimmed(&front.text(), whole)).into_iter().collect()), latest))
}

fn read_all(old: &dyn FrontEnd, new: &dyn FrontEnd, meaning: &Meaning) -> Result<(), Flaw> {
    refuse_new(&new.report().problems, || old.report().problems)?;
    match meaning {
        Meaning::Arranged(arrangement) => arrangement.compare(old, new),
        Meaning::Stated(statement) => statement.compare(new),
        Meaning::Revised(_) => Err(Flaw::Differs("the text".to_owned())),
    }
}

/// Fails if there are more problems than there were of the kinds for which mCRL2 refuses a text.
pub(crate) fn refuse_new(new: &[Problem], old: impl FnOnce() -> Vec<Problem>) -> Result<(), Flaw> {
    let is_refused = |problem: &&Problem| problem.is_error() || problem.code == Code::AmbiguousProduct;
    let new: Vec<&Problem> = new.iter().filter(is_refused).collect();
    let Some(&first) = new.first() else { return Ok(()) };
    let old = old();
    let old: Vec<&Problem> = old.iter().filter(is_refused).collect();
    let errors = |problems: &[&Problem]| problems.iter().filter(|problem| problem.is_error()).count();
    // A warning that was there may be copied.
    if errors(&new) <= errors(&old) && new.iter().all(|problem| old.iter().any(|known| known.code == problem.code)) {
        return Ok(());
    }
    let added = new.into_iter().find(|problem| old.iter().all(|known| known.message != problem.message));
    Err(Flaw::Refused(added.unwrap_or(first).message.clone()))
}
