//! Folds formulas, and notes their instances.
//!
//! Only laws of bounded lattices are used, with true as the top and false as the bottom. So they hold
//! for predicates, sets of states and the extended reals alike.

use crate::assume::Operand;
use crate::fold::{Call, Folder};
use crate::known::Known;
use crate::rewrite::Rewrite;
use fes_data::{Formula, FormulaKind, Sort, Term};

/// The truth value, if that is known, and what is left.
pub(crate) type Folded = (Option<bool>, Rewrite);

impl<'a> Folder<'a, '_> {
    pub(crate) fn formula(&mut self, formula: &'a Formula) -> Folded {
        self.evaluator.machine.spend(1);
        let calls_before = self.calls.len();
        let (truth, rewrite) = match &formula.kind {
            FormulaKind::Bool(truth) => return (Some(*truth), Rewrite::Kept),
            FormulaKind::Data(term) => {
                let ((known, rewrite), mut rewrites) = (self.term(term), self.rewrites(1));
                rewrites.set(0, rewrite);
                (known.truth(), rewrites.all())
            }
            FormulaKind::Instance(equation, arguments) => (None, self.instance(formula, *equation, arguments)),
            FormulaKind::And(_) => self.junction(false, formula.operands().map(|part| (Operand::Formula(part), true))),
            FormulaKind::Or(_) => self.junction(true, formula.operands().map(|part| (Operand::Formula(part), true))),
            FormulaKind::Implies(..) => {
                self.junction(true, formula.operands().map(Operand::Formula).zip([false, true]))
            }
            _ => {
                formula.bound().iter().for_each(|&local| self.open(local));
                let (mut rewrites, mut last) = (self.rewrites(formula.operands().count()), None);
                for (index, operand) in formula.operands().enumerate() {
                    let (truth, rewrite) = self.formula(operand);
                    rewrites.set(index, rewrite);
                    last = truth;
                }
                let truth = match &formula.kind {
                    FormulaKind::Not(_) => last.map(|truth| !truth),
                    // No sort is empty.
                    FormulaKind::Forall(..) | FormulaKind::Exists(..) => last,
                    FormulaKind::Box(..) => last.filter(|&truth| truth),
                    FormulaKind::Diamond(..) => last.filter(|&truth| !truth),
                    _ => None,
                };
                (truth, rewrites.all())
            }
        };
        match truth {
            Some(value) => {
                self.calls.truncate(calls_before);
                (truth, Rewrite::Truth(value))
            }
            None => (None, rewrite),
        }
    }

    /// A disjunction if `decisive` is true, and else a conjunction. Each operand says whether it counts as
    /// it is or negated. Conditions are read first, so that they guard the instances on both sides.
    pub(crate) fn junction(
        &mut self,
        decisive: bool,
        operands: impl Iterator<Item = (Operand<'a>, bool)> + Clone,
    ) -> Folded {
        let count = operands.clone().count();
        let of_kind = |is_condition: bool| {
            operands.clone().enumerate().filter(move |(_, (operand, _))| operand.is_condition() == is_condition)
        };
        let (mut rewrites, mark) = (self.rewrites(count), self.trail.len());
        let (mut remaining, mut last, mut is_decided) = (0, (0, true), false);
        for (visited, (index, (operand, is_positive))) in (1..).zip(of_kind(true).chain(of_kind(false))) {
            let (truth, rewrite) = match operand {
                Operand::Formula(formula) => self.formula(formula),
                Operand::Term(term) => {
                    let (known, rewrite) = self.term(term);
                    (known.truth(), rewrite)
                }
            };
            match truth.map(|truth| truth == is_positive) {
                Some(truth) if truth == decisive => {
                    is_decided = true;
                    break;
                }
                Some(_) => rewrites.set(index, Rewrite::Dropped),
                None => {
                    rewrites.set(index, rewrite);
                    (remaining, last) = (remaining + 1, (index, is_positive));
                    if visited < count {
                        self.assume(operand, decisive != is_positive);
                    }
                }
            }
        }
        self.retract(mark);
        match (remaining, last) {
            _ if is_decided => (Some(decisive), Rewrite::Truth(decisive)),
            (0, _) => (Some(!decisive), Rewrite::Truth(!decisive)),
            (1, (index, true)) => (None, rewrites.only(index, &Sort::Bool)),
            // `a => false` has no shorter form among its parts.
            (1, (_, false)) => {
                rewrites.set(1, Rewrite::Truth(false));
                (None, rewrites.all())
            }
            _ => (None, rewrites.all()),
        }
    }

    fn instance(&mut self, instance: &'a Formula, equation: usize, arguments: &'a [Term]) -> Rewrite {
        let (mut rewrites, interest) = (self.rewrites(arguments.len()), self.interest);
        let mut known = Vec::with_capacity(arguments.len());
        for (index, argument) in arguments.iter().enumerate() {
            let is_wanted = self.spell.is_some() || interest.is_some_and(|interest| interest.wants(equation, index));
            let (found, rewrite) = if is_wanted { self.term(argument) } else { Default::default() };
            rewrites.set(index, rewrite);
            known.push(found);
        }
        if let Some(interest) = interest {
            let classes =
                interest.classes(equation).map(|old| self.refined(old, arguments, &known)).unwrap_or_default();
            if interest.is_news(equation, &known, &classes) {
                self.calls.push(Call { instance, arguments: known, classes });
            }
        }
        rewrites.all()
    }

    /// Splits classes of parameters where their arguments may differ.
    fn refined(&mut self, old: &[usize], arguments: &'a [Term], known: &[Known]) -> Vec<usize> {
        let mut classes: Vec<usize> = Vec::with_capacity(old.len());
        for (index, &first) in old.iter().enumerate() {
            let mut leaders = (first..index).filter(|&other| old[other] == first && classes[other] == other);
            let is_equal = |&other: &usize| {
                known[other].equals(&known[index]) || self.is_same_term(&arguments[other], &arguments[index])
            };
            classes.push(leaders.find(is_equal).unwrap_or(index));
        }
        classes
    }
}
