//! Gives a subformula an equation of its own.
//!
//! `pbessolve` does not look into a variable, so a condition that moves there would guard nothing any more. Where that
//! matters, the conditions stay beside the new variable as well. The subformula lies between what it is with its
//! variables false and with them true, so it equals `low || high && X1`.

use crate::guards::{Guards, Requirement, bound_by, requirements};
use crate::simplify::pruned;
use fes_data::{
    Body, Builtin, Equation, Formula, FormulaKind, Local, Logic, RealFormula, RealOperator, Sort, Spec, Spot, Term,
    TermKind, View,
};
use std::ops::Range;

pub struct Extraction<'a> {
    pub spec: &'a Spec,
    pub equation: &'a Equation,
    /// The ids of the syntax nodes of the subformula, or of some neighbouring operands.
    pub selected: Range<usize>,
    /// Whether the right-hand side shrinks as that grows.
    pub is_negated: bool,
    pub is_real: bool,
    /// The index and the name of the new variable.
    pub variable: (usize, &'a str),
    /// Whether all that a variable reaches may be explored without a guard.
    pub is_tame: &'a dyn Fn(usize) -> bool,
}

/// For false and for true: whether it matters to `pbessolve` that it sees a part to have that value.
type Matters = [bool; 2];

/// What the formula around a part asks of it.
#[derive(Default)]
struct Demands {
    matters: Matters,
    /// The quantified variables whose search no condition around the part ends. It ends when they no longer occur.
    searched: Vec<Local>,
}

impl Extraction<'_> {
    /// The old equation and the new one. Nothing if the selection is needed in its place as a guard.
    pub fn equations(&self) -> Option<[Equation; 2]> {
        let (guards, old, mut new) = (Guards::new(self.spec), &self.equation.body, None);
        let formula = self.around(&guards, &old.formula, Demands::default(), &mut new)?;
        Some([self.equation.with_body(Body { locals: old.locals.clone(), formula }), new?])
    }

    fn is_selected(&self, spot: Spot) -> bool {
        spot.origin().is_some_and(|id| self.selected.contains(&id))
    }

    fn around(
        &self,
        guards: &Guards<'_>,
        formula: &Formula,
        demands: Demands,
        new: &mut Option<Equation>,
    ) -> Option<Formula> {
        if self.is_selected(formula.spot) {
            return self.call(formula.clone(), demands, new);
        }
        let mut operands: Vec<Formula> = formula.operands().cloned().collect();
        let first =
            operands.iter().position(|operand| operand.subformulas().any(|part| self.is_selected(part.spot)))?;
        let count = operands.iter().filter(|operand| self.is_selected(operand.spot)).count().max(1);
        let chosen: Vec<Formula> = operands.drain(first..first + count).collect();
        let (demands, place) = (self.inside(guards, formula, first, &operands, demands), chosen[0].spot);
        let replaced = match &chosen[..] {
            [only] => self.around(guards, only, demands, new),
            _ => self.call(with_operands(formula, chosen), demands, new),
        };
        operands.insert(first, replaced?.put_for(place));
        Some(with_operands(formula, operands))
    }

    /// What is asked of the operand at `index`, given the `others` and what is asked of the whole.
    fn inside(
        &self,
        guards: &Guards<'_>,
        whole: &Formula,
        index: usize,
        others: &[Formula],
        demands: Demands,
    ) -> Demands {
        let (locals, Demands { mut matters, mut searched }) = (&self.equation.body.locals, demands);
        let mut beside = |decisive: bool, sibling: &Formula, is_negated: bool| {
            matters[usize::from(decisive)] |=
                !guards.is_harmless(sibling, locals) || sibling.instances().any(|(index, _)| !(self.is_tame)(index));
            // The whole has the other value only if all operands do.
            let other = decisive == is_negated;
            matters[usize::from(!decisive)] &= self.bound(sibling, !other).kind != FormulaKind::Bool(!other);
            self.drop_bounded(&mut searched, &requirements(sibling, other));
        };
        match whole.view() {
            View::Junction { decisive, .. } => others.iter().for_each(|sibling| beside(decisive, sibling, false)),
            View::Implies(..) => beside(true, &others[0], index == 1),
            View::Quantifier { decisive, locals: bound, body } => {
                let (mut own, mut required) = (guards.searched(bound, locals), requirements(body, decisive));
                required.retain(|(condition, _)| !self.is_selected(condition.spot));
                self.drop_bounded(&mut own, &required);
                if !own.is_empty() {
                    matters = [true; 2];
                }
                searched.extend(own);
            }
            View::Not(_) => {}
            View::Truth(_) | View::Data(_) | View::Other => matters = [false; 2],
        }
        if matches!((whole.view(), index), (View::Not(_) | View::Implies(..), 0)) {
            matters.reverse();
        }
        Demands { matters, searched }
    }

    fn drop_bounded(&self, searched: &mut Vec<Local>, required: &[Requirement<'_>]) {
        let locals = &self.equation.body.locals;
        searched.retain(|&local| required.iter().all(|&own| bound_by(own, local, &locals[local].sort).is_none()));
    }

    /// What takes the place of the selection.
    fn call(&self, selection: Formula, demands: Demands, new: &mut Option<Equation>) -> Option<Formula> {
        let (locals, Demands { matters, mut searched }) = (&self.equation.body.locals, demands);
        let [high, low] = [true, false].map(|value| {
            if matters[usize::from(!value)] { self.bound(&selection, value) } else { Formula::truth(value) }
        });
        let has_guard = high.kind != FormulaKind::Bool(true) || low.kind != FormulaKind::Bool(false);
        if has_guard && self.bound(&selection, true) == self.bound(&selection, false) {
            return None;
        }
        self.drop_bounded(&mut searched, &[requirements(&high, true), requirements(&low, false)].concat());
        if searched.iter().any(|&local| selection.mentions(&[local]) && !keeps(&selection, local, matters == [true; 2]))
        {
            return None;
        }
        let negated = |formula: Formula| match (self.is_negated, self.is_real) {
            (false, _) => formula,
            (true, false) => Formula::not(formula),
            (true, true) => {
                FormulaKind::Real(RealFormula { operator: RealOperator::Minus, operands: vec![formula] }.into()).into()
            }
        };
        let (parameters, place) = (selection.free_locals(), selection.spot);
        let arguments = parameters.iter().map(|&local| Term::local(local, locals)).collect();
        let mut call = negated(FormulaKind::Instance(self.variable.0, arguments).into());
        let body = Body { locals: locals.clone(), formula: negated(selection.put_for(Spot::NONE)) };
        *new = Some(Equation {
            name: self.variable.1.into(),
            ..self.equation.with_body(body).with_parameters(&parameters)
        });
        if high.kind != FormulaKind::Bool(true) {
            call = Formula::junction(false, vec![high, call]);
        }
        call = match low.kind {
            FormulaKind::Bool(false) => call,
            FormulaKind::Implies(premise, conclusion) if conclusion.kind == FormulaKind::Bool(false) => {
                Formula::implies(*premise, call)
            }
            _ => Formula::junction(true, vec![low, call]),
        };
        Some(call.put_for(place))
    }

    /// The conditions of a formula, with all else at its highest or its lowest.
    fn bound(&self, formula: &Formula, is_high: bool) -> Formula {
        pruned(self.spec, &self.equation.body.locals, self.is_real, &conditions(formula, is_high))
    }
}

