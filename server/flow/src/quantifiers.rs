//! Simplifies one quantifier, of a formula or of data.

use crate::guards::{Guards, requirements, value_by};
use fes_data::{Local, Logic, Substitution, Term, TermKind, Variable, View};

/// A variable stays if further copies of its value would have more nodes than this: the result would not be simpler.
const MOST_COPIED: usize = 64;

pub(crate) struct Quantifier<'a, T> {
    pub(crate) whole: &'a T,
    pub(crate) decisive: bool,
    pub(crate) bound: &'a [Local],
    pub(crate) body: &'a T,
    pub(crate) locals: &'a [Variable],
}

/// Where an operand of the body goes.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    Inside,
    After,
}

impl<T: Logic> Quantifier<'_, T> {
    /// `exists n: Nat. val(n == e) && X(n)` becomes `val(e == e) && X(e)`.
    pub(crate) fn one_point(&self) -> Option<T> {
        let (required, outer) = (requirements(self.body, self.decisive), self.body.free_locals());
        let equated = required
            .iter()
            .flat_map(|&own| self.bound.iter().filter_map(move |&local| Some((local, value_by(own, local)?))));
        let (local, value) = equated.into_iter().find_map(|(local, value)| {
            let is_in_scope = value.free_locals().iter().all(|used| outer.binary_search(used).is_ok());
            let fits = |value: &&Term| value.sort.is_known() && value.sort.widens_to(&self.locals[local].sort);
            let value = [value, value.bare()].into_iter().find(fits)?;
            is_in_scope.then_some((local, value))
        })?;
        let mut uses = 0;
        self.body
            .all_data()
            .for_each(|term| term.visit(&mut |part| uses += usize::from(part.kind == TermKind::Local(local))));
        // The equation goes, and one copy takes the place of the value in it.
        if uses.saturating_sub(2) * (value.size() - 1) > MOST_COPIED {
            return None;
        }
        let mut substitution = Substitution::default();
        substitution.put(local, value.clone());
        Some(T::requantified(self.whole, self.decisive, self.bound, self.body.substituted(&substitution)))
    }

    /// `forall n: Nat. Y || X(n)` becomes `Y || (forall n: Nat. X(n))`.
    pub(crate) fn narrowed(&self, guards: &Guards<'_>) -> Option<T> {
        let narrowed = match self.body.view() {
            View::Implies(premise, conclusion) if !premise.mentions(self.bound) => {
                T::implies(premise.clone(), self.around(conclusion.clone(), conclusion))
            }
            View::Junction { decisive, operands } => {
                let sides = self.sides(operands, guards);
                let on = |side: Side| {
                    operands
                        .iter()
                        .zip(&sides)
                        .filter(move |(_, own)| **own == side)
                        .map(|(operand, _)| operand.clone())
                };
                let inside: Vec<T> = on(Side::Inside).collect();
                if inside.len() == operands.len() {
                    return None;
                }
                let first = inside.first()?.clone();
                let quantifier = self.around(T::rejoined(self.body, decisive, inside), &first);
                T::junction(decisive, on(Side::Before).chain([quantifier]).chain(on(Side::After)).collect())
            }
            _ => return None,
        };
        Some(narrowed.with_spot(self.body.spot()).put_for(self.whole.spot()))
    }

    /// The quantifier around a new body, in the place of an operand of the old one.
    fn around(&self, body: T, operand: &T) -> T {
        T::requantified(self.whole, self.decisive, self.bound, body.put_for(self.body.spot())).put_for(operand.spot())
    }

    /// A condition may be what ends the search for values, or what keeps a later operand from being worked out. Then it
    /// must come first, and if it needs a guard itself, it stays inside.
    fn sides(&self, operands: &[T], guards: &Guards<'_>) -> Vec<Side> {
        let is_dependent: Vec<bool> = operands.iter().map(|operand| operand.mentions(self.bound)).collect();
        let is_harmless: Vec<bool> = operands.iter().map(|operand| guards.is_harmless(operand, self.locals)).collect();
        let first = is_dependent.iter().position(|&is_dependent| is_dependent).unwrap_or(0);
        let last_guarded = is_harmless.iter().rposition(|is_harmless| !is_harmless);
        let is_search = !guards.searched(self.bound, self.locals).is_empty();
        let side = |(index, operand): (usize, &T)| {
            let is_guard = has_condition(operand) && (is_search || last_guarded > Some(index));
            match (is_dependent[index], index < first) {
                (true, _) => Side::Inside,
                (false, true) => Side::Before,
                _ if !is_guard => Side::After,
                _ if is_harmless[index] => Side::Before,
                _ => Side::Inside,
            }
        };
        operands.iter().enumerate().map(side).collect()
    }
}

fn has_condition<T: Logic>(part: &T) -> bool {
    match part.view() {
        View::Truth(_) | View::Data(_) => true,
        View::Not(body) | View::Quantifier { body, .. } => has_condition(body),
        View::Junction { operands, .. } => operands.iter().any(has_condition),
        View::Implies(premise, conclusion) => has_condition(premise) || has_condition(conclusion),
        View::Other => part.as_term().is_some(),
    }
}
