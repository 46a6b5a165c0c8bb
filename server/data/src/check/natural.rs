//! The sort that an expression has by itself, without help from its context.

use super::checker::{Checker, Purpose};
use super::overload::{Choice, candidates, choose};
use crate::{Container, Declarations, Sort, Term};
use fes_syntax::ast::{Typed, Where};
use fes_syntax::{Kind, Node, Tok};

/// The terms of numbers in an equation, none of which stands inside a `whr`.
pub fn real_terms<'a>(declarations: &Declarations, root: Node<'a>, expressions: &[Node<'a>]) -> Vec<Term> {
    let mut checker = Checker::new(declarations, Purpose::Terms, root, Default::default());
    expressions.iter().map(|&expression| checker.term(expression, &Sort::Real)).collect()
}

impl<'a> Checker<'a> {
    /// None if the expression has an error, which checking it against an unknown sort reports.
    pub(super) fn natural(&mut self, node: Node<'a>) -> Option<Sort> {
        let slot = self.slot(node);
        if self.natural_at[slot].is_none() {
            self.natural_at[slot] = Some(self.find_natural(node));
        }
        self.natural_at[slot].clone().flatten()
    }

    fn find_natural(&mut self, node: Node<'a>) -> Option<Sort> {
        Some(match node.typed() {
            Typed::Group(group) => self.natural(group.inner())?,
            Typed::Other(Kind::Number) if node.text() == "0" => Sort::Nat,
            Typed::Other(Kind::Number) => Sort::Pos,
            Typed::Other(Kind::Name) => self.natural_of_name(node)?,
            Typed::Binary(_) if matches!(node.operator(), Tok::And | Tok::Or) => Sort::Bool,
            Typed::Unary(_) | Typed::Binary(_) => self.natural_of_call(node.operator().spelling(), node.children())?,
            Typed::Application(call) => match self.function_name(call.function()) {
                Some(name) => self.natural_of_call(name.text(), node.arguments())?,
                None => match self.natural(call.function())? {
                    Sort::Unknown => Sort::Unknown,
                    function => function.as_function()?.1.clone(),
                },
            },
            Typed::Update(update) => {
                self.natural(update.function()).filter(|sort| *sort == Sort::Unknown || sort.as_function().is_some())?
            }
            Typed::Other(Kind::List) => Container::List.of(self.common_sort(node.children())?),
            Typed::Other(Kind::Set | Kind::Bag) if self.odd_element(node).is_some() => return None,
            Typed::Other(Kind::Set) => Container::FSet.of(self.common_sort(node.children())?),
            Typed::Other(Kind::Bag) => Container::FBag.of(self.common_sort(node.children().step_by(2))?),
            Typed::Binder(lambda) if node.operator() == Tok::Lambda => {
                Sort::function(self.bound_sorts(node), self.natural(lambda.body())?)
            }
            Typed::Comprehension(comprehension) => {
                let counts = self.natural(comprehension.body())?.number_rank().is_some();
                (if counts { Container::Bag } else { Container::Set }).of(self.bound_sorts(node).pop()?)
            }
            Typed::Where(clause) => {
                self.infer_assignments(clause);
                self.natural(clause.body())?
            }
            _ => Sort::Bool,
        })
    }

    fn natural_of_name(&self, name: Node<'a>) -> Option<Sort> {
        if let Some((_, sort)) = self.variable(name) {
            return Some(sort.clone());
        }
        if let Some(constant) = self.constant(name.text()) {
            return Some(self.declarations.functions[constant].sort.clone());
        }
        let mut functions = candidates(self.declarations, name.text());
        let first = functions.next()?;
        Some(if functions.next().is_none() { first.sort() } else { Sort::Unknown })
    }

    fn natural_of_call(&mut self, name: &str, arguments: impl Iterator<Item = Node<'a>>) -> Option<Sort> {
        let sorts: Vec<Sort> = arguments.map(|argument| self.natural(argument)).collect::<Option<_>>()?;
        match choose(self.declarations, name, &sorts, &Sort::Unknown) {
            Choice::One(candidate) => Some(candidate.result),
            Choice::Ambiguous(_) | Choice::None => None,
        }
    }

    fn common_sort(&mut self, mut elements: impl Iterator<Item = Node<'a>>) -> Option<Sort> {
        elements.try_fold(Sort::Unknown, |common, element| common.join(&self.natural(element)?))
    }

    /// An element of a set or a bag that has another sort than the first, although they have a join.
    pub(super) fn odd_element(&mut self, node: Node<'a>) -> Option<(Node<'a>, Sort, Sort)> {
        let mut elements = node.children().step_by(if node.kind() == Kind::Bag { 2 } else { 1 });
        let first = self.natural(elements.next().filter(|_| node.kind() != Kind::List)?)?;
        elements.find_map(|element| {
            let sort = self.natural(element)?;
            let is_odd = matches!((&first, &sort), (Sort::Container(..), Sort::Container(..))) && first != sort;
            (is_odd && first.join(&sort).is_some()).then(|| (element, first.clone(), sort))
        })
    }

    pub(super) fn bound_sorts(&self, binder: Node<'a>) -> Vec<Sort> {
        self.bound_by(binder).into_iter().map(|local| self.locals[local].sort.clone()).collect()
    }

    pub(super) fn infer_assignments(&mut self, clause: Where<'a>) {
        for (local, assignment) in self.bound_by(*clause).into_iter().zip(clause.assignments()) {
            self.locals[local].sort = self.natural(assignment.value()).unwrap_or(Sort::Unknown);
        }
    }

    pub(super) fn constant(&self, name: &str) -> Option<usize> {
        let mut overloads = self.declarations.overloads(name).iter().copied();
        overloads.find(|&index| self.declarations.functions[index].sort.as_function().is_none())
    }

    /// The name that an application calls, unless what it applies is a variable or an expression.
    pub(super) fn function_name(&self, head: Node<'a>) -> Option<Node<'a>> {
        Some(head.ungrouped()).filter(|&name| name.kind() == Kind::Name && self.variable(name).is_none())
    }
}
