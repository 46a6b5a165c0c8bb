//! Simplifies a right-hand side, by the laws of the connectives, by evaluating closed data, and by those of quantifiers.

use crate::evaluator::Proceed;
use crate::guards::Guards;
use crate::quantifiers::Quantifier;
use crate::reducer::{Connective, Hazard, Proposition, Reader, Reducer};
use crate::study::Study;
use fes_data::{
    Body, Builtin, Fingerprint, Fingerprints, Formula, FormulaKind, Logic, RealOperator, Sort, Spec, Term, TermKind,
    Variable, View,
};

/// One step can make room for another, and a round takes one variable of a quantifier.
const MOST_ROUNDS: usize = 16;

/// Closed data is evaluated only with `proceed`.
pub fn simplified(spec: &Spec, mut body: Body, is_real: bool, mut proceed: Option<Proceed<'_>>) -> Body {
    let guards = Guards::new(spec);
    for _ in 0..MOST_ROUNDS {
        let formula = pruned_with(&guards, spec, &body.locals, is_real, &body.formula);
        let mut new = Body { locals: body.locals.clone(), formula };
        if let Some(go_on) = proceed {
            let mut study = Study::new(spec, go_on);
            let evaluated = study.evaluated(&new);
            // What was costly once would be so in every round.
            if !study.evaluator.is_thorough() {
                proceed = None;
            }
            drop(study);
            new = evaluated.unwrap_or(new);
        }
        new.formula = Tidier { guards: &guards, locals: &new.locals }.formula(&new.formula);
        if new.formula == body.formula {
            break;
        }
        body = new;
    }
    body
}

/// By the laws of the connectives alone.
pub(crate) fn pruned(spec: &Spec, locals: &[Variable], is_real: bool, formula: &Formula) -> Formula {
    pruned_with(&Guards::new(spec), spec, locals, is_real, formula)
}

fn pruned_with(guards: &Guards<'_>, spec: &Spec, locals: &[Variable], is_real: bool, formula: &Formula) -> Formula {
    let reader = Formulas { guards, fingerprints: Fingerprints::new(&spec.functions, &spec.globals), locals, is_real };
    built(&Reducer::thorough(reader).reduce(formula)).put_for(formula.spot)
}

struct Formulas<'a> {
    guards: &'a Guards<'a>,
    fingerprints: Fingerprints<'a>,
    locals: &'a [Variable],
    is_real: bool,
}

impl Formulas<'_> {
    /// A condition without its negations, and whether their number is odd. The reals have no complements.
    fn unnegated<'t>(&self, mut condition: &'t Term) -> (&'t Term, bool) {
        let mut is_negated = false;
        while let (View::Not(operand), false) = (condition.view(), self.is_real) {
            (condition, is_negated) = (operand, !is_negated);
        }
        (condition, is_negated)
    }
}

impl<'a> Reader for Formulas<'a> {
    type Node = &'a Formula;
    type Key = Fingerprint;

    fn connective(&self, formula: &Formula) -> Connective {
        match formula.view() {
            View::Truth(value) => Connective::Constant(value),
            View::Not(_) => Connective::Not,
            View::Junction { decisive: true, .. } => Connective::Or,
            View::Junction { decisive: false, .. } => Connective::And,
            View::Implies(..) if !self.is_real => Connective::Implies,
            View::Data(term) => match self.unnegated(term) {
                (Term { kind: TermKind::Bool(value), .. }, negated) => Connective::Constant(*value != negated),
                (_, negated) => Connective::Atom { negated },
            },
            _ => Connective::Atom { negated: false },
        }
    }

    fn operands(&self, formula: &'a Formula) -> Vec<&'a Formula> {
        formula.operands().collect()
    }

    fn key(&mut self, atom: &Formula, _: Vec<u32>) -> Fingerprint {
        match atom.view() {
            View::Data(term) => self.fingerprints.term(self.unnegated(term).0, self.locals),
            _ => self.fingerprints.formula(atom, self.locals),
        }
    }

    fn passes(&self, atom: &Formula, value: bool) -> bool {
        match atom.kind {
            FormulaKind::Forall(..) | FormulaKind::Exists(..) => true,
            FormulaKind::Box(..) => value,
            FormulaKind::Diamond(..) => !value,
            _ => false,
        }
    }

    fn hazard(&self, atom: &Formula) -> Hazard {
        Hazard {
            is_condition: atom.instances().next().is_none(),
            is_harmless: self.guards.is_harmless(atom, self.locals),
        }
    }
}

fn built(proposition: &Proposition<&Formula>) -> Formula {
    let Proposition { connective, node, parts, .. } = proposition;
    let mut operands = parts.iter().map(|(place, part)| built(part).put_for(place.spot));
    match *connective {
        Connective::Constant(value) if node.kind != FormulaKind::Bool(value) => Formula::truth(value),
        Connective::And | Connective::Or => Formula::rejoined(node, *connective == Connective::Or, operands.collect()),
        _ => node.map_operands(|old| operands.next().unwrap_or_else(|| old.clone())),
    }
}

/// Applies the laws that look at one node, from the leaves up.
struct Tidier<'a> {
    guards: &'a Guards<'a>,
    locals: &'a [Variable],
}

impl Tidier<'_> {
    fn formula(&self, old: &Formula) -> Formula {
        let formula = if old.data().is_empty() {
            old.map_operands(|operand| self.formula(operand))
        } else {
            old.map_data(|term| self.term(term))
        };
        let negated = |formula: &Formula| match &formula.kind {
            FormulaKind::Real(real) if real.operator == RealOperator::Minus => real.operands.first().cloned(),
            _ => None,
        };
        let simpler = match negated(&formula) {
            Some(Formula { kind: FormulaKind::Bool(value), .. }) => Some(Formula::truth(!value)),
            Some(operand) => negated(&operand),
            None => self.quantifier(&formula),
        };
        simpler.map_or(formula, |simpler| simpler.put_for(old.spot))
    }

    fn term(&self, old: &Term) -> Term {
        let term = old.map_parts(|part| self.term(part));
        let simpler = match (&term.kind, term.view()) {
            (_, View::Not(operand)) => match operand.view() {
                View::Truth(value) => Some(Term::truth(!value)),
                View::Not(inner) => Some(inner.clone()),
                _ => None,
            },
            (TermKind::Builtin(builtin @ (Builtin::Equal | Builtin::NotEqual), sides), _)
                if is_same(&sides[0], &sides[1]) =>
            {
                Some(Term::truth(*builtin == Builtin::Equal))
            }
            _ => self.quantifier(&term),
        };
        simpler.map_or(term, |simpler| simpler.in_place_of(old))
    }

    fn quantifier<T: Logic>(&self, whole: &T) -> Option<T> {
        let View::Quantifier { decisive, locals: bound, body } = whole.view() else { return None };
        let used = body.free_locals();
        if bound.iter().any(|local| used.binary_search(local).is_err()) {
            return Some(T::requantified(whole, decisive, bound, body.clone()));
        }
        let quantifier = Quantifier { whole, decisive, bound, body, locals: self.locals };
        quantifier.one_point().or_else(|| quantifier.narrowed(self.guards))
    }
}

/// A term that was put for a variable may have got the wider sort of that.
fn is_same(a: &Term, b: &Term) -> bool {
    a.bare().kind == b.bare().kind && (a.bare().sort == b.bare().sort || matches!(a.sort, Sort::Container(..)))
}
