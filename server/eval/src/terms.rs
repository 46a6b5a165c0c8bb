//! Turns a value into a term that has it.

use crate::builtins::tables::LIFTS;
use crate::machine::Machine;
use crate::parts::expr::Lambda;
use crate::parts::sorts::SortId;
use crate::parts::store::Kind;
use crate::parts::value::Value;
use fes_data::{
    Binder, Builtin, Container, Expression, Local, Logic, Sort, Substitution, Term, TermKind, Variable, Vocabulary,
};

/// The rest of a value with more parts is left out. That also bounds the depth.
const MOST_PARTS: usize = 1000;
const LEFT_OUT: Term = Term::new(Sort::Unknown, TermKind::Invalid);

struct Maker<'m, 'a> {
    machine: &'m Machine<'a>,
    locals: Vec<Variable>,
    parts_left: usize,
    /// False once the term is only for people to read.
    is_exact: bool,
}

impl Machine<'_> {
    /// Nothing unless the value is exact and small, and has a notation.
    pub fn expression(&self, value: Value, sort: &Sort) -> Option<Expression> {
        if !value.is_exact() || !sort.is_known() {
            return None;
        }
        let mut maker = Maker::new(self);
        let term = maker.term(value, sort);
        maker.is_exact.then_some(Expression { locals: maker.locals, term })
    }

    /// A closed value, for people to read.
    pub fn show(&self, value: Value, sort: &Sort) -> String {
        if let Some(number) = self.as_number(value) {
            return number.to_string();
        }
        let mut maker = Maker::new(self);
        let term = maker.term(value, sort);
        let text = Vocabulary::of_data(&self.spec.functions, &self.spec.globals).show(&term, &maker.locals);
        // It stands among others, so its end must be seen.
        if matches!(term.kind, TermKind::Bind(Binder::Lambda, ..)) { format!("({text})") } else { text }
    }
}

impl<'m, 'a> Maker<'m, 'a> {
    fn new(machine: &'m Machine<'a>) -> Self {
        Maker { machine, locals: Vec::new(), parts_left: MOST_PARTS, is_exact: true }
    }

    fn term(&mut self, value: Value, sort: &Sort) -> Term {
        let Machine { store, spec, .. } = self.machine;
        if !self.has_room_for(1) {
            return LEFT_OUT;
        }
        if let Some(number) = self.machine.as_number(value) {
            return Term { sort: sort.clone(), ..Term::number(&number) };
        }
        if let Some(truth) = value.as_bool() {
            return Term::truth(truth);
        }
        match store.kind(value) {
            Kind::Atom | Kind::Cons => self.list(value, sort),
            Kind::Term => {
                let function =
                    Term::new(spec.functions[store.head(value)].sort.clone(), TermKind::Function(store.head(value)));
                let domain = function.sort.as_function().map_or(&[][..], |(domain, _)| domain);
                let arguments =
                    store.children(value).iter().zip(domain).map(|(&value, sort)| self.term(value, sort)).collect();
                function.applied_to(arguments)
            }
            Kind::Table | Kind::Constant => self.table(value, sort),
            _ => {
                self.is_exact = false;
                self.loose(value, sort)
            }
        }
    }

    fn has_room_for(&mut self, parts: usize) -> bool {
        let has_room = parts <= self.parts_left;
        self.parts_left = self.parts_left.saturating_sub(parts);
        self.is_exact &= has_room;
        has_room
    }

    /// It ends with the first that is left out.
    fn terms(&mut self, values: impl IntoIterator<Item = Value>, sort: &Sort) -> Vec<Term> {
        let mut terms = Vec::new();
        for value in values {
            terms.push(self.term(value, sort));
            if terms.last() == Some(&LEFT_OUT) {
                break;
            }
        }
        terms
    }

    fn list(&mut self, list: Value, sort: &Sort) -> Term {
        let (elements, end) = self.machine.store.prefix(list);
        let element = if let Sort::Container(_, element) = sort { element } else { &Sort::Unknown };
        let prefix = Term::new(sort.clone(), TermKind::List(self.terms(elements, element)));
        if end == Value::NIL {
            prefix
        } else {
            Term::builtin(Builtin::Concat, sort.clone(), [prefix, self.term(end, sort)])
        }
    }

