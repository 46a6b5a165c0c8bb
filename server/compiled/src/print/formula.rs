//! The text of formulas.

use super::layout::{Form, Level, text};
use super::printer::Printer;
use crate::model::{Expr, Kind, Sort};

/// The text of a formula whose parts have theirs.
pub fn formula(printer: &mut Printer, expr: Expr) -> Form {
    match (printer.exprs.kind(expr), printer.exprs.parts(expr)) {
        (Kind::Instance(name), parts) => {
            let name = printer.name(name);
            let arguments = parts.first().map(|&arguments| printer.of(arguments).exact);
            arguments.map_or(name.at(Level::Atom), |arguments| printer.layout.call(name, [arguments]))
        }
        (Kind::Arguments, &[first, rest]) => {
            text!(printer.layout, printer.of(first).expected, ", ", printer.of(rest).exact).at(Level::Where)
        }
        (Kind::Binder(word, variables), &[body]) => {
            let body = operand(printer, body);
            printer.binder(word, variables, body)
        }
        (Kind::Scale { factor_first }, &[formula, factor]) => {
            let formula = operand(printer, formula);
            let formula = printer.layout.fit(formula, Level::Atom);
            let factor = printer.layout.call("val", [printer.of(factor).expected]).text;
            let (left, right) = if factor_first { (factor, formula) } else { (formula, factor) };
            text!(printer.layout, left, " * ", right).at(Level::Times)
        }
        (Kind::Operator(name), parts) => {
            let operands: Vec<Form> = parts.iter().map(|&part| operand(printer, part)).collect();
            printer.layout.operation(name, &operands, true)
        }
        // The last argument.
        (_, parts) => printer.of(parts[0]).expected,
    }
}

/// A formula, or data in the place of one.
pub fn operand(printer: &mut Printer, expr: Expr) -> Form {
    if printer.exprs.sort(expr) == Sort::FORMULA || matches!(printer.exprs.kind(expr), Kind::Truth(_)) {
        return printer.of(expr).exact;
    }
    printer.layout.call("val", [printer.of(expr).expected]).text.at(Level::Value)
}
