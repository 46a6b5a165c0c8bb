//! Data terms, other than the built-in operations and the user's rules.

use super::translator::{Frame, Meaning, Parts, Translator};
use super::values::{choose, nil};
use crate::failure::{Failure, Outcome};
use crate::logic::Expr;
use dashu_int::IBig;
use fes_data::{Binder, Builtin, Container, Sort, Term, TermKind};

const MOST_DIGITS: usize = 2000;

impl<'a> Translator<'a, '_> {
    /// A number or a truth value.
    pub(super) fn scalar(&mut self, term: &'a Term, frame: &mut Frame<'a>) -> Outcome<Expr> {
        self.value(term, &term.sort, frame)?.pop().ok_or(Failure::Unsuitable)
    }

    /// Each term as a value of its sort in `sorts`.
    pub(super) fn values<'s>(
        &mut self,
        terms: &'a [Term],
        sorts: impl IntoIterator<Item = &'s Sort>,
        frame: &mut Frame<'a>,
    ) -> Outcome<Vec<Parts>> {
        terms.iter().zip(sorts).map(|(term, sort)| self.value(term, sort, frame)).collect()
    }

    /// The term as a value of `sort`, which may be wider than its own.
    pub(super) fn value(&mut self, term: &'a Term, sort: &Sort, frame: &mut Frame<'a>) -> Outcome<Parts> {
        let spec = self.spec;
        let (parts, own) = match &term.kind {
            TermKind::Invalid => return Err(Failure::Unsuitable),
            TermKind::Bool(value) => (vec![Expr::truth(*value)], &Sort::Bool),
            TermKind::Number(digits) => {
                let number = (digits.len() < MOST_DIGITS).then(|| digits.parse::<IBig>().ok()).flatten();
                (vec![Expr::number(number.ok_or(Failure::Unsuitable)?)], &Sort::Nat)
            }
            TermKind::Local(local) => {
                (frame.values[*local].clone().ok_or(Failure::Unsuitable)?, &frame.locals[*local].sort)
            }
            TermKind::Global(index) => (self.global(*index), &spec.globals[*index].sort),
            TermKind::Function(function) => (self.called(*function, &[])?, &spec.functions[*function].sort),
            TermKind::Builtin(Builtin::If, operands) => {
                let condition = self.scalar(&operands[0], frame)?;
                let mut branch = |index: usize| self.value(&operands[index], sort, frame);
                match (condition.is(true), condition.is(false)) {
                    (true, _) => (branch(1)?, sort),
                    (_, true) => (branch(2)?, sort),
                    _ => (choose(&condition, &branch(1)?, &branch(2)?), sort),
                }
            }
            TermKind::Builtin(builtin, operands) => (self.builtin(*builtin, operands, &term.sort, frame)?, &term.sort),
            TermKind::Apply(function, arguments) => {
                let (domain, result) = function.sort.as_function().ok_or(Failure::Unsuitable)?;
                let arguments = self.values(arguments, domain, frame)?;
                (self.applied(function, &arguments, domain, result, frame)?, result)
            }
            TermKind::List(elements) => {
                let element = self.element(sort).ok_or(Failure::Unsuitable)?;
                let heads = self.values(elements, std::iter::repeat(&element), frame)?;
                let mut list = nil();
                for head in heads.iter().rev() {
                    list = self.cons(head, &list, &element, sort);
                    self.charge(&list)?;
                }
                (list, sort)
            }
            TermKind::Bind(binder @ (Binder::Forall | Binder::Exists), locals, body) => {
                let is_forall = *binder == Binder::Forall;
                (vec![self.quantified(is_forall, locals, frame, |this, frame| this.scalar(body, frame))?], &Sort::Bool)
            }
            TermKind::Where(definitions, body) => {
                for (local, definition) in definitions {
                    frame.values[*local] = Some(self.value(definition, &frame.locals[*local].sort, frame)?);
                }
                (self.value(body, sort, frame)?, sort)
            }
            TermKind::Set(elements) if elements.is_empty() => (self.unknown(Meaning::Closure(0), &[], &[], sort), sort),
            TermKind::Set(_) | TermKind::Bag(_) | TermKind::Bind(..) => (self.closure(term, frame)?, &term.sort),
        };
        let parts = self.widened(parts, own, sort);
        self.charge(&parts)?;
        Ok(parts)
    }

    fn global(&mut self, index: usize) -> Parts {
        let global = &self.spec.globals[index];
        let parts = self.unknown(Meaning::Global(index), &[], &[], &global.sort);
        if self.globals.iter().all(|(known, _)| *known != index) {
            let is_hidden = self.parameter_names.contains(&*global.name);
            let term = if is_hidden {
                self.names.word(&global.name, global.sort.clone())
            } else {
                Term::new(global.sort.clone(), TermKind::Global(index))
            };
            self.describe(&parts, &global.sort, &term);
            self.globals.push((index, parts.clone()));
        }
        parts
    }

    fn closure(&mut self, term: &'a Term, frame: &Frame<'a>) -> Outcome<Parts> {
        let used = term.free_locals();
        let values: Option<Vec<Parts>> = used.iter().map(|&local| frame.values[local].clone()).collect();
        let domain: Vec<&Sort> = used.iter().map(|&local| &frame.locals[local].sort).collect();
        let meaning = Meaning::Closure(std::ptr::from_ref(term).addr());
        Ok(self.unknown(meaning, &values.ok_or(Failure::Unsuitable)?.concat(), &domain, &term.sort))
    }

    /// A term of a function sort, applied to values of the sorts in `domain`, as a value of `result`.
    pub(super) fn applied(
        &mut self,
        function: &'a Term,
        arguments: &[Parts],
        domain: &[Sort],
        result: &Sort,
        frame: &mut Frame<'a>,
    ) -> Outcome<Parts> {
        let own = match function.kind {
            TermKind::Function(index) => &self.spec.functions[index].sort,
            _ => &function.sort,
        };
        let (_, range) = own.as_function().filter(|(own, _)| *own == domain).ok_or(Failure::Unsuitable)?;
        let parts = match &function.kind {
            TermKind::Function(index) => self.called(*index, arguments)?,
            TermKind::Bind(Binder::Lambda, locals, body) => {
                for ((&local, argument), sort) in locals.iter().zip(arguments).zip(domain) {
                    frame.values[local] = Some(self.widened(argument.clone(), sort, &frame.locals[local].sort));
                }
                self.value(body, range, frame)?
            }
            TermKind::Builtin(Builtin::Update, operands) if domain.len() == 1 => {
                let key = self.value(&operands[1], &domain[0], frame)?;
                let (is_key, new) =
                    (self.equal(&arguments[0], &key, &domain[0]), self.value(&operands[2], range, frame)?);
                choose(&is_key, &new, &self.applied(&operands[0], arguments, domain, range, frame)?)
            }
            _ => {
                let all = [self.value(function, own, frame)?, arguments.concat()].concat();
                let sorts: Vec<&Sort> = std::iter::once(own).chain(domain).collect();
                self.unknown(Meaning::Apply, &all, &sorts, range)
            }
        };
        Ok(self.widened(parts, range, result))
    }

    /// Whether a value of `sort` is in a list or a set, as far as the collection's term shows its members.
    pub(super) fn member(
        &mut self,
        value: &Parts,
        sort: &Sort,
        collection: &'a Term,
        frame: &mut Frame<'a>,
    ) -> Outcome<Expr> {
        let is_set = |term: &Term| matches!(term.sort, Sort::Container(Container::Set | Container::FSet, _));
        Ok(match &collection.kind {
            TermKind::List(elements) | TermKind::Set(elements) => {
                let elements = self.values(elements, std::iter::repeat(sort), frame)?;
                Expr::any(elements.iter().map(|element| self.equal(value, element, sort)))
            }
            TermKind::Bind(Binder::SetComprehension, locals, body) if frame.locals[locals[0]].sort == *sort => {
                frame.values[locals[0]] = Some(value.clone());
                self.scalar(body, frame)?
            }
            TermKind::Builtin(builtin @ (Builtin::Plus | Builtin::Minus | Builtin::Times), operands)
                if operands.iter().all(is_set) =>
            {
                let (a, b) =
                    (self.member(value, sort, &operands[0], frame)?, self.member(value, sort, &operands[1], frame)?);
                match builtin {
                    Builtin::Plus => a.or(&b),
                    Builtin::Minus => a.and(&b.not()),
                    _ => a.and(&b),
                }
            }
            _ => {
                let whole = self.value(collection, &collection.sort, frame)?;
                let (meaning, domain) = (Meaning::Builtin(Builtin::In), [sort, &collection.sort]);
                let is_in = self.unknown(meaning, &[&value[..], &whole].concat(), &domain, &Sort::Bool).remove(0);
                if self.element(&collection.sort).is_some() {
                    super::values::is_empty(&whole).not().and(&is_in)
                } else {
                    is_in
                }
            }
        })
    }
}
