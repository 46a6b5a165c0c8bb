//! The one substitution. Variables are numbers, so none can be captured; the printer finds names that keep them apart.

use crate::{Formula, FormulaKind, Local, Logic, RealOperator, Spot, Term, TermKind, Variable};
use rustc_hash::FxHashMap;

/// Puts terms for some variables and gives others new numbers, all at once.
#[derive(Default)]
pub struct Substitution {
    /// Each with its size.
    values: FxHashMap<Local, (Term, usize)>,
    numbers: FxHashMap<Local, Local>,
    spots: Spots,
}

/// What becomes of the spots of the nodes that are copied.
#[derive(Clone, Copy, Default)]
pub enum Spots {
    #[default]
    Kept,
    /// See [`Spot::shifted`].
    Shifted(usize),
    Forgotten,
}

impl Substitution {
    pub fn new(spots: Spots) -> Substitution {
        Substitution { spots, ..Substitution::default() }
    }

    /// The value is in the numbers of the result.
    pub fn put(&mut self, local: Local, value: Term) {
        let size = value.size();
        self.values.insert(local, (value, size));
    }

    /// Makes some of the variables `from` new ones at the end of `to`.
    pub fn adopt(&mut self, locals: impl IntoIterator<Item = Local>, from: &[Variable], to: &mut Vec<Variable>) {
        for local in locals {
            self.numbers.insert(local, to.len());
            to.push(Variable { spot: self.spot(from[local].spot), ..from[local].clone() });
        }
    }

    /// The size of [`Substitution::formula`], without making it.
    pub fn size_of(&self, formula: &Formula) -> usize {
        formula.subformulas().count() + formula.terms().map(|term| self.size_of_term(term)).sum::<usize>()
    }

    pub fn size_of_term(&self, term: &Term) -> usize {
        let mut size = 0;
        term.visit(&mut |part| size += self.value_of(part).map_or(1, |(_, size)| *size));
        size
    }

    pub fn formula(&self, formula: &Formula) -> Formula {
        let mut result = if formula.data().is_empty() {
            formula.map_operands(|operand| self.formula(operand))
        } else {
            formula.map_data(|term| self.term(term))
        };
        result.spot = self.spot(formula.spot);
        match &mut result.kind {
            FormulaKind::Forall(locals, _) | FormulaKind::Exists(locals, _) => self.renumber(locals),
            FormulaKind::Real(real) => {
                if let RealOperator::Sum(locals) = &mut real.operator {
                    self.renumber(locals);
                }
            }
            _ => {}
        }
        result
    }

    pub fn term(&self, term: &Term) -> Term {
        if let Some((value, _)) = self.value_of(term) {
            return value.clone().put_for(self.spot(term.spot)).widened(&term.sort);
        }
        let mut result = term.map_parts(|part| self.term(part));
        result.spot = self.spot(term.spot);
        match &mut result.kind {
            TermKind::Local(local) => self.renumber([local]),
            TermKind::Bind(_, locals, _) => self.renumber(locals),
            TermKind::Where(definitions, _) => self.renumber(definitions.iter_mut().map(|(local, _)| local)),
            _ => {}
        }
        result
    }

    fn value_of(&self, term: &Term) -> Option<&(Term, usize)> {
        if let TermKind::Local(local) = &term.kind { self.values.get(local) } else { None }
    }

    fn renumber<'l>(&self, locals: impl IntoIterator<Item = &'l mut Local>) {
        for local in locals {
            *local = self.numbers.get(local).copied().unwrap_or(*local);
        }
    }

    fn spot(&self, spot: Spot) -> Spot {
        match self.spots {
            Spots::Kept => spot,
            Spots::Shifted(first) => spot.shifted(first),
            Spots::Forgotten => Spot::NONE,
        }
    }
}

/// A term with the variables that it uses or binds, apart from any equation and any text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    pub locals: Vec<Variable>,
    pub term: Term,
}

impl From<Term> for Expression {
    /// Of a term without any variable.
    fn from(term: Term) -> Expression {
        Expression { locals: Vec::new(), term }
    }
}

impl Expression {
    /// Takes a term without free variables out of the body that has these locals.
    pub fn of_closed(term: &Term, locals: &[Variable]) -> Expression {
        Expression::of(term, &[], locals)
    }

    /// The same for any term. Its `free` variables become the first.
    pub fn of(term: &Term, free: &[Local], locals: &[Variable]) -> Expression {
        let (mut own, mut substitution) = (Vec::new(), Substitution::new(Spots::Forgotten));
        substitution.adopt(free.iter().copied(), locals, &mut own);
        term.visit(&mut |part| substitution.adopt(part.bound(), locals, &mut own));
        Expression { locals: own, term: substitution.term(term) }
    }

    /// The term for a body with these locals, which get its variables from `first` on. Those before are the same in both.
    pub fn placed(&self, first: Local, locals: &mut Vec<Variable>) -> Term {
        let mut substitution = Substitution::default();
        substitution.adopt(first..self.locals.len(), &self.locals, locals);
        substitution.term(&self.term)
    }
}
