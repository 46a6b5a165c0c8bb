//! The front end of a `.hes` file.

use super::features;
use super::system::Hes;
use crate::formats::Format;
use crate::formats::whole_text::{Reading, WholeText};
use crate::front_end::{FrontEnd, Locator, NOTHING_TO_RENAME, Notation, Question, Topic, Variables};
use crate::gate::pass_conversion;
use crate::report::{Report, fixes_in};
use crate::results::{Completions, Fold, Highlight, InlayHint, Reference, Refusal, SignatureHelp};
use fes_data::{Expression, TypedSystem};
use fes_hes::Source;
use fes_solve::{Input, Lts, Occurrence};
use fes_syntax::{Dialect, Edit, Fix, Problem, TextRange, TextSize};
use std::sync::Arc;

/// The bytes that the terms take for a byte of text.
const TERM_BYTES: usize = 32;

pub(super) type HesFile = WholeText<Result<Hes, Box<Problem>>>;

impl Reading for Result<Hes, Box<Problem>> {
    fn of(text: Arc<str>) -> Self {
        Source::read(text).map(Hes::new)
    }
}

impl HesFile {
    fn source(&self) -> Option<&Source> {
        self.read().as_deref().ok()
    }

    fn required(&self) -> Result<&Source, Refusal> {
        self.source().ok_or_else(|| Refusal::Problems(self.report().errors()))
    }

    fn problems(&self) -> &[Problem] {
        self.read().as_ref().map_or_else(|problem| std::slice::from_ref(&**problem), |source| &source.problems)
    }
}

impl FrontEnd for HesFile {
    fn report(&self) -> Report {
        Report::of(self.problems())
    }

    fn variables(&self) -> Option<&dyn Variables> {
        Some(self.read().as_ref().ok()?)
    }

    fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        fixes_in(self.problems(), range)
    }

    fn to_equations(&self, dialect: Dialect) -> Result<String, Refusal> {
        let (text, meaning) = self.required()?.in_mcrl2()?;
        pass_conversion(Format::Mcrl2, &text, &meaning)?.to_equations(dialect)
    }

    fn question(&self, _: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        let source = self.required()?;
        if let Some(negation) = &source.vicious_negation {
            return Err(Refusal::Problems(vec![negation.clone()]));
        }
        let (posed, located) = (self.clone(), self.clone());
        Ok(Question {
            input: Box::new(move |_, _| {
                Ok(Input::Equations { system: posed.required()?.for_solving()?.system, lts: None })
            }),
            bytes: TERM_BYTES * self.text.len(),
            locator: Box::new(move || locator(&located)),
            note: None,
        })
    }

    fn typed(&self) -> Option<TypedSystem> {
        self.source()?.for_comparing().ok()
    }

    fn notation(&self) -> Option<Box<dyn Notation>> {
        Some(Box::new(self.clone()))
    }

    fn topic(&self, offset: TextSize) -> Option<Topic> {
        features::topic(self.source()?, offset)
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        self.source()?.definition(offset)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        let (ranges, declared) = (self.source().map(|source| source.references(offset)), self.definition(offset));
        ranges.into_iter().flatten().map(|range| Reference { range, is_declaration: Some(range) == declared }).collect()
    }

    fn renameable(&self, offset: TextSize) -> Option<TextRange> {
        self.source()?.renameable(offset)
    }

    fn rename(&self, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
        let (source, old) = self.source().zip(self.renameable(offset)).ok_or(NOTHING_TO_RENAME)?;
        source.rename(old, new)
    }

    fn completions(&self, offset: TextSize) -> Completions {
        self.source().map_or_else(|| Completions::none_at(offset), |source| features::completions(source, offset))
    }

    fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        features::signature_help(self.source()?, offset)
    }

    fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        self.source().map(|source| features::highlights(source, range)).unwrap_or_default()
    }

    fn parameter_hints(&self, range: TextRange) -> Vec<InlayHint> {
        self.source().map(|source| features::parameter_hints(source, range)).unwrap_or_default()
    }

    fn folds(&self) -> Vec<Fold> {
        self.source().map(features::folds).unwrap_or_default()
    }

    fn enclosing(&self, offset: TextSize) -> Vec<TextRange> {
        self.source().map(|source| source.enclosing(offset)).unwrap_or_default()
    }
}

impl Notation for HesFile {
    fn start(&self) -> &'static str {
        "the query"
    }

    fn condition(&self, condition: &Expression) -> Option<String> {
        Some(self.source()?.condition(condition)?.0)
    }
}

fn locator(file: &HesFile) -> Locator {
    let instances = file.source().and_then(|source| Some(source.for_solving().ok()?.instances)).unwrap_or_default();
    Box::new(move |Occurrence { within, variable, ordinal }| {
        let written = instances.get(within.map_or(0, |position| position + 1))?;
        written.iter().filter(|instance| instance.0 == variable).nth(ordinal).map(|instance| instance.1)
    })
}
