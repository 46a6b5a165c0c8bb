//! From typed terms to numbers and Booleans.
//!
//! A value becomes a list of *parts*. What cannot be said exactly is an unknown function, so a proof holds
//! whatever a term without a value, a function without rules or a `glob` may be.

mod builtins;
mod describe;
mod laws;
mod layout;
mod rules;
mod terms;
mod translator;
mod values;

use crate::failure::{Failure, Outcome};
use crate::logic::{Expr, Op};
use crate::names::Names;
use crate::system::{Equation, System, callees};
use crate::z3::Smt;
use fes_data::{Body, Formula, FormulaKind, Local, Sort, Term, TermKind, TypedSystem, Variable};
use fes_eval::Machine;
use layout::Layouts;
use rustc_hash::FxHashMap;
use translator::{Frame, Parts, Translator};

/// The most nodes of one expression, and ten times that of all together.
const LARGEST: usize = 100_000;

/// The `glob` at an index, and that it has the value that instantiation would give it.
pub(crate) struct Choice {
    pub index: usize,
    pub text: String,
    pub holds: Expr,
}

pub(crate) struct Translation {
    pub system: System,
    pub goal: Expr,
    pub names: Names,
    pub choices: Vec<Choice>,
}

/// Translates the goal, the `roots`, and the equations that they reach.
pub(crate) fn translate(
    typed: &TypedSystem,
    goal: Option<&Body>,
    roots: &[usize],
    smt: &mut Smt,
) -> Outcome<Translation> {
    let mut translator = Translator {
        spec: &typed.spec,
        machine: Machine::new(&typed.spec, smt.meter.limits.memory, smt.meter.part()),
        smt,
        layouts: Layouts::new(&typed.spec),
        names: Names::of(typed.spec.clone()),
        symbols: FxHashMap::default(),
        symbol_count: 0,
        parameters: FxHashMap::default(),
        parameter_names: typed
            .equations
            .iter()
            .flat_map(|own| &own.body.locals[..own.arity])
            .map(|own| &*own.name)
            .collect(),
        globals: Vec::new(),
        unfolding: Vec::new(),
        treatments: FxHashMap::default(),
        pending_calls: Vec::new(),
        steps: 0,
        steps_before_unfolding: 0,
    };
    translator.refuse_rules_for_known_operations()?;
    let goal = match goal {
        Some(goal) => translator.formula(typed, &goal.formula, &mut Frame::new(&goal.locals), true)?,
        None => Expr::truth(true),
    };
    let mut equations: Vec<Option<Equation>> = vec![None; typed.equations.len()];
    let (mut pending, mut size) = ([roots, &callees(&goal)].concat(), 0);
    while let Some(position) = pending.pop() {
        if equations[position].is_none() {
            let equation = translator.equation(typed, position)?;
            pending.extend(callees(&equation.body));
            size += equation.body.size();
            equations[position] = Some(equation);
        }
        if size > 10 * LARGEST {
            return Err(Failure::Unsuitable);
        }
    }
    let unused = |sign| Equation { sign, parameters: Vec::new(), domain: Expr::truth(true), body: Expr::truth(false) };
    let equations = equations.into_iter().zip(&typed.equations).map(|(own, typed)| own.unwrap_or(unused(typed.sign)));
    let (system, choices) = (System { equations: equations.collect() }, translator.choices());
    Ok(Translation { system, goal, names: translator.names, choices })
}

