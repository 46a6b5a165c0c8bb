//! Checks an equation or `init`.

use super::{Checked, Checker, Predicate, Use, arguments};
use crate::{Action, Body, Declarations, Formula, Sort};
use fes_syntax::{Code, Kind, Node, Problem, Tok};

type Predicates<'p, 's> = &'p dyn Fn(&str) -> Option<Predicate<'s>>;

/// `real` says that the file is a real equation system. A name that is nothing else counts as a
/// free variable; the caller decides whether that is an error.
pub fn check_item(
    declarations: &Declarations,
    root: Node<'_>,
    real: bool,
    predicates: Predicates<'_, '_>,
) -> Checked<Body> {
    let no_variables = Default::default();
    let mut formulas = Formulas { checker: Checker::new(declarations, root, &no_variables), real, predicates };
    formulas.checker.enter(root);
    let formula = formulas.formula(root.last());
    formulas.checker.finish(|locals| Body { locals, formula })
}

struct Formulas<'a, 'p, 's> {
    checker: Checker<'a>,
    real: bool,
    predicates: Predicates<'p, 's>,
}

impl<'a> Formulas<'a, '_, '_> {
    fn formula(&mut self, node: Node<'a>) -> Formula {
        let node = node.ungrouped();
        match (node.kind(), node.operator()) {
            (Kind::Boolean, value) => Formula::Bool(value == Tok::True),
            (Kind::Instance, _) => self.instance(node),
            (Kind::Val, _) => self.value(node),
            (Kind::Unary, Tok::Not) => Formula::Not(self.boxed(node.first())),
            (Kind::Binary, Tok::And) => Formula::And(self.operands(node)),
            (Kind::Binary, Tok::Or) => Formula::Or(self.operands(node)),
            (Kind::Binary, Tok::Implies) => Formula::Implies(self.boxed(node.first()), self.boxed(node.last())),
            (Kind::Binder, Tok::Forall | Tok::Inf) => {
                Formula::Forall(self.checker.enter(node), self.boxed(node.last()))
            }
            (Kind::Binder, Tok::Exists | Tok::Sup) => {
                Formula::Exists(self.checker.enter(node), self.boxed(node.last()))
            }
            (Kind::Binder, _) => {
                self.checker.enter(node);
                Formula::Real(vec![self.formula(node.last())])
            }
            (Kind::Modality, Tok::OpenList) => Formula::Box(action(node.first()), self.boxed(node.last())),
            (Kind::Modality, _) => Formula::Diamond(action(node.first()), self.boxed(node.last())),
            _ => Formula::Real(self.operands(node)),
        }
    }

    fn boxed(&mut self, node: Node<'a>) -> Box<Formula> {
        Box::new(self.formula(node))
    }

    fn operands(&mut self, node: Node<'a>) -> Vec<Formula> {
        node.children().map(|operand| self.formula(operand)).collect()
    }

    fn value(&mut self, node: Node<'a>) -> Formula {
        let is_number =
            node.is_factor() || self.real && self.checker.natural(node.first()).is_some_and(|sort| sort != Sort::Bool);
        Formula::Data(self.checker.term(node.first(), if is_number { &Sort::Real } else { &Sort::Bool }))
    }

    /// As in mCRL2, a predicate variable goes before data of the same name.
    fn instance(&mut self, node: Node<'a>) -> Formula {
        let checker = &mut self.checker;
        let (name, given) = (node.first(), node.arguments().collect::<Vec<_>>());
        let Some(predicate) = (self.predicates)(name.text()) else {
            let is_data = checker.variable(name).is_some() || checker.declarations.is_function(name.text());
            if is_data && checker.root.kind() != Kind::Init {
                return Formula::Data(checker.term(node, &Sort::Bool));
            }
            if !checker.declarations.sorts.unread.contains(name.text()) {
                let sorts = given.iter().map(|&argument| checker.natural(argument).unwrap_or(Sort::Unknown)).collect();
                checker.uses.push((name.range(), Use::Free(sorts)));
            }
            checker.give_up(&given);
            return Formula::Free(name.text().into());
        };
        checker.uses.push((name.range(), Use::Predicate(predicate.index)));
        if let Some(sorts) = predicate.parameters {
            if sorts.len() == given.len() {
                let terms = given.iter().zip(sorts).map(|(&argument, sort)| checker.term(argument, sort));
                return Formula::Instance(predicate.index, terms.collect());
            }
            let count = if given.is_empty() { "none".to_owned() } else { given.len().to_string() };
            let message = format!("`{}` takes {}, but gets {count}", name.text(), arguments(sorts.len()));
            checker.problems.push(Problem::new(Code::ArgumentCount, node.range(), message));
        }
        Formula::Data(checker.give_up(&given))
    }
}

fn action(node: Node<'_>) -> Action {
    match (node.kind(), node.operator()) {
        (Kind::Boolean, Tok::True) => Action::Any,
        (Kind::Boolean, _) => Action::None,
        _ => Action::Label(node.text().trim_matches('"').into()),
    }
}
