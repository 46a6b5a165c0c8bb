//! What the features answer with.

use fes_solve::Unknown;
use fes_syntax::{Problem, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    Predicate,
    Sort,
    Constructor,
    Function,
    Builtin,
    Parameter,
    Variable,
    Global,
    Keyword,
    Operator,
    Number,
    Label,
    Comment,
}

/// A stretch of text with its role.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Highlight {
    pub range: TextRange,
    pub kind: SymbolKind,
    pub is_declaration: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: SymbolKind,
    pub detail: String,
    /// What to fill in for each argument.
    pub placeholders: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Completions {
    /// The part of the word that is typed already.
    pub range: TextRange,
    /// The nearest scope first.
    pub items: Vec<Completion>,
    /// Whether typing on will bring more.
    pub is_incomplete: bool,
}

impl Completions {
    pub(crate) fn none_at(offset: TextSize) -> Completions {
        Completions { range: TextRange::empty(offset), ..Completions::default() }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fold {
    pub range: TextRange,
    pub is_comment: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hover {
    pub range: TextRange,
    /// One line of source text.
    pub code: String,
    /// The user's own words: plain text.
    pub comment: String,
    /// Paragraphs in which the only markup is `code`.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    pub range: TextRange,
    pub is_declaration: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlineEntry {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Signature {
    pub label: String,
    /// Ranges in the label.
    pub parameters: Vec<TextRange>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active_signature: usize,
    pub active_parameter: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InlayKind {
    Solution,
    Parameter,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
    pub kind: InlayKind,
}

/// An edge, seen from one of its ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dependency {
    pub other: OutlineEntry,
    /// The occurrences that make the edge.
    pub occurrences: Vec<TextRange>,
}

/// An action that a loop rules out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forbidden {
    /// Such as "Flip the sign of X".
    pub action: String,
    pub reason: String,
    /// Positions along the loop, with the leader at both ends.
    pub walk: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Where it belongs in the text.
    pub range: TextRange,
    pub equations: usize,
    pub alternations: usize,
    /// Unknown while an error hides a dependency.
    pub fewest_alternations: Option<usize>,
}

impl std::fmt::Display for Summary {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let Summary { equations, alternations, .. } = *self;
        write!(f, "{equations} equation{}, {alternations} alternation{}", plural(equations), plural(alternations))?;
        match self.fewest_alternations {
            Some(fewest) if fewest < self.alternations => write!(f, " (optimum {fewest})"),
            Some(_) => write!(f, " (optimal)"),
            None => Ok(()),
        }
    }
}

/// A result, with the sentences that the user must be shown beside it. Their only markup is `code`.
#[derive(Clone, Debug, PartialEq)]
pub struct Noted<T> {
    pub result: T,
    pub notes: Vec<String>,
}

impl<T> Noted<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Noted<U> {
        Noted { result: change(self.result), notes: self.notes }
    }
}

impl<T> From<T> for Noted<T> {
    fn from(result: T) -> Self {
        Noted { result, notes: Vec::new() }
    }
}

/// Why a file is not solved or converted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Problems(Vec<Problem>),
    Unsupported(String),
    /// The solver found no result.
    Unknown(Unknown),
}

impl From<Box<Problem>> for Refusal {
    fn from(problem: Box<Problem>) -> Self {
        Refusal::Problems(vec![*problem])
    }
}

impl From<Unknown> for Refusal {
    fn from(unknown: Unknown) -> Self {
        match unknown {
            Unknown::NoInit | Unknown::AllHaveParameters | Unknown::NoTransitions | Unknown::PartialTransitions => {
                Refusal::Unsupported(unknown.to_string())
            }
            _ => Refusal::Unknown(unknown),
        }
    }
}
