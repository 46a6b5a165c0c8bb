//! Writes formulas, and terms of sort `Bool` as formulas.

use super::writer::{Text, Writer, Written, head_of, quantified};
use crate::formats::hes::division::defined_by;
use crate::formats::hes::token::Operator;
use crate::formats::hes::tree::Level;
use fes_data::{Binder, Body, Builtin, Formula, FormulaKind, Local, Role, Sort, Term, TermKind};

/// An operand of a connective.
#[derive(Clone, Copy)]
enum Operand<'a> {
    Formula(&'a Formula),
    Term(&'a Term),
}

fn truth(value: bool) -> Text {
    Text::new(Level::Atom, value.to_string())
}

impl<'a> Writer<'a> {
    /// The bindings of the parameters, and the formula. The parameters need no guard: every argument is in its sort.
    pub(super) fn body(&mut self, body: &'a Body, arity: usize) -> Written<(String, String)> {
        self.enter(&body.locals);
        let (bindings, _, formula) = self.scoped(&Vec::from_iter(0..arity), |writer| writer.formula(&body.formula))?;
        Ok((bindings, formula.text))
    }

    fn formula(&mut self, formula: &'a Formula) -> Written {
        match &formula.kind {
            FormulaKind::Bool(value) => Ok(truth(*value)),
            FormulaKind::Data(term) => self.condition(term),
            FormulaKind::Not(operand) => Ok(self.formula(operand)?.negated()),
            FormulaKind::And(operands) => self.connect(Operator::And, operands.iter().map(Operand::Formula)),
            FormulaKind::Or(operands) => self.connect(Operator::Or, operands.iter().map(Operand::Formula)),
            FormulaKind::Implies(premise, conclusion) => {
                self.connect(Operator::Implies, [&**premise, conclusion].into_iter().map(Operand::Formula))
            }
            FormulaKind::Forall(locals, body) => self.quantifier(true, locals, Operand::Formula(body)),
            FormulaKind::Exists(locals, body) => self.quantifier(false, locals, Operand::Formula(body)),
            FormulaKind::Instance(variable, arguments) => self.with_helpers(|writer| {
                let mut text = writer.predicates[*variable].clone();
                for (argument, parameter) in arguments.iter().zip(&writer.equations[*variable].body.locals) {
                    text.extend([" ", &writer.value(argument, parameter.sort == Sort::Real)?.fitted(Level::Atom)]);
                }
                Ok(Text::new(Level::Application, text))
            }),
            _ => Err("a modality, a free variable or an operator of real systems".to_owned()),
        }
    }

    fn operand(&mut self, operand: Operand<'a>) -> Written {
        match operand {
            Operand::Formula(formula) => self.formula(formula),
            Operand::Term(term) => self.condition(term),
        }
    }

    fn quantifier(&mut self, is_universal: bool, locals: &[Local], body: Operand<'a>) -> Written {
        let (bindings, guard, body) = self.scoped(locals, |writer| writer.operand(body))?;
        Ok(quantified(is_universal, &bindings, guard, body))
    }

    /// An operand matters only where those before it have not decided, so it may rely on the bounds that gives.
    fn connect(&mut self, operator: Operator, operands: impl Iterator<Item = Operand<'a>>) -> Written {
        let (mut earlier, mut all) = (Vec::new(), None::<Text>);
        for operand in operands {
            let next = self.operand(operand)?;
            all = Some(match all {
                Some(all) => all.join(operator, next),
                None => next,
            });
            if let Operand::Term(term) | Operand::Formula(Formula { kind: FormulaKind::Data(term), .. }) = operand {
                self.assume(term, operator != Operator::Or, &mut earlier);
            }
        }
        self.forget(earlier);
        Ok(all.unwrap_or_else(|| truth(operator == Operator::And)))
    }

    pub(super) fn condition(&mut self, term: &'a Term) -> Written {
        let holds = |value: Text, number: usize| value.join(Operator::Equal, Text::integer(number));
        match (&term.kind, head_of(term)) {
            (TermKind::Bool(value), _) => Ok(truth(*value)),
            (TermKind::Local(local), _) if self.has_bool_variables => {
                Ok(self.values[*local].clone().join(Operator::Equal, Text::new(Level::Atom, "tt")))
            }
            (TermKind::Local(local), _) => Ok(holds(self.values[*local].clone(), 1)),
            (TermKind::Bind(Binder::Forall, locals, body), _) => self.quantifier(true, locals, Operand::Term(body)),
            (TermKind::Bind(Binder::Exists, locals, body), _) => self.quantifier(false, locals, Operand::Term(body)),
            (TermKind::Builtin(builtin, operands), _) => self.connective(*builtin, operands),
            (_, (&Term { kind: TermKind::Function(function), .. }, [subject]))
                if let Role::Recogniser(constructor) = self.spec.functions[function].role =>
            {
                let number = self.enumeration(&subject.sort)?.partition_point(|&other| other < constructor);
                self.with_helpers(|writer| Ok(holds(writer.value(subject, false)?, number)))
            }
            _ => self.with_helpers(|writer| writer.defined(term, Self::condition)),
        }
    }

    fn connective(&mut self, builtin: Builtin, operands: &'a [Term]) -> Written {
        let comparison = match (builtin, operands) {
            (Builtin::Not, [operand]) => return Ok(self.condition(operand)?.negated()),
            (Builtin::And, _) => return self.connect(Operator::And, operands.iter().map(Operand::Term)),
            (Builtin::Or, _) => return self.connect(Operator::Or, operands.iter().map(Operand::Term)),
            (Builtin::Implies, _) => return self.connect(Operator::Implies, operands.iter().map(Operand::Term)),
            (Builtin::If, [condition, then, otherwise]) => {
                return self.with_helpers(|writer| {
                    let condition = writer.condition(condition).map(|condition| writer.short_condition(condition))?;
                    let then = condition.clone().join(Operator::Implies, writer.condition(then)?);
                    Ok(then.join(Operator::And, condition.join(Operator::Or, writer.condition(otherwise)?)))
                });
            }
            (Builtin::Equal | Builtin::NotEqual, [left, right]) if left.sort == Sort::Bool => {
                let same = self.condition(left)?.join(Operator::Iff, self.condition(right)?);
                return Ok(if builtin == Builtin::Equal { same } else { same.negated() });
            }
            (Builtin::Equal, _) => Operator::Equal,
            (Builtin::NotEqual, _) => Operator::NotEqual,
            (Builtin::Less, _) => Operator::Less,
            (Builtin::LessEqual, _) => Operator::LessEqual,
            (Builtin::Greater, _) => Operator::Greater,
            (Builtin::GreaterEqual, _) => Operator::GreaterEqual,
            _ => return Err("lists, sets or bags".to_owned()),
        };
        let is_real = operands.iter().any(|operand| operand.sort == Sort::Real);
        self.with_helpers(|writer| {
            Ok(writer.value(&operands[0], is_real)?.join(comparison, writer.value(&operands[1], is_real)?))
        })
    }

    /// A term of any sort as a number. With `is_real` an integer is widened.
    pub(super) fn value(&mut self, term: &'a Term, is_real: bool) -> Written {
        match &term.kind {
            TermKind::Bool(value) => Ok(Text::integer(usize::from(*value))),
            TermKind::Local(_) if self.has_bool_variables && term.sort == Sort::Bool => {
                Err("a `bool` as a number".to_owned())
            }
            TermKind::Local(local) if is_real == (self.locals[*local].sort == Sort::Real) => {
                Ok(self.values[*local].clone())
            }
            TermKind::Local(local) => Err(format!("the integer `{}` where a real is needed", self.locals[*local].name)),
            _ if term.sort == Sort::Bool => self.condition(term).map(|condition| self.indicator(condition)),
            TermKind::Number(digits) => Ok(super::number::literal(digits, is_real)),
            TermKind::Function(function) if self.spec.functions[*function].role == Role::StructConstructor => {
                Ok(Text::integer(self.enumeration(&term.sort)?.partition_point(|other| other < function)))
            }
            TermKind::Apply(function, operands)
                if let (TermKind::Function(function), false) = (&function.kind, is_real)
                    && let Some(operator) = defined_by(self.rules_of(*function)) =>
            {
                Ok(self.value(&operands[0], false)?.join(operator, self.value(&operands[1], false)?))
            }
            TermKind::Builtin(Builtin::If, operands) => {
                let condition = self.condition(&operands[0])?;
                let mut branch = |holds: bool, term: &'a Term| {
                    let mut earlier = Vec::new();
                    self.assume(&operands[0], holds, &mut earlier);
                    self.value(term, is_real).inspect(|_| self.forget(earlier))
                };
                // A bound that rests on a branch's condition holds of the choice, since it is taken only then.
                let branches = [branch(true, &operands[1])?, branch(false, &operands[2])?];
                Ok(self.choice(condition, branches, is_real))
            }
            TermKind::Builtin(builtin, operands) => {
                let widens = is_real || operands.iter().chain([term]).any(|term| term.sort == Sort::Real);
                let values = operands.iter().map(|operand| self.value(operand, widens)).collect::<Written<_>>()?;
                self.operation(*builtin, term, values, widens)
            }
            _ => self.defined(term, |writer, inner| writer.value(inner, is_real)),
        }
    }

    /// Writes out a `whr`, or a function by its rule.
    fn defined(&mut self, term: &'a Term, write: impl FnOnce(&mut Self, &'a Term) -> Written) -> Written {
        let (head, arguments) = head_of(term);
        let bind = |writer: &mut Self, local: Local, sort: &Sort, value: &'a Term| {
            let value = writer.value(value, *sort == Sort::Real)?;
            Written::Ok((local, writer.short(value, *sort == Sort::Real)))
        };
        match (&head.kind, arguments) {
            (TermKind::Where(definitions, body), []) => {
                let locals = self.locals;
                for (local, value) in definitions {
                    self.values[*local] = bind(self, *local, &locals[*local].sort, value)?.1;
                }
                write(self, body)
            }
            (&TermKind::Function(function), _) if self.spec.functions[function].role == Role::Map => {
                let (rule, parameters) = self.rule_of(function, arguments.len())?;
                let pairs = parameters.into_iter().zip(arguments);
                let values = pairs.map(|(local, value)| bind(self, local, &rule.locals[local].sort, value));
                let values = values.collect::<Written<_>>()?;
                self.inside_rule((function, rule), values, write)
            }
            (&TermKind::Function(function), _) => Err(format!("the function `{}`", self.spec.functions[function].name)),
            (&TermKind::Global(global), _) => Err(format!("the `glob` `{}`", self.spec.globals[global].name)),
            _ => Err(format!("a term of sort `{}`", head.sort)),
        }
    }
}
