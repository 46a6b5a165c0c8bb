//! A text as a system over mCRL2's data, for the solvers, for conversion and for the gate.
//!
//! No solver takes a negated variable. So where a formula negates `X`, it is given the negation of
//! `not X`, whose equation is the De Morgan dual. These duals stand after the equations of the text.

use crate::data::Data;
use crate::names::{Role, Symbol};
use crate::number::number;
use crate::source::{Part, Source};
use crate::token::{self, Operator};
use crate::tree::{Expr, Kind, Level};
use fes_data::{
    Body, Builtin, Equation, Formula, FormulaKind, Local, Logic, Sort, Term, TermKind, TypedSystem, Variable,
};
use fes_syntax::{Code, Problem, TextRange};

/// A `<=>` between formulas with predicates is written as two implications, which doubles both sides.
const MAX_NESTED_IFFS: usize = 4;

pub type Lowered<T> = Result<T, Box<Problem>>;

pub struct Typed {
    pub system: TypedSystem,
    /// For `init` and then for each equation: the instances in it, each with its variable.
    pub instances: Vec<Vec<(usize, TextRange)>>,
}

impl Source {
    /// Of a text without errors.
    pub fn for_solving(&self) -> Lowered<Typed> {
        self.typed(&mut Data::for_mcrl2(&self.text, &self.datatypes), &self.duals())
    }

    /// With its negations where they stand. A part with an error is invalid.
    pub fn for_comparing(&self) -> Lowered<TypedSystem> {
        Ok(self.typed(&mut Data::for_comparing(&self.datatypes), &[])?.system)
    }

    /// The positions of the equations that have a dual, in the order of those.
    pub(crate) fn duals(&self) -> Vec<usize> {
        let negated = self.parts().flat_map(Part::occurrences).filter(|(_, mention)| mention.is_negated);
        let mut roots = negated.map(|(position, _)| position).peekable();
        // On a loop the dual is not the negation, so such a system stays as it is.
        if roots.peek().is_none() || self.vicious_negation.is_some() {
            return Vec::new();
        }
        let has_dual = self.reached(true, roots);
        (0..has_dual.len()).filter(|&position| has_dual[position]).collect()
    }

    pub(crate) fn typed(&self, data: &mut Data<'_>, duals: &[usize]) -> Lowered<Typed> {
        let mut instances = Vec::new();
        let mut body = |part: &Part, is_dual: bool| {
            let mut lowering = Lowering { source: self, part, data, duals, instances: Vec::new(), iffs: 0 };
            let body = lowering.body(is_dual);
            instances.push(lowering.instances);
            body
        };
        let (init, mut equations) = (Some(body(&self.query, false)?), Vec::new());
        for (index, position) in (0..self.heads.len()).chain(duals.iter().copied()).enumerate() {
            let (head, name, is_dual) = (&self.heads[position], self.name_of(position), index >= self.heads.len());
            let (sign, name) =
                if is_dual { (head.sign.flipped(), format!("not {name}").into()) } else { (head.sign, name.into()) };
            let body = body(&self.equations[position], is_dual)?;
            equations.push(Equation { sign, name, arity: head.parameters.len(), body }.into());
        }
        let spec = data.spec().map_err(|message| Problem::new(Code::InvalidSort, TextRange::default(), message))?;
        Ok(Typed { system: TypedSystem { spec, equations, init }, instances })
    }
}

/// The locals keep the indices that they have in the text.
struct Lowering<'a, 'b> {
    source: &'a Source,
    part: &'a Part,
    data: &'a mut Data<'b>,
    duals: &'a [usize],
    instances: Vec<(usize, TextRange)>,
    iffs: usize,
}

impl Lowering<'_, '_> {
    fn body(&mut self, is_dual: bool) -> Lowered<Body> {
        let locals = &self.part.facts.locals;
        let formula = match &self.part.item.body {
            Some(body) => self.formula(body, is_dual)?,
            None => FormulaKind::Data(Term::new(Sort::Unknown, TermKind::Invalid)).into(),
        };
        let free = (0..locals.len()).filter(|&local| locals[local].role == Role::Free).collect();
        let formula = if is_dual { Formula::not(formula) } else { quantified(true, free, formula) };
        let locals =
            locals.iter().map(|local| Variable::new(&self.source.text[local.name], self.data.sort(local.sort)));
        Ok(Body { locals: locals.collect(), formula })
    }

    /// The variables of a quantifier, which it names before its body.
    fn bound(&self, quantifier: &Expr) -> Vec<Local> {
        let head = TextRange::new(quantifier.range.start(), quantifier.parts[0].range.start());
        let symbols = self.part.mentions_in(head).iter().map(|mention| mention.symbol);
        symbols.filter_map(|symbol| if let Symbol::Local(local) = symbol { Some(local) } else { None }).collect()
    }

