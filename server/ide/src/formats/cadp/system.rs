//! Blocks as an ordered system. No loop leaves its block, so the order of the text does as well as any.

use super::read::{Block, Equation, Layout, read};
use super::resolve::{Targets, resolve};
use super::token::{Tok, Token, word, words_of};
use crate::formats::whole_text::Reading;
use crate::front_end::{Head, Solved, Variables, Wording};
use crate::gate::Arrangement;
use crate::overview::{BlockCounts, Listed};
use crate::results::{OutlineEntry, SymbolKind};
use fes_syntax::{Edit, TextRange, TextSize};
use fes_theory::{Dependencies, Justification, Monotonicity, Sign, System};
use std::sync::{Arc, OnceLock};

const WORDING: Wording = Wording {
    sign: "sign of the block",
    block: "level of alternation",
    irrelevance: |name, _| {
        format!("the sign of block `{}` is irrelevant: none of its variables is on a loop", block_of(name))
    },
    flip_to: |name, sign| format!("Flip the sign of block {} to {sign}", block_of(name)),
    solution: |solution| solution.value.to_string(),
    after_solution: "",
};

/// The name of a block, from that of one of its variables.
fn block_of(variable: &str) -> String {
    format!("B{}", variable.split_once('_').map_or("", |(_, block)| block))
}

/// Solving needs none of what is made on request.
pub(super) struct Blocks {
    pub(super) text: Arc<str>,
    pub(super) layout: Layout,
    targets: Targets,
    signs: Vec<Sign>,
    effective: OnceLock<Dependencies>,
    written: OnceLock<Dependencies>,
    sign_holders: OnceLock<Vec<usize>>,
    irrelevant_signs: OnceLock<Listed>,
}

impl Reading for Blocks {
    fn of(text: Arc<str>) -> Blocks {
        let mut layout = read(&text);
        let targets = resolve(&text, &mut layout);
        let signs = layout.equations.iter().map(|equation| layout.blocks[equation.block].sign).collect();
        let (effective, written, sign_holders, irrelevant_signs) = Default::default();
        Blocks { text, layout, targets, signs, effective, written, sign_holders, irrelevant_signs }
    }
}

impl Blocks {
    pub(super) fn equation(&self, position: usize) -> &Equation {
        &self.layout.equations[position]
    }

    pub(super) fn block(&self, position: usize) -> &Block {
        &self.layout.blocks[self.equation(position).block]
    }

    /// Each with the position of its equation, if it has one.
    pub(super) fn operands(&self, position: usize) -> impl Iterator<Item = (Token, Option<usize>)> + Clone {
        let operands = self.equation(position).operands.clone();
        operands.map(|operand| (self.layout.operands[operand], self.targets[operand].map(|target| target as usize)))
    }

    /// `X0` of `B0`, which CADP solves unless it is told another.
    pub(super) fn main(&self) -> Option<usize> {
        self.position_named("X0_0")
    }

    pub(super) fn last_started(&self, offset: TextSize) -> Option<usize> {
        self.layout.equations.partition_point(|equation| equation.name.start() <= offset).checked_sub(1)
    }

    /// The name under the cursor, and the position of its equation.
    pub(super) fn named_at(&self, offset: TextSize) -> Option<(TextRange, usize)> {
        let position = self.last_started(offset)?;
        let operands = self.operands(position).filter_map(|(operand, target)| Some((operand.range, target?)));
        let mut names = [(self.equation(position).name, position)].into_iter().chain(operands);
        names.find(|(range, _)| range.contains_inclusive(offset))
    }

    /// With `as_written`, also an equation that a constant decides has edges.
    fn graph(&self, as_written: bool) -> System<'_> {
        let edges = |(position, equation): (usize, &Equation)| {
            let decides = |(operand, _): (Token, _)| operand.kind == Tok::Constant(!equation.is_conjunction);
            if !as_written && !equation.is_doubtful && self.operands(position).any(decides) {
                return (Vec::new(), true);
            }
            (self.targets[equation.operands.clone()].iter().flatten().copied().collect(), !equation.is_doubtful)
        };
        let cell = if as_written { &self.written } else { &self.effective };
        let dependencies = cell.get_or_init(|| Dependencies::of(self.layout.equations.iter().enumerate().map(edges)));
        System { dependencies, signs: &self.signs, monotonicity: Monotonicity::Holds }
    }
}

