//! Evaluates a term of whose variables only some are known, within a number of steps.

use crate::compile::scope::Compiler;
use crate::machine::Machine;
use crate::parts::expr::Expr;
use crate::parts::sorts::SortId;
use crate::parts::value::Value;
use fes_data::{Local, Sort, Term, Variable};
use std::rc::Rc;

/// Apart from the symbols of searches and of functions, which are named from 0 outwards.
const FIRST_SYMBOL: i64 = -(1 << 24);

/// A compiled term, with its free variables as operands.
pub struct OpenTerm {
    expr: Expr,
    frame_size: usize,
    sorts: Box<[SortId]>,
}

/// What a term is, whatever its unknown operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partial {
    Value(Value),
    Operand(usize),
    Unknown,
    /// The steps or the stack ran out.
    GivenUp,
}

impl Machine<'_> {
    pub fn open(&mut self, term: &Term, locals: &[Variable], free: &[Local]) -> OpenTerm {
        let sorts = free.iter().map(|&local| self.sorts.id(&locals[local].sort)).collect();
        let mut compiler = Compiler::new(self, locals, 0);
        compiler.bind(free);
        let expr = compiler.term(term);
        OpenTerm { expr, frame_size: compiler.frame_size(), sorts }
    }

    pub fn attempt(&mut self, term: &OpenTerm, operands: &[Option<Value>], steps: u64) -> Partial {
        let mut symbol =
            |index: usize, sort: SortId| self.symbol(FIRST_SYMBOL - index as i64, sort, self.range_of_sort(sort));
        let given = operands.iter().zip(&term.sorts).enumerate();
        let values: Vec<Value> = given.map(|(at, (value, &sort))| value.unwrap_or_else(|| symbol(at, sort))).collect();
        self.enter(&values, term.frame_size);
        let (opaque_before, until) = (self.store.opaque_count, self.steps() + steps);
        self.cases.symbolic_until = Some(until);
        let result = self.evaluate(&term.expr);
        self.cases.symbolic_until = None;
        let is_closed = operands.iter().all(Option::is_some);
        if result.is_exact() || is_closed && result.is_closed() && self.store.opaque_count == opaque_before {
            return Partial::Value(result);
        }
        match values.iter().position(|&value| value == result) {
            Some(index) if self.store.opaque_count == opaque_before => Partial::Operand(index),
            _ if is_closed || self.steps() > until => Partial::GivenUp,
            _ => Partial::Unknown,
        }
    }

    /// All values of a sort that has at most `most`, if they can be told apart.
    pub fn all_values(&mut self, sort: &Sort, most: usize) -> Option<Rc<[Value]>> {
        let sort = self.sorts.id(sort);
        self.values_of(sort, most as u64).filter(|values| values.iter().all(|value| value.is_exact()))
    }

    /// Whether a value of a wider sort is surely one of this sort.
    pub fn is_of_sort(&mut self, value: Value, sort: &Sort) -> bool {
        let sort = self.sorts.id(sort);
        self.fits(value, sort) == Some(true)
    }

    /// If a function only selects an argument by its first: for each value of that, the index of the argument.
    pub fn selection_of(&mut self, function: usize) -> Option<Vec<(Value, usize)>> {
        (!self.code.has_rules_unapplied(function)).then(|| self.usage(function).selection.clone())?
    }
}
