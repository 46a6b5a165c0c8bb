//! The front end of a `.hes` file.

use super::features;
use super::system::Hes;
use crate::formats::Format;
use crate::formats::whole_text::WholeText;
use crate::front_end::{FrontEnd, Locator, NOTHING_TO_RENAME, Notation, Question, Topic, Variables};
use crate::gate::{Converted, pass_conversion};
use crate::report::{Report, fixes_in};
use crate::results::{Completions, Fold, Highlight, InlayHint, Reference, Refusal, SignatureHelp};
use fes_data::{Expression, TypedSystem};
use fes_solve::{Input, Lts, Occurrence};
use fes_syntax::{Code, Dialect, Edit, Fix, Problem, TextRange, TextSize};
use std::sync::Arc;

/// The bytes that the terms take for a byte of text.
const TERM_BYTES: usize = 32;

pub(super) type HesFile = WholeText<Hes>;

impl FrontEnd for HesFile {
    fn report(&self) -> Report {
        Report::of(&self.read().problems)
    }

    fn variables(&self) -> Option<&dyn Variables> {
        let is_foreign = self.read().problems.first().is_some_and(|problem| problem.code == Code::OtherLanguage);
        if is_foreign { None } else { Some(self.read()) }
    }

    fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        fixes_in(&self.read().problems, range)
    }

    fn to_equations(&self, dialect: Dialect) -> Result<Converted, Refusal> {
        let (text, meaning) = self.read().in_mcrl2()?;
        pass_conversion(Format::Mcrl2, &text, &meaning)?.read().to_equations(dialect)
    }

    fn question(&self, _: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        if let Some(negation) = &self.read().vicious_negation {
            return Err(Refusal::Problems(vec![negation.clone()]));
        }
        let (posed, located) = (self.clone(), self.clone());
        Ok(Question {
            input: Box::new(move |_, _| Ok(Input::Equations { system: posed.read().for_solving()?.system, lts: None })),
            bytes: TERM_BYTES * self.text.len(),
            locator: Box::new(move || locator(&located)),
            note: None,
        })
    }

    fn typed(&self) -> Option<TypedSystem> {
        self.read().for_comparing().ok()
    }

    fn notation(&self) -> Option<Box<dyn Notation>> {
        Some(Box::new(self.clone()))
    }

    fn topic(&self, offset: TextSize) -> Option<Topic> {
        features::topic(self.read(), offset)
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        self.read().definition(offset)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        let declared = self.definition(offset);
        let reference = |range: TextRange| Reference { range, is_declaration: Some(range) == declared };
        self.read().references(offset).into_iter().map(reference).collect()
    }

    fn renameable(&self, offset: TextSize) -> Option<TextRange> {
        self.read().renameable(offset)
    }

    fn rename(&self, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
        self.read().rename(self.renameable(offset).ok_or(NOTHING_TO_RENAME)?, new)
    }

    fn completions(&self, offset: TextSize) -> Completions {
        features::completions(self.read(), offset)
    }

    fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        features::signature_help(self.read(), offset)
    }

    fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        features::highlights(self.read(), range)
    }

    fn parameter_hints(&self, range: TextRange) -> Vec<InlayHint> {
        features::parameter_hints(self.read(), range)
    }

    fn folds(&self) -> Vec<Fold> {
        features::folds(self.read())
    }

    fn enclosing(&self, offset: TextSize) -> Vec<TextRange> {
        self.read().enclosing(offset)
    }
}

impl Notation for HesFile {
    fn start(&self) -> &'static str {
        "the query"
    }

    fn condition(&self, condition: &Expression) -> Option<String> {
        Some(self.read().condition(condition)?.0)
    }
}

fn locator(file: &HesFile) -> Locator {
    let instances = file.read().for_solving().map(|typed| typed.instances).unwrap_or_default();
    Box::new(move |Occurrence { within, variable, ordinal }| {
        let written = instances.get(within.map_or(0, |position| position + 1))?;
        written.iter().filter(|instance| instance.0 == variable).nth(ordinal).map(|instance| instance.1)
    })
}
