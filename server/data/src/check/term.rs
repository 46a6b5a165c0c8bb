//! Checks a data expression against the sort that its context needs.

use super::checker::Checker;
use crate::{Binder, Builtin, Container, Sort, Spot, Term, TermKind};
use fes_syntax::ast::{self, Application, Typed, Update};
use fes_syntax::{Code, Edit, Kind, Node, Problem, Tok};

pub(super) const INVALID: Term = Term::new(Sort::Unknown, TermKind::Invalid);

impl<'a> Checker<'a> {
    pub(super) fn term(&mut self, node: Node<'a>, expected: &Sort) -> Term {
        let node = node.ungrouped();
        let term = match node.typed() {
            Typed::Other(Kind::Boolean) => Term::new(Sort::Bool, TermKind::Bool(node.operator() == Tok::True)),
            Typed::Other(Kind::Number) => {
                Term::new(self.natural(node).unwrap_or(Sort::Nat), TermKind::Number(node.text().into()))
            }
            Typed::Other(Kind::Name) => self.name(node, expected),
            Typed::Binary(_) if matches!(node.operator(), Tok::And | Tok::Or) => {
                let builtin = if node.operator() == Tok::And { Builtin::And } else { Builtin::Or };
                let operands = node.children().map(|operand| self.argument(operand, &Sort::Bool)).collect();
                Term::new(Sort::Bool, TermKind::Builtin(builtin, operands))
            }
            Typed::Unary(_) | Typed::Binary(_) => {
                let operands: Vec<Node<'a>> = node.children().collect();
                let term = self.call(node, node.operator().spelling(), node.keyword().range(), &operands, expected);
                let is_negation = |node: Node<'_>| node.kind() == Kind::Unary && node.operator() == Tok::Not;
                let operand = operands[0].ungrouped();
                self.has_idle_part |= is_negation(node)
                    && term.sort == Sort::Bool
                    && (is_negation(operand) || operand.kind() == Kind::Boolean);
                term
            }
            Typed::Application(call) => {
                let is_constant = |test: Node<'_>| test.ungrouped().kind() == Kind::Boolean;
                self.has_idle_part |=
                    call.function().text() == "if" && call.arguments().next().is_some_and(is_constant);
                self.application(node, call.function(), expected)
            }
            Typed::Instance(instance) => self.application(node, instance.name(), expected),
            Typed::Update(update) => self.update(update, expected),
            Typed::Other(Kind::List | Kind::Set | Kind::Bag) => self.enumeration(node, expected),
            Typed::Where(clause) => {
                self.infer_assignments(clause);
                let values = self.enter(node).into_iter().zip(clause.assignments());
                let values =
                    values.map(|(local, assignment)| (local, self.term(assignment.value(), &Sort::Unknown))).collect();
                let body = self.term(clause.body(), expected);
                Term::new(body.sort.clone(), TermKind::Where(values, Box::new(body)))
            }
            Typed::Binder(binder) => self.binder(binder, expected),
            Typed::Comprehension(comprehension) => self.comprehension(comprehension),
            Typed::Other(Kind::Hole) => {
                // What it stands for is a Bool in every case, so only its inside needs a look.
                self.hole(node, None, |inner, holder| {
                    holder.children().for_each(|data| drop(inner.term(data, &Sort::Bool)));
                    true
                });
                Term::new(Sort::Bool, TermKind::Invalid)
            }
            _ => INVALID,
        };
        if self.accepts(node, &term.sort, expected) {
            return Term { spot: Spot::of(node), ..term };
        }
        self.problems.push(mismatch(node, &term.sort, expected));
        Term { spot: Spot::of(node), ..INVALID }
    }

    /// mCRL2's conversions depend on the form of the expression as well as on its sort.
    fn accepts(&self, node: Node<'a>, found: &Sort, expected: &Sort) -> bool {
        if found.matches(expected) || !found.widens_to(expected) {
            return found.matches(expected);
        }
        let is_operand = is_operand(node);
        match node.typed() {
            // What a variable or an expression yields when it is applied is not widened.
            Typed::Application(call)
                if self.function_name(call.function()).is_none() && !is_lambda(call.function()) =>
            {
                is_operand
            }
            Typed::Application(call) if found.number_rank().is_none() => {
                is_operand
                    || found.converts_to(expected) && self.declarations.overloads(call.function().text()).is_empty()
            }
            _ if found.converts_to(expected) => true,
            Typed::Other(Kind::Name) | Typed::Comprehension(_) => {
                let call = node.ancestors().find_map(Application::cast);
                call.is_some_and(|call| call.function().text() == "count")
                    && matches!(found, Sort::Container(Container::FBag, _))
            }
            // The finite part of a set is converted without a look at its elements.
            Typed::Binary(_) if matches!((found, expected), (Sort::Container(a, _), Sort::Container(b, _)) if a != b) => {
                true
            }
            _ => is_operand,
        }
    }

    /// Checks an argument. mCRL2 settles its overloads before it knows what is needed, and goes
    /// back only if the result cannot be converted as it is.
    pub(super) fn argument(&mut self, node: Node<'a>, needed: &Sort) -> Term {
        match self.natural(node) {
            None => self.term(node, &Sort::Unknown),
            Some(natural) if natural.number_rank().is_some() && natural.converts_to(needed) => {
                self.term(node, &natural)
            }
            Some(_) => self.term(node, needed),
        }
    }

