//! Prints values in mCRL2's notation.

use crate::builtins::tables::LIFTS;
use crate::machine::Machine;
use crate::parts::expr::Lambda;
use crate::parts::sorts::SortId;
use crate::parts::store::{ATOMS, Kind};
use crate::parts::value::Value;
use fes_data::{Builtin, Container, Sort, TermKind, Vocabulary};
use std::cmp::Ordering;

/// The length in bytes from which the rest of a value is left out.
const MOST_TEXT: usize = 2000;

struct Printer<'m, 'a> {
    machine: &'m Machine<'a>,
    text: String,
    /// Also bounds the depth, where nothing is written on the way down.
    parts_left: usize,
}

impl Machine<'_> {
    /// Prints a closed value.
    pub fn show(&mut self, value: Value, sort: &Sort) -> String {
        let sort = self.sorts.id(sort);
        self.show_as(value, sort)
    }

    pub(crate) fn show_as(&self, value: Value, sort: SortId) -> String {
        let mut printer = Printer { machine: self, text: String::new(), parts_left: MOST_TEXT };
        printer.value(value, sort);
        printer.text
    }

    /// Numbers by size, and other values by the order of their constructors.
    pub(crate) fn printing_order(&self, a: Value, b: Value) -> Ordering {
        let key = |value: Value| match self.as_number(value) {
            None => (None, self.store.head(value)),
            number => (number, 0),
        };
        key(a).cmp(&key(b))
    }
}

impl Printer<'_, '_> {
    fn is_full(&self) -> bool {
        self.parts_left == 0 || self.text.len() > MOST_TEXT
    }

    fn value(&mut self, value: Value, sort: SortId) {
        let Machine { store, spec, sorts, .. } = self.machine;
        if self.is_full() {
            return self.text.push('…');
        }
        self.parts_left -= 1;
        if let Some(number) = self.machine.as_number(value) {
            return self.text.push_str(&number.to_string());
        }
        match store.kind(value) {
            Kind::Curried => self.value(store.children(value)[0], SortId(store.head(value) as u32)),
            Kind::Atom => self.text.push_str(ATOMS[store.head(value)]),
            Kind::Global => self.text.push_str(&spec.globals[store.head(value)].name),
            Kind::Term => {
                self.text.push_str(&spec.functions[store.head(value)].name);
                self.arguments(store.children(value), &sorts.signatures[store.head(value)].domain);
            }
            Kind::Applied => {
                self.value(store.children(value)[0], SortId::UNKNOWN);
                self.arguments(&store.children(value)[1..], &[]);
            }
            Kind::Cons => {
                let (elements, end) = self.machine.store.prefix(value);
                self.list("[", &elements, "]", |own, &item| own.value(item, sorts.element(sort)));
                if end != Value::NIL {
                    self.text.push_str(" ++ ");
                    self.value(end, sort);
                }
            }
            Kind::Closure => self.closure(value, sort),
            Kind::Table | Kind::Constant => self.table(value, sort),
            Kind::Pointwise => {
                let (symbol, parts) = (LIFTS[store.head(value)].1, store.children(value));
                let is_infix = matches!(symbol, "+" | "-" | "*");
                self.operation(symbol, if is_infix { parts } else { &parts[..1] }, sort);
            }
            Kind::Stuck => self.stuck(value),
            _ => self.text.push('?'),
        }
    }

    fn closure(&mut self, closure: Value, sort: SortId) {
        let Machine { store, spec, sorts, code, .. } = self.machine;
        let Lambda { parameters, source, constants, .. } = &*code.lambdas[store.head(closure)];
        self.parts_left = self.parts_left.saturating_sub(source.term.size());
        // Each variable from outside gets its value for a name.
        let (mut locals, before) = (source.locals.clone(), std::mem::take(&mut self.text));
        for (local, &value) in locals.iter_mut().zip(constants.iter().chain(store.children(closure))) {
            self.value(value, sorts.known(&local.sort));
            let shown = std::mem::take(&mut self.text);
            let is_operand = match store.kind(value) {
                Kind::Immediate | Kind::Number => !shown.contains(['-', '/']),
                Kind::Cons => store.prefix(value).1 == Value::NIL,
                Kind::Stuck | Kind::Pointwise => false,
                _ => !shown.starts_with('!'),
            };
            local.name = if is_operand { shown.into() } else { format!("({shown})").into() };
        }
        self.text = before;

        let body = match Vocabulary::of_data(&spec.functions, &spec.globals).show(&source.term, &locals) {
            body if body.len() > MOST_TEXT => "…".to_owned(),
            body if matches!(source.term.kind, TermKind::Where(..)) => format!("({body})"),
            body => body,
        };
        let is_comprehension = matches!(sorts.sort(sort), Sort::Container(..));
        let (open, close) =
            if is_comprehension { ("{ ", format!(" | {body} }}")) } else { ("(lambda ", format!(". {body})")) };
        self.list(open, parameters, &close, |own, (name, sort)| own.text += &format!("{name}: {}", sorts.sort(*sort)));
    }

