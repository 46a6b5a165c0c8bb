//! Problems, and the edits that mend them.

use std::ops::Range;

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
    LimitExceeded "limit-exceeded" Error,
    UndefinedVariable "undefined-variable" Error,
    DuplicateEquation "duplicate-equation" Error,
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
    OverriddenNode "overridden-node" Warning,
    FewerBlocks "fewer-blocks" Information,
    Omitted "omitted" Information,
    IrrelevantSign "irrelevant-sign" Hint,
    UnreachableEquation "unreachable-equation" Hint,
    UnusedParameter "unused-parameter" Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Edit {
        Edit::replace(offset..offset, text)
    }

    /// Puts `opening` before a range and a closing bracket after it.
    pub fn wrap(range: Range<usize>, opening: &str) -> Vec<Edit> {
        vec![Edit::insert(range.start, opening), Edit::insert(range.end, ")")]
    }

    #[must_use]
    pub fn shifted(self, by: usize) -> Edit {
        Edit { range: self.range.start + by..self.range.end + by, ..self }
    }
}

/// Applies edits that do not overlap. Insertions at one place keep their order.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<&Edit> = edits.iter().collect();
    sorted.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in sorted {
        result.push_str(&text[copied..edit.range.start]);
        result.push_str(&edit.text);
        copied = edit.range.end;
    }
    result + &text[copied..]
}

/// The first line ending in a text.
pub fn line_ending(text: &str) -> Option<&'static str> {
    let rest = &text[text.find(['\r', '\n'])?..];
    ["\r\n", "\r", "\n"].into_iter().find(|ending| rest.starts_with(ending))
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
    pub range: Range<usize>,
    pub message: String,
    /// Other places that are part of the problem.
    pub related: Vec<(Range<usize>, String)>,
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub fn new(code: Code, range: Range<usize>, message: impl Into<String>) -> Problem {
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
        let edit = Edit::replace(self.range.clone(), text);
        self.with_fix(title, vec![edit])
    }

    #[must_use]
    pub fn with_related(mut self, range: Range<usize>, message: impl Into<String>) -> Problem {
        self.related.push((range, message.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    #[must_use]
    pub fn shifted(mut self, by: usize) -> Problem {
        let related = self.related.iter_mut().map(|(range, _)| range);
        let edited = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.range);
        for range in related.chain(edited).chain([&mut self.range]) {
            *range = range.start + by..range.end + by;
        }
        self
    }
}
