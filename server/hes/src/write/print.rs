//! Spells what the encoder has made.

use crate::data::Data;
use crate::datatypes::Duty;
use crate::token::{BUILTINS, Operator, Tok};
use crate::tree::Level;
use fes_data::{Body, Builtin, Expression, Formula, FormulaKind, Local, Logic, Sort, Term, TermKind, Variable, View};
use fes_syntax::Namer;

/// A text, and how tightly it binds.
type Spelt = (Level, String);

pub struct Printer<'a> {
    data: &'a Data<'a>,
    predicates: &'a [String],
    namer: Namer<'static>,
    /// Those in scope have their names in the text.
    locals: Vec<Variable>,
}

impl<'a> Printer<'a> {
    pub fn new(data: &'a Data<'a>, predicates: &'a [String], namer: Namer<'static>) -> Self {
        Printer { data, predicates, namer, locals: Vec::new() }
    }

    /// The bindings of the parameters, and the formula.
    pub fn body(&mut self, body: &Body, arity: usize) -> (String, String) {
        self.locals.clone_from(&body.locals);
        self.scoped(&Vec::from_iter(0..arity), |printer| printer.formula(&body.formula))
    }

    /// The first `named` variables keep their names.
    pub fn expression(&mut self, expression: &Expression, named: usize) -> String {
        self.locals.clone_from(&expression.locals);
        self.locals[..named].iter().for_each(|variable| self.namer.reserve(&variable.name));
        self.term(&expression.term).1
    }

    /// Names some locals while `inside` runs. Gives their bindings and its text.
    fn scoped(&mut self, locals: &[Local], inside: impl FnOnce(&mut Self) -> Spelt) -> (String, String) {
        let names = self.namer.take_all(locals.iter().map(|&local| self.locals[local].name.as_str()));
        let mut bindings = String::new();
        for (&local, name) in locals.iter().zip(&names) {
            self.locals[local].name = name.into();
            bindings += &format!(" ({name}: {})", if self.locals[local].sort == Sort::Real { "real" } else { "int" });
        }
        let (_, text) = inside(self);
        names.iter().for_each(|name| self.namer.release(name));
        (bindings, text)
    }

    fn formula(&mut self, formula: &Formula) -> Spelt {
        match &formula.kind {
            FormulaKind::Instance(index, arguments) => self.application(&self.predicates[*index], arguments),
            _ => self.connective(formula, Self::formula),
        }
    }

    fn connective<T: Logic>(&mut self, node: &T, spell: fn(&mut Self, &T) -> Spelt) -> Spelt {
        match node.view() {
            View::Truth(value) => (Level::Atom, value.to_string()),
            View::Data(term) => self.term(term),
            View::Not(operand) => (Level::Not, format!("not ({})", spell(self, operand).1)),
            View::Implies(left, right) => infix(Operator::Implies, [spell(self, left), spell(self, right)]),
            View::Junction { decisive, operands } => {
                infix(if decisive { Operator::Or } else { Operator::And }, operands.iter().map(|own| spell(self, own)))
            }
            View::Quantifier { decisive, locals, body } => {
                let (bindings, body) = self.scoped(locals, |printer| spell(printer, body));
                (Level::Quantifier, format!("{}{bindings}. {body}", if decisive { "exists" } else { "forall" }))
            }
            View::Other => unreachable!("the encoder makes only what MuVal has"),
        }
    }

    fn term(&mut self, term: &Term) -> Spelt {
        let functions = &self.data.datatypes.functions;
        match &term.kind {
            TermKind::Number(digits) if term.sort == Sort::Real => (Level::Atom, format!("{digits}.0")),
            TermKind::Number(digits) => (Level::Atom, digits.to_string()),
            TermKind::Local(local) => (Level::Atom, self.locals[*local].name.to_string()),
            TermKind::Function(index) => (Level::Atom, functions[*index].name.clone()),
            TermKind::Apply(_, operands) if let Some(index) = term.applied_function() => match functions.get(index) {
                Some(function) => self.application(&function.name, operands),
                None => self.operation(self.data.divisions[index - functions.len()].operator, operands),
            },
            TermKind::Builtin(Builtin::Negate, operands) => {
                (Level::Negation, format!("-{}", fitted(self.term(&operands[0]), Level::Atom)))
            }
            TermKind::Builtin(Builtin::Equal, operands) if operands[0].sort == Sort::Bool => {
                let is_field = |index: usize| functions[index].duty == Duty::Selector;
                // The encoder compares a term of sort `bool` only with `tt`.
                if matches!(operands[0].kind, TermKind::Local(_))
                    || operands[0].applied_function().is_some_and(is_field)
                {
                    return infix(Operator::Equal, [self.term(&operands[0]), (Level::Atom, "tt".to_owned())]);
                }
                self.operation(Operator::Iff, operands)
            }
            TermKind::Builtin(builtin, operands) if let Some(entry) = BUILTINS.iter().find(|own| own.1 == *builtin) => {
                self.operation(entry.0, operands)
            }
            _ => self.connective(term, Self::term),
        }
    }

    fn operation(&mut self, operator: Operator, operands: &[Term]) -> Spelt {
        infix(operator, operands.iter().map(|operand| self.term(operand)))
    }

    fn application(&mut self, name: &str, arguments: &[Term]) -> Spelt {
        let arguments = arguments.iter().map(|argument| format!(" {}", fitted(self.term(argument), Level::Atom)));
        (Level::Application, format!("{name}{}", arguments.collect::<String>()))
    }
}

fn fitted((level, text): Spelt, needed: Level) -> String {
    level.fit(text, needed)
}

fn infix(operator: Operator, operands: impl IntoIterator<Item = Spelt>) -> Spelt {
    let texts = operands.into_iter().enumerate().map(|(index, own)| fitted(own, Level::of_operand(operator, index)));
    (Level::of(operator), texts.collect::<Vec<_>>().join(&format!(" {} ", Tok::Operator(operator).spelling())))
}
