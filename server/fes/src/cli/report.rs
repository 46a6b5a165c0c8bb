//! Problems with their source excerpts, and lines and columns as the command line counts them.

use super::input::File;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use fes_ide::{Problem, Severity};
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

    pub(super) fn place(&self, offset: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset);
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

    fn excerpt(
        &self,
        name: &'a str,
        range: &Range<usize>,
        kind: AnnotationKind,
        label: Option<&'a str>,
        group: Group<'a>,
    ) -> Group<'a> {
        let (line, column) = self.place(range.start);
        let whole = self.line(line).unwrap_or_default();
        let marked = range.start.min(whole.end)
            ..self.text.floor_char_boundary(range.end.min(whole.end).min(range.start + CONTEXT));
        let is_long = whole.len() > 2 * CONTEXT;
        let start = if is_long {
            self.text.ceil_char_boundary(whole.start.max(marked.start.saturating_sub(CONTEXT / 2)))
        } else {
            whole.start
        };
        let end =
            if is_long { self.text.floor_char_boundary(whole.end.min(marked.end + CONTEXT / 2)) } else { whole.end };
        let annotation = kind.span(marked.start - start..marked.end - start).label(label);
        let snippet = Snippet::source(&self.text[start..end]).line_start(line).annotation(annotation);
        match kind {
            // The renderer would count the column from the start of the excerpt.
            AnnotationKind::Primary if start > whole.start => {
                group.element(Origin::path(name).line(line).char_column(column)).element(snippet)
            }
            AnnotationKind::Primary => group.element(snippet.path(name)),
            _ => group.element(snippet),
        }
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

pub(super) fn render(file: &File, problems: &[Problem]) -> String {
    let (name, lines) = (file.name(), Lines::new(&file.text));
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
        if problem.range == (0..0) {
            group = group.element(Origin::path(&name).line(1).char_column(1));
        } else {
            group = lines.excerpt(&name, &problem.range, AnnotationKind::Primary, None, group);
        }
        for (range, label) in &problem.related {
            group = lines.excerpt(&name, range, AnnotationKind::Context, Some(label), group);
        }
        let details = details.lines().map(|line| Level::NOTE.no_name().message(line.trim()));
        let fixes = problem.fixes.iter().map(|fix| Level::HELP.with_name("fix").message(&fix.title));
        text += &Renderer::styled().term_width(4 * CONTEXT).render(&[group.elements(details.chain(fixes))]);
        text += "\n\n";
    }
    text
}
