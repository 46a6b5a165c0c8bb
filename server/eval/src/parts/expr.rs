//! Compiled terms.

use crate::parts::allowance::Allowance;
use crate::parts::index::Index;
use crate::parts::sites::Site;
use crate::parts::sorts::{Operation, SortId};
use crate::parts::value::Value;
use fes_data::Expression;
use smol_str::SmolStr;
use std::cell::Cell;
use std::rc::Rc;

/// A place in a frame.
pub(crate) type Slot = usize;

#[derive(Debug, PartialEq)]
pub struct Expr(pub(crate) ExprKind);

#[derive(Debug, PartialEq)]
pub(crate) enum ExprKind {
    Const(Value),
    Slot(Slot),
    /// Reads a parameter that may not have been computed yet.
    Force(Slot),
    /// An argument that is computed only if it is read.
    Delay(Rc<Expr>),
    /// Whether it is `expected` that a slot equals an exact value.
    Is {
        slot: Slot,
        value: Value,
        sort: SortId,
        expected: bool,
    },
    Not(Box<Expr>),
    /// A disjunction if `true` decides it, and else a conjunction.
    Junction {
        decisive: bool,
        operands: Box<[Expr]>,
    },
    /// A junction whose operands are neutral unless the index selects them.
    Indexed {
        decisive: bool,
        operands: Box<[Expr]>,
        index: Box<Index>,
    },
    /// `if`, and functions that do the same for an enumeration.
    Select {
        selector: Box<Expr>,
        cases: Box<[(Value, Expr)]>,
        sort: SortId,
    },
    Equal(Box<[Expr; 2]>, SortId),
    Less {
        operands: Box<[Expr; 2]>,
        strict: bool,
        sort: SortId,
    },
    Operate(Operation, Box<[Expr]>),
    List(Box<[Expr]>),
    /// An empty set or bag, and the elements with what to add for each.
    Collect {
        empty: Value,
        entries: Box<[[Expr; 2]]>,
        sort: SortId,
    },
    Call(usize, Box<[Expr]>),
    /// A function value followed by its arguments, and the sort of the first of those.
    Apply(Box<[Expr]>, SortId),
    Closure(usize, Box<[Expr]>),
    /// The set or bag of a closure, which is listed if it is found to be finite.
    Comprehension {
        closure: Box<Expr>,
        quantifier: Box<Quantifier>,
        empty: Value,
        sort: SortId,
    },
    /// Replaces the functions in a value by equal ones, so that fewer states differ.
    Canonical(Box<Expr>, SortId),
    Quantify {
        decisive: bool,
        quantifier: Box<Quantifier>,
        body: Box<Expr>,
    },
    Let {
        first: Slot,
        values: Box<[Expr]>,
        body: Box<Expr>,
    },
    /// A closed expression, with its value once that is known.
    Once(Cell<Value>, Box<Expr>),
    /// An expression whose values are kept by those of the slots that it reads.
    Remembered(Site, Box<Expr>),
}

/// Its frame holds the arguments, then what the closure captured.
pub(crate) struct Lambda {
    pub parameters: Vec<(SmolStr, SortId)>,
    pub frame_size: usize,
    pub body: Expr,
    /// The body as it was written. Its first locals are the `constants`, and then what the closure captured.
    pub source: Expression,
    pub constants: Vec<Value>,
}

impl Lambda {
    /// Whether they differ at most in the names of their parameters.
    pub fn is_same(&self, other: &Lambda) -> bool {
        let sorts = |own: &Lambda| own.parameters.iter().map(|pair| pair.1).collect::<Vec<_>>();
        self.frame_size == other.frame_size && self.body == other.body && sorts(self) == sorts(other)
    }
}

/// The variables of a search, which have neighbouring slots.
#[derive(Debug, PartialEq)]
pub struct Quantifier {
    pub(crate) variables: Vec<(SmolStr, SortId)>,
    pub(crate) first: Slot,
    /// Whether the body reads no variable from outside.
    pub(crate) closed: bool,
    pub(crate) allowance: Allowance,
}

