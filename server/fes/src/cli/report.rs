//! Problems with their source excerpts, and lines and columns as the command line counts them.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use fes_ide::{Problem, Severity, TextRange};
use std::ops::Range;

/// The bytes shown on each side of a problem in a long line.
const CONTEXT: usize = 60;

/// Lines end at LF, CRLF and CR. Lines and columns count from 1, and columns in characters.
pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        Lines { text, starts: [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect() }
    }

    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    pub(super) fn place(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        (line, self.text[self.starts[line - 1]..offset].chars().count() + 1)
    }

    /// The range of a line without its end.
    fn line(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let end = self.starts.get(line).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    /// A column past the end of its line means the end.
    pub(super) fn offset(&self, line: usize, column: usize) -> Option<usize> {
        let range = self.line(line)?;
        Some(
            self.text[range.clone()]
                .char_indices()
                .nth(column.checked_sub(1)?)
                .map_or(range.end, |(at, _)| range.start + at),
        )
    }

    /// The part of a range that is marked, and the part of its first line that is shown.
    fn window(&self, range: TextRange) -> (Range<usize>, Range<usize>) {
        let range = Range::<usize>::from(range);
        let whole = self.line(self.place(range.start).0).unwrap_or_default();
        let marked = range.start.min(whole.end)
            ..self.text.floor_char_boundary(range.end.min(whole.end).min(range.start + CONTEXT));
        if whole.len() <= 2 * CONTEXT {
            return (marked, whole);
        }
        let start = self.text.ceil_char_boundary(whole.start.max(marked.start.saturating_sub(CONTEXT / 2)));
        let end = self.text.floor_char_boundary(whole.end.min(marked.end + CONTEXT / 2));
        (marked, start..end)
    }

    /// Adds the problem's line, and those of its related places.
    fn excerpts(&self, name: &'a str, problem: &'a Problem, mut group: Group<'a>) -> Group<'a> {
        let related = problem.related.iter().map(|(range, label)| (range, Some(label.as_str())));
        let places: Vec<_> = [(&problem.range, None)]
            .into_iter()
            .chain(related)
            .map(|(range, label)| (self.window(*range), label))
            .collect();
        for together in places.chunk_by(|a, b| a.0.1 == b.0.1) {
            let ((first, shown), _) = &together[0];
            let annotations = together.iter().map(|((marked, _), label)| {
                let kind = if label.is_none() { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(marked.start - shown.start..marked.end - shown.start).label(*label)
            });
            let snippet = Snippet::source(&self.text[shown.clone()]).line_start(self.place(first.start).0);
            group = group.element(snippet.path(name).annotations(annotations));
        }
        group
    }

    /// The renderer counts a column from the start of its excerpt, which in a long line is wrong.
    fn with_true_columns(&self, mut rendered: String, name: &str, problem: &Problem) -> String {
        for range in [&problem.range].into_iter().chain(problem.related.iter().map(|(range, _)| range)) {
            let ((marked, shown), (line, column)) = (self.window(*range), self.place(range.start().into()));
            let counted = self.text[shown.start..marked.start].chars().count() + 1;
            rendered =
                rendered.replacen(&format!("{name}:{line}:{counted}\n"), &format!("{name}:{line}:{column}\n"), 1);
        }
        rendered
    }
}

pub(super) fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "information",
        Severity::Hint => "hint",
    }
}

pub(super) fn render(name: &str, source: &str, problems: &[Problem]) -> String {
    let lines = Lines::new(source);
    let mut text = String::new();
    for problem in problems {
        let level = match problem.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
            Severity::Hint => Level::HELP,
        };
        let (title, details) = problem.message.split_once('\n').unwrap_or((&problem.message, ""));
        let mut group = Group::with_title(
            level.with_name(severity_name(problem.severity)).primary_title(title).id(problem.code.name()),
        );
        if problem.range == TextRange::default() {
            group = group.element(Origin::path(name).line(1).char_column(1));
        } else {
            group = lines.excerpts(name, problem, group);
        }
        let details = details.lines().map(|line| Level::NOTE.no_name().message(line.trim()));
        let fixes = problem.fixes.iter().map(|fix| Level::HELP.with_name("fix").message(&fix.title));
        let rendered = Renderer::styled().term_width(4 * CONTEXT).render(&[group.elements(details.chain(fixes))]);
        text += &lines.with_true_columns(rendered, name, problem);
        text += "\n\n";
    }
    text
}
