//! The left-hand sides of rules.

use crate::machine::Machine;
use crate::parts::rules::Pattern;
use crate::parts::sorts::{SortId, widest};
use crate::parts::store::Kind;
use crate::parts::value::Value;
use crate::scope::{Binding, Compiler};
use fes_data::{Builtin, Term, TermKind};

impl Compiler<'_, '_> {
    /// `None` for a term that no value matches.
    pub(crate) fn pattern(&mut self, term: &Term, place: SortId) -> Option<Pattern> {
        let element = self.machine.sorts.element(place);
        let mut is_literal = true;
        term.visit(&mut |part| is_literal &= !matches!(part.kind, TermKind::Local(_)));
        if is_literal && let Some(value) = self.term(term).as_const().filter(|v| v.is_exact()) {
            return Some(Pattern::Const(value, place));
        }
        let cons = |head, tail| Pattern::Node(Kind::Cons, 0, [head, tail].into());
        Some(match &term.kind {
            &TermKind::Local(local) => {
                if let Binding::Slot(slot) = self.bindings[local] {
                    return Some(Pattern::Same(slot, place));
                }
                let bind = Pattern::Bind(self.bind(&[local]));
                match self.machine.sorts.id(&self.locals[local].sort) {
                    own if own == place => bind,
                    own => Pattern::Within(own, bind.into()),
                }
            }
            TermKind::List(elements) => {
                let heads: Vec<_> = self.patterns(elements.iter().map(|head| (head, element)))?;
                let empty = Pattern::Const(Value::NIL, place);
                heads.into_iter().rev().fold(empty, |tail, head| cons(head, tail))
            }
            TermKind::Builtin(Builtin::Cons, parts) => {
                cons(self.pattern(&parts[0], element)?, self.pattern(&parts[1], place)?)
            }
            TermKind::Builtin(Builtin::Succ, parts) => {
                Pattern::Offset(Value::ONE, self.pattern(&parts[0], SortId::REAL)?.into())
            }
            TermKind::Builtin(Builtin::Plus, parts) if matches!(parts[1].kind, TermKind::Number(_)) => {
                let offset = self.term(&parts[1]).as_const()?;
                Pattern::Offset(offset, self.pattern(&parts[0], SortId::REAL)?.into())
            }
            TermKind::Builtin(Builtin::Convert, parts) if widest(&parts[0].sort, &term.sort) == term.sort => {
                self.pattern(&parts[0], place)?
            }
            TermKind::Builtin(builtin, parts) => {
                let operation = self.machine.sorts.operation(*builtin, parts);
                let places: Vec<_> = parts.iter().map(|p| self.machine.sorts.id(&p.sort)).collect();
                let parts = self.patterns(parts.iter().zip(places))?;
                Pattern::Node(Kind::Stuck, self.machine.stuck_head(operation), parts.into())
            }
            TermKind::Function(function) => Pattern::Node(Kind::Term, *function, [].into()),
            TermKind::Apply(function, parts) => {
                let TermKind::Function(function) = function.kind else { return None };
                let places = self.machine.sorts.signatures[function].domain.clone();
                let parts = self.patterns(parts.iter().zip(places.iter().copied()))?;
                Pattern::Node(Kind::Term, function, parts.into())
            }
            _ => return None,
        })
    }

    fn patterns<'t>(&mut self, terms: impl Iterator<Item = (&'t Term, SortId)>) -> Option<Vec<Pattern>> {
        terms.map(|(term, place)| self.pattern(term, place)).collect()
    }
}

impl Machine<'_> {
    /// Whether `value` matches: true, false, or a value that is blocked or opaque.
    #[inline]
    pub(crate) fn matches(&mut self, pattern: &Pattern, value: Value, frame: usize) -> Value {
        match *pattern {
            Pattern::Bind(slot) => {
                self.stack[frame + slot] = value;
                Value::TRUE
            }
            Pattern::Const(wanted, sort) => self.identical(wanted, value, sort),
            Pattern::Same(slot, sort) => self.identical(self.stack[frame + slot], value, sort),
            _ => self.matches_compound(pattern, value, frame),
        }
    }

    /// As in mCRL2, closed terms match by their form and not by `==`.
    #[inline(always)]
    fn identical(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_exact() || (a == b && a.is_closed()) {
            return Value::of_bool(a == b);
        }
        self.identical_inexact(a, b, sort)
    }

    fn identical_inexact(&mut self, a: Value, b: Value, sort: SortId) -> Value {
        if a.max(b).is_closed() && !self.is_symbolic() {
            return self.mismatch(if self.store.kind(a) == Kind::Opaque { a } else { b });
        }
        let same = self.equal(a, b, sort);
        match same {
            _ if same.is_exact() || same.is_blocked() => same,
            _ if self.is_symbolic() => self.unknown_through(same),
            _ => self.stuck(Builtin::Equal, &[a, b]),
        }
    }

    /// A value that was not computed might have matched, and so might one that depends on a symbol.
    pub(crate) fn mismatch(&mut self, value: Value) -> Value {
        match self.store.kind(value) {
            Kind::Opaque => value,
            Kind::Hole | Kind::Pending | Kind::Immediate => self.blocked_on(&[value]).unwrap_or(Value::FALSE),
            Kind::Atom | Kind::Cons | Kind::Number => Value::FALSE,
            Kind::Term if self.sorts.signatures[self.store.head(value)].is_constructor => Value::FALSE,
            _ if self.is_symbolic() => self.unknown_through(value),
            _ => Value::FALSE,
        }
    }

    fn matches_compound(&mut self, pattern: &Pattern, value: Value, frame: usize) -> Value {
        match pattern {
            Pattern::Node(kind, head, parts) => {
                if self.store.kind(value) != *kind || self.store.head(value) != *head {
                    return self.mismatch(value);
                }
                let mut found = Value::of_bool(self.store.children(value).len() == parts.len());
                for (index, part) in parts.iter().enumerate() {
                    if found != Value::TRUE {
                        break;
                    }
                    found = self.matches(part, self.store.children(value)[index], frame);
                }
                found
            }
            Pattern::Within(sort, inner) => match self.blocked_on(&[value]) {
                Some(blocked) => blocked,
                None if self.fits(value, *sort) == Some(true) => self.matches(inner, value, frame),
                None if self.is_symbolic() && !value.is_exact() => self.unknown_through(value),
                None => self.mismatch(value),
            },
            Pattern::Offset(offset, inner) => {
                let rest = self.arithmetic(Builtin::Minus, &[value, *offset]);
                self.matches(inner, rest, frame)
            }
            _ => self.matches(pattern, value, frame),
        }
    }
}
