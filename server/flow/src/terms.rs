//! Folds data terms.

use crate::assume::Operand;
use crate::fold::{Folder, Mode};
use crate::known::{Known, Values};
use crate::rewrite::Rewrite;
use fes_data::{Binder, Builtin, Sort, Term, TermKind};
use fes_eval::Value;
use std::mem::discriminant;

const BRANCHES: [(Value, usize); 2] = [(Value::TRUE, 1), (Value::FALSE, 2)];

impl<'a> Folder<'a, '_> {
    pub(crate) fn term(&mut self, term: &'a Term) -> (Known, Rewrite) {
        self.evaluator.machine.spend(1);
        let (known, rewrite) = match &term.kind {
            TermKind::Invalid => Default::default(),
            TermKind::Bool(truth) => return (Known::of_truth(Some(*truth)), Rewrite::Kept),
            TermKind::Number(_) | TermKind::Function(_) => return (self.evaluator.atom(term).into(), Rewrite::Kept),
            TermKind::Global(index) => return (Values::Global(*index).into(), Rewrite::Kept),
            TermKind::Local(local) => {
                return (self.lookup(*local), self.replaced.get(*local).cloned().unwrap_or_default());
            }
            TermKind::Builtin(builtin @ (Builtin::And | Builtin::Or | Builtin::Implies), parts) => {
                let signed = |(index, part)| (Operand::Term(part), index > 0 || *builtin != Builtin::Implies);
                let (truth, rewrite) = self.junction(*builtin != Builtin::And, parts.iter().enumerate().map(signed));
                (Known::of_truth(truth), rewrite)
            }
            // mCRL2 applies only some expressions as it does an `if` of functions.
            TermKind::Builtin(Builtin::If, parts) if term.sort.as_function().is_none() => {
                self.choice(term, parts, &BRANCHES)
            }
            TermKind::Apply(_, parts)
                if term.sort.as_function().is_none()
                    && let Some(cases) = term.applied_function().and_then(|index| self.evaluator.selection(index)) =>
            {
                self.choice(term, parts, &cases)
            }
            TermKind::Bind(..) | TermKind::Where(..) => self.binder(term),
            _ => self.operation(term),
        };
        let is_wanted = !rewrite.is_kept() || self.mode == Mode::Closed;
        let constant = known.value().zip(self.spell.as_mut()).filter(|_| is_wanted).and_then(|(value, spell)| {
            match value.as_bool() {
                Some(truth) => Some(Rewrite::Truth(truth)),
                None if value.is_exact() => {
                    spell(&mut self.evaluator.machine, value, &term.sort).map(Rewrite::Constant)
                }
                None => None,
            }
        });
        (known, constant.unwrap_or(rewrite))
    }

    /// An `if`, or a function that selects one of its arguments by the first.
    fn choice(&mut self, term: &'a Term, parts: &'a [Term], cases: &[(Value, usize)]) -> (Known, Rewrite) {
        let ((selector, rewrite), mut rewrites) = (self.term(&parts[0]), self.rewrites(parts.len()));
        rewrites.set(0, rewrite);
        let is_possible = |case: Value| !selector.values.excludes(&Values::One(case));
        let (mut result, mut taken): (Option<Known>, Vec<usize>) = (None, Vec::new());
        for (index, part) in parts.iter().enumerate().skip(1) {
            let mut leading = cases.iter().filter(|&&(case, branch)| branch == index && is_possible(case));
            let Some(&(case, _)) = leading.next() else { continue };
            let mark = self.trail.len();
            if let (Some(truth), None, None) = (case.as_bool(), leading.next(), selector.value()) {
                self.assume(Operand::Term(&parts[0]), truth);
            }
            let (known, rewrite) = self.term(part);
            self.retract(mark);
            rewrites.set(index, rewrite);
            result = Some(result.map_or(known.clone(), |earlier| earlier.join(&known)));
            taken.push(index);
        }
        if let [only] = taken[..] {
            return (result.unwrap_or_default(), rewrites.only(only, &term.sort));
        }
        // The branches that are never taken stay, and may hold variables that are replaced.
        for index in (1..parts.len()).filter(|index| self.spell.is_some() && !taken.contains(index)).collect::<Vec<_>>()
        {
            rewrites.set(index, self.term(&parts[index]).1);
        }
        (result.unwrap_or_default(), rewrites.all())
    }

    fn binder(&mut self, term: &'a Term) -> (Known, Rewrite) {
        let count = term.parts().count();
        let mut rewrites = self.rewrites(count);
        let body = match &term.kind {
            TermKind::Where(definitions, body) => {
                for (index, (local, value)) in definitions.iter().enumerate() {
                    let (known, rewrite) = self.term(value);
                    rewrites.set(index, rewrite);
                    self.scope[*local] = known;
                }
                body
            }
            TermKind::Bind(_, locals, body) => {
                locals.iter().for_each(|&local| self.open(local));
                body
            }
            _ => return Default::default(),
        };
        let (inner, rewrite) = self.term(body);
        rewrites.set(count - 1, rewrite);
        let values = match term.kind {
            TermKind::Where(..) => inner.values,
            TermKind::Bind(Binder::Forall | Binder::Exists, ..) if inner.truth().is_some() => inner.values,
            _ => {
                let scope: &Vec<Known> = &self.scope;
                let value_of = |local| Folder::resolved(scope, local).value();
                let value = self.evaluator.whole(term, self.locals, value_of);
                value.map_or(Values::Any, Values::One)
            }
        };
        (values.into(), rewrites.all())
    }

    fn operation(&mut self, term: &'a Term) -> (Known, Rewrite) {
        if let TermKind::Builtin(builtin @ (Builtin::Not | Builtin::Equal | Builtin::NotEqual), parts) = &term.kind
            && term.sort == Sort::Bool
        {
            return self.test(term, *builtin, parts);
        }
        let mut rewrites = self.rewrites(term.parts().count());
        let fold = |(index, part)| {
            let (known, rewrite) = self.term(part);
            rewrites.set(index, rewrite);
            known
        };
        let parts: Vec<Known> = term.parts().enumerate().map(fold).collect();
        let (values, same) = self.evaluator.operation(term, &parts);
        // A function that returns an operand need not be the place where the user wants that written.
        (Known { values, local: same.and_then(|index| parts[index].local) }, rewrites.all())
    }

    /// Negation and equality, which are most of a generated file and seldom need the evaluator.
    fn test(&mut self, term: &'a Term, builtin: Builtin, parts: &'a [Term]) -> (Known, Rewrite) {
        let mut rewrites = self.rewrites(parts.len());
        let (left, rewrite) = self.term(&parts[0]);
        rewrites.set(0, rewrite);
        let Some(second) = parts.get(1) else {
            return (Known::of_truth(left.truth().map(|truth| !truth)), rewrites.all());
        };
        let (right, rewrite) = self.term(second);
        rewrites.set(1, rewrite);
        let is_loose = |known: &Known| known.value().is_some_and(|value| !value.is_exact());
        let known = if left.equals(&right) || self.is_same_term(&parts[0], second) {
            Known::of_truth(Some(builtin == Builtin::Equal))
        } else if left.values.excludes(&right.values) {
            Known::of_truth(Some(builtin != Builtin::Equal))
        } else if is_loose(&left) || is_loose(&right) {
            self.evaluator.operation(term, &[left, right]).0.into()
        } else {
            Known::default()
        };
        (known, rewrites.all())
    }

    /// Whether two terms apply the same operations to variables that are equal.
    pub(crate) fn is_same_term(&self, a: &Term, b: &Term) -> bool {
        let has_same_head = match (&a.kind, &b.kind) {
            (TermKind::Local(a), TermKind::Local(b)) => return self.lookup(*a).equals(&self.lookup(*b)),
            (TermKind::Builtin(own, _), TermKind::Builtin(theirs, _)) => own == theirs,
            (TermKind::Apply(..) | TermKind::List(_) | TermKind::Set(_) | TermKind::Bag(_), other) => {
                discriminant(&a.kind) == discriminant(other)
            }
            (TermKind::Invalid | TermKind::Bind(..) | TermKind::Where(..), _) => false,
            (own, theirs) => return own == theirs,
        };
        has_same_head
            && a.sort == b.sort
            && a.parts().count() == b.parts().count()
            && a.parts().zip(b.parts()).all(|(a, b)| a.sort == b.sort && self.is_same_term(a, b))
    }
}
