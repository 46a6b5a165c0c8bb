//! The traits of `crate::front_end`, for equations. Each method forwards.

use super::db::{Database, Db};
use super::edits::{constants, quick_fix, read_back, reorder, simplify, unfold};
use super::features::{
    completion, convert, folding, format, highlighting, hover, navigation, outline, parameter_hints, rename,
    signature_help,
};
use super::queries::{graph, names::names, overview};
use super::store::PagedText;
use super::typed::Sources;
use super::{layout, problems, question};
use crate::front_end::{Equations, FrontEnd, Head, Question, Solved, Store, Text, Topic, Variables, Wording};
use crate::gate::{Arrangement, Converted, Draft, Drafted, Flaw, Meaning};
use crate::overview::{BlockCounts, Listed};
use crate::reductions::Reductions;
use crate::report::Report;
use crate::results::*;
use fes_data::{Expression, TypedSystem};
use fes_solve::Lts;
use fes_syntax::{Dialect, Edit, Fix, Problem, TextRange, TextSize, Tok};
use fes_theory::{Justification, System};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

pub(crate) const WORDING: Wording = Wording {
    sign: "sign",
    block: "block",
    irrelevance: |name, leader| match leader {
        Some(leader) => format!(
            "the sign of `{name}` is irrelevant: every loop through it also passes an earlier equation, such as `{leader}`"
        ),
        None => format!("the sign of `{name}` is irrelevant: it is on no loop"),
    },
    flip_to: |name, sign| format!("Flip the sign of {name} to {sign}"),
    solution: |solution| solution.value.brief(),
    after_solution: "",
};

impl Store for PagedText {
    fn snapshot(&self) -> Box<dyn FrontEnd> {
        Box::new(EquationFile(self.database().clone()))
    }

    fn edit(&mut self, range: TextRange, replacement: &str) {
        self.replace(range, replacement);
    }

    fn cancel(&mut self) {
        self.unwind_snapshots();
    }

    fn size(&self) -> usize {
        self.length()
    }

    fn beginning(&self) -> &str {
        self.first_item()
    }

    fn text(&self) -> String {
        self.whole_text()
    }
}

struct EquationFile(Database);

impl EquationFile {
    fn db(&self) -> &Db {
        &self.0
    }
}

impl Text for EquationFile {
    fn size(&self) -> TextSize {
        layout::size(self.db())
    }

    fn text(&self) -> String {
        layout::text(self.db())
    }
}

impl FrontEnd for EquationFile {
    fn canceller(&self) -> Box<dyn Fn() + Send + Sync> {
        let token = salsa::Database::cancellation_token(&self.0);
        Box::new(move || token.cancel())
    }

    fn report(&self) -> Report {
        problems::share_first_check(&self.0);
        problems::report(self.db())
    }

    fn variables(&self) -> Option<&dyn Variables> {
        problems::other_language(self.db()).is_none().then_some(self)
    }

    fn reductions(&self) -> Option<&dyn Reductions> {
        self.variables().map(|_| &self.0 as _)
    }

    fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        quick_fix::fixes(self.db(), range)
    }

    fn format(&self, range: TextRange) -> Drafted {
        Ok(Draft::new(format::format_edits(self.db(), range)?, Meaning::Arranged(Arrangement::default())))
    }

    fn typed(&self) -> Option<TypedSystem> {
        Some(Sources::of(self.db()).typed_system(&|| self.db().unwind_if_revision_cancelled()))
    }

    fn read_back(&self, edits: &[Edit], meaning: &Meaning) -> Option<Result<(), Flaw>> {
        match meaning {
            Meaning::Arranged(arrangement) => Some(read_back::arranged(self.db(), edits, arrangement)),
            Meaning::Revised(revision) => Some(read_back::revised(self.db(), edits, revision)),
            Meaning::Stated(_) => None,
        }
    }

    fn to_equations(&self, dialect: Dialect) -> Result<Converted, Refusal> {
        convert::respelt(self.db(), dialect)
    }

    fn question(&self, model: Option<Arc<Lts>>) -> Result<Question, Refusal> {
        question::question(self.db(), model)
    }

    fn modal_labels(&self) -> Option<BTreeSet<String>> {
        question::modal_labels(self.db())
    }

    fn topic(&self, offset: TextSize) -> Option<Topic> {
        hover::topic(self.db(), offset)
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        navigation::definition(self.db(), offset)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        navigation::references(self.db(), offset)
    }

    fn renameable(&self, offset: TextSize) -> Option<TextRange> {
        rename::renameable(self.db(), offset)
    }

    fn rename(&self, offset: TextSize, new: &str) -> Result<Vec<Edit>, String> {
        rename::rename(self.db(), offset, new)
    }

    fn declarations(&self) -> Vec<OutlineEntry> {
        outline::data_outline(self.db())
    }

    fn completions(&self, offset: TextSize) -> Completions {
        completion::completions(self.db(), offset)
    }

    fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        signature_help::signature_help(self.db(), offset)
    }

    fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        highlighting::highlights(self.db(), range)
    }

    fn parameter_hints(&self, range: TextRange) -> Vec<InlayHint> {
        parameter_hints::parameter_hints(self.db(), range)
    }

    fn folds(&self) -> Vec<Fold> {
        folding::folds(self.db())
    }

    fn enclosing(&self, offset: TextSize) -> Vec<TextRange> {
        navigation::enclosing(self.db(), offset)
    }
}

