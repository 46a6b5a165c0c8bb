//! A text without errors as a system over mCRL2's data, for the solvers and for conversion.
//!
//! No solver takes a negated variable. So where a formula negates `X`, it is given the negation of
//! `not X`, whose equation is the De Morgan dual. These duals stand after the equations of the text.

use super::arithmetic::{apply, number};
use super::data::Data;
use super::names::{Role, Symbol};
use super::source::{Part, Source};
use super::token::{Operator, Rounding};
use super::tree::{Expr, Kind, Level};
use crate::results::Refusal;
use fes_data::{
    Binder, Body, Builtin, Equation, Formula, FormulaKind, Local, Sort, Term, TermKind, TypedSystem, Variable,
};
use fes_syntax::{Code, Dialect, Problem, TextRange};
use std::sync::Arc;

/// A `<=>` between formulas with predicates is written as two implications, which doubles both sides.
const MAX_NESTED_IFFS: usize = 4;

pub(super) struct Typed<'a> {
    pub(super) data: Data<'a>,
    pub(super) system: TypedSystem,
    /// For `init` and then for each equation: the instances in it, each with its variable.
    pub(super) instances: Vec<Vec<(usize, TextRange)>>,
}

/// The positions of the equations that have a dual, in the order of those.
fn duals(source: &Source) -> Vec<usize> {
    let negated = source.parts().flat_map(Part::occurrences).filter(|(_, mention)| mention.is_negated);
    let mut roots = negated.map(|(position, _)| position).peekable();
    // On a loop the dual is not the negation, so such a system stays as it is.
    if roots.peek().is_none() || source.vicious_negation.is_some() {
        return Vec::new();
    }
    let has_dual = source.reached(true, roots);
    (0..has_dual.len()).filter(|&position| has_dual[position]).collect()
}

pub(super) fn typed(source: &Source) -> Result<Typed<'_>, Refusal> {
    lowered(source, duals(source))
}

/// With its negations where they stand.
pub(super) fn written(source: &Source) -> Result<TypedSystem, Refusal> {
    Ok(lowered(source, Vec::new())?.system)
}

fn lowered(source: &Source, duals: Vec<usize>) -> Result<Typed<'_>, Refusal> {
    let count = source.equations.len();
    let (mut data, mut instances) = (Data::new(source), Vec::new());
    let mut body = |part: &Part, mode: Mode| {
        let (locals, numbers) = (Vec::new(), vec![0; part.facts.locals.len()]);
        let mut lowering = Lowering {
            source,
            part,
            data: &mut data,
            duals: &duals,
            mode,
            locals,
            numbers,
            instances: Vec::new(),
            iffs: 0,
        };
        let formula = lowering.whole().map_err(|problem| Refusal::Problems(vec![*problem]))?;
        instances.push(lowering.instances);
        Ok::<Body, Refusal>(Body { locals: lowering.locals, formula })
    };
    let init = Some(body(&source.query, Mode::Query)?);
    let mut equations = Vec::new();
    for (index, position) in (0..count).chain(duals.iter().copied()).enumerate() {
        let (head, name) = (&source.heads[position], source.name_of(position));
        let (sign, name, mode) = match index < count {
            true => (head.sign, name.into(), Mode::Plain),
            false => (head.sign.flipped(), format!("not {name}").into(), Mode::Dual),
        };
        let body = body(&source.equations[position], mode)?;
        equations.push(Arc::new(Equation { sign, name, arity: head.parameters.len(), body }));
    }
    let spec = fes_data::check_text(&data.sections(), Dialect::Mcrl2).map_err(Refusal::Unsupported)?.spec;
    Ok(Typed { data, system: TypedSystem { spec, equations, init }, instances })
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Query,
    Plain,
    Dual,
}

struct Lowering<'a, 'b> {
    source: &'a Source,
    part: &'a Part,
    data: &'a mut Data<'b>,
    /// The positions of the equations that have a dual.
    duals: &'a [usize],
    mode: Mode,
    locals: Vec<Variable>,
    /// For each local of the text, the one that stands for it now.
    numbers: Vec<Local>,
    instances: Vec<(usize, TextRange)>,
    iffs: usize,
}

