//! Folds data terms.

use crate::fold::{Changes, Folder, Mode};
use crate::known::{Known, Values};
use fes_data::{Builtin, Container, Logic, Role, Sort, Term, TermKind, View};
use fes_eval::Value;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::mem::discriminant;

const BRANCHES: [(Value, usize); 2] = [(Value::TRUE, 1), (Value::FALSE, 2)];

/// What is known of a term, and what is left of it if that is something else.
type Folded = (Known, Option<Term>);

impl<'a> Folder<'a, '_> {
    pub(crate) fn term(&mut self, term: &'a Term) -> Folded {
        self.evaluator.machine.spend(1);
        let (known, left) = match &term.kind {
            TermKind::Invalid => Default::default(),
            TermKind::Bool(truth) => return (Known::of_truth(Some(*truth)), None),
            TermKind::Function(_) if self.is_kept_name(term) => return Default::default(),
            TermKind::Number(_) | TermKind::Function(_) => return (self.evaluator.atom(term).into(), None),
            TermKind::Global(index) => return (Values::Global(*index).into(), None),
            TermKind::Local(local) => {
                let left = if self.is_writing() { self.replaced.get(local) } else { None };
                return (self.lookup(*local), left.map(|left| left.clone().in_place_of(term)));
            }
            TermKind::Builtin(Builtin::And | Builtin::Or | Builtin::Implies, _) => {
                let (truth, left) = self.junction(term);
                (Known::of_truth(truth), self.decided(term, truth).or(left))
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
        let constant = known.value().and_then(|value| self.written(term, value, left.is_some()));
        (known, constant.or(left))
    }

    /// A named constant is there to be changed, so simplifying does not look at its value.
    fn is_kept_name(&self, term: &Term) -> bool {
        let is_map =
            matches!(term.kind, TermKind::Function(index) if self.evaluator.spec.functions[index].role == Role::Map);
        self.mode == Mode::Closed && is_map && term.sort.as_function().is_none()
    }

    fn decided(&self, term: &Term, truth: Option<bool>) -> Option<Term> {
        if self.is_writing() { Some(Term::truth(truth?).in_place_of(term)) } else { None }
    }

    /// The value of a term, if that is to take its place.
    fn written(&mut self, term: &'a Term, value: Value, has_changed: bool) -> Option<Term> {
        let constants = self.constants.as_mut()?;
        if self.mode != Mode::Closed && !has_changed {
            return None;
        }
        if let Some(truth) = value.as_bool() {
            return self.decided(term, Some(truth));
        }
        let number = constants.of_value(self.evaluator, value, &term.sort)?;
        if self.mode == Mode::Closed {
            let mut size = 0;
            term.visit(&mut |part| size += usize::from(part.widening_of().is_none()));
            // The identity function counts for nothing either.
            if written_size(&constants.all[number].term) >= size.min(term.bare().size()) {
                return None;
            }
        }
        Some(self.constant(number, &term.sort).in_place_of(term))
    }

    /// An `if`, or a function that selects one of its arguments by the first.
    fn choice(&mut self, term: &'a Term, parts: &'a [Term], cases: &[(Value, usize)]) -> Folded {
        let ((selector, left), mut changes) = (self.term(&parts[0]), Changes::none());
        let first = usize::from(term.applied_function().is_some());
        changes.set(first, left);
        let is_possible = |case: Value| !selector.values.excludes(&Values::One(case));
        let (mut result, mut taken): (Option<Known>, Vec<usize>) = (None, Vec::new());
        for (index, part) in parts.iter().enumerate().skip(1) {
            let mut leading = cases.iter().filter(|&&(case, branch)| branch == index && is_possible(case));
            let Some(&(case, _)) = leading.next() else { continue };
            let mark = self.trail.len();
            if let (Some(truth), None, None) = (case.as_bool(), leading.next(), selector.value()) {
                self.assume(&parts[0], truth);
            }
            let (known, left) = self.term(part);
            self.retract(mark);
            changes.set(first + index, left);
            result = Some(result.map_or(known.clone(), |earlier| earlier.join(&known)));
            taken.push(index);
        }
        let known = result.unwrap_or_default();
        if !self.is_writing() {
            return (known, None);
        }
        if let [only] = taken[..] {
            return (known, Some(changes.take(first + only, &parts[only]).in_place_of(term)));
        }
        // The branches that are never taken stay, and may hold variables that are replaced.
        for index in (1..parts.len()).filter(|index| !taken.contains(index)) {
            changes.set(first + index, self.term(&parts[index]).1);
        }
        (known, changes.apply(|change| term.map_parts(change)))
    }

    fn binder(&mut self, term: &'a Term) -> Folded {
        let (values, left) = match (&term.kind, term.view()) {
            (_, View::Quantifier { decisive, locals, body }) => {
                let (truth, left) = self.quantifier(term, decisive, locals, body);
                (Known::of_truth(truth).values, left)
            }
            (TermKind::Where(..), _) => {
                let (mut changes, mut bound, mut last) = (Changes::none(), term.bound(), Known::default());
                for (index, part) in term.parts().enumerate() {
                    let (known, left) = self.term(part);
                    changes.set(index, left);
                    *bound.next().map_or(&mut last, |local| &mut self.scope[local]) = known;
                }
                return (last.values.into(), changes.apply(|change| term.map_parts(change)));
            }
            _ => {
                term.bound().for_each(|local| self.open(local));
                let left = term.parts().next().and_then(|body| self.term(body).1);
                (Values::Any, left.map(|left| term.map_parts(|_| left.clone())))
            }
        };
        if values != Values::Any || self.mode == Mode::Closed && term.has(&mut |part| self.is_kept_name(part)) {
            return (values.into(), left);
        }
        let scope: &Vec<Known> = &self.scope;
        let value = self.evaluator.whole(term, self.locals, |local| Folder::resolved(scope, local).value());
        (value.map_or(Values::Any, Values::One).into(), left)
    }

    fn operation(&mut self, term: &'a Term) -> Folded {
        if let TermKind::Builtin(builtin @ (Builtin::Not | Builtin::Equal | Builtin::NotEqual), parts) = &term.kind
            && term.sort == Sort::Bool
        {
            return self.test(term, *builtin, parts);
        }
        let mut changes = Changes::none();
        let fold = |(index, part)| {
            let (known, left) = self.term(part);
            changes.set(index, left);
            known
        };
        let mut parts: Vec<Known> = term.parts().enumerate().map(fold).collect();
        let left = changes.apply(|change| term.map_parts(change));
        if term.widening_of().is_some() {
            return (parts.pop().unwrap_or_default(), left);
        }
        let (values, same) = self.evaluator.operation(term, &parts);
        // A function that returns an operand need not be the place where the user wants that written.
        (Known { values, local: same.and_then(|index| parts[index].local) }, left)
    }

    /// Negation and equality, which are most of a generated file and seldom need the evaluator.
    fn test(&mut self, term: &'a Term, builtin: Builtin, parts: &'a [Term]) -> Folded {
        let ((first, left), mut changes) = (self.term(&parts[0]), Changes::none());
        changes.set(0, left);
        let known = match parts.get(1) {
            None => Known::of_truth(first.truth().map(|truth| !truth)),
            Some(other) => {
                let (second, left) = self.term(other);
                changes.set(1, left);
                let is_loose = |known: &Known| known.value().is_some_and(|value| !value.is_exact());
                if first.equals(&second) || self.is_same_term(&parts[0], other) {
                    Known::of_truth(Some(builtin == Builtin::Equal))
                } else if first.values.excludes(&second.values) {
                    Known::of_truth(Some(builtin != Builtin::Equal))
                } else if is_loose(&first) || is_loose(&second) {
                    self.evaluator.operation(term, &[first, second]).0.into()
                } else {
                    Known::default()
                }
            }
        };
        (known, changes.apply(|change| term.map_parts(change)))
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

    /// The same for terms that are known to be equal, or that are the same term.
    pub(crate) fn key(&self, term: &Term, known: &Known) -> u64 {
        if known.values.is_single() {
            return FxBuildHasher.hash_one(&known.values);
        }
        match &term.kind {
            _ if known.local.is_some() => FxBuildHasher.hash_one(known.local),
            TermKind::Local(local) => self.key(term, &self.lookup(*local)),
            TermKind::Number(_) | TermKind::Function(_) => FxBuildHasher.hash_one(&term.kind),
            TermKind::Bind(..) | TermKind::Where(..) => 0,
            kind => {
                let builtin = if let TermKind::Builtin(builtin, _) = kind { Some(builtin) } else { None };
                let own = FxBuildHasher.hash_one((discriminant(kind), builtin));
                term.parts().fold(own, |all, part| FxBuildHasher.hash_one((all, self.key(part, &Known::default()))))
            }
        }
    }
}

/// With the conversions that the printer may have to add: one for a number within it, and a lambda for a set or a bag.
fn written_size(constant: &Term) -> usize {
    let conversions = |part: &Term| match (&part.kind, &part.sort) {
        (TermKind::Number(digits), sort) => usize::from(*sort != if digits == "0" { Sort::Nat } else { Sort::Pos }),
        (_, Sort::Container(Container::Set | Container::Bag, _)) => 3,
        _ => 0,
    };
    let mut size = constant.size();
    if constant.sort.number_rank().is_none() {
        constant.visit(&mut |part| size += conversions(part));
    }
    size
}
