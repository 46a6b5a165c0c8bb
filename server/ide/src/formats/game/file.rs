//! The front end of a game.

use super::read::read;
use super::system::GameSystem;
use super::to_equations::to_equations;
use crate::formats::Format;
use crate::formats::references::references_to;
use crate::formats::whole_text::{Reading, WholeText};
use crate::front_end::{FrontEnd, Question, Variables};
use crate::gate::{Converted, pass_conversion};
use crate::report::Report;
use crate::results::{Reference, Refusal};
use fes_solve::{Input, Lts};
use fes_syntax::{Dialect, Problem, TextRange, TextSize};
use std::sync::Arc;

pub(super) type GameFile = WholeText<Result<GameSystem, Vec<Problem>>>;

impl Reading for Result<GameSystem, Vec<Problem>> {
    fn of(text: Arc<str>) -> Self {
        read(&text).map(|layout| GameSystem::new(text, layout))
    }
}

impl GameFile {
    fn system(&self) -> Result<&GameSystem, Refusal> {
        self.read().as_ref().map_err(|_| Refusal::Problems(self.report().errors()))
    }
}

impl FrontEnd for GameFile {
    fn report(&self) -> Report {
        Report::of(self.read().as_ref().map_or_else(|errors| errors, |system| &system.layout.warnings))
    }

    fn variables(&self) -> Option<&dyn Variables> {
        Some(self.read().as_ref().ok()?)
    }

    fn to_equations(&self, dialect: Dialect) -> Result<Converted, Refusal> {
        let (text, meaning) = to_equations(self.system()?);
        let converted = pass_conversion(Format::Mcrl2, &text, &meaning)?;
        if dialect == Dialect::Mcrl2 { Ok(converted) } else { converted.read().to_equations(dialect) }
    }

    fn question(&self, _: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        let layout = &self.system()?.layout;
        let game = layout.game.clone();
        Ok(Question {
            input: Box::new(move |_, _| Ok(Input::Game(game.clone()))),
            bytes: 0,
            locator: Box::new(|| Box::new(|_| None)),
            note: layout.start_note.clone(),
        })
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        let system = self.read().as_ref().ok()?;
        Some(system.head(system.named_at(offset)?).name)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        let Ok(system) = self.read() else { return Vec::new() };
        system.named_at(offset).map(|position| references_to(system, position)).unwrap_or_default()
    }
}
