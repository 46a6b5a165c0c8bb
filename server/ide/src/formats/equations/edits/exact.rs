//! Rewrites an argument so that it has its parameter's sort wherever it stands.
//!
//! As an argument, `1` may be a Nat and `[]` a list of Booleans. Elsewhere mCRL2 infers a sort from
//! the expression and its new neighbours, and may arrive at another overload or at none.

use crate::formats::equations::queries::data::Tables;
use fes_data::{Container, NaturalSorts, Purpose, Sort, Use};
use fes_syntax::ast::{Application, Typed};
use fes_syntax::{Edit, Kind, Node, TextRange};
use std::cell::OnceCell;

pub(crate) struct Exact<'a> {
    tables: Tables<'a>,
    target: Node<'a>,
    natural: NaturalSorts<'a>,
    /// What the names of the target stand for, which is rarely needed.
    uses: OnceCell<Vec<(TextRange, Use)>>,
    /// A name that nothing in reach has.
    spare_name: String,
}

impl<'a> Exact<'a> {
    pub(super) fn new(tables: Tables<'a>, target: Node<'a>, spare_name: String) -> Self {
        Exact {
            tables,
            target,
            natural: NaturalSorts::new(tables.declarations, target),
            uses: OnceCell::new(),
            spare_name,
        }
    }

    /// For a target that is not checked against the equations of the file.
    pub(super) fn with_uses(self, uses: Vec<(TextRange, Use)>) -> Self {
        Exact { uses: uses.into(), ..self }
    }

    /// The insertions that give an expression exactly this sort. None if it has that by itself.
    pub(super) fn edits(&mut self, expression: Node<'a>, sort: &Sort) -> Vec<Edit> {
        let mut edits = Vec::new();
        self.convert(expression, sort, &mut edits);
        edits
    }

    /// Whether an expression is a number that means the same in every place that takes a wider one.
    pub(super) fn is_plain_number(&mut self, expression: Node<'a>) -> bool {
        let natural = self.natural.of(expression).filter(|sort| sort.number_rank().is_some());
        natural.is_some_and(|natural| self.edits(expression, &natural).is_empty())
    }

    fn convert(&mut self, expression: Node<'a>, sort: &Sort, edits: &mut Vec<Edit>) {
        let node = expression.ungrouped();
        let mut inner = Vec::new();
        let found = match (node.typed(), sort) {
            // These hand the sort that they are asked for on to their parts.
            (Typed::Where(clause), _) => return self.convert(clause.body(), sort, edits),
            (Typed::Binder(lambda), Sort::Function(_, result)) => return self.convert(lambda.body(), result, edits),
            (Typed::Update(update), Sort::Function(..)) => return self.convert(update.function(), sort, edits),
            (Typed::Application(call), Sort::Function(..)) if call.function().text() == "if" => {
                return call.arguments().skip(1).for_each(|branch| self.convert(branch, sort, edits));
            }
            (Typed::Other(Kind::List | Kind::Set | Kind::Bag), Sort::Container(container, element))
                if node.children().next().is_some() =>
            {
                let elements = node.children().step_by(if node.kind() == Kind::Bag { 2 } else { 1 });
                elements.for_each(|child| self.convert(child, element, &mut inner));
                // What is written out is a finite set or bag.
                Some(sort.clone()).filter(|_| !matches!(container, Container::Set | Container::Bag))
            }
            // The conversion around it keeps its new place from choosing again.
            (Typed::Application(call), _) if let Some((domain, result)) = self.choice_by_result(call) => {
                call.arguments().zip(&domain).for_each(|(argument, sort)| self.convert(argument, sort, &mut inner));
                Some(result).filter(|result| result != sort)
            }
            _ => self.natural.of(node),
        };
        let conversion = match found {
            Some(found) if found == *sort => return edits.extend(inner),
            Some(narrower) if narrower.number_rank().is_some() => format!("{narrower}2{sort}("),
            // The identity function is mCRL2's only way to name a sort.
            _ => format!("(lambda {0}: {sort}. {0})(", self.spare_name),
        };
        edits.push(Edit::insert(node.range().start(), conversion));
        edits.extend(inner);
        edits.push(Edit::insert(node.range().end(), ")"));
    }

    /// The domain and the result of the overload that a call has chosen, if the place of the call had a say in that.
    fn choice_by_result(&self, call: Application<'_>) -> Option<(Vec<Sort>, Sort)> {
        let (name, declarations) = (call.function().ungrouped(), self.tables.declarations);
        let signatures = declarations
            .overloads(name.text())
            .iter()
            .filter_map(|&index| declarations.functions[index].sort.as_function());
        let results =
            signatures.filter(|(domain, _)| domain.len() == call.arguments().count()).map(|(_, result)| result);
        let mut widening = results.filter(|result| !matches!(result, Sort::Named(_) | Sort::Bool));
        let first = widening.next()?;
        widening.find(|&other| other != first)?;
        let uses = self.uses.get_or_init(|| self.tables.check(Purpose::Uses, self.target).uses);
        let index = uses.binary_search_by_key(&name.range().start(), |(range, _)| range.start()).ok()?;
        let Use::Function(function) = uses[index].1 else { return None };
        declarations.functions[function].sort.as_function().map(|(domain, result)| (domain.to_vec(), result.clone()))
    }
}
