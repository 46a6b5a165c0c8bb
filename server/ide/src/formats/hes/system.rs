//! A `.hes` file as an ordered system of equations, the first outermost.

use crate::formats::equations::WORDING;
use crate::formats::whole_text::Reading;
use crate::front_end::{Equations, Head, Solved, Variables, Wording};
use crate::gate::{Draft, Drafted, Meaning, Statement};
use crate::overview::{BlockCounts, Listed};
use crate::results::{OutlineEntry, Refusal, SymbolKind};
use fes_data::{Equation, Expression};
use fes_hes::{Kind, Source};
use fes_syntax::limits::CURSOR_BUDGET;
use fes_syntax::{Edit, TextRange, TextSize};
use fes_theory::{Justification, Sign, System, count_blocks};
use rustc_hash::FxHashSet;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

/// A text that has been read, with what is worked out on request.
pub(super) struct Hes {
    source: Source,
    irrelevant_signs: OnceLock<Listed>,
    unreachable: OnceLock<Listed>,
    block_counts: OnceLock<BlockCounts>,
}

impl Deref for Hes {
    type Target = Source;

    fn deref(&self) -> &Source {
        &self.source
    }
}

impl Reading for Hes {
    fn of(text: Arc<str>) -> Hes {
        let (irrelevant_signs, unreachable, block_counts) = Default::default();
        Hes { source: Source::read(text), irrelevant_signs, unreachable, block_counts }
    }
}

impl Hes {
    /// Of edits that are to turn the equation at a position into the one that `revise` makes from all.
    fn draft(&self, edits: Vec<Edit>, position: usize, revise: impl FnOnce(&[Arc<Equation>]) -> Equation) -> Drafted {
        let mut system = self.for_comparing()?;
        system.equations[position] = revise(&system.equations).into();
        Ok(Draft::new(edits, Meaning::Stated(Statement::of(&system))))
    }

    fn has_line_end(&self, start: TextSize, end: TextSize) -> bool {
        self.text[TextRange::new(start, end)].contains(['\n', '\r'])
    }
}

impl Variables for Hes {
    fn system(&self) -> System<'_> {
        self.graph(false)
    }

    fn written_system(&self) -> System<'_> {
        self.graph(true)
    }

    fn irrelevant_signs(&self) -> &Listed {
        self.irrelevant_signs.get_or_init(|| Listed::irrelevant_signs(self.system()))
    }

    fn unreachable(&self) -> Option<&Listed> {
        Some(self.unreachable.get_or_init(|| {
            let reached = self.reached(false, self.query.occurrences().map(|(position, _)| position));
            let is_hidden = self.query.facts.is_doubtful
                || self.has_stray_text
                || self.system().dependencies.incomplete().any(|position| reached[position]);
            Listed::unreachable((0..reached.len()).filter(|&position| !is_hidden && !reached[position]))
        }))
    }

    fn block_counts(&self) -> BlockCounts {
        *self.block_counts.get_or_init(|| {
            let system = self.system();
            let is_known = system.dependencies.incomplete().next().is_none() && !self.has_stray_text;
            BlockCounts { present: count_blocks(system.signs), fewest: is_known.then(|| system.fewest_blocks()) }
        })
    }

    fn name(&self, position: usize) -> String {
        self.name_of(position).to_owned()
    }

    fn head(&self, position: usize) -> Head {
        Head { name: self.heads[position].name, sign: self.heads[position].sign_range }
    }

    fn entry(&self, position: usize) -> OutlineEntry {
        OutlineEntry {
            name: self.name(position),
            kind: SymbolKind::Predicate,
            detail: self.head_text(position),
            range: self.equations[position].item.range,
            name_range: self.heads[position].name,
        }
    }

    fn introduction(&self, position: usize) -> (String, String) {
        (self.head_text(position), self.comments_on(position))
    }

    /// The `s.t.`, if there is one.
    fn heading(&self) -> TextRange {
        self.query.item.tokens.clone().last().map_or(self.heads[0].name, |last| self.tokens[last].range)
    }

    /// An equation owns the rest of its last line, and else the start of its first.
    fn position_at(&self, offset: TextSize) -> Option<usize> {
        let offset = offset.min(TextSize::of(&*self.text));
        let offset = fes_syntax::offset(self.text.floor_char_boundary(offset.into()));
        let last = self.last_started(offset);
        let end = self.part(last).item.range.end();
        if offset <= end || last.is_some() && !self.has_line_end(end, offset) {
            return last;
        }
        let next = last.map_or(0, |last| last + 1);
        self.heads.get(next).filter(|head| !self.has_line_end(offset, head.name.start())).map(|_| next)
    }

    fn position_selected(&self, range: TextRange) -> Option<usize> {
        let next = self.last_started(range.start()).map_or(0, |last| last + 1);
        let starts_inside = self.heads.get(next).is_some_and(|head| range.contains(head.name.start()));
        self.position_at(range.start()).or(starts_inside.then_some(next))
    }

    fn occurrences(&self, variable: usize, within: usize) -> Vec<TextRange> {
        let occurrences = self.equations[within].occurrences();
        occurrences.filter(|&(position, _)| position == variable).map(|(_, mention)| mention.range).collect()
    }

    fn describe_negation(&self, position: usize) -> String {
        let negated = self.equations[position].occurrences().find(|(_, mention)| mention.is_negated);
        self.describe_negated(negated.map_or(self.heads[position].name, |(_, mention)| mention.range), position)
    }

    fn solution_places(&self, range: TextRange) -> Box<dyn Iterator<Item = (TextSize, Solved)> + '_> {
        let first = self.last_started(range.start()).unwrap_or(0);
        let positions = first..self.last_started(range.end()).map_or(0, |last| last + 1);
        let places = [None].into_iter().chain(positions.map(Some)).filter_map(|position| {
            let item = &self.part(position).item;
            let says_it = matches!(item.body.as_ref()?.kind, Kind::Bool(_));
            (!says_it).then(|| (item.range.end(), position.map_or(Solved::Init, Solved::Variable)))
        });
        Box::new(places)
    }

    fn wording(&self) -> &'static Wording {
        &WORDING
    }

    fn flip(&self, position: usize) -> Option<(String, Edit)> {
        let what = (WORDING.flip_to)(self.name_of(position), self.heads[position].sign.flipped());
        Some((what, self.flip_sign(position)))
    }

    fn reorder(&self, justification: &Justification) -> Vec<Edit> {
        self.reordering(justification.operation())
    }

    fn equations(&self) -> Option<&dyn Equations> {
        Some(self)
    }
}

