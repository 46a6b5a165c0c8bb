//! What a format gives the features.
//!
//! Each trait hands out the next only if the text has what it needs. So a feature cannot ask a game
//! for an equation, or a refused file for a variable, without saying what to do if there is none.

use crate::gate::{Arrangement, Converted, Draft, Drafted, Flaw, Meaning};
use crate::overview::{BlockCounts, Listed};
use crate::reductions::Reductions;
use crate::report::Report;
use crate::results::{
    Completions, Fold, Highlight, Hover, InlayHint, Noted, OutlineEntry, Reference, Refusal, SignatureHelp,
};
use fes_data::{Expression, TypedSystem};
use fes_solve::{Budget, Control, Input, Lts, Occurrence, Solution, Unknown};
use fes_syntax::{Dialect, Edit, Fix, Problem, TextRange, TextSize};
use fes_theory::{Justification, Sign, System};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

type Written = Result<Noted<Converted>, Refusal>;
type MakeInput = dyn Fn(&Budget, &Control) -> Result<Input, Refusal> + Send + Sync;
pub(crate) type Locator = Box<dyn FnMut(Occurrence) -> Option<TextRange>>;

/// All that is known of a format before a text is opened.
pub(crate) struct Definition {
    /// A file with one of these is in this format, whatever it holds.
    pub(crate) extensions: &'static [&'static str],
    /// Whether a text is in this format, given whether its file has any extension.
    pub(crate) recognises: fn(text: &str, has_extension: bool) -> bool,
    pub(crate) open: fn(text: &str) -> Box<dyn Store>,
    /// Converts a text of another format, which has no errors.
    pub(crate) write: fn(&dyn FrontEnd, &Budget, &Control) -> Written,
}

/// The text of an open document, kept in the way that suits its format.
pub(crate) trait Store: Send {
    fn snapshot(&self) -> Box<dyn FrontEnd>;

    fn edit(&mut self, range: TextRange, replacement: &str);

    /// Makes the snapshots unwind, if they must before an edit.
    fn cancel(&mut self) {}

    fn size(&self) -> usize;

    /// The start of the text: a few characters at least.
    fn beginning(&self) -> &str;

    fn text(&self) -> String;
}

pub(crate) trait Text {
    fn size(&self) -> TextSize;

    fn text(&self) -> String;
}

/// One version of a text. What a format lacks, it leaves at the default.
pub(crate) trait FrontEnd: Text + Send {
    /// Gives a function that makes this snapshot, and no other, unwind.
    fn canceller(&self) -> Box<dyn Fn() + Send + Sync> {
        Box::new(|| {})
    }

    /// The problems that do not come from the dependency graph.
    fn report(&self) -> Report;

    /// Nothing if the text cannot be read as a system at all.
    fn variables(&self) -> Option<&dyn Variables>;

    /// Nothing unless equations and parameters can be taken out of the text.
    fn reductions(&self) -> Option<&dyn Reductions> {
        None
    }

    /// The problems that touch a range, each with a way to mend it.
    fn fixes(&self, _: TextRange) -> Vec<(Problem, Fix)> {
        Vec::new()
    }

    /// A format without a layout has nothing to change.
    fn format(&self, _: TextRange) -> Drafted {
        self.report().refuse_errors()?;
        Ok(Draft::new(Vec::new(), Meaning::Arranged(Arrangement::default())))
    }

    /// What the text says, as it is written. A part with an error is invalid.
    fn typed(&self) -> Option<TypedSystem> {
        None
    }

    /// Does the gate's work on just what some edits touch. Nothing if all of the text has to be read again.
    fn read_back(&self, _: &[Edit], _: &Meaning) -> Option<Result<(), Flaw>> {
        None
    }

    /// Of a text without errors, as mCRL2's text or in the paper's notation.
    fn to_equations(&self, dialect: Dialect) -> Result<Converted, Refusal>;

    /// Of a text without errors. The model is what modalities speak of.
    fn question(&self, model: Option<Arc<Lts>>) -> Result<Question, Refusal>;

    /// Nothing if the solver's own notation, which is mCRL2's, suits the format.
    fn notation(&self) -> Option<Box<dyn Notation>> {
        None
    }

    /// The actions that modalities name. Nothing if there are no modalities.
    fn modal_labels(&self) -> Option<BTreeSet<String>> {
        None
    }

