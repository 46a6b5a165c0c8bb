//! Encodes formulas, terms of sort `Bool` as formulas, and other terms as numbers.

use super::encoder::{Encoded, Encoder, Value, head_of, iff};
use crate::datatypes::Duty;
use crate::division::defined_by;
use crate::typed::quantified;
use fes_data::{Body, Builtin, Expression, Formula, FormulaKind, Local, Logic, Role, Sort, Term, TermKind, View};

/// A formula, or a term of sort `Bool`.
trait Claim: Logic {
    fn of(condition: Term) -> Self;

    /// Encodes one that has no connective on top.
    fn atom<'a>(&'a self, encoder: &mut Encoder<'a>) -> Encoded<Self>;
}

impl Claim for Formula {
    fn of(condition: Term) -> Formula {
        FormulaKind::Data(condition).into()
    }

    fn atom<'a>(&'a self, encoder: &mut Encoder<'a>) -> Encoded<Formula> {
        let FormulaKind::Instance(variable, arguments) = &self.kind else {
            return Err("a modality, a free variable or an operator of real systems".to_owned());
        };
        let pairs = arguments.iter().zip(&encoder.equations[*variable].body.locals);
        let arguments =
            pairs.map(|(argument, parameter)| Ok(encoder.value(argument, parameter.sort == Sort::Real)?.term));
        Ok(FormulaKind::Instance(*variable, arguments.collect::<Encoded<_>>()?).into())
    }
}

impl Claim for Term {
    fn of(condition: Term) -> Term {
        condition
    }

    fn atom<'a>(&'a self, encoder: &mut Encoder<'a>) -> Encoded<Term> {
        let holds =
            |value: Value| if value.term.sort == Sort::Bool { iff(value.term, Term::truth(true)) } else { value.is(1) };
        match (&self.kind, head_of(self)) {
            (TermKind::Local(local), _) => Ok(holds(encoder.values[*local].clone())),
            (TermKind::Builtin(builtin, operands), _) => encoder.comparison(*builtin, operands),
            _ if let Some(duty) = encoder.duty_of(self) => {
                let kept = encoder.kept(self)?;
                Ok(if duty == Duty::Selector { holds(kept) } else { kept.term })
            }
            (_, (&Term { kind: TermKind::Function(function), .. }, [subject]))
                if let Role::Recogniser(constructor) = encoder.spec.functions[function].role =>
            {
                let number = encoder.enumeration(&subject.sort)?.partition_point(|&other| other < constructor);
                Ok(encoder.value(subject, false)?.is(number))
            }
            _ => encoder.defined(self, Encoder::claim),
        }
    }
}

fn guarded<T: Claim>(is_universal: bool, (locals, guards): (Vec<Local>, Vec<Term>), mut body: T) -> T {
    if !guards.is_empty() {
        let guard = T::of(Term::junction(false, guards));
        body = if is_universal { T::implies(guard, body) } else { T::junction(false, vec![guard, body]) };
    }
    quantified(is_universal, locals, body)
}

impl<'a> Encoder<'a> {
    /// The parameters need no guard: every argument is in its sort.
    pub fn body(&mut self, body: &'a Body, arity: usize) -> Encoded<Body> {
        self.enter(&body.locals);
        self.declare(&Vec::from_iter(0..arity))?;
        let formula = self.claim(&body.formula)?;
        Ok(Body { locals: std::mem::take(&mut self.made), formula })
    }

    /// Its free variables stay as they are.
    pub fn expression(mut self, Expression { locals, term }: &'a Expression) -> Encoded<Expression> {
        (self.locals, self.made) = (locals, locals.clone());
        self.values = (0..locals.len()).map(|local| Term::local(local, locals).into()).collect();
        let term = self.claim(term)?;
        Ok(Expression { locals: self.made, term })
    }

    fn claim<T: Claim>(&mut self, claim: &'a T) -> Encoded<T> {
        Ok(match claim.view() {
            View::Truth(value) => T::truth(value),
            View::Data(term) => T::of(self.claim(term)?),
            View::Not(operand) => T::not(self.claim(operand)?),
            View::Junction { decisive, operands } => T::junction(decisive, self.in_turn(operands, !decisive)?),
            View::Implies(premise, conclusion) => {
                let mut both = self.in_turn([premise, conclusion], true)?;
                T::implies(both.remove(0), both.remove(0))
            }
            View::Quantifier { decisive, locals, body } => guarded(!decisive, self.declare(locals)?, self.claim(body)?),
            View::Other => {
                let outer = self.helpers.len();
                let atom = claim.atom(self)?;
                guarded(true, self.helpers.drain(outer..).unzip(), atom)
            }
        })
    }

