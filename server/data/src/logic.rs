//! The connectives and quantifiers that formulas and Boolean terms have in common, so that a law is written once.

use crate::{Binder, Builtin, Formula, FormulaKind, Local, Sort, Spot, Substitution, Term, TermKind};

/// A node by its outermost connective. In a junction and a quantifier, `decisive` is the value of an operand that
/// decides it: true for `||` and `exists`.
pub enum View<'a, T> {
    Truth(bool),
    Not(&'a T),
    Junction {
        decisive: bool,
        operands: &'a [T],
    },
    Implies(&'a T, &'a T),
    Quantifier {
        decisive: bool,
        locals: &'a [Local],
        body: &'a T,
    },
    /// Data in the place of a formula.
    Data(&'a Term),
    Other,
}

pub trait Logic: Clone {
    fn view(&self) -> View<'_, Self>;

    fn truth(value: bool) -> Self;

    fn not(operand: Self) -> Self;

    /// Of any number of operands.
    fn junction(decisive: bool, operands: Vec<Self>) -> Self;

    fn implies(premise: Self, conclusion: Self) -> Self;

    fn quantifier(decisive: bool, locals: Vec<Local>, body: Self) -> Self;

    fn spot(&self) -> Spot;

    #[must_use]
    fn with_spot(self, spot: Spot) -> Self;

    fn as_term(&self) -> Option<&Term>;

    /// This node if it is a term, and else all the data in it.
    fn all_data(&self) -> impl Iterator<Item = &Term>;

    /// In order, each once.
    fn free_locals(&self) -> Vec<Local>;

    #[must_use]
    fn substituted(&self, substitution: &Substitution) -> Self;

    fn mentions(&self, locals: &[Local]) -> bool {
        self.all_data()
            .any(|term| term.has(&mut |part| matches!(part.kind, TermKind::Local(own) if locals.contains(&own))))
    }

    /// This node in the place of another.
    #[must_use]
    fn put_for(self, place: Spot) -> Self {
        let spot = self.spot().moved_to(place);
        self.with_spot(spot)
    }

    /// A junction that takes the place and the layout of `old`, of whose operands some are left.
    fn rejoined(old: &Self, decisive: bool, operands: Vec<Self>) -> Self {
        let is_junction = operands.len() > 1;
        let junction = Self::junction(decisive, operands);
        if is_junction { junction.with_spot(old.spot()) } else { junction.put_for(old.spot()) }
    }

    /// The same for a quantifier, with those of its variables that the new body uses.
    fn requantified(old: &Self, decisive: bool, locals: &[Local], body: Self) -> Self {
        let free = body.free_locals();
        let used: Vec<Local> = locals.iter().copied().filter(|local| free.binary_search(local).is_ok()).collect();
        if used.is_empty() {
            body.put_for(old.spot())
        } else {
            Self::quantifier(decisive, used, body).with_spot(old.spot())
        }
    }
}

impl Logic for Formula {
    fn view(&self) -> View<'_, Formula> {
        match &self.kind {
            FormulaKind::Bool(value) => View::Truth(*value),
            FormulaKind::Not(operand) => View::Not(operand),
            FormulaKind::And(operands) => View::Junction { decisive: false, operands },
            FormulaKind::Or(operands) => View::Junction { decisive: true, operands },
            FormulaKind::Implies(premise, conclusion) => View::Implies(premise, conclusion),
            FormulaKind::Forall(locals, body) => View::Quantifier { decisive: false, locals, body },
            FormulaKind::Exists(locals, body) => View::Quantifier { decisive: true, locals, body },
            FormulaKind::Data(term) => View::Data(term),
            _ => View::Other,
        }
    }

    fn truth(value: bool) -> Formula {
        FormulaKind::Bool(value).into()
    }

    fn not(operand: Formula) -> Formula {
        FormulaKind::Not(operand.into()).into()
    }

    fn junction(decisive: bool, mut operands: Vec<Formula>) -> Formula {
        match operands.len() {
            0 | 1 => operands.pop().unwrap_or(Formula::truth(!decisive)),
            _ if decisive => FormulaKind::Or(operands).into(),
            _ => FormulaKind::And(operands).into(),
        }
    }

    fn implies(premise: Formula, conclusion: Formula) -> Formula {
        FormulaKind::Implies(premise.into(), conclusion.into()).into()
    }

    fn quantifier(decisive: bool, locals: Vec<Local>, body: Formula) -> Formula {
        (if decisive { FormulaKind::Exists } else { FormulaKind::Forall })(locals, body.into()).into()
    }

    fn spot(&self) -> Spot {
        self.spot
    }

    fn with_spot(self, spot: Spot) -> Formula {
        Formula { spot, ..self }
    }

    fn as_term(&self) -> Option<&Term> {
        None
    }

    fn all_data(&self) -> impl Iterator<Item = &Term> {
        self.terms()
    }

    fn free_locals(&self) -> Vec<Local> {
        Formula::free_locals(self)
    }

    fn substituted(&self, substitution: &Substitution) -> Formula {
        substitution.formula(self)
    }
}

impl Logic for Term {
    fn view(&self) -> View<'_, Term> {
        match &self.kind {
            TermKind::Bool(value) => View::Truth(*value),
            TermKind::Builtin(Builtin::Not, operands) if self.sort == Sort::Bool => View::Not(&operands[0]),
            TermKind::Builtin(Builtin::And, operands) => View::Junction { decisive: false, operands },
            TermKind::Builtin(Builtin::Or, operands) => View::Junction { decisive: true, operands },
            TermKind::Builtin(Builtin::Implies, operands) => View::Implies(&operands[0], &operands[1]),
            TermKind::Bind(Binder::Forall, locals, body) => View::Quantifier { decisive: false, locals, body },
            TermKind::Bind(Binder::Exists, locals, body) => View::Quantifier { decisive: true, locals, body },
            _ => View::Other,
        }
    }

    fn truth(value: bool) -> Term {
        Term::new(Sort::Bool, TermKind::Bool(value))
    }

    fn not(operand: Term) -> Term {
        Term::builtin(Builtin::Not, Sort::Bool, [operand])
    }

    fn junction(decisive: bool, mut operands: Vec<Term>) -> Term {
        match operands.len() {
            0 | 1 => operands.pop().unwrap_or(Term::truth(!decisive)),
            _ => Term::builtin(if decisive { Builtin::Or } else { Builtin::And }, Sort::Bool, operands),
        }
    }

    fn implies(premise: Term, conclusion: Term) -> Term {
        Term::builtin(Builtin::Implies, Sort::Bool, [premise, conclusion])
    }

    fn quantifier(decisive: bool, locals: Vec<Local>, body: Term) -> Term {
        Term::new(
            Sort::Bool,
            TermKind::Bind(if decisive { Binder::Exists } else { Binder::Forall }, locals, body.into()),
        )
    }

    fn spot(&self) -> Spot {
        self.spot
    }

    fn with_spot(self, spot: Spot) -> Term {
        Term { spot, ..self }
    }

    fn as_term(&self) -> Option<&Term> {
        Some(self)
    }

    fn all_data(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(self)
    }

    fn free_locals(&self) -> Vec<Local> {
        Term::free_locals(self)
    }

    fn substituted(&self, substitution: &Substitution) -> Term {
        substitution.term(self)
    }
}
