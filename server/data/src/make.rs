//! Makes typed nodes, in the shapes that the type checker gives them.

use crate::{Builtin, Formula, FormulaKind, Local, Sort, Spot, Term, TermKind, Variable};
use dashu_ratio::RBig;

impl Term {
    pub fn truth(value: bool) -> Term {
        Term::new(Sort::Bool, TermKind::Bool(value))
    }

    pub fn local(local: Local, locals: &[Variable]) -> Term {
        Term::new(locals[local].sort.clone(), TermKind::Local(local))
    }

    pub fn builtin(builtin: Builtin, sort: Sort, operands: impl Into<Vec<Term>>) -> Term {
        Term::new(sort, TermKind::Builtin(builtin, operands.into()))
    }

    /// In the narrowest sort that has it.
    pub fn number(number: &RBig) -> Term {
        let literal = |digits: &str| {
            Term::new(if digits == "0" { Sort::Nat } else { Sort::Pos }, TermKind::Number(digits.into()))
        };
        let digits = number.numerator().to_string();
        let numerator = match digits.strip_prefix('-') {
            Some(magnitude) => Term::builtin(Builtin::Negate, Sort::Int, [literal(magnitude)]),
            None => literal(&digits),
        };
        if number.is_int() {
            return numerator;
        }
        Term::builtin(Builtin::Divide, Sort::Real, [numerator, literal(&number.denominator().to_string())])
    }

    /// A disjunction if `decisive` is true, and else a conjunction.
    pub fn junction(decisive: bool, mut operands: Vec<Term>) -> Term {
        if operands.len() < 2 {
            return operands.pop().unwrap_or(Term::truth(!decisive));
        }
        Term::builtin(if decisive { Builtin::Or } else { Builtin::And }, Sort::Bool, operands)
    }

    /// This term in its own place, as one of a sort that it widens to. A number gets a conversion that has no text.
    #[must_use]
    pub fn widened(self, sort: &Sort) -> Term {
        if self.sort == *sort || !sort.is_known() {
            self
        } else if sort.number_rank().is_some() {
            Term { spot: Spot::NONE.moved_to(self.spot), ..Term::builtin(Builtin::Convert, sort.clone(), [self]) }
        } else {
            Term { sort: sort.clone(), ..self }
        }
    }

    /// What this node only gives a wider sort, by a conversion or by the identity function.
    pub fn widening_of(&self) -> Option<&Term> {
        match &self.kind {
            TermKind::Builtin(Builtin::Convert, operands) if operands[0].sort.converts_to(&self.sort) => {
                operands.first()
            }
            TermKind::Apply(function, arguments) => match &function.kind {
                TermKind::Bind(_, locals, body) if locals.len() == 1 && body.kind == TermKind::Local(locals[0]) => {
                    arguments.first()
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// This term without the widenings around it.
    pub fn bare(&self) -> &Term {
        self.widening_of().map_or(self, Term::bare)
    }
}

impl Formula {
    /// A disjunction if `decisive` is true, and else a conjunction.
    pub fn junction(decisive: bool, mut operands: Vec<Formula>) -> Formula {
        match operands.len() {
            0 => FormulaKind::Bool(!decisive).into(),
            1 => operands.swap_remove(0),
            _ if decisive => FormulaKind::Or(operands).into(),
            _ => FormulaKind::And(operands).into(),
        }
    }

    /// This formula in the place of another.
    #[must_use]
    pub fn put_for(self, place: Spot) -> Formula {
        Formula { spot: self.spot.moved_to(place), ..self }
    }
}
