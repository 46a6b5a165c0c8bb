//! Checks an equation or `init`.

use super::checker::{Checked, Checker, Predicate, Purpose, Use, arguments};
use super::flow_notes::FlowNotes;
use super::holes::arguments_hole;
use crate::{Action, Body, Declarations, Formula, FormulaKind, RealFormula, RealOperator, Sort, Spot};
use fes_syntax::ast::{Instance, Typed, Val};
use fes_syntax::{Code, Kind, Node, Problem, TextRange, Tok};

type Predicates<'p, 's> = &'p dyn Fn(&str) -> Option<Predicate<'s>>;

/// `real` says that the file is a real equation system. A name that is nothing else counts as a
/// free variable; the caller decides whether that is an error.
pub fn check_item(
    declarations: &Declarations,
    purpose: Purpose<'_>,
    root: Node<'_>,
    real: bool,
    predicates: Predicates<'_, '_>,
) -> Checked<Body> {
    let mut formulas = Formulas {
        checker: Checker::new(declarations, purpose, root, Default::default()),
        real,
        predicates,
        misfits: Vec::new(),
        flow: FlowNotes::new(root.declared().count()),
    };
    formulas.checker.enter(root);
    let formula = root.formula().map_or(FormulaKind::Bool(true).into(), |formula| formulas.formula(formula));
    // Only the whole instance tells what is wrong with it, or that it is data.
    if let (Purpose::Holes(item, _), [_, ..]) = (purpose, &formulas.misfits[..]) {
        let tree = item.opened_where(&|hole| {
            let next = formulas.misfits.partition_point(|misfit| misfit.end() < hole.end());
            formulas.misfits.get(next).is_some_and(|misfit| misfit.contains_range(hole))
        });
        return check_item(declarations, purpose, tree.node(0), real, predicates);
    }
    let (flow, conditions) = formulas.flow.finish();
    Checked { flow, conditions, ..formulas.checker.finish(|locals| Body { locals, formula }) }
}

struct Formulas<'a, 'p, 's> {
    checker: Checker<'a>,
    real: bool,
    predicates: Predicates<'p, 's>,
    /// The holes that are not the arguments that an equation needs, in order.
    misfits: Vec<TextRange>,
    flow: FlowNotes,
}

impl<'a> Formulas<'a, '_, '_> {
    fn formula(&mut self, node: Node<'a>) -> Formula {
        let node = node.ungrouped();
        let kind = self.connective(node);
        self.flow.test(&mut self.checker.reads, node);
        Formula { kind, spot: Spot::of(node) }
    }

    fn connective(&mut self, node: Node<'a>) -> FormulaKind {
        match (node.typed(), node.operator()) {
            (Typed::Other(Kind::Boolean), value) => FormulaKind::Bool(value == Tok::True),
            (Typed::Instance(instance), _) => self.instance(instance),
            (Typed::Val(value), _) => self.value(value),
            (Typed::Unary(negation), Tok::Not) => FormulaKind::Not(self.boxed(negation.operand())),
            (Typed::Binary(_), Tok::And) => FormulaKind::And(self.operands(node)),
            (Typed::Binary(_), Tok::Or) => FormulaKind::Or(self.operands(node)),
            (Typed::Binary(implication), Tok::Implies) => {
                FormulaKind::Implies(self.boxed(implication.left()), self.boxed(implication.right()))
            }
            (Typed::Binder(binder), keyword) => {
                let (locals, body) = (self.checker.enter(node), self.boxed(binder.body()));
                match keyword {
                    Tok::Forall | Tok::Inf => FormulaKind::Forall(locals, body),
                    Tok::Exists | Tok::Sup => FormulaKind::Exists(locals, body),
                    _ => real(RealOperator::Sum(locals), vec![*body]),
                }
            }
            (Typed::Modality(modality), bracket) => {
                let modal = if bracket == Tok::OpenList { FormulaKind::Box } else { FormulaKind::Diamond };
                modal(action(modality.action()), self.boxed(modality.operand()))
            }
            (Typed::Binary(product), Tok::Star) => {
                let mut operands = self.operands(node);
                let scaled = node.children().position(|operand| Some(operand) == product.scaled());
                operands[scaled.unwrap_or(0)..].rotate_left(1);
                real(RealOperator::Times, operands)
            }
            (_, Tok::Minus) => real(RealOperator::Minus, self.operands(node)),
            (_, Tok::EqInf) => real(RealOperator::EqInf, self.operands(node)),
            (_, Tok::EqNInf) => real(RealOperator::EqNInf, self.operands(node)),
            (_, Tok::CondSm) => real(RealOperator::CondSm, self.operands(node)),
            (_, Tok::CondEq) => real(RealOperator::CondEq, self.operands(node)),
            _ => real(RealOperator::Plus, self.operands(node)),
        }
    }

