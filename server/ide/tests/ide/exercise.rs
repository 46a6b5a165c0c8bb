//! Runs every feature on arbitrary text and asserts what must hold for any. The fuzzer shares it.

use fes_ide::{
    Action, ActionKind, ActionOptions, Analysis, Budget, Control, Document, Format, TextRange, apply_edits, span,
};
use fes_syntax::{Tok, around, comments, tokenize};
use std::time::Duration;

const BUDGET: Budget = Budget { time: Duration::from_millis(5), states: 50, memory: 8 << 20 };

/// The parser, the checker, the formatter and editing.
pub fn read(text: &str) -> Analysis {
    let format = if text.contains("pbes") { Format::Mcrl2 } else { Format::of_text(text) };
    let analysis = Document::new(text, format).analysis();
    for problem in analysis.diagnostics() {
        assert!(text.get(std::ops::Range::<usize>::from(problem.range)).is_some(), "{problem:?}");
    }
    formats(text, &analysis);
    let tokens: Vec<_> = tokenize(text).collect();
    if let [first, .., last] = tokens[..] {
        edits_like_a_fresh_open(
            text,
            format,
            TextRange::new(first.end(), tokens[tokens.len() / 2].end()),
            &text[last.range()],
        );
    }
    analysis
}

/// All that, and the solver, the features and the actions.
pub fn exercise(text: &str) {
    let analysis = read(text);
    let format = analysis.format();
    let is_sound = analysis.errors().is_empty();
    if let Ok(solver) = analysis.solver(None) {
        solver.annotate(&BUDGET);
    }
    analysis.folds();
    analysis.graph();
    analysis.outline("", 100);
    analysis.inlay_hints(span(0..text.len()));
    assert!(
        analysis.highlights(span(0..text.len())).windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start())
    );
    let tokens: Vec<_> = tokenize(text).collect();
    let mut tried = Vec::new();
    for token in tokens.iter().step_by(tokens.len() / 8 + 1) {
        let (start, end) = (token.start(), token.end());
        analysis.hover(start);
        analysis.references(start);
        analysis.completions(end);
        analysis.signature_help(end);
        analysis.selections(start);
        analysis.dependents(start);
        for range in [TextRange::empty(start), span(start.into()..text.len())] {
            for action in analysis.actions(range, &ActionOptions::new(true)) {
                let after = apply_edits(
                    text,
                    &analysis
                        .try_edits(&action)
                        .unwrap_or_else(|refusal| panic!("{}: {refusal:?} in\n{text:.3000}", action.title)),
                );
                if action.kind != ActionKind::QuickFix && !tried.contains(&after) {
                    keeps_what_it_must(text, &after, format, is_sound.then_some(&analysis), &action);
                    tried.push(after);
                }
            }
        }
    }
    if let Some(second) = tokens.get(1) {
        let _ = analysis.rename(second.start(), "renamed");
    }
}

fn comment_texts(text: &str) -> Vec<&str> {
    comments(text).map(|range| text[range].trim_end_matches([' ', '\t'])).collect()
}

fn keeps_what_it_must(text: &str, after: &str, format: Format, sound: Option<&Analysis>, action: &Action) {
    let kind = action.kind;
    let kept = comment_texts(after);
    assert!(
        !matches!(format, Format::Mcrl2 | Format::Paper)
            || comment_texts(text).iter().all(|comment| kept.contains(comment)),
        "{kind:?} lost a comment: {after}"
    );
    let Some(before) = sound else { return };
    let result = Document::new(after, format).analysis();
    assert_eq!(result.errors(), [], "{kind:?} gave {after}");
    let values =
        |analysis: &Analysis| Some(analysis.solver(None).ok()?.solve_all(&BUDGET, &Control::NONE).ok()?.result);
    let new_values = values(&result).unwrap_or_default();
    let keeps_all = kind != ActionKind::Approximate && !action.title.contains("keeps only");
    for (name, old) in values(before).filter(|_| keeps_all).unwrap_or_default() {
        let new = new_values.iter().find(|(other, _)| *other == name).cloned();
        assert!(
            !matches!((old, new), (Ok(old), Some((_, Ok(new)))) if old.value != new.value),
            "{kind:?} changed {name}: {after}"
        );
    }
}

fn formats(text: &str, analysis: &Analysis) {
    let Ok(edits) = analysis.format_edits(span(0..text.len())) else { return };
    let formatted = apply_edits(text, &edits);
    let words = |text| -> Vec<(Tok, &str)> { tokenize(text).map(|token| (token.kind, &text[token.range()])).collect() };
    assert_eq!((words(text), comment_texts(text)), (words(&formatted), comment_texts(&formatted)));
    let again = Document::new(&formatted, analysis.format()).analysis().format_edits(span(0..formatted.len()));
    assert_eq!(again, Ok(Vec::new()), "formatting is not idempotent on {formatted}");
}

fn edits_like_a_fresh_open(text: &str, format: Format, range: TextRange, replacement: &str) {
    let mut document = Document::new(text, format);
    document.analysis().diagnostics();
    document.edit(range, replacement);
    let (before, after) = around(text, range);
    let edited = [before, replacement, after].concat();
    assert_eq!(document.analysis().diagnostics(), Document::new(&edited, format).analysis().diagnostics());
}