    /// What is under the cursor, other than the head of a variable.
    fn topic(&self, _: TextSize) -> Option<Topic> {
        None
    }

    fn definition(&self, _: TextSize) -> Option<TextRange> {
        None
    }

    /// All mentions of what is under the cursor, declarations included.
    fn references(&self, _: TextSize) -> Vec<Reference> {
        Vec::new()
    }

    /// The range of the name under the cursor, if it can be renamed.
    fn renameable(&self, _: TextSize) -> Option<TextRange> {
        None
    }

    /// An edit of each mention, or the reason why that cannot be right.
    fn rename(&self, _: TextSize, _new: &str) -> Result<Vec<Edit>, String> {
        Err(NOTHING_TO_RENAME.to_owned())
    }

    /// What is declared beside the variables.
    fn declarations(&self) -> Vec<OutlineEntry> {
        Vec::new()
    }

    fn completions(&self, offset: TextSize) -> Completions {
        Completions::none_at(offset)
    }

    fn signature_help(&self, _: TextSize) -> Option<SignatureHelp> {
        None
    }

    /// In order, for a range and perhaps beyond it. None spans lines.
    fn highlights(&self, _: TextRange) -> Vec<Highlight> {
        Vec::new()
    }

    /// The hints other than solutions, for a range and perhaps beyond it.
    fn parameter_hints(&self, _: TextRange) -> Vec<InlayHint> {
        Vec::new()
    }

    /// Each spans more than one line.
    fn folds(&self) -> Vec<Fold> {
        Vec::new()
    }

    /// The ranges of the syntax around an offset, from the smallest on.
    fn enclosing(&self, _: TextSize) -> Vec<TextRange> {
        Vec::new()
    }
}

pub(crate) const NOTHING_TO_RENAME: &str = "there is no name here that can be renamed";

/// What a solver is asked. It does not need the snapshot, so solving never holds up an edit.
pub(crate) struct Question {
    pub(crate) input: Box<MakeInput>,
    /// An estimate of the memory that making the input takes.
    pub(crate) bytes: usize,
    /// Gives a function that finds the operands of an explanation.
    pub(crate) locator: Box<dyn Fn() -> Locator + Send + Sync>,
    /// What the user must be told with the answer.
    pub(crate) note: Option<String>,
}

impl Question {
    /// The input, and the control under which it is solved with the rest of the budget.
    pub(crate) fn pose<'c>(&self, budget: &Budget, control: &Control<'c>) -> Result<(Input, Control<'c>), Refusal> {
        if self.bytes > budget.memory {
            return Err(Unknown::Memory(budget.memory).into());
        }
        let control = Control { input_bytes: self.bytes, ..control.started() };
        Ok(((self.input)(budget, &control)?, control))
    }
}

/// How a format says what the solver has found. Like a question, it does not need the snapshot.
pub(crate) trait Notation: Send + Sync {
    /// What stands for `init` in a sentence.
    fn start(&self) -> &'static str;

    /// Nothing if it cannot be written.
    fn condition(&self, condition: &Expression) -> Option<String>;
}

/// What hover is about.
pub(crate) enum Topic {
    /// A variable, in the equation at a position or else in `init`.
    Occurrence { range: TextRange, variable: usize, within: Option<usize> },
    /// Something of which the theorems and the solver have nothing to say.
    Other(Hover),
}

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) name: TextRange,
    /// The sign, or what stands for it.
    pub(crate) sign: TextRange,
}

/// Whose solution a hint shows.
#[derive(Clone, Copy)]
pub(crate) enum Solved {
    Variable(usize),
    Init,
}

/// The text as an ordered system of variables, each named by its position.
pub(crate) trait Variables {
    fn system(&self) -> System<'_>;