impl Variables for Blocks {
    fn system(&self) -> System<'_> {
        self.graph(false)
    }

    fn written_system(&self) -> System<'_> {
        self.graph(true)
    }

    fn sign_holder(&self, position: usize) -> usize {
        let holder = |block: &Block| {
            let leader = |system: System<'_>| block.equations.clone().find(|&position| system.flip(position).is_err());
            leader(self.system()).or_else(|| leader(self.written_system())).unwrap_or(block.equations.start)
        };
        self.sign_holders.get_or_init(|| self.layout.blocks.iter().map(holder).collect())[self.equation(position).block]
    }

    /// One for each block.
    fn irrelevant_signs(&self) -> &Listed {
        self.irrelevant_signs.get_or_init(|| {
            let firsts = self.layout.blocks.iter().filter_map(|block| block.equations.clone().next());
            Listed::signs(firsts.filter(|&first| self.system().flip(self.sign_holder(first)).is_ok()))
        })
    }

    /// A system without errors is alternation-free.
    fn block_counts(&self) -> BlockCounts {
        BlockCounts { present: 1, fewest: self.layout.problems.is_empty().then_some(1) }
    }

    fn name(&self, position: usize) -> String {
        let block = self.block(position).index.map(|index| format!("_{index}"));
        format!("X{}{}", self.equation(position).index, block.unwrap_or_default())
    }

    fn head(&self, position: usize) -> Head {
        Head { name: self.equation(position).name, sign: self.block(position).sign_range }
    }

    fn entry(&self, position: usize) -> OutlineEntry {
        let (equation, name) = (self.equation(position), self.name(position));
        OutlineEntry {
            detail: format!("block {} {}", self.signs[position], block_of(&name)),
            name,
            kind: SymbolKind::Predicate,
            range: equation.name.cover_offset(equation.end),
            name_range: equation.name,
        }
    }

    /// The words are those of the comment that ends its line.
    fn introduction(&self, position: usize) -> (String, String) {
        let (entry, comments) = (self.entry(position), &self.layout.comments);
        let next = comments.get(comments.partition_point(|comment| comment.start() < entry.range.end()));
        let is_beside = |comment: &&TextRange| {
            self.text[TextRange::new(entry.range.end(), comment.start())].trim_matches([' ', '\t']).is_empty()
        };
        let words = next.filter(is_beside).map_or("", |&comment| words_of(&self.text[comment]).trim());
        (format!("X{} in {}", self.equation(position).index, entry.detail), words.to_owned())
    }

    fn heading(&self) -> TextRange {
        self.layout.blocks[0].name
    }

    /// Without its block a variable is one of `B0`, and a block stands for its first variable.
    fn position_named(&self, name: &str) -> Option<usize> {
        let (index, block) = match word(name) {
            Tok::Variable(index, block) => (Some(index), block.unwrap_or(0)),
            Tok::BlockName(block) => (None, block),
            _ => return None,
        };
        let mut positions = self.layout.blocks.iter().find(|other| other.index == Some(block))?.equations.clone();
        positions.find(|&position| index.is_none_or(|index| self.equation(position).index == index))
    }

    /// The head of a block counts as part of its first equation.
    fn position_at(&self, offset: TextSize) -> Option<usize> {
        let blocks = &self.layout.blocks;
        let block = &blocks[blocks.partition_point(|block| block.range.start() <= offset).checked_sub(1)?];
        let position = self.last_started(offset).unwrap_or(0).max(block.equations.start);
        (offset <= block.range.end() && block.equations.contains(&position)).then_some(position)
    }

    fn occurrences(&self, variable: usize, within: usize) -> Vec<TextRange> {
        self.operands(within)
            .filter(|&(_, target)| target == Some(variable))
            .map(|(operand, _)| operand.range)
            .collect()
    }

    fn solution_places(&self, range: TextRange) -> Box<dyn Iterator<Item = (TextSize, Solved)> + '_> {
        let positions =
            self.last_started(range.start()).unwrap_or(0)..self.last_started(range.end()).map_or(0, |last| last + 1);
        let says_it = |position: usize| {
            matches!(
                self.layout.operands[self.equation(position).operands.clone()],
                [Token { kind: Tok::Constant(_), .. }]
            )
        };
        let shown = positions.filter(move |&position| !says_it(position));
        Box::new(shown.map(|position| (self.equation(position).end, Solved::Variable(position))))
    }

    fn wording(&self) -> &'static Wording {
        &WORDING
    }

    fn flip(&self, position: usize) -> Option<(String, Edit)> {
        let other = self.signs[position].flipped();
        let edit = Edit::replace(self.block(position).sign_range, other.to_string());
        Some(((WORDING.flip_to)(&self.name(position), other), edit))
    }

    fn flipped(&self, position: usize) -> Arrangement {
        Arrangement::flipping(self.block(position).equations.clone(), &self.signs)
    }

    /// The order means nothing, so none is ever proposed.
    fn reorder(&self, _: &Justification) -> Vec<Edit> {
        Vec::new()
    }
}