impl Variables for EquationFile {
    fn system(&self) -> System<'_> {
        graph::system(self.db())
    }

    fn written_system(&self) -> System<'_> {
        graph::written_system(self.db())
    }

    fn irrelevant_signs(&self) -> &Listed {
        overview::irrelevant_signs(self.db())
    }

    fn unreachable(&self) -> Option<&Listed> {
        Some(overview::unreachable(self.db()))
    }

    fn block_counts(&self) -> BlockCounts {
        overview::block_counts(self.db())
    }

    fn name(&self, position: usize) -> String {
        layout::equation(self.db(), position).name().to_owned()
    }

    fn head(&self, position: usize) -> Head {
        let equation = layout::equation(self.db(), position);
        Head { name: equation.name_range(), sign: equation.keyword_range() }
    }

    fn entry(&self, position: usize) -> OutlineEntry {
        outline::entry(layout::equation(self.db(), position))
    }

    fn introduction(&self, position: usize) -> (String, String) {
        hover::introduction(self.db(), position)
    }

    fn heading(&self) -> TextRange {
        layout::heading_item(self.db()).map_or_else(|| self.head(0).name, |item| item.keyword_range())
    }

    fn position_named(&self, name: &str) -> Option<usize> {
        Some(names(self.db()).get(name)?.position())
    }

    fn position_at(&self, offset: TextSize) -> Option<usize> {
        layout::position_at(self.db(), offset)
    }

    fn position_selected(&self, range: TextRange) -> Option<usize> {
        self.position_at(range.start()).or_else(|| layout::first_starting_in(self.db(), range))
    }

    fn occurrences(&self, variable: usize, within: usize) -> Vec<TextRange> {
        navigation::occurrences(self.db(), variable, within)
    }

    fn describe_negation(&self, position: usize) -> String {
        problems::negation(self.db(), position).message
    }

    fn solution_places(&self, range: TextRange) -> Box<dyn Iterator<Item = (TextSize, Solved)> + '_> {
        Box::new(layout::items_in(self.db(), range).filter_map(question::solution_place))
    }

    fn wording(&self) -> &'static Wording {
        &WORDING
    }

    fn flip(&self, position: usize) -> Option<(String, Edit)> {
        let equation = layout::equation(self.db(), position);
        let edit = reorder::flip(equation);
        Some((format!("Flip the sign of {} to {}", equation.name(), edit.text), edit))
    }

    fn reorder(&self, justification: &Justification) -> Vec<Edit> {
        reorder::edits(self.db(), justification)
    }

    fn equations(&self) -> Option<&dyn Equations> {
        Some(self)
    }
}

impl Equations for EquationFile {
    fn first_damaged(&self, positions: Range<usize>) -> Option<usize> {
        let is_damaged = |&position: &usize| layout::equation(self.db(), position).item().is_damaged();
        self.system().dependencies.incomplete().filter(|position| positions.contains(position)).find(is_damaged)
    }

    fn selected(&self, position: usize, range: TextRange) -> Option<Range<usize>> {
        layout::selected(self.db(), position, range)
    }

    fn occurrence_at(&self, within: usize, range: TextRange) -> Option<usize> {
        self.position_named(navigation::occurrence_at(layout::equation(self.db(), within), range)?)
    }

    fn first_occurrences(&self, within: usize) -> Vec<TextSize> {
        navigation::first_occurrences(layout::equation(self.db(), within))
    }

    fn check_unfolding(&self, variable: usize, into: usize) -> Result<(), String> {
        unfold::check(self.db(), variable, into)
    }

    fn unfold(&self, variable: usize, into: usize) -> Drafted {
        unfold::draft(self.db(), variable, into)
    }

    fn spell(&self, position: usize, value: bool) -> &'static str {
        layout::equation(self.db(), position).spell(if value { Tok::True } else { Tok::False })
    }

    fn has_solution_written(&self, position: usize, solution: &Expression) -> bool {
        constants::has_solution_written(self.db(), position, solution)
    }

    fn substitute(&self, position: usize, solution: &Expression) -> Drafted {
        constants::substitute(self.db(), position, solution)
    }

    fn can_eliminate(&self, position: usize) -> bool {
        constants::can_eliminate(self.db(), position)
    }

    fn eliminate(&self, position: usize) -> Drafted {
        constants::eliminate(self.db(), position)
    }

    fn can_simplify(&self, position: usize) -> bool {
        simplify::is_possible(self.db(), position)
    }

    fn simplify(&self, position: usize) -> Drafted {
        simplify::draft(self.db(), position)
    }
}
