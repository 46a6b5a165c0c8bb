//! Folds formulas and the connectives of data, and notes the instances.
//!
//! Only laws of bounded lattices are used, with true as the top and false as the bottom. So they hold
//! for predicates, sets of states and the extended reals alike.

use crate::fold::{Call, Changes, Foldable, Folded, Folder};
use crate::invariant::classes_by;
use crate::known::{Known, Values};
use fes_data::{Formula, FormulaKind, Local, Logic, RealFormula, RealOperator, Spot, Term, View};

impl<'a> Folder<'a, '_> {
    pub(crate) fn formula(&mut self, formula: &'a Formula) -> Folded<Formula> {
        self.evaluator.machine.spend(1);
        let calls_before = self.calls.len();
        let (truth, left) = match (formula.view(), &formula.kind) {
            (View::Truth(truth), _) => return (Some(truth), None),
            (View::Data(term), _) => {
                let (known, left) = self.term(term);
                (known.truth(), left.map(|left| Formula::from(FormulaKind::Data(left)).with_spot(formula.spot)))
            }
            (View::Junction { .. } | View::Implies(..), _) => self.junction(formula),
            (View::Quantifier { decisive, locals, body }, _) => self.quantifier(formula, decisive, locals, body),
            (_, FormulaKind::Instance(equation, _)) => (None, self.instance(formula, Some(*equation))),
            (_, FormulaKind::Free(..)) => (None, self.instance(formula, None)),
            (_, FormulaKind::Real(real)) if self.expands(formula.bound()) => {
                (None, Some(self.written_sum(formula, &real.operands[0])))
            }
            _ => self.operator(formula),
        };
        let Some(value) = truth else { return (None, left) };
        self.calls.truncate(calls_before);
        (truth, self.is_writing().then(|| Formula::truth(value).put_for(formula.spot)))
    }

    fn operator(&mut self, formula: &'a Formula) -> Folded<Formula> {
        formula.bound().iter().for_each(|&local| self.open(local));
        let (mut changes, mut last) = (Changes::none(), None);
        for (index, operand) in formula.operands().enumerate() {
            let (truth, left) = self.formula(operand);
            changes.set(index, left);
            last = truth;
        }
        let truth = match formula.kind {
            FormulaKind::Not(_) => last.map(|truth| !truth),
            FormulaKind::Box(..) => last.filter(|&truth| truth),
            FormulaKind::Diamond(..) => last.filter(|&truth| !truth),
            _ => None,
        };
        (truth, changes.apply(|change| formula.map_operands(change)))
    }

    /// Of `&&`, `||` or `=>`. Conditions are read first, so that they guard the instances on both sides.
    pub(crate) fn junction<T: Foldable>(&mut self, whole: &'a T) -> Folded<T> {
        let (decisive, premise, others) = match whole.view() {
            View::Junction { decisive, operands } => (decisive, None, operands),
            View::Implies(premise, conclusion) => (true, Some(premise), std::slice::from_ref(conclusion)),
            _ => return (None, None),
        };
        let operands = premise.into_iter().chain(others).enumerate();
        let of_kind = |is_condition: bool| operands.clone().filter(move |(_, own)| own.is_condition() == is_condition);
        let (mut changes, mut dropped, mark) = (Changes::none(), Vec::new(), self.trail.len());
        let count = others.len() + usize::from(premise.is_some());
        for (visited, (index, operand)) in (1..).zip(of_kind(true).chain(of_kind(false))) {
            let is_positive = index > 0 || premise.is_none();
            let (truth, left) = operand.fold(self);
            match truth.map(|truth| truth == is_positive) {
                Some(truth) if truth == decisive => {
                    self.retract(mark);
                    return (Some(decisive), None);
                }
                Some(_) => dropped.push(index),
                None if visited < count => self.assume(operand, decisive != is_positive),
                None => {}
            }
            changes.set(index, left);
        }
        self.retract(mark);
        if dropped.len() == count || !self.is_writing() || dropped.is_empty() && changes.are_none() {
            return ((dropped.len() == count).then_some(!decisive), None);
        }
        dropped.sort_unstable();
        let staying = operands.filter(|(index, _)| dropped.binary_search(index).is_err());
        let mut left: Vec<T> = staying.map(|(index, operand)| changes.take(index, operand)).collect();
        if premise.is_none() || dropped == [0] {
            return (None, Some(T::rejoined(whole, decisive, left)));
        }
        // `a => false` has no shorter form among its parts.
        let conclusion = if dropped.is_empty() { left.remove(1) } else { T::truth(false).put_for(others[0].spot()) };
        (None, Some(T::implies(left.remove(0), conclusion).with_spot(whole.spot())))
    }

    /// No sort is empty, so it has the value of its body if that has one.
    pub(crate) fn quantifier<T: Foldable>(
        &mut self,
        whole: &'a T,
        decisive: bool,
        locals: &[Local],
        body: &'a T,
    ) -> Folded<T> {
        locals.iter().for_each(|&local| self.open(local));
        let (truth, left) = if self.expands(locals) { self.written_out(decisive, body) } else { body.fold(self) };
        (truth, left.map(|body| T::requantified(whole, decisive, locals, body)))
    }

    fn expands(&self, locals: &[Local]) -> bool {
        self.is_writing() && self.expanded.as_ref().is_some_and(|(local, _)| locals.contains(local))
    }

    /// The body of a quantifier for each value of the variable that is written out.
    fn copies<T: Foldable>(&mut self, body: &'a T) -> Vec<(Option<bool>, T)> {
        let (local, values) = self.expanded.take().unwrap_or_default();
        let copy = |(value, number)| {
            self.put_constant(local, number, &Values::One(value));
            let (truth, left) = body.fold(self);
            (truth, left.unwrap_or_else(|| body.clone()).put_for(Spot::NONE))
        };
        values.into_iter().map(copy).collect()
    }

    fn written_out<T: Foldable>(&mut self, decisive: bool, body: &'a T) -> Folded<T> {
        let mut copies = self.copies(body);
        copies.retain(|(truth, _)| *truth != Some(!decisive));
        if copies.is_empty() || copies.iter().any(|(truth, _)| truth.is_some()) {
            let truth = decisive != copies.is_empty();
            return (Some(truth), Some(T::truth(truth)));
        }
        let operands = copies.into_iter().map(|(_, copy)| copy).collect();
        (None, Some(T::junction(decisive, operands).put_for(body.spot())))
    }

    fn written_sum(&mut self, sum: &'a Formula, body: &'a Formula) -> Formula {
        let real = |operator, operands| Formula::from(FormulaKind::Real(RealFormula { operator, operands }.into()));
        let mut others = sum.bound().to_vec();
        others.retain(|&local| !self.expands(&[local]));
        let mut operands: Vec<Formula> = self.copies(body).into_iter().map(|(_, copy)| copy).collect();
        let added = if operands.len() == 1 { operands.remove(0) } else { real(RealOperator::Plus, operands) };
        if others.is_empty() {
            return added.put_for(sum.spot);
        }
        real(RealOperator::Sum(others), vec![added.put_for(body.spot)]).with_spot(sum.spot)
    }

    /// Of a variable with this equation, or of a free one.
    fn instance(&mut self, instance: &'a Formula, equation: Option<usize>) -> Option<Formula> {
        let (mut changes, interest) = (Changes::none(), self.interest.zip(equation));
        let mut known = Vec::with_capacity(instance.data().len());
        for (index, argument) in instance.data().iter().enumerate() {
            let is_wanted =
                self.is_writing() || interest.is_some_and(|(interest, equation)| interest.wants(equation, index));
            let (found, left) = if is_wanted { self.term(argument) } else { Default::default() };
            changes.set(index, left);
            known.push(found);
        }
        if let Some((interest, equation)) = interest {
            let classes =
                interest.classes(equation).map(|old| self.refined(old, instance.data(), &known)).unwrap_or_default();
            self.evaluator.machine.spend(known.len());
            if interest.is_news(equation, &known, &classes) {
                self.calls.push(Call { instance, arguments: known, classes });
            }
        }
        changes.apply(|change| instance.map_data(change))
    }

    /// Splits classes of parameters where their arguments may differ.
    fn refined(&self, old: &[usize], arguments: &[Term], known: &[Known]) -> Vec<usize> {
        let is_equal =
            |a: usize, b: usize| known[a].equals(&known[b]) || self.is_same_term(&arguments[a], &arguments[b]);
        if old.iter().enumerate().all(|(index, &first)| index == first || is_equal(first, index)) {
            return old.to_vec();
        }
        // Equal arguments have one key, so each is compared with one other only.
        let keys =
            old.iter().zip(arguments).zip(known).map(|((first, argument), known)| (first, self.key(argument, known)));
        let firsts = classes_by(keys).into_iter().enumerate();
        firsts.map(|(index, first)| if is_equal(first, index) { first } else { index }).collect()
    }
}