type Lowered = Result<Formula, Box<Problem>>;

impl Lowering<'_, '_> {
    fn whole(&mut self) -> Lowered {
        let outer = self.part.facts.locals.iter().filter(|local| local.role != Role::Bound);
        let outer = self.bind(outer.map(|local| local.name));
        let Some(body) = &self.part.item.body else { return Ok(FormulaKind::Data(invalid()).into()) };
        let formula = self.formula(body, self.mode == Mode::Dual)?;
        Ok(match self.mode {
            Mode::Query if !outer.is_empty() => FormulaKind::Forall(outer, formula.into()).into(),
            Mode::Dual => FormulaKind::Not(formula.into()).into(),
            _ => formula,
        })
    }

    fn local(&self, name: TextRange) -> Option<usize> {
        if let Symbol::Local(local) = self.part.symbol(name) { Some(local) } else { None }
    }

    fn bind(&mut self, names: impl Iterator<Item = TextRange>) -> Vec<Local> {
        let declare = |name: TextRange| {
            let local = self.local(name)?;
            let sort = self.data.sort(self.part.facts.locals[local].sort);
            self.numbers[local] = self.locals.len();
            self.locals.push(Variable::new(&self.source.text[name], sort));
            Some(self.numbers[local])
        };
        names.filter_map(declare).collect()
    }

    fn has_predicate(&self, expr: &Expr) -> bool {
        self.part.mentions_in(expr.range).iter().any(|mention| matches!(mention.symbol, Symbol::Predicate(_)))
    }

    fn formula(&mut self, expr: &Expr, is_negated: bool) -> Lowered {
        let mut all = || expr.parts.iter().map(|part| self.formula(part, is_negated)).collect::<Result<Vec<_>, _>>();
        Ok(Formula::from(match &expr.kind {
            Kind::Bool(value) => FormulaKind::Bool(*value),
            Kind::Binary(Operator::And) => FormulaKind::And(all()?),
            Kind::Binary(Operator::Or) => FormulaKind::Or(all()?),
            Kind::Brackets => self.formula(&expr.parts[0], is_negated)?.kind,
            Kind::Not => FormulaKind::Not(self.formula(&expr.parts[0], !is_negated)?.into()),
            Kind::Binary(Operator::Implies) => self.implication(&expr.parts[0], &expr.parts[1], is_negated)?.kind,
            Kind::Binary(Operator::Iff) if self.has_predicate(expr) => {
                if self.iffs == MAX_NESTED_IFFS {
                    let message =
                        format!("more than {MAX_NESTED_IFFS} nested `<=>` have a predicate, which is the limit");
                    return Err(Problem::new(Code::LimitExceeded, expr.range, message).into());
                }
                self.iffs += 1;
                let (left, right) = (&expr.parts[0], &expr.parts[1]);
                let both = vec![self.implication(left, right, is_negated)?, self.implication(right, left, is_negated)?];
                self.iffs -= 1;
                FormulaKind::And(both)
            }
            Kind::Quantifier { is_universal, bindings } => {
                let bound = self.bind(bindings.iter().map(|binding| binding.name));
                let body = self.formula(&expr.parts[0], is_negated)?;
                match is_universal {
                    _ if bound.is_empty() => body.kind,
                    true => FormulaKind::Forall(bound, body.into()),
                    false => FormulaKind::Exists(bound, body.into()),
                }
            }
            Kind::Name(name) => match self.part.symbol(*name) {
                Symbol::Predicate(position) => self.instance(position, *name, expr, is_negated),
                _ => FormulaKind::Data(self.term(expr).0),
            },
            _ => FormulaKind::Data(self.term(expr).0),
        }))
    }

    fn implication(&mut self, premise: &Expr, conclusion: &Expr, is_negated: bool) -> Lowered {
        Ok(FormulaKind::Implies(
            self.formula(premise, !is_negated)?.into(),
            self.formula(conclusion, is_negated)?.into(),
        )
        .into())
    }

