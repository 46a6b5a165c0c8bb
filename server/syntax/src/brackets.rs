//! Where printed expressions need brackets.

use crate::{Kind, Node, Tok};

/// How tightly an expression holds together, from weakest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Where,
    /// Also whatever ends in a binder without brackets: it would swallow what follows.
    Binder,
    RealPlus,
    Implies,
    Or,
    And,
    Equals,
    Compares,
    Cons,
    Snoc,
    Concat,
    Plus,
    Divides,
    Times,
    Prefix,
    /// A `val`, which beside a real `*` would be read as the factor.
    Value,
    Atom,
}

impl Node<'_> {
    /// The level of the binary operator right after this expression, if there is one.
    pub(crate) fn following_operator(self) -> Option<Level> {
        let after = self.tree().tokens()[self.token_indices().end..].iter().find(|token| !token.range().is_empty())?;
        Level::of_operator(after.kind, self.is_formula())
    }
}

impl Level {
    /// The level of a binary operator in a formula or in data.
    pub fn of_operator(operator: Tok, in_formula: bool) -> Option<Level> {
        Some(match operator {
            Tok::Plus if in_formula => Level::RealPlus,
            Tok::Implies => Level::Implies,
            Tok::Or => Level::Or,
            Tok::And => Level::And,
            Tok::Equal | Tok::NotEqual => Level::Equals,
            Tok::Less | Tok::LessEqual | Tok::Greater | Tok::GreaterEqual | Tok::In => Level::Compares,
            Tok::Prepend => Level::Cons,
            Tok::Append => Level::Snoc,
            Tok::Concat => Level::Concat,
            Tok::Plus | Tok::Minus => Level::Plus,
            Tok::Slash | Tok::Div | Tok::Mod => Level::Divides,
            Tok::Star | Tok::Dot => Level::Times,
            _ => return None,
        })
    }

    pub fn of(node: Node<'_>) -> Level {
        let mut edge = node;
        while matches!(edge.kind(), Kind::Binary | Kind::Unary | Kind::Modality) {
            edge = edge.last_child();
        }
        match node.kind() {
            _ if edge.kind() == Kind::Binder => Level::Binder,
            Kind::Where => Level::Where,
            Kind::Binary => Level::of_operator(node.operator(), node.is_formula()).unwrap_or(Level::Where),
            Kind::Unary | Kind::Modality => Level::Prefix,
            Kind::Val => Level::Value,
            _ => Level::Atom,
        }
    }

    /// What the first operand of a binary operator needs, and what the others do. Where mCRL2's priorities would
    /// surprise a reader, as in `a div b * c` and `#l . 0`, that is more than the grammar asks.
    pub fn of_operands(operator: Tok, in_formula: bool) -> (Level, Level) {
        use Level::*;
        match Level::of_operator(operator, in_formula) {
            Some(RealPlus) => (RealPlus, RealPlus),
            Some(Implies) => (Or, Implies),
            Some(Or) => (Or, Or),
            Some(And) => (And, And),
            Some(Equals | Compares) => (Cons, Cons),
            Some(Cons) => (Concat, Cons),
            Some(Snoc) => (Snoc, Concat),
            Some(Concat) => (Concat, Plus),
            Some(Plus) => (Plus, Divides),
            Some(Divides) => (Prefix, Prefix),
            _ => (Atom, Atom),
        }
    }

    /// The text of an expression of this level, for a place that needs `needed`.
    pub fn fit(self, text: String, needed: Level) -> String {
        if self < needed { format!("({text})") } else { text }
    }
}
