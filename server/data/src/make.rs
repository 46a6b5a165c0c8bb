//! Makes terms, and widens them.

use crate::check::builtin_result;
use crate::{Builtin, Local, Sort, Spot, Term, TermKind, Variable};
use dashu_ratio::RBig;

impl Term {
    pub fn local(local: Local, locals: &[Variable]) -> Term {
        Term::new(locals[local].sort.clone(), TermKind::Local(local))
    }

    pub fn builtin(builtin: Builtin, sort: Sort, operands: impl Into<Vec<Term>>) -> Term {
        Term::new(sort, TermKind::Builtin(builtin, operands.into()))
    }

    /// With the sort that it has by itself, which is unknown if the operands do not fit.
    pub fn operation(builtin: Builtin, operands: impl Into<Vec<Term>>) -> Term {
        let operands = operands.into();
        let sorts: Vec<Sort> = operands.iter().map(|operand| operand.sort.clone()).collect();
        let sort = builtin_result(builtin.name(&Sort::Unknown, &Sort::Unknown), &sorts);
        Term::builtin(builtin, sort.unwrap_or(Sort::Unknown), operands)
    }

    /// Without arguments it is the function itself.
    #[must_use]
    pub fn applied_to(self, arguments: Vec<Term>) -> Term {
        if arguments.is_empty() {
            return self;
        }
        let result = self.sort.as_function().map_or(Sort::Unknown, |(_, result)| result.clone());
        Term::new(result, TermKind::Apply(self.into(), arguments))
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

    /// This term in the place of one of a sort that it widens to.
    #[must_use]
    pub fn in_place_of(self, old: &Term) -> Term {
        Term { spot: self.spot.moved_to(old.spot), ..self }.widened(&old.sort)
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