impl<'a> Translator<'a, '_> {
    fn equation(&mut self, typed: &'a TypedSystem, position: usize) -> Outcome<Equation> {
        let equation = &typed.equations[position];
        let mut frame = Frame::new(&equation.body.locals);
        let (mut parameters, mut domain) = (Vec::new(), Vec::new());
        for (local, Variable { name, sort, .. }) in equation.body.locals[..equation.arity].iter().enumerate() {
            let known =
                self.parameters.get(&(name, sort)).filter(|(parts, _)| !parts.iter().any(|p| parameters.contains(p)));
            let (parts, own) =
                known.cloned().unwrap_or_else(|| (self.variables(sort), self.names.declare(name, sort.clone())));
            self.parameters.insert((name, sort), (parts.clone(), own));
            self.names.parameters.entry(position).or_default().push(own);
            let term = Term::new(sort.clone(), TermKind::Local(own));
            self.describe(&parts, sort, &term);
            domain.push(self.within(&parts, sort));
            if let Some(depth) = self.depth(&parts, sort) {
                // It always holds, and suggests a rank.
                domain.push(Expr::number(0).below(&depth));
                let name = self.names.word("depth", Sort::Unknown).applied_to(vec![term]);
                self.names.leaves.insert(depth, name.into());
            }
            parameters.extend(parts.iter().cloned());
            frame.values[local] = Some(parts);
        }
        let body = self.formula(typed, &equation.body.formula, &mut frame, true)?;
        Ok(Equation { sign: equation.sign, parameters, domain: Expr::all(domain), body })
    }

    /// `positive` is whether it stands under an even number of negations.
    fn formula(
        &mut self,
        typed: &'a TypedSystem,
        formula: &'a Formula,
        frame: &mut Frame<'a>,
        positive: bool,
    ) -> Outcome<Expr> {
        let mut each = |operands: &'a [Formula]| -> Outcome<Vec<Expr>> {
            operands.iter().map(|operand| self.formula(typed, operand, frame, positive)).collect()
        };
        let result = match &formula.kind {
            FormulaKind::Bool(value) => Expr::truth(*value),
            FormulaKind::And(operands) => Expr::all(each(operands)?),
            FormulaKind::Or(operands) => Expr::any(each(operands)?),
            FormulaKind::Data(term) => self.scalar(term, frame)?,
            FormulaKind::Instance(position, arguments) if positive => {
                let sorts = typed.equations[*position].body.locals.iter().map(|parameter| &parameter.sort);
                Expr::call(*position, self.values(arguments, sorts, frame)?.concat())
            }
            FormulaKind::Not(operand) => self.formula(typed, operand, frame, !positive)?.not(),
            FormulaKind::Implies(premise, conclusion) => {
                let premise = self.formula(typed, premise, frame, !positive)?;
                premise.not().or(&self.formula(typed, conclusion, frame, positive)?)
            }
            FormulaKind::Forall(locals, body) | FormulaKind::Exists(locals, body) => {
                let is_forall = matches!(&formula.kind, FormulaKind::Forall(..));
                self.quantified(is_forall, locals, frame, |this, frame| this.formula(typed, body, frame, positive))?
            }
            _ => return Err(Failure::Unsuitable),
        };
        self.charge(std::slice::from_ref(&result))?;
        Ok(result)
    }

    fn quantified(
        &mut self,
        is_forall: bool,
        locals: &[Local],
        frame: &mut Frame<'a>,
        body: impl FnOnce(&mut Self, &mut Frame<'a>) -> Outcome<Expr>,
    ) -> Outcome<Expr> {
        let mut bound = Vec::new();
        for &local in locals {
            let sort = &frame.locals[local].sort;
            let parts = self.variables(sort);
            bound.extend(parts.iter().cloned().zip(self.layouts.of(sort).ranges.iter().copied()));
            frame.values[local] = Some(parts);
        }
        let body = body(self, frame)?;
        let mut witnessed = if is_forall { body.not() } else { body };
        for (variable, range) in bound.iter().rev() {
            if witnessed.mentions(variable) {
                witnessed = Expr::exists(variable, &variable.within(*range).and(&witnessed));
                self.charge(std::slice::from_ref(&witnessed))?;
            }
        }
        Ok(if is_forall { witnessed.not() } else { witnessed })
    }

    fn charge(&mut self, made: &[Expr]) -> Outcome<()> {
        self.steps += 1;
        let size = made.iter().map(Expr::size).max().unwrap_or(0);
        if self.steps.is_multiple_of(64) || size > 1000 {
            self.smt.meter.poll()?;
        }
        if size > LARGEST { Err(Failure::Unsuitable) } else { Ok(()) }
    }

    /// For each `glob` that was met and whose value is a number, a truth value or a constant of a struct.
    fn choices(&mut self) -> Vec<Choice> {
        self.globals.sort_by_key(|(index, _)| *index);
        self.globals.iter().for_each(|(index, _)| self.machine.choose_global(*index));
        let texts = self.machine.chosen_globals();
        let globals = self.globals.clone();
        let choice = |(index, parts): (usize, Parts)| {
            let (text, sort) = (texts[index].clone()?, &self.spec.globals[index].sort);
            let constant = self.spec.functions.iter().position(|known| known.name == text && known.sort == *sort);
            let value = match (text.parse::<bool>(), text.parse::<i64>(), constant) {
                (Ok(truth), ..) => vec![Expr::truth(truth)],
                (_, Ok(number), _) => vec![Expr::number(number)],
                (.., Some(function)) => self.called(function, &[]).ok()?,
                _ if text == "[]" => values::nil(),
                _ => return None,
            };
            let holds = self.equal(&parts, &value, sort);
            (*holds.op() != Op::Bool(false)).then_some(Choice { index, text, holds })
        };
        globals.into_iter().filter_map(choice).collect()
    }
}
