//! The texts of data expressions: which conversions mCRL2's inference restores, and which must be written.

use super::layout::{Form, Level, Text, text};
use super::printer::{Forms, Printer};
use crate::model::{Container, Expr, Kind, Rank, Sort, Variables};
use rustc_hash::{FxHashMap, FxHashSet};

/// The elements of an enumeration from one of them on.
#[derive(Clone, Copy)]
struct Items {
    expected: Text,
    exact: Text,
    /// The widest sort that the `expected` texts of pliant numbers have by themselves.
    widest: Option<Rank>,
    /// Whether the `expected` texts do as arguments too, whatever sort their neighbours hand them.
    are_pliant: bool,
    are_exact: bool,
}

#[derive(Default)]
pub struct DataPrinter {
    items: FxHashMap<u32, Items>,
    /// The calls whose function is, after all currying, a variable or a name without rivals.
    named_calls: FxHashSet<u32>,
}

impl DataPrinter {
    /// The texts of an expression whose parts have theirs.
    pub fn forms(&mut self, printer: &mut Printer, expr: Expr) -> Forms {
        let (sort, parts) = (printer.exprs.sort(expr), printer.exprs.parts(expr));
        let atom = |text: Text| Forms::plain(text.at(Level::Atom), true);
        match printer.exprs.kind(expr) {
            Kind::Variable(variable) => atom(printer.variable(variable)),
            Kind::Function(function) => atom(printer.function(function)),
            Kind::Number(index) => atom(printer.layout.word(&printer.exprs.numbers[index as usize].to_string())),
            Kind::Truth(value) => atom(text!(printer.layout, if value { "true" } else { "false" })),
            Kind::Widen => widening(printer, parts[0], sort),
            Kind::Empty => {
                let loose = atom(match printer.exprs.sorts.container(sort) {
                    Some((Container::List, _)) => text!(printer.layout, "[]"),
                    Some((Container::FSet | Container::Set, _)) => text!(printer.layout, "{}"),
                    _ => text!(printer.layout, "{:}"),
                });
                Forms { exact: printer.ascribe(loose.exact, sort), ..loose }
            }
            Kind::Item => self.enumeration(printer, expr),
            Kind::Operator(name) => operation(printer, name, parts, sort),
            Kind::Update => {
                let function = printer.layout.fit(printer.of(parts[0]).exact, Level::Atom);
                let [point, value] = [parts[1], parts[2]].map(|part| printer.of(part).argument);
                let point = printer.layout.fit(point, Level::Implies);
                Forms::plain(text!(printer.layout, function, "[", point, " -> ", value, "]").at(Level::Atom), false)
            }
            Kind::Apply => self.call(printer, expr),
            Kind::Binder(word, variables) => {
                around(printer, parts[0], |printer, body| printer.binder(word, variables, body))
            }
            Kind::Comprehension(variables) => {
                let variable = printer.declaration(variables);
                let text = text!(printer.layout, "{", variable, " | ", printer.of(parts[0]).exact, "}");
                Forms::plain(text.at(Level::Atom), false)
            }
            Kind::Where(variables) => definitions(printer, variables, parts),
            Kind::Instance(_) | Kind::Arguments | Kind::Scale { .. } => unreachable!("only formulas are of this kind"),
        }
    }

    fn call(&mut self, printer: &mut Printer, expr: Expr) -> Forms {
        let exprs = printer.exprs;
        let (head, arguments) = (exprs.parts(expr)[0], &exprs.parts(expr)[1..]);
        let is_direct =
            matches!(exprs.kind(head), Kind::Function(function) if !printer.overloads.has_rival(function, arguments));
        let is_named = is_direct || exprs.as_variable(head).is_some() || self.named_calls.contains(&head.0);
        if is_named {
            self.named_calls.insert(expr.0);
        }
        let is_certain = is_named || matches!(exprs.kind(head), Kind::Binder(..) | Kind::Update);
        let forms = arguments.iter().map(|&argument| printer.of(argument));
        let arguments: Vec<Form> = forms.map(|forms| if is_certain { forms.argument } else { forms.exact }).collect();
        let head = printer.layout.fit(printer.of(head).exact, Level::Atom);
        // mCRL2 widens the result only of a declared function, and only if it is a number.
        Forms::plain(printer.layout.call(head, arguments), is_direct && !exprs.sorts.is_finite(exprs.sort(expr)))
    }