    fn list<T>(&mut self, open: &str, items: &[T], close: &str, each: impl Fn(&mut Self, &T)) {
        self.text.push_str(open);
        for (index, item) in items.iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { ", " });
            if self.is_full() {
                self.text.push('…');
                break;
            }
            each(self, item);
        }
        self.text.push_str(close);
    }

    fn arguments(&mut self, values: &[Value], sorts: &[SortId]) {
        let sorts = sorts.iter().copied().chain(std::iter::repeat(SortId::UNKNOWN));
        let sorted: Vec<_> = values.iter().copied().zip(sorts).collect();
        if !values.is_empty() {
            self.list("(", &sorted, ")", |own, &(value, sort)| own.value(value, sort));
        }
    }

    fn table(&mut self, table: Value, sort: SortId) {
        let machine = self.machine;
        let (base, entries) = machine.store.table_parts(table);
        let mut entries = entries.to_vec();
        entries.sort_by(|a, b| machine.printing_order(a[0], b[0]));
        let (key_sort, value_sort) = (machine.sorts.element(sort), machine.sorts.range(sort));
        let key = |own: &mut Self, entry: &[Value; 2]| own.value(entry[0], key_sort);
        let pair = |own: &mut Self, entry: &[Value; 2], between: &str| {
            key(own, entry);
            own.text.push_str(between);
            own.value(entry[1], value_sort);
        };
        let container = match machine.sorts.sort(sort) {
            Sort::Container(container, _) => Some(*container),
            Sort::Function(..) => None,
            _ => Some(Container::Set),
        };
        match (container, machine.store.as_constant(base)) {
            (Some(_), Some(Value::FALSE)) => self.list("{", &entries, "}", key),
            (Some(_), Some(Value::TRUE)) => self.list("!{", &entries, "}", key),
            (Some(_), Some(Value::ZERO)) if entries.is_empty() => self.text.push_str("{:}"),
            (Some(_), Some(Value::ZERO)) => {
                self.list("{", &entries, "}", |own, entry| pair(own, entry, ": "));
            }
            (_, constant) => {
                match constant {
                    Some(result) => {
                        self.text += &format!(
                            "(lambda {}. ",
                            parameters(machine.sorts.sort(sort), machine.sorts.sort(key_sort))
                        );
                        self.value(result, value_sort);
                        self.text.push(')');
                    }
                    None => self.value(base, sort),
                }
                for entry in entries.chunks(1).take(MOST_TEXT / 8) {
                    self.list("[", entry, "]", |own, entry| pair(own, entry, " -> "));
                }
            }
        }
    }

    fn stuck(&mut self, value: Value) {
        let store = &self.machine.store;
        let operands = store.children(value);
        match self.machine.store.stuck_operations[store.head(value)].builtin {
            Builtin::Convert => {
                let name = match operands[1] {
                    Value::ONE => "Int2Pos",
                    Value::ZERO => "Int2Nat",
                    _ => "Real2Int",
                };
                self.operation(name, &operands[..1], SortId::UNKNOWN);
            }
            Builtin::Update => {
                for (&operand, after) in operands.iter().zip(["[", " -> ", "]"]) {
                    self.value(operand, SortId::UNKNOWN);
                    self.text.push_str(after);
                }
            }
            builtin => self.operation(&spelling(builtin), operands, SortId::UNKNOWN),
        }
    }

    fn operation(&mut self, symbol: &str, operands: &[Value], sort: SortId) {
        let is_name = symbol.starts_with(char::is_alphabetic);
        match operands {
            &[a, b] if !is_name || matches!(symbol, "div" | "mod" | "in") => {
                let is_part = !self.text.is_empty();
                self.text.push_str(if is_part { "(" } else { "" });
                self.value(a, sort);
                self.text += &format!(" {symbol} ");
                self.value(b, sort);
                self.text.push_str(if is_part { ")" } else { "" });
            }
            _ => {
                self.text.push_str(symbol);
                self.arguments(operands, &[]);
            }
        }
    }
}

/// The parameters of a lambda of this sort, whose first is of the sort `key`.
fn parameters(sort: &Sort, key: &Sort) -> String {
    match sort.as_function() {
        Some((domain @ [_, _, ..], _)) => {
            (1..).zip(domain).map(|(index, sort)| format!("x{index}: {sort}")).collect::<Vec<_>>().join(", ")
        }
        _ => format!("x: {key}"),
    }
}

fn spelling(builtin: Builtin) -> String {
    use Builtin::*;
    match builtin {
        Not => "!",
        And => "&&",
        Or => "||",
        Equal => "==",
        Less => "<",
        LessEqual => "<=",
        Plus => "+",
        Minus | Negate => "-",
        Times => "*",
        Divide => "/",
        Size => "#",
        Snoc => "<|",
        Concat => "++",
        ElementAt => ".",
        named => return format!("{named:?}").to_lowercase(),
    }
    .into()
}
