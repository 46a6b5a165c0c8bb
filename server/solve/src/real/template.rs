//! Compiles real right-hand sides: constants are folded, and conditions come first.

use super::parameters::Parameters;
use crate::unknown::Unknown;
use fes_data::{Body, Formula, FormulaKind, Local, RealFormula, RealOperator, Sort, Term, TermKind, TypedSystem};
use fes_eval::{Compiler, Expr, Machine, Quantifier, Value};
use fes_reals::{Node, Side, Test};
use std::cell::{Cell, OnceCell};

/// A listing also fails if it is asked for while an enclosing variable holds a symbol.
const MOST_LISTINGS: u8 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Join {
    Extreme(Side),
    Sum,
}

/// A number for an accumulator of zero, and what each unit of the accumulator adds to it.
pub(super) struct Linear {
    pub base: Expr,
    pub slope: Option<Expr>,
}

pub(super) enum Template {
    /// True and false are the infinities.
    Condition(Expr),
    Number(Linear),
    /// The arguments for idle parameters and an accumulator are zero. `carried` is what the text passes for that.
    Instance {
        equation: usize,
        arguments: Box<[Expr]>,
        carried: Option<Box<Linear>>,
    },
    Undecided(Box<Unknown>),
    Minus(Box<Template>),
    Times(Expr, Box<Template>),
    Test(Test, Box<Template>),
    Join(Join, Box<[Template]>),
    Quantify(Box<Quantified>),
}

pub(super) struct Quantified {
    pub join: Join,
    pub quantifier: Quantifier,
    /// Of a sum: the variables whose values it counts.
    pub counted: Box<[(Local, Expr)]>,
    pub body: Template,
    pub support: OnceCell<Support>,
    /// How often it may still be tried to find that. Never, if the factor depends on the state.
    pub listings_left: Cell<u8>,
}

/// A size, and whether it is negative.
pub(super) type Factor = (Node, bool);

/// The values of a sum's variables at which its factor is not zero, each with that factor.
pub(super) type Support = Vec<(Vec<Value>, Factor)>;

pub(super) struct Definition {
    pub template: Template,
    pub frame_size: usize,
}

pub(super) struct Builder<'a> {
    pub system: &'a TypedSystem,
    pub parameters: &'a Parameters<'a>,
    pub body: &'a Body,
    /// Nothing for a goal.
    pub equation: Option<usize>,
}