impl Equations for Hes {
    fn first_damaged(&self, positions: Range<usize>) -> Option<usize> {
        positions.into_iter().find(|&position| self.equations[position].item.is_damaged)
    }

    /// A selection inside one equation counts only if it reaches from the name past the sign.
    fn selected(&self, position: usize, range: TextRange) -> Option<Range<usize>> {
        let first = position + usize::from(self.equations[position].item.range.end() <= range.start());
        let end = self.heads.partition_point(|head| head.name.start() < range.end());
        if range.is_empty() || first >= end {
            return None;
        }
        let head = &self.heads[first];
        let covers_head = range.start() <= head.name.start() && head.sign_range.end() < range.end();
        (first + 1 < end || covers_head).then_some(first..end)
    }

    fn occurrence_at(&self, within: usize, range: TextRange) -> Option<usize> {
        let instances = self.equations[within].instances();
        let at_cursor = instances.iter().find(|instance| instance.expr.range.contains_inclusive(range.start()));
        let selected = || instances.iter().find(|instance| range.contains(instance.expr.range.start()));
        Some(at_cursor.or_else(selected)?.variable)
    }

    fn first_occurrences(&self, within: usize) -> Vec<TextSize> {
        let (equation, mut seen) = (&self.equations[within], FxHashSet::default());
        let firsts = equation.occurrences().filter(|&(position, _)| seen.insert(position));
        let affordable = 1 + CURSOR_BUDGET / usize::from(equation.item.range.len());
        firsts.take(affordable).map(|(_, mention)| mention.range.start()).collect()
    }

    fn check_unfolding(&self, variable: usize, into: usize) -> Result<(), String> {
        self.can_unfold(variable, into)
    }

    fn unfold(&self, variable: usize, into: usize) -> Drafted {
        self.draft(self.unfolding(variable, into), into, |old| old[into].unfolded(variable, &old[variable], 0))
    }

    fn spell(&self, _: usize, value: bool) -> &'static str {
        if value { "true" } else { "false" }
    }

    fn has_solution_written(&self, position: usize, solution: &Expression) -> bool {
        let without_blanks = |text: &str| text.split_whitespace().collect::<String>();
        let (Some(body), Some((text, _))) = (&self.equations[position].item.body, self.condition(solution)) else {
            return true;
        };
        let body = body.ungrouped();
        matches!(body.kind, Kind::Bool(_)) || without_blanks(&text) == without_blanks(&self.text[body.range])
    }

    fn substitute(&self, position: usize, solution: &Expression) -> Drafted {
        let (Some(body), Some((text, meaning))) = (&self.equations[position].item.body, self.condition(solution))
        else {
            return Err(Refusal::Unsupported("the solution cannot be written in MuVal's notation".to_owned()));
        };
        self.draft(vec![self.replacement(body.range, &text)], position, |old| old[position].solved(&meaning))
    }

    fn can_eliminate(&self, position: usize) -> bool {
        let equation = &self.equations[position];
        let mut own = equation.occurrences().filter(|(variable, _)| *variable == position).peekable();
        let is_simple = self.heads[position].parameters.is_empty() && !equation.facts.has_error;
        is_simple && own.peek().is_some() && own.all(|(_, mention)| !mention.is_negated)
    }

    fn eliminate(&self, position: usize) -> Drafted {
        let constant = self.spell(position, self.heads[position].sign == Sign::Nu);
        let own = self.equations[position].instances().into_iter().filter(|instance| instance.variable == position);
        let edits = own.map(|instance| self.replacement(instance.expr.range, constant));
        self.draft(edits.collect(), position, |old| old[position].eliminated(position))
    }
}