    fn instance(&mut self, position: usize, name: TextRange, expr: &Expr, is_negated: bool) -> FormulaKind {
        let dual = if is_negated { self.duals.binary_search(&position).ok() } else { None };
        let variable = dual.map_or(position, |index| self.source.equations.len() + index);
        self.instances.push((variable, name));
        let instance =
            FormulaKind::Instance(variable, expr.parts.iter().map(|argument| self.term(argument).0).collect());
        if dual.is_some() { FormulaKind::Not(instance.into()) } else { instance }
    }

    /// A term, or a formula without predicates. With it comes whether it is real to MuVal, as `2.0` is.
    fn term(&mut self, expr: &Expr) -> (Term, bool) {
        let truth = |kind: TermKind| (Term::new(Sort::Bool, kind), false);
        let bound = match &expr.kind {
            Kind::Quantifier { bindings, .. } => self.bind(bindings.iter().map(|binding| binding.name)),
            _ => Vec::new(),
        };
        let (mut operands, are_real): (Vec<Term>, Vec<bool>) = expr.parts.iter().map(|part| self.term(part)).unzip();
        let is_real = are_real.contains(&true);
        match expr.kind {
            Kind::Bool(value) | Kind::Truth(value) => truth(TermKind::Bool(value)),
            Kind::Integer | Kind::Decimal => {
                (number(&self.source.text[expr.range]), matches!(expr.kind, Kind::Decimal))
            }
            Kind::Name(name) if let Symbol::Function(index) = self.part.symbol(name) => {
                let term = self.data.applied(index, operands);
                let is_real = term.sort == Sort::Real;
                (term, is_real)
            }
            Kind::Name(name) => self.local(name).map_or((invalid(), false), |local| {
                let (local, sort) = (self.numbers[local], self.locals[self.numbers[local]].sort.clone());
                let is_real = sort == Sort::Real;
                (Term::new(sort, TermKind::Local(local)), is_real)
            }),
            Kind::Quantifier { is_universal, .. } if !bound.is_empty() => {
                let binder = if is_universal { Binder::Forall } else { Binder::Exists };
                truth(TermKind::Bind(binder, bound, operands.swap_remove(0).into()))
            }
            Kind::Brackets | Kind::Quantifier { .. } => (operands.swap_remove(0), is_real),
            Kind::Not => truth(TermKind::Builtin(Builtin::Not, operands)),
            Kind::Negate => (apply(Builtin::Negate, operands), is_real),
            Kind::Abs => (apply(Builtin::Abs, operands), is_real),
            Kind::Binary(Operator::Div(_)) if is_real => (apply(Builtin::Divide, operands), true),
            Kind::Binary(operator @ (Operator::Div(rounding) | Operator::Mod(rounding)))
                if operands[1].sort != Sort::Pos || !matches!(rounding, Rounding::Euclidean | Rounding::Down) =>
            {
                (self.data.divided(operator, operands), false)
            }
            Kind::Binary(operator) if Level::of(operator) > Level::Comparison => {
                (apply(builtin(operator), operands), is_real)
            }
            Kind::Binary(operator) => truth(TermKind::Builtin(builtin(operator), operands)),
        }
    }
}

fn invalid() -> Term {
    Term::new(Sort::Unknown, TermKind::Invalid)
}

fn builtin(operator: Operator) -> Builtin {
    match operator {
        Operator::Iff | Operator::Equal => Builtin::Equal,
        Operator::Implies => Builtin::Implies,
        Operator::Or => Builtin::Or,
        Operator::And => Builtin::And,
        Operator::NotEqual => Builtin::NotEqual,
        Operator::Less => Builtin::Less,
        Operator::LessEqual => Builtin::LessEqual,
        Operator::Greater => Builtin::Greater,
        Operator::GreaterEqual => Builtin::GreaterEqual,
        Operator::Plus => Builtin::Plus,
        Operator::Minus => Builtin::Minus,
        Operator::Times => Builtin::Times,
        Operator::Div(_) => Builtin::Div,
        Operator::Mod(_) => Builtin::Mod,
    }
}
