//! The one type of terms and formulas.

use dashu_ratio::RBig;
use rustc_hash::FxHasher;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Bool,
    Int,
    Real,
}

/// The values that a variable or a symbol can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub kind: Kind,
    pub low: Option<usize>,
    pub high: Option<usize>,
}

impl Range {
    pub const fn all(kind: Kind) -> Range {
        Range { kind, low: None, high: None }
    }
}

/// A function of which only the range is known. What is proved holds however it is chosen.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub id: usize,
    pub domain: Vec<Kind>,
    pub range: Range,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Bool(bool),
    Variable(u64),
    Apply(Rc<Symbol>),
    /// An instance of the equation at this position. In a negated formula it is of the dual system.
    Call(usize),
    /// Only of an atom.
    Not,
    And,
    Or,
    /// The operands are a variable and a body.
    Forall,
    Exists,
    /// These compare a sum, which has no constant and whose coefficients are coprime integers, the first positive.
    AtMost(RBig),
    Below(RBig),
    Equal(RBig),
    /// A coefficient for each operand, and a constant.
    Sum(Vec<RBig>, RBig),
    /// Of numbers; one of formulas is written with `And` and `Or`.
    If,
    Times,
    /// The divisor is positive, and the result is rounded down.
    Div,
    Mod,
    /// The divisor is not zero.
    Quotient,
    Floor,
}

#[derive(Debug)]
struct Node {
    op: Op,
    operands: Vec<Expr>,
    kind: Kind,
    hash: u64,
    /// As a tree.
    size: usize,
    /// A bit for each variable within, by the remainder of its number.
    variables: u64,
    has_call: bool,
    has_quantifier: bool,
    has_if: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr(Rc<Node>);

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash && self.op() == other.op() && self.operands() == other.operands()
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Expr {
    /// It does not normalise.
    pub(super) fn node(op: Op, kind: Kind, operands: Vec<Expr>) -> Expr {
        let mut hasher = FxHasher::default();
        (&op, &operands).hash(&mut hasher);
        let any = |has: fn(&Node) -> bool| operands.iter().any(|operand| has(&operand.0));
        let own = if let Op::Variable(id) = op { 1 << (id % 64) } else { 0 };
        Expr(Rc::new(Node {
            hash: hasher.finish(),
            size: operands.iter().fold(1, |size, operand| size.saturating_add(operand.size())),
            variables: operands.iter().fold(own, |bits, operand| bits | operand.0.variables),
            has_call: matches!(op, Op::Call(_)) || any(|node| node.has_call),
            has_quantifier: matches!(op, Op::Forall | Op::Exists) || any(|node| node.has_quantifier),
            has_if: op == Op::If || any(|node| node.has_if),
            op,
            kind,
            operands,
        }))
    }

    pub fn fresh(kind: Kind) -> Expr {
        thread_local!(static COUNT: Cell<u64> = const { Cell::new(0) });
        Expr::node(Op::Variable(COUNT.replace(COUNT.get() + 1)), kind, Vec::new())
    }

    pub fn truth(value: bool) -> Expr {
        Expr::node(Op::Bool(value), Kind::Bool, Vec::new())
    }

    pub fn call(position: usize, arguments: Vec<Expr>) -> Expr {
        Expr::node(Op::Call(position), Kind::Bool, arguments)
    }

    pub fn apply(symbol: Rc<Symbol>, arguments: Vec<Expr>) -> Expr {
        let kind = symbol.range.kind;
        Expr::node(Op::Apply(symbol), kind, arguments)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn operands(&self) -> &[Expr] {
        &self.0.operands
    }

    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn has_call(&self) -> bool {
        self.0.has_call
    }

    pub fn has_quantifier(&self) -> bool {
        self.0.has_quantifier
    }

    pub fn has_variable(&self) -> bool {
        self.0.variables != 0
    }

    pub fn has_if(&self) -> bool {
        self.0.has_if
    }

    pub(super) fn variable_bits(&self) -> u64 {
        self.0.variables
    }

    pub fn is(&self, value: bool) -> bool {
        *self.op() == Op::Bool(value)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.op(), Op::Variable(_))
    }

    /// The order of the terms of a sum: variables come first, the oldest first.
    pub fn order(&self) -> (u8, u64) {
        match self.op() {
            Op::Variable(id) => (0, *id),
            _ => (1, self.0.hash),
        }
    }

    /// The atom of a literal, and whether it stands without a negation.
    pub fn signed(&self) -> (&Expr, bool) {
        if *self.op() == Op::Not { (&self.operands()[0], false) } else { (self, true) }
    }

    /// Itself, unless it is a junction of this kind.
    pub fn parts(&self, junction: &Op) -> &[Expr] {
        match self.op() {
            op if op == junction => self.operands(),
            Op::Bool(value) if *value == (*junction == Op::And) => &[],
            _ => std::slice::from_ref(self),
        }
    }
}
