//! The front end of CADP's text.

use super::system::Blocks;
use super::to_equations::{to_equations, typed};
use super::token::{Tok, Token, token_after};
use crate::formats::Format;
use crate::formats::comments::{comment_folds, comment_highlights, spans_lines};
use crate::formats::references::references_to;
use crate::formats::whole_text::WholeText;
use crate::front_end::{FrontEnd, Locator, Question, Topic, Variables};
use crate::gate::{Converted, pass_conversion};
use crate::report::{Report, fixes_in};
use crate::results::{Fold, Highlight, OutlineEntry, Reference, Refusal, SymbolKind};
use fes_data::TypedSystem;
use fes_solve::{Input, Lts, Occurrence};
use fes_syntax::{Code, Dialect, Fix, Problem, TextRange, TextSize};
use std::sync::Arc;

/// The bytes that the solver's input takes for a byte of text.
const TERM_BYTES: usize = 16;

pub(super) type CadpFile = WholeText<Blocks>;

impl CadpFile {
    /// The variable that is solved, and what the user must be told if that is not the main one.
    fn start(&self) -> Result<(usize, Option<String>), Refusal> {
        let blocks = self.read();
        if blocks.layout.equations.is_empty() {
            let problem = Problem::new(Code::MissingEquations, TextRange::default(), "every block is empty");
            return Err(Refusal::Problems(vec![problem]));
        }
        let note =
            || format!("There is no `X0` in a block `B0`, so the first variable, `{}`, stands for it.", blocks.name(0));
        Ok(blocks.main().map_or_else(|| (0, Some(note())), |main| (main, None)))
    }
}

impl FrontEnd for CadpFile {
    fn report(&self) -> Report {
        Report::of(&self.read().layout.problems)
    }

    fn variables(&self) -> Option<&dyn Variables> {
        Some(self.read())
    }

    fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        fixes_in(&self.read().layout.problems, range)
    }

    fn to_equations(&self, dialect: Dialect) -> Result<Converted, Refusal> {
        let (init, note) = self.start()?;
        let text = to_equations(self.read(), init) + &note.map(|note| format!("% {note}\n")).unwrap_or_default();
        pass_conversion(Format::Mcrl2, &text, &typed(self.read(), init))?.read().to_equations(dialect)
    }

    fn typed(&self) -> Option<TypedSystem> {
        Some(typed(self.read(), self.start().ok()?.0))
    }

    fn question(&self, _: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        let ((init, note), posed, located) = (self.start()?, self.clone(), self.clone());
        let locator = move || -> Locator {
            let file = located.clone();
            Box::new(move |Occurrence { within, variable, ordinal }| match within {
                Some(within) => file.read().occurrences(variable, within).get(ordinal).copied(),
                None => Some(file.read().head(variable).name),
            })
        };
        Ok(Question {
            input: Box::new(move |_, _| Ok(Input::Equations { system: typed(posed.read(), init), lts: None })),
            bytes: TERM_BYTES * self.text.len(),
            locator: Box::new(locator),
            note,
        })
    }

    fn topic(&self, offset: TextSize) -> Option<Topic> {
        let (range, variable) = self.read().named_at(offset)?;
        Some(Topic::Occurrence { range, variable, within: self.read().position_at(offset) })
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        Some(self.read().head(self.read().named_at(offset)?.1).name)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        let blocks = self.read();
        blocks.named_at(offset).map(|(_, position)| references_to(blocks, position)).unwrap_or_default()
    }

    fn declarations(&self) -> Vec<OutlineEntry> {
        let named = self.read().layout.blocks.iter().filter(|block| block.index.is_some());
        let entries = named.map(|block| OutlineEntry {
            name: self.text[block.name].to_owned(),
            kind: SymbolKind::Sort,
            detail: format!("block {}", block.sign),
            range: block.range,
            name_range: block.name,
        });
        entries.collect()
    }

    fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        let (blocks, text) = (self.read(), &*self.text);
        let start = blocks.last_started(range.start()).map(|position| blocks.head(position).name.start());
        let first = token_after(text, start.unwrap_or_default());
        let tokens = std::iter::successors(Some(first), |token| Some(token_after(text, token.range.end())));
        let highlight = |Token { kind, range }: Token| {
            let is_defined =
                || blocks.last_started(range.start()).is_some_and(|position| blocks.head(position).name == range);
            let (kind, is_declaration) = match kind {
                Tok::Variable(..) => (SymbolKind::Predicate, is_defined()),
                Tok::BlockName(_) => (SymbolKind::Sort, true),
                Tok::Number => (SymbolKind::Number, false),
                Tok::Equals | Tok::Comment | Tok::Invalid => return None,
                _ => (SymbolKind::Keyword, false),
            };
            Some(Highlight { range, kind, is_declaration })
        };
        let wanted = tokens.take_while(|token| token.kind != Tok::EndOfFile && token.range.start() <= range.end());
        let mut highlights: Vec<Highlight> = wanted.filter_map(highlight).collect();
        highlights.extend(comment_highlights(text, &blocks.layout.comments, range));
        highlights.sort_by_key(|highlight| highlight.range.start());
        highlights
    }

    fn folds(&self) -> Vec<Fold> {
        let layout = &self.read().layout;
        let blocks = layout.blocks.iter().map(|block| block.range).filter(|&range| spans_lines(&self.text, range));
        blocks
            .map(|range| Fold { range, is_comment: false })
            .chain(comment_folds(&self.text, &layout.comments))
            .collect()
    }

    fn enclosing(&self, offset: TextSize) -> Vec<TextRange> {
        let blocks = self.read();
        let Some(position) = blocks.position_at(offset) else { return Vec::new() };
        let name = blocks.named_at(offset).map(|(range, _)| range);
        let ranges = name.into_iter().chain([blocks.entry(position).range, blocks.block(position).range]);
        ranges.filter(|range| range.contains_inclusive(offset)).collect()
    }
}