    fn has_predicate(&self, expr: &Expr) -> bool {
        self.part.mentions_in(expr.range).iter().any(|mention| matches!(mention.symbol, Symbol::Predicate(_)))
    }

    fn formula(&mut self, expr: &Expr, is_negated: bool) -> Lowered<Formula> {
        Ok(match (&expr.kind, &expr.parts[..]) {
            (&Kind::Bool(value), _) => Formula::truth(value),
            (&Kind::Binary(operator @ (Operator::And | Operator::Or)), parts) => {
                let operands = parts.iter().map(|part| self.formula(part, is_negated));
                Formula::junction(operator == Operator::Or, operands.collect::<Lowered<_>>()?)
            }
            (Kind::Brackets, [inner]) => self.formula(inner, is_negated)?,
            (Kind::Not, [inner]) => Formula::not(self.formula(inner, !is_negated)?),
            (Kind::Binary(Operator::Implies), [left, right]) => self.implication(left, right, is_negated)?,
            (Kind::Binary(Operator::Iff), [left, right]) if self.has_predicate(expr) => {
                if self.iffs == MAX_NESTED_IFFS {
                    let message =
                        format!("more than {MAX_NESTED_IFFS} nested `<=>` have a predicate, which is the limit");
                    return Err(Problem::new(Code::LimitExceeded, expr.range, message).into());
                }
                self.iffs += 1;
                let both = vec![self.implication(left, right, is_negated)?, self.implication(right, left, is_negated)?];
                self.iffs -= 1;
                Formula::junction(false, both)
            }
            (&Kind::Quantifier { is_universal, .. }, [body]) => {
                quantified(is_universal, self.bound(expr), self.formula(body, is_negated)?)
            }
            (&Kind::Name(name), arguments) if let Symbol::Predicate(position) = self.part.symbol(name) => {
                let dual = if is_negated { self.duals.binary_search(&position).ok() } else { None };
                let variable = dual.map_or(position, |index| self.source.heads.len() + index);
                self.instances.push((variable, name));
                let instance = FormulaKind::Instance(variable, arguments.iter().map(|own| self.term(own)).collect());
                if dual.is_some() { Formula::not(instance.into()) } else { instance.into() }
            }
            _ => FormulaKind::Data(self.term(expr)).into(),
        })
    }

    fn implication(&mut self, premise: &Expr, conclusion: &Expr, is_negated: bool) -> Lowered<Formula> {
        Ok(Formula::implies(self.formula(premise, !is_negated)?, self.formula(conclusion, is_negated)?))
    }

    /// A term, or a formula without predicates.
    fn term(&mut self, expr: &Expr) -> Term {
        let mut operands: Vec<Term> = expr.parts.iter().map(|part| self.term(part)).collect();
        match expr.kind {
            Kind::Bool(value) | Kind::Truth(value) => Term::truth(value),
            Kind::Integer | Kind::Decimal => number(&self.source.text[expr.range]),
            Kind::Name(name) => match self.part.symbol(name) {
                Symbol::Function(index) => self.data.applied(index, operands),
                Symbol::Local(at) => Term::new(self.data.sort(self.part.facts.locals[at].sort), TermKind::Local(at)),
                _ => Term::new(Sort::Unknown, TermKind::Invalid).applied_to(operands),
            },
            Kind::Quantifier { is_universal, .. } => quantified(is_universal, self.bound(expr), operands.remove(0)),
            Kind::Brackets => operands.remove(0),
            Kind::Not => Term::not(operands.remove(0)),
            Kind::Negate => Term::operation(Builtin::Negate, operands),
            Kind::Abs => Term::operation(Builtin::Abs, operands),
            Kind::Binary(Operator::Div(_)) if self.is_real(expr) => Term::operation(Builtin::Divide, operands),
            Kind::Binary(operator) => match operator.builtin() {
                Some(Builtin::Div | Builtin::Mod) | None => self.data.divided(operator, operands),
                Some(builtin) if expr.level() > Level::Comparison => Term::operation(builtin, operands),
                Some(builtin) => Term::builtin(builtin, Sort::Bool, operands),
            },
        }
    }

    /// To MuVal `2.0` is, though to mCRL2 it is a `Pos`. Nothing is widened, so any one operand tells.
    fn is_real(&self, number: &Expr) -> bool {
        match number.kind {
            Kind::Name(name) => match self.part.symbol(name) {
                Symbol::Function(index) => self.source.datatypes.functions[index].result == token::Sort::Real,
                Symbol::Local(local) => self.part.facts.locals[local].sort == token::Sort::Real,
                _ => false,
            },
            Kind::Decimal => true,
            _ => number.parts.last().is_some_and(|last| self.is_real(last)),
        }
    }
}

pub fn quantified<T: Logic>(is_universal: bool, locals: Vec<Local>, body: T) -> T {
    if locals.is_empty() { body } else { T::quantifier(!is_universal, locals, body) }
}
