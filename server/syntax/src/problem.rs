//! Problems, and the fixes that mend them.

use crate::text::Edit;
use text_size::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// The kinds of problem. Their names are part of the public interface.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax-error" Error,
    LookAlike "look-alike" Error,
    KeywordCase "keyword-case" Error,
    GeneratedName "generated-name" Error,
    PaperNotation "paper-notation" Error,
    MissingVal "missing-val" Error,
    MisplacedSection "misplaced-section" Error,
    MissingEquations "missing-equations" Error,
    MissingInit "missing-init" Error,
    BinaryFile "binary-file" Error,
    OtherLanguage "other-language" Error,
    LimitExceeded "limit-exceeded" Error,
    UndefinedVariable "undefined-variable" Error,
    DuplicateEquation "duplicate-equation" Error,
    BlockCycle "block-cycle" Error,
    DuplicateParameter "duplicate-parameter" Error,
    ArgumentCount "argument-count" Error,
    UndefinedName "undefined-name" Error,
    UndefinedSort "undefined-sort" Error,
    DuplicateDeclaration "duplicate-declaration" Error,
    NameClash "name-clash" Error,
    InvalidSort "invalid-sort" Error,
    TypeMismatch "type-mismatch" Error,
    NoOverload "no-overload" Error,
    Ambiguous "ambiguous" Error,
    FreeVariable "free-variable" Warning,
    NonMonotone "non-monotone" Warning,
    QuantifierScope "quantifier-scope" Warning,
    OlderSyntax "older-syntax" Warning,
    OverriddenNode "overridden-node" Warning,
    AmbiguousProduct "ambiguous-product" Warning,
    SumAsSup "sum-as-sup" Warning,
    ContradictoryRules "contradictory-rules" Warning,
    FewerBlocks "fewer-blocks" Information,
    Omitted "omitted" Information,
    IrrelevantSign "irrelevant-sign" Hint,
    UnreachableEquation "unreachable-equation" Hint,
    UnusedParameter "unused-parameter" Hint,
    IdleParameter "idle-parameter" Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    /// Other places that are part of the problem.
    pub related: Vec<(TextRange, String)>,
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Problem {
        let message = message.into();
        Problem { code, severity: code.severity(), range, message, related: Vec::new(), fixes: Vec::new() }
    }

    #[must_use]
    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Problem {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Adds a fix that replaces the problem's own range.
    #[must_use]
    pub fn with_replacement(self, text: &str) -> Problem {
        let title = match text {
            "" => "Remove it".to_owned(),
            " " => "Replace with a space".to_owned(),
            _ => format!("Replace with `{text}`"),
        };
        let edit = Edit::replace(self.range, text);
        self.with_fix(title, vec![edit])
    }

    #[must_use]
    pub fn with_related(mut self, range: TextRange, message: impl Into<String>) -> Problem {
        self.related.push((range, message.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    #[must_use]
    pub fn shifted(mut self, by: TextSize) -> Problem {
        let related = self.related.iter_mut().map(|(range, _)| range);
        let edited = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.range);
        for range in related.chain(edited).chain([&mut self.range]) {
            *range += by;
        }
        self
    }
}