    /// The system in which every occurrence is an edge, even one without effect.
    fn written_system(&self) -> System<'_> {
        self.system()
    }

    /// These three are worked out by `overview`, and kept by the format.
    fn irrelevant_signs(&self) -> &Listed;

    /// Nothing where every variable is of interest.
    fn unreachable(&self) -> Option<&Listed> {
        None
    }

    fn block_counts(&self) -> BlockCounts;

    fn name(&self, position: usize) -> String;

    /// The name in a picture.
    fn caption(&self, position: usize) -> String {
        self.name(position)
    }

    fn head(&self, position: usize) -> Head;

    /// Where several variables share one sign, the one of them that decides whether it may be flipped.
    fn sign_holder(&self, position: usize) -> usize {
        position
    }

    fn entry(&self, position: usize) -> OutlineEntry;

    /// The head on one line, and the user's words about it.
    fn introduction(&self, position: usize) -> (String, String);

    /// Where remarks about the whole system go. There must be a variable.
    fn heading(&self) -> TextRange;

    fn position_named(&self, name: &str) -> Option<usize> {
        (0..self.system().signs.len()).find(|&position| self.name(position) == name)
    }

    /// The variable whose definition the cursor is in.
    fn position_at(&self, offset: TextSize) -> Option<usize>;

    /// The same for a selection, which may begin above its first definition.
    fn position_selected(&self, range: TextRange) -> Option<usize> {
        self.position_at(range.start())
    }

    /// The places in the definition of `within` that name a variable.
    fn occurrences(&self, variable: usize, within: usize) -> Vec<TextRange>;

    /// Why the system is not monotone, given the position of a negation.
    fn describe_negation(&self, _position: usize) -> String {
        "the system is not monotone".to_owned()
    }

    /// The index of a variable in the solver's results.
    fn solver_index(&self, position: usize) -> usize {
        position
    }

    /// Where solutions are shown in a range, in order.
    fn solution_places(&self, range: TextRange) -> Box<dyn Iterator<Item = (TextSize, Solved)> + '_>;

    fn wording(&self) -> &'static Wording;

    /// What flipping a sign is called here, and its edit. Nothing if it cannot be written.
    fn flip(&self, position: usize) -> Option<(String, Edit)>;

    /// What becomes of the order and the signs by that edit.
    fn flipped(&self, position: usize) -> Arrangement {
        Arrangement::flipping(position..position + 1, self.system().signs)
    }

    /// The edits of a lawful change of order.
    fn reorder(&self, justification: &Justification) -> Vec<Edit>;

    /// Nothing if the variables are not written as equations in their order.
    fn equations(&self) -> Option<&dyn Equations> {
        None
    }
}

/// A format's words for what the theorems speak of.
pub(crate) struct Wording {
    pub(crate) sign: &'static str,
    /// What a system has too many of when it is not minimal.
    pub(crate) block: &'static str,
    /// Why the sign of a variable cannot matter, given its name and that of its leader.
    pub(crate) irrelevance: fn(&str, Option<&str>) -> String,
    /// The step of minimising that gives a variable a sign.
    pub(crate) flip_to: fn(&str, Sign) -> String,
    /// A solution in a hint.
    pub(crate) solution: fn(&Solution) -> String,
    /// What follows that in a sentence.
    pub(crate) after_solution: &'static str,
}

/// Variables whose equations can be moved and rewritten.
pub(crate) trait Equations: Variables {
    /// The first of these equations with a syntax error. Where it ends is a guess, so it cannot move.
    fn first_damaged(&self, positions: Range<usize>) -> Option<usize>;

    /// The equations that a selection covers, if it is more than a cursor in the one at `position`.
    fn selected(&self, position: usize, range: TextRange) -> Option<Range<usize>>;

    /// The variable whose occurrence in an equation is under the cursor, or else in the selection.
    fn occurrence_at(&self, within: usize, range: TextRange) -> Option<usize>;

    /// Where each variable first occurs in an equation, as far as trying them all is affordable.
    fn first_occurrences(&self, within: usize) -> Vec<TextSize>;

    /// The reason, if a lawful unfolding cannot be written down. It is quick on any size.
    fn check_unfolding(&self, variable: usize, into: usize) -> Result<(), String>;

    fn unfold(&self, variable: usize, into: usize) -> Drafted;

    /// As this equation would have it.
    fn spell(&self, position: usize, value: bool) -> &'static str;

    /// Whether a right-hand side is a constant, or this term on its parameters.
    fn has_solution_written(&self, position: usize, solution: &Expression) -> bool;

    fn substitute(&self, position: usize, solution: &Expression) -> Drafted;

    /// Whether the local step of Gauss elimination holds, and changes something.
    fn can_eliminate(&self, position: usize) -> bool;

    fn eliminate(&self, position: usize) -> Drafted;

    /// It is quick on any size.
    fn can_simplify(&self, _position: usize) -> bool {
        false
    }

    fn simplify(&self, _position: usize) -> Drafted {
        Err(Refusal::Unsupported("this format is not simplified".to_owned()))
    }
}