impl Quantifier {
    pub(crate) fn new(variables: Vec<(SmolStr, SortId)>, first: Slot, allowance: Allowance) -> Self {
        Quantifier { variables, first, closed: false, allowance }
    }

    pub fn slots(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.variables.len()
    }

    /// Whether `slot` is that of a variable from outside.
    pub fn is_outside(&self, slot: usize) -> bool {
        slot < self.first
    }
}

impl Expr {
    pub fn of_bool(value: bool) -> Expr {
        Expr(ExprKind::Const(Value::of_bool(value)))
    }

    pub fn as_bool(&self) -> Option<bool> {
        self.as_const().and_then(Value::as_bool)
    }

    pub(crate) fn as_const(&self) -> Option<Value> {
        if let ExprKind::Const(value) = self.0 { Some(value) } else { None }
    }

    /// The slot that this does no more than read.
    pub fn as_slot(&self) -> Option<usize> {
        if let ExprKind::Slot(slot) = self.0 { Some(slot) } else { None }
    }

    /// A disjunction if `true` is `decisive`, and else a conjunction.
    pub fn junction(decisive: bool, parts: Vec<Expr>) -> Expr {
        let mut operands = Vec::with_capacity(parts.len());
        for part in parts {
            match part.0 {
                ExprKind::Junction { decisive: theirs, operands: inner } if theirs == decisive => {
                    operands.extend(inner);
                }
                _ if part.as_bool() == Some(decisive) => return part,
                _ if part.as_bool().is_some() => {}
                _ => operands.push(part),
            }
        }
        // The order does not matter to the result, so the cheapest tests come first.
        operands.sort_by_key(|operand| !matches!(operand.0, ExprKind::Is { .. }));
        match operands.len() {
            0 => Expr::of_bool(!decisive),
            1 => operands.remove(0),
            _ => Expr(ExprKind::Junction { decisive, operands: operands.into() }),
        }
    }

    /// `exists` if `true` is `decisive`, and else `forall`.
    pub fn quantified(decisive: bool, quantifier: Option<Quantifier>, body: Expr) -> Expr {
        let (Some(quantifier), None) = (quantifier, body.as_bool()) else { return body };
        let closed = quantifier.closed;
        let whole = ExprKind::Quantify { decisive, quantifier: quantifier.into(), body: body.into() };
        if closed { Expr(whole).once() } else { Expr(whole) }
    }

    pub(crate) fn once(self) -> Expr {
        match self.0 {
            ExprKind::Const(_) | ExprKind::Once(..) => self,
            _ => Expr(ExprKind::Once(Cell::new(Value::NONE), self.into())),
        }
    }

    pub(crate) fn negated(self) -> Expr {
        match (self.as_bool(), self.0) {
            (Some(value), _) => Expr::of_bool(!value),
            (_, ExprKind::Is { slot, value, sort, expected }) => {
                Expr(ExprKind::Is { slot, value, sort, expected: !expected })
            }
            (_, ExprKind::Not(operand)) => *operand,
            (_, other) => Expr(ExprKind::Not(Expr(other).into())),
        }
    }

    /// A slot and a value such that this is `result` whenever the slot holds another exact value.
    pub fn guard(&self, result: bool) -> Option<(usize, Value)> {
        match &self.0 {
            &ExprKind::Is { slot, value, expected, .. } if expected != result => Some((slot, value)),
            ExprKind::Junction { decisive, operands } if *decisive == result => {
                operands.iter().find_map(|operand| operand.guard(result))
            }
            ExprKind::Quantify { quantifier, body, .. } => {
                body.guard(result).filter(|&(slot, _)| quantifier.is_outside(slot))
            }
            _ => None,
        }
    }
}