/// Whether a formula mentions a variable whatever the values are, as a call would. If its conditions are copied, it
/// only has to where those leave it undecided.
fn keeps(formula: &Formula, local: Local, are_copied: bool) -> bool {
    let is_condition = |part: &Formula| match part.view() {
        View::Data(term) => term.sort == Sort::Bool,
        view => matches!(view, View::Truth(_)),
    };
    if !formula.subformulas().any(is_condition) {
        return formula.terms().any(|term| is_kept_in(term, local));
    }
    let open: Vec<&Formula> = formula.operands().filter(|operand| operand.instances().next().is_some()).collect();
    are_copied && !matches!(formula.view(), View::Other) && matches!(open[..], [only] if keeps(only, local, true))
}

fn is_kept_in(term: &Term, local: Local) -> bool {
    use Builtin::{Cons, Convert, Minus, Negate, Plus, Pred, Snoc, Succ};
    match term.kind {
        TermKind::Builtin(Plus | Minus | Negate | Succ | Pred | Convert | Cons | Snoc, _) | TermKind::List(_) => {
            term.parts().any(|part| is_kept_in(part, local))
        }
        _ => term.kind == TermKind::Local(local),
    }
}

fn conditions(formula: &Formula, is_high: bool) -> Formula {
    match formula.view() {
        View::Truth(_) => formula.clone(),
        View::Data(term) if term.sort == Sort::Bool => formula.clone(),
        View::Not(_) => formula.map_operands(|operand| conditions(operand, !is_high)),
        View::Junction { .. } => formula.map_operands(|operand| conditions(operand, is_high)),
        View::Implies(premise, conclusion) => {
            Formula::implies(conditions(premise, !is_high), conditions(conclusion, is_high)).with_spot(formula.spot)
        }
        View::Quantifier { decisive, locals, body } => {
            Formula::requantified(formula, decisive, locals, conditions(body, is_high))
        }
        View::Data(_) | View::Other => Formula::truth(is_high).put_for(formula.spot),
    }
}

/// Only a chain may get another number of operands.
fn with_operands(formula: &Formula, operands: Vec<Formula>) -> Formula {
    let kind = match &formula.kind {
        FormulaKind::And(_) => FormulaKind::And(operands),
        FormulaKind::Or(_) => FormulaKind::Or(operands),
        FormulaKind::Real(real) => FormulaKind::Real(RealFormula { operator: real.operator.clone(), operands }.into()),
        _ => {
            let mut operands = operands.into_iter();
            return formula.map_operands(|old| operands.next().unwrap_or_else(|| old.clone()));
        }
    };
    Formula { kind, spot: formula.spot }
}
