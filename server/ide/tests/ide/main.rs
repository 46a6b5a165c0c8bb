//! Tests through the crate's public interface.

mod cadp;
mod corpus;
mod damage;
mod encodings;
mod exercise;
mod hes;
mod large;
mod mcrl2;
mod oracle;
mod paper;
mod predicates;
mod robustness;
mod theorems;

use fes_ide::{Action, ActionOptions, Analysis, Budget, Control, Document, Format, TextRange, apply_edits, span};

/// A text with its analysis, after the background solver has run.
struct Subject {
    text: String,
    analysis: Analysis,
}

impl Subject {
    fn new(text: &str, format: Format) -> Subject {
        let subject = Subject::unsolved(text, format);
        if let Ok(solver) = subject.analysis.solver(None) {
            solver.annotate(&Budget { states: 5_000, ..Budget::UNLIMITED });
        }
        subject
    }

    fn unsolved(text: &str, format: Format) -> Subject {
        Subject { text: text.to_owned(), analysis: Document::new(text, format).analysis() }
    }

    /// Every refactoring of an equation, once.
    fn actions(&self, position: usize) -> Vec<Action> {
        let mut actions: Vec<Action> = Vec::new();
        for cursor in self.analysis.cursors(position) {
            for action in self.analysis.actions(TextRange::empty(cursor), &ActionOptions::new(true)) {
                if action.problem.is_none() && actions.iter().all(|known| known.title != action.title) {
                    actions.push(action);
                }
            }
        }
        actions
    }

    fn after(&self, action: &Action) -> String {
        apply_edits(
            &self.text,
            &self
                .analysis
                .try_edits(action)
                .unwrap_or_else(|refusal| panic!("{}: {refusal:?} in\n{:.3000}", action.title, self.text)),
        )
    }

    fn formatted(&self) -> String {
        apply_edits(&self.text, &self.analysis.format_edits(span(0..self.text.len())).unwrap())
    }

    fn errors(&self) -> Vec<String> {
        self.analysis.errors().into_iter().map(|error| error.message).collect()
    }

    /// The values of the variables without parameters, by name.
    fn solution(&self) -> Vec<(String, bool)> {
        let answers = self.analysis.solver(None).unwrap().solve_all(&Budget::UNLIMITED, &Control::NONE).unwrap();
        let mut values: Vec<_> = answers
            .result
            .into_iter()
            .map(|(name, answer)| (name, answer.expect(&self.text).value.as_bool().unwrap()))
            .collect();
        values.sort();
        values
    }
}