    fn update(&mut self, node: Update<'a>, expected: &Sort) -> Term {
        let wanted = if expected.as_function().is_some() { expected } else { &Sort::Unknown };
        let function = self.argument(node.function(), wanted);
        let sort = function.sort.clone();
        let (from, to) = match sort.as_function() {
            Some(([from], to)) => (from, to),
            _ => (&Sort::Unknown, &Sort::Unknown),
        };
        let is_faulty = sort != Sort::Unknown && !matches!(sort.as_function(), Some(([_], _)));
        if is_faulty {
            let message = format!("expected a function of one argument to update, found {sort}");
            self.problems.push(Problem::new(Code::TypeMismatch, node.function().range(), message));
        }
        let mut operands = vec![function];
        operands
            .extend(node.children().skip(1).zip([from, to]).map(|(operand, needed)| self.argument(operand, needed)));
        if is_faulty { INVALID } else { Term::new(sort, TermKind::Builtin(Builtin::Update, operands)) }
    }

    fn enumeration(&mut self, node: Node<'a>, expected: &Sort) -> Term {
        let (container, stride) = match node.kind() {
            Kind::List => (Container::List, 1),
            Kind::Set => (Container::FSet, 1),
            _ => (Container::FBag, 2),
        };
        let wanted = match expected {
            Sort::Container(wanted, element) if container.widens_to(*wanted) => element,
            _ => &Sort::Unknown,
        };
        let mut common = Sort::Unknown;
        for element in node.children().step_by(stride) {
            common = self.natural(element).and_then(|sort| common.join(&sort)).unwrap_or(common);
        }
        if *expected == Sort::Unknown
            && let Some((element, first, other)) = self.odd_element(node)
        {
            let message = format!(
                "expected {first}, found {other}: mCRL2 widens only numbers to make the elements of a set agree"
            );
            self.problems.push(Problem::new(Code::TypeMismatch, element.range(), message));
            return INVALID;
        }
        // mCRL2 lets a list of lists pass for a wider one, as long as it is an operand.
        let stays = container == Container::List
            && matches!(common, Sort::Container(..))
            && common.widens_to(wanted)
            && is_operand(node);
        let element = if stays { common.refined_by(wanted) } else { wanted.refined_by(&common) };
        let needed = [&element, &Sort::Nat].into_iter().take(stride).cycle();
        let terms: Vec<Term> = node.children().zip(needed).map(|(child, needed)| self.term(child, needed)).collect();
        let kind = match container {
            Container::List => TermKind::List(terms),
            Container::FSet => TermKind::Set(terms),
            _ => {
                let mut terms = terms.into_iter();
                TermKind::Bag(std::iter::from_fn(|| terms.next().zip(terms.next())).collect())
            }
        };
        Term::new(container.of(element), kind)
    }

    fn binder(&mut self, node: ast::Binder<'a>, expected: &Sort) -> Term {
        let locals = self.enter(*node);
        let (binder, body, sort) = match node.operator() {
            Tok::Forall => (Binder::Forall, self.term(node.body(), &Sort::Bool), Sort::Bool),
            Tok::Exists => (Binder::Exists, self.term(node.body(), &Sort::Bool), Sort::Bool),
            _ => {
                let wanted = expected.as_function().map_or(&Sort::Unknown, |(_, result)| result);
                let body = self.term(node.body(), wanted);
                let result = wanted.refined_by(&body.sort);
                (Binder::Lambda, body, Sort::function(self.bound_sorts(*node), result))
            }
        };
        Term::new(sort, TermKind::Bind(binder, locals, Box::new(body)))
    }

    fn comprehension(&mut self, node: ast::Comprehension<'a>) -> Term {
        let locals = self.enter(*node);
        let element = self.bound_sorts(*node).pop().unwrap_or(Sort::Unknown);
        let (binder, needed, container) = match self.natural(node.body()).and_then(|sort| sort.number_rank()) {
            Some(_) => (Binder::BagComprehension, Sort::Nat, Container::Bag),
            None => (Binder::SetComprehension, Sort::Bool, Container::Set),
        };
        let body = self.argument(node.body(), &needed);
        Term::new(container.of(element), TermKind::Bind(binder, locals, Box::new(body)))
    }
}

/// Whether an expression stands inside an operand of a function or an operator.
fn is_operand(node: Node<'_>) -> bool {
    let mut context = node.ancestors().skip(1).take_while(|above| !above.is_formula());
    context.any(|above| matches!(above.kind(), Kind::Application | Kind::Unary | Kind::Binary | Kind::Update))
}

pub(super) fn is_lambda(node: Node<'_>) -> bool {
    node.ungrouped().kind() == Kind::Binder && node.ungrouped().operator() == Tok::Lambda
}

pub(super) fn mismatch(node: Node<'_>, found: &Sort, expected: &Sort) -> Problem {
    let note = if found.converts_to(expected) { ", which mCRL2 does not widen here" } else { "" };
    let problem = Problem::new(Code::TypeMismatch, node.range(), format!("expected {expected}, found {found}{note}"));
    let conversion = match (found, expected) {
        (Sort::Container(Container::Set | Container::FSet, a), Sort::Container(Container::Bag, b)) if a.matches(b) => {
            "Set2Bag".to_owned()
        }
        (Sort::Container(Container::Bag | Container::FBag, a), Sort::Container(Container::Set, b)) if a.matches(b) => {
            "Bag2Set".to_owned()
        }
        _ if node.kind() != Kind::Number && found.number_rank().and(expected.number_rank()).is_some() => {
            format!("{found}2{expected}")
        }
        _ => return problem,
    };
    problem.with_fix(format!("Convert with `{conversion}`"), Edit::wrap(node.range(), &format!("{conversion}(")))
}