impl Builder<'_> {
    pub fn define(&self, machine: &mut Machine) -> Definition {
        let arity = self.equation.map_or(0, |equation| self.system.equations[equation].arity);
        let mut compiler = Compiler::new(machine, &self.body.locals, arity);
        let template = self.build(&mut compiler, &self.body.formula);
        Definition { template, frame_size: compiler.frame_size() }
    }

    fn build(&self, compiler: &mut Compiler, formula: &Formula) -> Template {
        let (max, min) = (Join::Extreme(Side::High), Join::Extreme(Side::Low));
        match &formula.kind {
            FormulaKind::Bool(value) => Template::Condition(Expr::of_bool(*value)),
            FormulaKind::Data(term) if term.sort == Sort::Bool => Template::Condition(compiler.condition(term, true)),
            FormulaKind::Data(term) => Template::Number(self.linear(compiler, term)),
            FormulaKind::Instance(equation, arguments) => self.instance(compiler, *equation, arguments),
            FormulaKind::Free(name, _) => Template::Undecided(Unknown::Free(name.to_string()).into()),
            FormulaKind::Not(operand) => self.negated(compiler, operand),
            FormulaKind::And(operands) => self.joined(compiler, min, operands),
            FormulaKind::Or(operands) => self.joined(compiler, max, operands),
            FormulaKind::Implies(premise, conclusion) => {
                Template::join(max, [self.negated(compiler, premise), self.build(compiler, conclusion)])
            }
            FormulaKind::Forall(locals, body) => self.quantified(compiler, min, locals, body),
            FormulaKind::Exists(locals, body) => self.quantified(compiler, max, locals, body),
            FormulaKind::Box(..) | FormulaKind::Diamond(..) => Template::Undecided(Unknown::Modality.into()),
            FormulaKind::Real(real) => {
                let RealFormula { operator, operands } = &**real;
                let mut operand = |index: usize| self.build(compiler, &operands[index]);
                let test = |test, operand: Template| Template::Test(test, operand.into());
                match operator {
                    RealOperator::Minus => self.negated(compiler, &operands[0]),
                    RealOperator::Plus => self.joined(compiler, Join::Sum, operands),
                    RealOperator::Sum(locals) => self.quantified(compiler, Join::Sum, locals, &operands[0]),
                    RealOperator::Times => self.product(compiler, operands),
                    RealOperator::EqInf => test(Test::Top, operand(0)),
                    RealOperator::EqNInf => test(Test::AboveBottom, operand(0)),
                    RealOperator::CondSm => {
                        let also = Template::join(min, [test(Test::NotNegative, operand(0)), operand(2)]);
                        Template::join(max, [operand(1), also])
                    }
                    RealOperator::CondEq => {
                        let also = Template::join(max, [test(Test::Positive, operand(0)), operand(1)]);
                        Template::join(min, [operand(2), also])
                    }
                }
            }
        }
    }

    fn negated(&self, compiler: &mut Compiler, formula: &Formula) -> Template {
        match &formula.kind {
            FormulaKind::Data(term) if term.sort == Sort::Bool => Template::Condition(compiler.condition(term, false)),
            _ => Template::Minus(self.build(compiler, formula).into()),
        }
    }

    fn joined(&self, compiler: &mut Compiler, join: Join, operands: &[Formula]) -> Template {
        Template::join(join, operands.iter().map(|operand| self.build(compiler, operand)))
    }

    fn product(&self, compiler: &mut Compiler, operands: &[Formula]) -> Template {
        let (scaled, factors) = operands.split_last().expect("a product has operands");
        factors.iter().fold(self.build(compiler, scaled), |scaled, factor| match &factor.kind {
            FormulaKind::Data(term) => Template::Times(compiler.argument(term, &Sort::Real), scaled.into()),
            _ => unreachable!("a factor is data"),
        })
    }

    fn linear(&self, compiler: &mut Compiler, term: &Term) -> Linear {
        let slope = self.equation.and_then(|equation| self.parameters.slope(equation, term));
        let mut compile = |term: &Term| compiler.argument(term, &Sort::Real);
        Linear { base: compile(term), slope: slope.as_ref().map(compile) }
    }

    fn instance(&self, compiler: &mut Compiler, equation: usize, arguments: &[Term]) -> Template {
        let (accumulator, zero) =
            (self.parameters.accumulator(equation), Term::new(Sort::Nat, TermKind::Number("0".into())));
        let carried = accumulator.map(|at| self.linear(compiler, &arguments[at]).into());
        let pairs = arguments.iter().zip(&self.system.equations[equation].body.locals).enumerate();
        let arguments = pairs.map(|(at, (argument, parameter))| {
            if accumulator == Some(at) || self.parameters.is_idle(equation, at) {
                compiler.argument(&zero, &zero.sort)
            } else {
                compiler.argument(argument, &parameter.sort)
            }
        });
        Template::Instance { equation, arguments: arguments.collect(), carried }
    }

    fn quantified(&self, compiler: &mut Compiler, join: Join, locals: &[Local], body: &Formula) -> Template {
        let copies = compiler.quantify(locals, |inner| {
            // Reading them also keeps the values of a variable that the body does not use.
            let read = |&local: &Local| {
                let sort = &self.body.locals[local].sort;
                (local, inner.argument(&Term::new(sort.clone(), TermKind::Local(local)), sort))
            };
            let counted: Box<[_]> = if join == Join::Sum { locals.iter().map(read).collect() } else { Box::default() };
            (counted, self.build(inner, body))
        });
        let listings = if join == Join::Sum && has_factor_of(locals, body) { MOST_LISTINGS } else { 0 };
        let quantified = |(quantifier, (counted, body))| match (quantifier, join, body) {
            (quantifier, Join::Extreme(side), Template::Condition(body)) => {
                Template::Condition(Expr::quantified(side == Side::High, quantifier, body))
            }
            (None, _, body) => body,
            (Some(quantifier), _, body) => {
                let (support, listings_left) = (OnceCell::new(), Cell::new(listings));
                Template::Quantify(Quantified { join, quantifier, counted, body, support, listings_left }.into())
            }
        };
        Template::join(join, copies.into_iter().map(quantified))
    }
}

/// Whether a formula is a product whose factors read no other variables.
fn has_factor_of(locals: &[Local], formula: &Formula) -> bool {
    let FormulaKind::Real(real) = &formula.kind else { return false };
    let mut reads_others = false;
    for factor in real.operands.iter().rev().skip(1).flat_map(Formula::data) {
        factor.visit(&mut |part| {
            reads_others |= matches!(part.kind, TermKind::Local(local) if !locals.contains(&local));
        });
    }
    real.operator == RealOperator::Times && !reads_others
}

impl Template {
    /// Takes no more of the `parts` once one decides.
    fn join(join: Join, parts: impl IntoIterator<Item = Template>) -> Template {
        let decisive = join != Join::Extreme(Side::Low);
        let (mut conditions, mut operands) = (Vec::new(), Vec::new());
        for part in parts {
            let own = match part {
                Template::Join(theirs, inner) if theirs == join => inner.into_vec(),
                _ => vec![part],
            };
            for operand in own {
                match operand {
                    Template::Condition(test) if test.as_bool() == Some(decisive) => return Template::Condition(test),
                    Template::Condition(test) => conditions.push(test),
                    _ => operands.push(operand),
                }
            }
        }
        // Among the infinities a sum is a maximum, but its lower infinity is not neutral.
        let is_needed = operands.is_empty() || join == Join::Sum && !conditions.is_empty();
        let condition = Expr::junction(decisive, conditions);
        if is_needed || condition.as_bool().is_none() {
            operands.insert(0, Template::Condition(condition));
        }
        if operands.len() == 1 { operands.remove(0) } else { Template::Join(join, operands.into()) }
    }
}
