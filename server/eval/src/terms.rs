//! Turns a value into a term that has it.

use crate::machine::Machine;
use crate::parts::store::Kind;
use crate::parts::value::Value;
use fes_data::{Binder, Builtin, Container, Expression, Logic, Sort, Term, TermKind, Variable};

/// A value with more parts than this gets no term.
const MOST_PARTS: usize = 1000;

struct Maker<'m, 'a> {
    machine: &'m Machine<'a>,
    locals: Vec<Variable>,
    parts_left: usize,
}

impl Machine<'_> {
    /// Nothing unless the value is exact and small, and has a notation.
    pub fn expression(&self, value: Value, sort: &Sort) -> Option<Expression> {
        if !value.is_exact() || !sort.is_known() {
            return None;
        }
        let mut maker = Maker { machine: self, locals: Vec::new(), parts_left: MOST_PARTS };
        let term = maker.term(value, sort)?;
        Some(Expression { locals: maker.locals, term })
    }
}

impl Maker<'_, '_> {
    fn term(&mut self, value: Value, sort: &Sort) -> Option<Term> {
        let Machine { store, spec, .. } = self.machine;
        self.parts_left = self.parts_left.checked_sub(1)?;
        if let Some(number) = self.machine.as_number(value) {
            return Some(Term { sort: sort.clone(), ..Term::number(&number) });
        }
        if let Some(truth) = value.as_bool() {
            return Some(Term::truth(truth));
        }
        let kind = match (store.kind(value), sort) {
            (Kind::Atom | Kind::Cons, Sort::Container(_, element)) => {
                let mut rest = value;
                let elements = std::iter::from_fn(|| {
                    let (head, tail) = self.machine.store.uncons(rest)?;
                    rest = tail;
                    Some(self.term(head, element))
                });
                TermKind::List(elements.collect::<Option<_>>()?)
            }
            (Kind::Term, _) => {
                let index = store.head(value);
                let function = Term::new(spec.functions[index].sort.clone(), TermKind::Function(index));
                let Some((domain, _)) = spec.functions[index].sort.as_function() else { return Some(function) };
                let arguments = store.children(value).iter().zip(domain).map(|(&value, sort)| self.term(value, sort));
                TermKind::Apply(function.into(), arguments.collect::<Option<_>>()?)
            }
            (Kind::Table | Kind::Constant, _) => return self.table(value, sort),
            _ => return None,
        };
        Some(Term::new(sort.clone(), kind))
    }

    fn table(&mut self, table: Value, sort: &Sort) -> Option<Term> {
        let (base, entries) = self.machine.store.table_parts(table);
        let mut entries = entries.to_vec();
        entries.sort_by(|a, b| self.machine.printing_order(a[0], b[0]));
        let (domain, range) = match sort {
            Sort::Container(Container::Set | Container::FSet, element) => {
                (std::slice::from_ref(&**element), &Sort::Bool)
            }
            Sort::Container(_, element) => (std::slice::from_ref(&**element), &Sort::Nat),
            _ => sort.as_function()?,
        };
        let pair = |[key, value]: [Value; 2]| Some((self.term(key, &domain[0])?, self.term(value, range)?));
        let pairs: Vec<(Term, Term)> = entries.into_iter().map(pair).collect::<Option<_>>()?;
        let kind = match (sort, self.machine.store.as_constant(base)?) {
            (Sort::Container(..), Value::FALSE) => TermKind::Set(pairs.into_iter().map(|(key, _)| key).collect()),
            (Sort::Container(..), Value::ZERO) => TermKind::Bag(pairs),
            (Sort::Container(..), _) => return None,
            (_, result) => {
                let first = self.locals.len();
                let name = |index: usize| if domain.len() == 1 { "x".to_owned() } else { format!("x{index}") };
                self.locals.extend((1..).zip(domain).map(|(index, sort)| Variable::new(name(index), sort.clone())));
                let parameters = (first..self.locals.len()).collect();
                let constant = TermKind::Bind(Binder::Lambda, parameters, self.term(result, range)?.into());
                let update = |before, (key, value)| Term::builtin(Builtin::Update, sort.clone(), [before, key, value]);
                return Some(pairs.into_iter().fold(Term::new(sort.clone(), constant), update));
            }
        };
        Some(Term::new(sort.clone(), kind))
    }
}