    fn boxed(&mut self, node: Node<'a>) -> Box<Formula> {
        Box::new(self.formula(node))
    }

    fn operands(&mut self, node: Node<'a>) -> Vec<Formula> {
        node.children().map(|operand| self.formula(operand)).collect()
    }

    fn value(&mut self, node: Val<'a>) -> FormulaKind {
        let is_number =
            node.is_factor() || self.real && self.checker.natural(node.data()).is_some_and(|sort| sort != Sort::Bool);
        FormulaKind::Data(self.checker.term(node.data(), if is_number { &Sort::Real } else { &Sort::Bool }))
    }

    /// As in mCRL2, a predicate variable goes before data of the same name.
    fn instance(&mut self, node: Instance<'a>) -> FormulaKind {
        let checker = &mut self.checker;
        let (name, given) = (node.name(), node.arguments().collect::<Vec<_>>());
        let predicate = (self.predicates)(name.text());
        if let Some(hole) = arguments_hole(&given) {
            let sorts = predicate.and_then(|predicate| predicate.parameters);
            let fits = sorts.zip(predicate).is_some_and(|(sorts, predicate)| {
                let (fits, passed) = checker.hole(hole, Some(sorts), |inner, holder| {
                    let fits = holder.children().count() == sorts.len();
                    let arguments = holder.children().zip(sorts.iter()).filter(|_| fits);
                    for (index, (argument, sort)) in (0..).zip(arguments) {
                        inner.term(argument, sort);
                        inner.argument_reads.extend(inner.reads.drain(..).map(|read| [index, read]));
                    }
                    fits
                });
                passed.into_iter().for_each(|passed| self.flow.pass_all(passed, predicate.index));
                fits
            });
            self.misfits.extend((!fits).then_some(hole.range()));
            if let Some(predicate) = predicate {
                checker.note(name.range(), |_| Use::Predicate(predicate.index));
            }
            return FormulaKind::Bool(true);
        }
        let Some(predicate) = predicate else {
            let is_data = checker.variable(name).is_some() || checker.declarations.is_function(name.text());
            if is_data && checker.root.kind() != Kind::Init {
                return FormulaKind::Data(checker.term(*node, &Sort::Bool));
            }
            if !checker.excuses(name.text()) {
                let sorts = given.iter().map(|&argument| checker.natural(argument).unwrap_or(Sort::Unknown)).collect();
                checker.uses.push((name.range(), Use::Free(sorts)));
            }
            return FormulaKind::Free(name.text().into(), checker.without_context(&given));
        };
        checker.note(name.range(), |_| Use::Predicate(predicate.index));
        if let Some(sorts) = predicate.parameters {
            if sorts.len() == given.len() {
                let terms = given.iter().zip(sorts.iter()).zip(0..).map(|((&argument, sort), index)| {
                    let term = checker.term(argument, sort);
                    checker.reads.drain(..).for_each(|read| self.flow.pass(read, predicate.index, index));
                    term
                });
                return FormulaKind::Instance(predicate.index, terms.collect());
            }
            let count = if given.is_empty() { "none".to_owned() } else { given.len().to_string() };
            let message = format!("`{}` takes {}, but gets {count}", name.text(), arguments(sorts.len()));
            checker.problems.push(Problem::new(Code::ArgumentCount, node.range(), message));
        }
        FormulaKind::Data(checker.give_up(&given))
    }
}

fn real(operator: RealOperator, operands: Vec<Formula>) -> FormulaKind {
    FormulaKind::Real(Box::new(RealFormula { operator, operands }))
}

/// What the action of a modality speaks of.
pub fn action(node: Node<'_>) -> Action {
    let is_negated = node.operator() == Tok::Not;
    let text = node.flat_text();
    let label = text.trim_start_matches(['!', '¬', ' ']).trim_matches('"');
    match (node.tokens()[usize::from(is_negated)].kind, is_negated) {
        (Tok::True, false) | (Tok::False, true) => Action::Any,
        (Tok::True | Tok::False, _) => Action::None,
        (_, false) => Action::Label(label.into()),
        (_, true) => Action::AllBut(label.into()),
    }
}
