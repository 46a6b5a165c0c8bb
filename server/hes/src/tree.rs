//! Formulas and terms as trees, and how tightly their operators bind.

use crate::cursor::Binding;
use crate::token::Operator;
use fes_syntax::TextRange;

#[derive(Debug)]
pub enum Kind {
    Bool(bool),
    Truth(bool),
    Integer,
    Decimal,
    /// Its parts are the arguments, if there are any.
    Name(TextRange),
    Brackets,
    Not,
    Negate,
    Abs,
    /// A chain of `/\` or of `\/` is one node.
    Binary(Operator),
    Quantifier {
        is_universal: bool,
        bindings: Vec<Binding>,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub range: TextRange,
    pub parts: Vec<Expr>,
    pub depth: usize,
}

/// How tightly an expression binds, from the weakest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Application,
    Atom,
}

impl Level {
    pub fn of(operator: Operator) -> Level {
        match operator {
            Operator::Iff => Level::Iff,
            Operator::Implies => Level::Implies,
            Operator::Or => Level::Or,
            Operator::And => Level::And,
            Operator::Plus | Operator::Minus => Level::Sum,
            Operator::Times | Operator::Div(_) | Operator::Mod(_) => Level::Product,
            _ => Level::Comparison,
        }
    }

    /// The weakest that may stand without brackets as an operand.
    pub fn of_operand(operator: Operator, index: usize) -> Level {
        match (Level::of(operator), index) {
            (Level::Iff, _) => Level::Implies,
            (Level::Implies, 0) => Level::Or,
            (Level::Comparison, _) => Level::Sum,
            (Level::Sum, 1) => Level::Product,
            (Level::Product, 1) => Level::Negation,
            (level, _) => level,
        }
    }

    /// A text of this level, in brackets if its place needs more.
    pub fn fit(self, text: String, needed: Level) -> String {
        if self < needed { format!("({text})") } else { text }
    }
}

impl Expr {
    pub fn new(kind: Kind, range: TextRange, parts: Vec<Expr>) -> Expr {
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Expr { kind, range, parts, depth }
    }

    pub fn level(&self) -> Level {
        match self.kind {
            Kind::Quantifier { .. } => Level::Quantifier,
            Kind::Binary(operator) => Level::of(operator),
            Kind::Not => Level::Not,
            Kind::Negate | Kind::Abs => Level::Negation,
            Kind::Name(name) if name != self.range => Level::Application,
            _ => Level::Atom,
        }
    }

    /// The weakest that may stand in the place of a part.
    pub fn level_of_part(&self, index: usize) -> Level {
        match self.kind {
            Kind::Brackets | Kind::Quantifier { .. } => Level::Quantifier,
            Kind::Binary(operator) => Level::of_operand(operator, index),
            _ => Level::Atom,
        }
    }

    pub fn ungrouped(&self) -> &Expr {
        if matches!(self.kind, Kind::Brackets) { self.parts[0].ungrouped() } else { self }
    }

    /// Visits a whole formula in the order of the text, each part with the level that its place needs.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr, Level)) {
        let mut pending = vec![(self, Level::Quantifier)];
        while let Some((expr, needed)) = pending.pop() {
            visit(expr, needed);
            pending.extend(expr.parts.iter().enumerate().rev().map(|(at, part)| (part, expr.level_of_part(at))));
        }
    }
}
