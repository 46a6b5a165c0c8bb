//! Writes a `.hes` file as mCRL2's text.

use super::arithmetic::symbol;
use super::source::Source;
use super::token::words_of;
use super::typed::{Typed, typed};
use crate::formats::remarks::{Remarks, percent};
use crate::results::Refusal;
use fes_data::{Binder, Body, Builtin, Formula, FormulaKind, Function, Local, Term, TermKind, Variable};
use fes_syntax::Namer;
use fes_syntax::TextRange;

/// How tightly mCRL2's operators bind, from the weakest on.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Implies,
    Or,
    And,
    Equality,
    Order,
    Sum,
    Quotient,
    Product,
    Prefix,
    Atom,
}

/// It is not laid out.
pub(super) fn to_equations(source: &Source) -> Result<String, Refusal> {
    let Typed { data, system, .. } = typed(source)?;
    let parts: Vec<TextRange> = source.parts().map(|part| part.item.range).collect();
    let remarks = Remarks::new(&source.text, source.comments.iter().copied(), &parts, words_of);
    let (sections, mut namer, functions) = (data.sections(), data.namer, &system.spec.functions);
    let predicates = namer.take_all(system.equations.iter().map(|equation| equation.name.as_str()));
    // mCRL2's `init` is one instance, so any other query gets an equation.
    let query = system
        .init
        .as_ref()
        .map(|query| (query, (!matches!(&query.formula.kind, FormulaKind::Instance(..))).then(|| namer.take("Query"))));
    let mut print = |body: &Body, arity: usize| {
        let names = vec![String::new(); body.locals.len()];
        let mut printer =
            Printer { predicates: &predicates, functions, locals: &body.locals, names, namer: &mut namer };
        let parameters: Vec<Local> = (0..arity).collect();
        printer.scoped(&parameters, |printer, declared| (declared, printer.formula(&body.formula, Level::Binder)))
    };
    let mut text = remarks.around(0, "", percent) + &sections + "pbes\n";
    let init = match query {
        Some((query, Some(name))) => {
            text += &format!("nu {name} = {};\n", print(query, 0).1);
            name
        }
        _ => query.map(|(query, _)| print(query, 0).1).unwrap_or_default(),
    };
    for (position, equation) in system.equations.iter().enumerate() {
        let (parameters, body) = print(&equation.body, equation.arity);
        let parameters = if parameters.is_empty() { parameters } else { format!("({parameters})") };
        let line = format!("{} {}{parameters} = {body};", equation.sign, predicates[position]);
        text +=
            &if position < source.equations.len() { remarks.around(position + 1, &line, percent) } else { line + "\n" };
    }
    Ok(text + &format!("init {init};\n") + &remarks.around(parts.len(), "", percent))
}

struct Printer<'a> {
    predicates: &'a [String],
    functions: &'a [Function],
    locals: &'a [Variable],
    names: Vec<String>,
    namer: &'a mut Namer<'static>,
}

fn fit(level: Level, text: String, needed: Level) -> String {
    if level < needed { format!("({text})") } else { text }
}