    /// mCRL2 hands each element of a list the sort of the one before it. The elements of a set or a
    /// bag are inferred by themselves, and only numbers may differ in sort.
    fn enumeration(&mut self, printer: &mut Printer, expr: Expr) -> Forms {
        let exprs = printer.exprs;
        let parts = exprs.parts(expr);
        let (first, forms) = (parts[0], printer.of(parts[0]));
        let rest = self.items.get(&parts[parts.len() - 1].0).copied();
        let mut item = |form: Form, rest: Option<Text>| {
            let mut text = printer.layout.fit(form, Level::Implies);
            if let &[_, count, _] = parts {
                let count = printer.layout.fit(printer.of(count).expected, Level::Implies);
                text = text!(printer.layout, text, ": ", count);
            }
            rest.map_or(text, |rest| text!(printer.layout, text, ", ", rest))
        };
        let is_exact = forms.expected == forms.exact;
        let rank = exprs.sort(first).rank();
        let own_rank = if is_exact { rank } else { exprs.sort(exprs.bare(first)).rank() };
        let items = Items {
            expected: item(forms.expected, rest.map(|rest| rest.expected)),
            exact: item(forms.exact, rest.map(|rest| rest.exact)),
            widest: own_rank.max(rest.and_then(|rest| rest.widest)),
            are_pliant: forms.is_steady
                && (is_exact || forms.expected == forms.argument)
                && rest.is_none_or(|rest| rest.are_pliant),
            are_exact: is_exact && rest.is_none_or(|rest| rest.are_exact),
        };
        let led_exactly = item(forms.exact, rest.map(|rest| rest.expected));
        self.items.insert(expr.0, items);

        let is_list = matches!(exprs.sorts.container(exprs.sort(expr)), Some((Container::List, _)));
        let (open, close) = if is_list { ("[", "]") } else { ("{", "}") };
        let mut enclose = |items: Text| text!(printer.layout, open, items, close).at(Level::Atom);
        let expected = enclose(items.expected);
        let is_pliant = items.are_pliant && (is_list || rank.is_some());
        if items.are_exact || is_list && is_exact || is_pliant && rank.is_some() && items.widest == rank {
            return Forms::plain(expected, true);
        }
        let exact = enclose(if is_list || is_pliant { led_exactly } else { items.exact });
        Forms { exact, argument: if is_pliant { expected } else { exact }, expected, is_steady: true }
    }
}

fn widening(printer: &mut Printer, inner: Expr, sort: Sort) -> Forms {
    let forms = printer.of(inner);
    let exact = match (printer.exprs.sort(inner).rank(), sort.rank()) {
        (Some(from), Some(to)) => {
            let conversion = printer.layout.word(&format!("{from:?}2{to:?}"));
            printer.layout.call(conversion, [forms.exact])
        }
        _ => printer.ascribe(forms.argument, sort),
    };
    Forms {
        exact,
        argument: forms.argument,
        expected: if forms.is_steady { forms.expected } else { exact },
        is_steady: true,
    }
}

/// A binder or a `whr`, which hands the sort that is expected of it on to its body.
fn around(printer: &mut Printer, body: Expr, wrap: impl Fn(&mut Printer, Form) -> Form) -> Forms {
    let body = printer.of(body);
    let exact = wrap(printer, body.exact);
    let expected = if body.expected == body.exact { exact } else { wrap(printer, body.expected) };
    Forms { exact, argument: exact, expected, is_steady: false }
}

fn definitions(printer: &mut Printer, variables: Variables, parts: &[Expr]) -> Forms {
    let mut definitions = Vec::new();
    for (&variable, &value) in printer.exprs.list(variables).iter().zip(&parts[1..]) {
        let value = printer.layout.fit(printer.of(value).exact, Level::Binder);
        definitions.push(text!(printer.layout, printer.variable(variable), " = ", value));
    }
    let definitions = printer.layout.separated(definitions, ", ");
    around(printer, parts[0], |printer, body| {
        let body = printer.layout.fit(body, Level::Implies);
        text!(printer.layout, body, " whr ", definitions, " end").at(Level::Where)
    })
}

fn operation(printer: &mut Printer, name: &'static str, operands: &[Expr], sort: Sort) -> Forms {
    let exprs = printer.exprs;
    let (first, last) = (exprs.sort(operands[0]), exprs.sort(operands[operands.len() - 1]));
    let is_finite = exprs.sorts.is_finite(sort) && (name == "if" || first == last);
    // The operands that share the sort of their elements, of which one must tell it.
    let linked = match (name, operands) {
        ("if", [_, branches @ ..]) => branches,
        ("==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "|>" | "<|" | "++" | "+", _) => operands,
        ("*" | "-", _) if is_finite => operands,
        _ => &[],
    };
    let is_plain = |expr: Expr| printer.of(expr).argument == printer.of(expr).exact;
    let anchor = linked.iter().enumerate().min_by_key(|&(_, &operand)| (!is_plain(operand), exprs.is_hollow(operand)));
    let anchor = anchor.map(|(index, _)| index + operands.len() - linked.len());
    let form = |index: usize, anchor: Option<usize>| {
        let is_second_of_known = index == 1 && (name == "." || name == "-" && first == last);
        let is_loose = if linked.is_empty() { is_second_of_known } else { Some(index) != anchor };
        let forms = printer.of(operands[index]);
        if is_loose { forms.argument } else { forms.exact }
    };
    let anchored: Vec<Form> = (0..operands.len()).map(|index| form(index, anchor)).collect();
    let loose: Vec<Form> = (0..operands.len()).map(|index| form(index, None)).collect();
    let exact = printer.layout.operation(name, &anchored, false);
    let result_tells = sort != Sort::BOOL && loose != anchored;
    let expected = if result_tells { printer.layout.operation(name, &loose, false) } else { exact };
    let takes_element = matches!(name, "head" | "rhead" | "." | "pick");
    let is_steady = !takes_element && (sort.rank().is_some() || sort == Sort::BOOL || is_finite);
    Forms { exact, argument: exact, expected, is_steady }
}