    /// An operand matters only where those before it have the value `so_far`, so it may rely on the bounds that gives.
    fn in_turn<T: Claim + 'a>(&mut self, operands: impl IntoIterator<Item = &'a T>, so_far: bool) -> Encoded<Vec<T>> {
        let (mut earlier, mut encoded) = (Vec::new(), Vec::new());
        for operand in operands {
            encoded.push(self.claim(operand)?);
            if let (View::Data(term), _) | (_, Some(term)) = (operand.view(), operand.as_term()) {
                self.assume(term, so_far, &mut earlier);
            }
        }
        self.forget(earlier);
        Ok(encoded)
    }

    fn comparison(&mut self, builtin: Builtin, operands: &'a [Term]) -> Encoded<Term> {
        use Builtin::{Equal, Greater, GreaterEqual, If, Less, LessEqual, NotEqual};
        match (builtin, operands) {
            (If, [condition, then, otherwise]) => {
                let condition = self.claim(condition).map(|condition| self.short_condition(condition))?;
                let then = Term::implies(condition.clone(), self.claim(then)?);
                Ok(Term::junction(false, vec![then, Term::junction(true, vec![condition, self.claim(otherwise)?])]))
            }
            (Equal | NotEqual, [left, right]) if left.sort == Sort::Bool => {
                let same = iff(self.claim(left)?, self.claim(right)?);
                Ok(if builtin == Equal { same } else { Term::not(same) })
            }
            (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual, [left, right]) => {
                let is_real = left.sort == Sort::Real || right.sort == Sort::Real;
                Ok(self.value(left, is_real)?.compared(builtin, self.value(right, is_real)?))
            }
            _ => Err("lists, sets or bags".to_owned()),
        }
    }

    /// With `is_real` an integer is widened.
    pub fn value(&mut self, term: &'a Term, is_real: bool) -> Encoded<Value> {
        let of_variable = |value: Value, name: &str| match value.term.sort {
            Sort::Int if is_real => Err(format!("the integer `{name}` where a real is needed")),
            _ => Ok(value),
        };
        match &term.kind {
            TermKind::Bool(value) => Ok(Value::integer(usize::from(*value))),
            TermKind::Local(local) if self.values[*local].term.sort != Sort::Bool => {
                of_variable(self.values[*local].clone(), &self.locals[*local].name)
            }
            _ if term.sort == Sort::Bool => self.claim(term).map(|condition| self.indicator(condition)),
            TermKind::Number(digits) => Ok(Value::literal(digits, is_real)),
            _ if self.duty_of(term).is_some() => of_variable(self.kept(term)?, "field"),
            TermKind::Function(function) if self.spec.functions[*function].role == Role::StructConstructor => {
                Ok(Value::integer(self.enumeration(&term.sort)?.partition_point(|other| other < function)))
            }
            TermKind::Apply(_, operands)
                if let (Some(function), false) = (term.applied_function(), is_real)
                    && let Some(operator) = defined_by(&self.rules[function]) =>
            {
                let operands = vec![self.value(&operands[0], false)?.term, self.value(&operands[1], false)?.term];
                Ok(Term { sort: Sort::Int, ..self.data.divided(operator, operands) }.into())
            }
            TermKind::Builtin(Builtin::If, operands) => {
                let condition = self.claim(&operands[0])?;
                let mut branch = |holds: bool, term: &'a Term| {
                    let mut earlier = Vec::new();
                    self.assume(&operands[0], holds, &mut earlier);
                    self.value(term, is_real).inspect(|_| self.forget(earlier))
                };
                // A bound that rests on a branch's condition holds of the choice, since it is taken only then.
                let (then, otherwise) = (branch(true, &operands[1])?, branch(false, &operands[2])?);
                Ok(self.choice(condition, then, otherwise))
            }
            TermKind::Builtin(builtin, operands) => {
                let widens = is_real || operands.iter().chain([term]).any(|term| term.sort == Sort::Real);
                self.operation(*builtin, operands, &term.sort, widens)
            }
            _ => self.defined(term, |encoder, inner| encoder.value(inner, is_real)),
        }
    }

    /// What the function at the head of a term does, if it is of a datatype that is kept.
    fn duty_of(&self, term: &Term) -> Option<Duty> {
        let TermKind::Function(index) = head_of(term).0.kind else { return None };
        Some(self.data.datatypes.functions.get(index)?.duty)
    }

    /// Such a term. A solver writes constants, fields and tests, but builds no values.
    fn kept(&mut self, term: &'a Term) -> Encoded<Value> {
        let (head, arguments) = head_of(term);
        if arguments.iter().any(|argument| !matches!(argument.sort, Sort::Named(_))) {
            return Err("a constructor with arguments".to_owned());
        }
        let arguments = arguments.iter().map(|argument| Ok(self.value(argument, false)?.term));
        Ok(head.clone().applied_to(arguments.collect::<Encoded<_>>()?).into())
    }

    /// Writes out a `whr`, or a function by its rule.
    fn defined<T>(&mut self, term: &'a Term, encode: impl FnOnce(&mut Self, &'a Term) -> Encoded<T>) -> Encoded<T> {
        let (head, arguments) = head_of(term);
        let named = |sort: &Sort, value: &'a Term, encoder: &mut Self| {
            encoder.value(value, *sort == Sort::Real).map(|value| encoder.short(value))
        };
        match (&head.kind, arguments) {
            (TermKind::Where(definitions, body), []) => {
                let locals = self.locals;
                for (local, value) in definitions {
                    self.values[*local] = named(&locals[*local].sort, value, self)?;
                }
                encode(self, body)
            }
            (&TermKind::Function(function), _) if self.spec.functions[function].role == Role::Map => {
                let (rule, parameters) = self.rule_of(function, arguments.len())?;
                let pairs = parameters.into_iter().zip(arguments);
                let values = pairs.map(|(local, value)| Ok((local, named(&rule.locals[local].sort, value, self)?)));
                let values = values.collect::<Encoded<_>>()?;
                self.inside_rule((function, rule), values, encode)
            }
            (&TermKind::Function(function), _) => Err(format!("the function `{}`", self.spec.functions[function].name)),
            (&TermKind::Global(global), _) => Err(format!("the `glob` `{}`", self.spec.globals[global].name)),
            _ => Err(format!("a term of sort `{}`", head.sort)),
        }
    }
}