    /// A set, a bag, or a function with some points changed.
    fn table(&mut self, table: Value, sort: &Sort) -> Term {
        let store = &self.machine.store;
        let (base, entries) = store.table_parts(table);
        // Numbers go by size, and other values by the order of their constructors.
        let mut entries = entries.to_vec();
        entries.sort_by_cached_key(|&[key, _]| {
            self.machine.as_number(key).map_or_else(|| (None, store.head(key)), |number| (Some(number), 0))
        });
        let (domain, range) = match sort {
            Sort::Container(Container::Set | Container::FSet, element) => {
                (std::slice::from_ref(&**element), &Sort::Bool)
            }
            Sort::Container(_, element) => (std::slice::from_ref(&**element), &Sort::Nat),
            _ => sort.as_function().unwrap_or((&[Sort::Unknown], &Sort::Unknown)),
        };
        let keys = self.terms(entries.iter().map(|[key, _]| *key), &domain[0]);
        let term = |kind: TermKind| Term::new(sort.clone(), kind);
        let (is_function, constant) = (sort.as_function().is_some(), store.as_constant(base));
        if !is_function && constant == Some(Value::FALSE) {
            return term(TermKind::Set(keys));
        }
        if !is_function && constant == Some(Value::TRUE) {
            self.is_exact = false;
            return Term::builtin(Builtin::Not, sort.clone(), [term(TermKind::Set(keys))]);
        }
        let pairs: Vec<(Term, Term)> =
            keys.into_iter().zip(entries).map(|(key, [_, value])| (key, self.term(value, range))).collect();
        let before = match constant {
            Some(Value::ZERO) if !is_function => return term(TermKind::Bag(pairs)),
            Some(result) => {
                let name = |index: usize| if domain.len() == 1 { "x".to_owned() } else { format!("x{index}") };
                let parameters =
                    self.declare((1..).zip(domain).map(|(index, sort)| Variable::new(name(index), sort.clone())));
                term(TermKind::Bind(Binder::Lambda, parameters, self.term(result, range).into()))
            }
            None => self.term(base, sort),
        };
        self.is_exact &= is_function;
        pairs
            .into_iter()
            .fold(before, |before, (key, value)| Term::builtin(Builtin::Update, sort.clone(), [before, key, value]))
    }

    fn declare(&mut self, variables: impl Iterator<Item = Variable>) -> Vec<Local> {
        let first = self.locals.len();
        self.locals.extend(variables);
        (first..self.locals.len()).collect()
    }

    /// A value that cannot be told apart from others, or is stuck. The sorts of its parts may be unknown.
    fn loose(&mut self, value: Value, sort: &Sort) -> Term {
        let Machine { store, sorts, .. } = self.machine;
        let (head, parts) = (store.head(value), store.children(value));
        match store.kind(value) {
            Kind::Curried => self.term(parts[0], sorts.sort(SortId(head as u32))),
            Kind::Global => Term::new(sort.clone(), TermKind::Global(head)),
            Kind::Applied => self.term(parts[0], &Sort::Unknown).applied_to(self.each(&parts[1..], &Sort::Unknown)),
            Kind::Closure => self.closure(value, sort),
            Kind::Pointwise => {
                let is_infix = matches!(LIFTS[head].1, Builtin::Plus | Builtin::Minus | Builtin::Times);
                Term::builtin(LIFTS[head].1, sort.clone(), self.each(if is_infix { parts } else { &parts[..1] }, sort))
            }
            Kind::Stuck => match store.stuck_operations[head].builtin {
                // Its second operand is the least value that it allows.
                Builtin::Convert => {
                    let (from, to) = match parts[1] {
                        Value::ONE => (Sort::Int, Sort::Pos),
                        Value::ZERO => (Sort::Int, Sort::Nat),
                        _ => (Sort::Real, Sort::Int),
                    };
                    Term::builtin(Builtin::Convert, to, [Term { sort: from, ..self.term(parts[0], &Sort::Unknown) }])
                }
                builtin => Term::builtin(builtin, sort.clone(), self.each(parts, &Sort::Unknown)),
            },
            _ => LEFT_OUT,
        }
    }

    fn each(&mut self, operands: &[Value], sort: &Sort) -> Vec<Term> {
        operands.iter().map(|&operand| self.term(operand, sort)).collect()
    }

    /// Its body as it was written, with the values of the variables from outside.
    fn closure(&mut self, closure: Value, sort: &Sort) -> Term {
        let Machine { store, sorts, code, .. } = self.machine;
        let Lambda { parameters, source, constants, .. } = &*code.lambdas[store.head(closure)];
        let mut substitution = Substitution::default();
        substitution.adopt(0..source.locals.len(), &source.locals, &mut self.locals);
        for (local, &value) in constants.iter().chain(store.children(closure)).enumerate() {
            let sort = &source.locals[local].sort;
            substitution.put(local, Term { sort: sort.clone(), ..self.term(value, sort) });
        }
        let has_room = self.has_room_for(substitution.size_of_term(&source.term));
        let body = if has_room { substitution.term(&source.term) } else { LEFT_OUT };
        let parameters =
            self.declare(parameters.iter().map(|(name, sort)| Variable::new(name.clone(), sorts.sort(*sort).clone())));
        let binder = if matches!(sort, Sort::Container(..)) { Binder::SetComprehension } else { Binder::Lambda };
        Term::new(sort.clone(), TermKind::Bind(binder, parameters, body.into()))
    }
}
