//! The text of a whole system.

use super::data::DataPrinter;
use super::formula::{formula, operand};
use super::layout::{Level, Text, text};
use super::printer::{Forms, Printer};
use crate::error::{Error, Result};
use crate::model::{Constructor, Definition, Equation, Function, Kind, Rule, Sort, System};
use rustc_hash::FxHashMap;

const NEXT_LINE: &str = ";\n     ";
/// No other text means a sum over any sort.
const SUM_WARNING: &str = "% Beware: txt2pres of mCRL2 202607 reads `sum` as `sup`.\n\n";

pub fn print(system: &System, limit: usize) -> Result<String> {
    let exprs = &system.exprs;
    let rules = system.rules.iter().flat_map(|rule| [rule.condition, rule.left, rule.right]);
    let is_used = exprs.reached(rules.chain(system.equations.iter().map(|it| it.formula)).chain([system.init]));
    let mut printer = Printer::new(system, &is_used);
    let mut data = DataPrinter::default();
    for expr in exprs.all() {
        let forms = match exprs.sort(expr) {
            _ if !is_used[expr.0 as usize] => Forms::plain(Text::default().at(Level::Atom), false),
            _ if exprs.kind(expr) == Kind::Operator("@pair") => return Err(Error::no_notation("@NatPair")),
            Sort::FORMULA => Forms::plain(formula(&mut printer, expr), false),
            _ => data.forms(&mut printer, expr),
        };
        printer.forms.push(forms);
    }
    let has_sum = exprs.all().any(|expr| matches!(exprs.kind(expr), Kind::Binder("sum", _)));
    let text = text!(printer.layout, if has_sum { SUM_WARNING } else { "" }, sections(&mut printer, system));
    if printer.layout.length(text) > limit { Err(Error::TooLarge { limit }) } else { Ok(printer.layout.write(text)) }
}

fn sections(printer: &mut Printer, system: &System) -> Text {
    let (mut sections, mut previous) = (Vec::new(), "");
    let mut section = |printer: &mut Printer, word: &'static str, lines: Vec<Text>| {
        let lines = printer.layout.separated(lines, NEXT_LINE);
        if printer.layout.length(lines) > 0 {
            let gap = if matches!(previous, "" | "var  ") { "" } else { "\n" };
            previous = word;
            sections.push(text!(printer.layout, gap, word, lines, ";\n"));
        }
    };
    let sorts = system.sorts.iter().map(|(sort, it)| definition(printer, *sort, it)).collect();
    section(printer, "sort ", sorts);
    for (word, functions) in [("cons ", &system.constructors), ("map  ", &system.maps)] {
        let functions = declarations(printer, functions);
        section(printer, word, functions);
    }
    let mut variable_lines = FxHashMap::default();
    for rules in system.rules.chunk_by(|left, right| left.variables == right.variables) {
        let list = rules[0].variables;
        let variables = *variable_lines.entry(list.0).or_insert_with(|| printer.declare(list, NEXT_LINE));
        section(printer, "var  ", vec![variables]);
        let rules = rules.iter().map(|it| rule(printer, it)).collect();
        section(printer, "eqn  ", rules);
    }
    let globals = printer.declare(system.globals, NEXT_LINE);
    section(printer, "glob ", vec![globals]);
    let equations = system.equations.iter().map(|it| equation(printer, it)).collect();
    section(printer, if system.is_real { "pres " } else { "pbes " }, equations);
    section(printer, "init ", vec![printer.of(system.init).exact.text]);
    printer.layout.separated(sections, "")
}

fn definition(printer: &mut Printer, sort: Sort, definition: &Definition) -> Text {
    let name = printer.sort(sort);
    match definition {
        Definition::Opaque => name,
        Definition::Alias(other) => text!(printer.layout, name, " = ", printer.sort(*other)),
        Definition::Struct(constructors) => {
            let constructors: Vec<Text> = constructors.iter().map(|it| constructor(printer, it)).collect();
            let constructors = printer.layout.separated(constructors, " | ");
            text!(printer.layout, name, " = struct ", constructors)
        }
    }
}

fn constructor(printer: &mut Printer, constructor: &Constructor) -> Text {
    let mut text = printer.function(constructor.function);
    if !constructor.fields.is_empty() {
        let fields = constructor.fields.iter().map(|&(projection, sort)| match projection {
            Some(projection) => text!(printer.layout, printer.function(projection), ": ", printer.sort(sort)),
            None => printer.sort(sort),
        });
        let fields: Vec<_> = fields.map(|field| field.at(Level::Atom)).collect();
        text = printer.layout.call(text, fields).text;
    }
    constructor.recogniser.map_or(text, |recogniser| text!(printer.layout, text, "?", printer.function(recogniser)))
}

fn declarations(printer: &mut Printer, functions: &[(Function, Sort)]) -> Vec<Text> {
    let line = |group: &[(Function, Sort)]| {
        let names: Vec<Text> = group.iter().map(|entry| printer.function(entry.0)).collect();
        let names = printer.layout.separated(names, ", ");
        text!(printer.layout, names, ": ", printer.sort(group[0].1))
    };
    functions.chunk_by(|left, right| left.1 == right.1).map(line).collect()
}

fn rule(printer: &mut Printer, rule: &Rule) -> Text {
    let left = printer.layout.fit(printer.of(rule.left).exact, Level::Implies);
    let text = text!(printer.layout, left, " = ", printer.of(rule.right).expected);
    if printer.exprs.kind(rule.condition) == Kind::Truth(true) {
        return text;
    }
    let condition = printer.layout.fit(printer.of(rule.condition).exact, Level::Implies);
    text!(printer.layout, condition, " -> ", text)
}

fn equation(printer: &mut Printer, equation: &Equation) -> Text {
    let mut head = printer.name(equation.name);
    if !printer.exprs.list(equation.parameters).is_empty() {
        head = text!(printer.layout, head, "(", printer.declaration(equation.parameters), ")");
    }
    text!(printer.layout, equation.sign, " ", head, " = ", operand(printer, equation.formula))
}