impl Printer<'_> {
    /// Names some locals while `inside` runs, which is given their declarations.
    fn scoped<T>(&mut self, locals: &[Local], inside: impl FnOnce(&mut Self, String) -> T) -> T {
        let names = self.namer.take_all(locals.iter().map(|&local| self.locals[local].name.as_str()));
        let declared: Vec<String> =
            locals.iter().zip(&names).map(|(&local, name)| format!("{name}: {}", self.locals[local].sort)).collect();
        locals.iter().zip(&names).for_each(|(&local, name)| self.names[local].clone_from(name));
        let result = inside(self, declared.join(", "));
        names.iter().for_each(|name| self.namer.release(name));
        result
    }

    fn binder(&mut self, keyword: &str, locals: &[Local], body: impl FnOnce(&mut Self) -> String) -> (Level, String) {
        (Level::Binder, self.scoped(locals, |printer, declared| format!("{keyword} {declared}. {}", body(printer))))
    }

    fn formula(&mut self, formula: &Formula, needed: Level) -> String {
        let mut chain = |level: Level, operands: &[Formula], separator: &str| {
            (level, operands.iter().map(|operand| self.formula(operand, level)).collect::<Vec<_>>().join(separator))
        };
        let (level, text) = match &formula.kind {
            FormulaKind::And(operands) => chain(Level::And, operands, " && "),
            FormulaKind::Or(operands) => chain(Level::Or, operands, " || "),
            FormulaKind::Not(operand) => (Level::Prefix, format!("!{}", self.formula(operand, Level::Atom))),
            FormulaKind::Implies(premise, conclusion) => {
                let premise = self.formula(premise, Level::Or);
                (Level::Implies, format!("{premise} => {}", self.formula(conclusion, Level::Implies)))
            }
            FormulaKind::Forall(locals, body) => {
                self.binder("forall", locals, |inner| inner.formula(body, Level::Binder))
            }
            FormulaKind::Exists(locals, body) => {
                self.binder("exists", locals, |inner| inner.formula(body, Level::Binder))
            }
            FormulaKind::Instance(variable, arguments) if arguments.is_empty() => {
                (Level::Atom, self.predicates[*variable].clone())
            }
            FormulaKind::Instance(variable, arguments) => {
                (Level::Atom, self.call(&self.predicates[*variable], arguments))
            }
            FormulaKind::Data(term) => (Level::Atom, self.call("val", std::slice::from_ref(term))),
            other => (Level::Atom, (*other == FormulaKind::Bool(true)).to_string()),
        };
        fit(level, text, needed)
    }

    fn call(&mut self, name: &str, arguments: &[Term]) -> String {
        let arguments: Vec<String> = arguments.iter().map(|argument| self.term(argument, Level::Binder)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn term(&mut self, term: &Term, needed: Level) -> String {
        let (level, text) = match &term.kind {
            TermKind::Number(digits) => (Level::Atom, digits.to_string()),
            TermKind::Local(local) => (Level::Atom, self.names[*local].clone()),
            TermKind::Builtin(builtin, operands) => self.operation(*builtin, operands),
            TermKind::Bind(binder, locals, body) => {
                let keyword = if *binder == Binder::Forall { "forall" } else { "exists" };
                self.binder(keyword, locals, |inner| inner.term(body, Level::Binder))
            }
            TermKind::Function(index) => (Level::Atom, self.functions[*index].name.to_string()),
            TermKind::Apply(function, arguments) => {
                let name = self.term(function, Level::Atom);
                (Level::Atom, self.call(&name, arguments))
            }
            other => (Level::Atom, (*other == TermKind::Bool(true)).to_string()),
        };
        fit(level, text, needed)
    }

    fn operation(&mut self, builtin: Builtin, operands: &[Term]) -> (Level, String) {
        let (level, first, others) = match builtin {
            Builtin::Not | Builtin::Negate => {
                return (Level::Prefix, format!("{}{}", symbol(builtin), self.term(&operands[0], Level::Atom)));
            }
            Builtin::Abs => {
                return (Level::Atom, self.call(symbol(builtin), operands));
            }
            Builtin::Implies => (Level::Implies, Level::Or, Level::Implies),
            Builtin::Or => (Level::Or, Level::Or, Level::Or),
            Builtin::And => (Level::And, Level::And, Level::And),
            Builtin::Equal | Builtin::NotEqual => (Level::Equality, Level::Sum, Level::Sum),
            Builtin::Plus | Builtin::Minus => (Level::Sum, Level::Sum, Level::Quotient),
            Builtin::Divide | Builtin::Div | Builtin::Mod => (Level::Quotient, Level::Atom, Level::Atom),
            Builtin::Times => (Level::Product, Level::Product, Level::Prefix),
            _ => (Level::Order, Level::Sum, Level::Sum),
        };
        let printed =
            operands.iter().enumerate().map(|(at, operand)| self.term(operand, if at == 0 { first } else { others }));
        (level, printed.collect::<Vec<_>>().join(&format!(" {} ", symbol(builtin))))
    }
}
