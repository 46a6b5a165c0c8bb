//! Compiles the left-hand sides of rules.

use crate::compile::scope::{Binding, Compiler};
use crate::parts::code::Pattern;
use crate::parts::sorts::SortId;
use crate::parts::store::Kind;
use crate::parts::value::Value;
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
            _ if let Some(narrower) = term.widening_of() => self.pattern(narrower, place)?,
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
