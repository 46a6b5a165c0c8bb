//! Parses a formula.
//!
//! Like the editors' grammar, it has one kind of expression and lets any operand go without brackets. `check` says
//! what MuVal forbids, and how to mend it.

use crate::cursor::{Cursor, Misfit};
use crate::token::{Operator, Tok};
use crate::tree::{Expr, Kind, Level};
use fes_syntax::{MAX_NESTING, TextRange};

type Parsed = Result<Expr, Misfit>;

impl Cursor<'_> {
    /// The longest one that stands here.
    pub fn formula(&mut self) -> Parsed {
        self.expression(Level::Quantifier, 0)
    }

    /// One whose infix operators all bind tighter than `floor`.
    fn expression(&mut self, floor: Level, depth: usize) -> Parsed {
        if depth > MAX_NESTING {
            return Err(Misfit::TooDeep(self.passed()));
        }
        let mut left = self.operand(depth)?;
        while let Some(Tok::Operator(operator)) = self.peek()
            && Level::of(operator) > floor
        {
            let groups_right = operator == Operator::Implies;
            let is_chain = matches!(operator, Operator::And | Operator::Or);
            let (start, mut parts) = (left.range, vec![left]);
            while (is_chain || parts.len() < 2) && self.eat(Tok::Operator(operator)) {
                parts.push(self.expression(if groups_right { Level::Iff } else { Level::of(operator) }, depth + 1)?);
            }
            left = self.node(Kind::Binary(operator), start, parts)?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parsed {
        let (kind, floor) = match self.peek() {
            Some(Tok::Name) => return self.application(depth),
            Some(Tok::Forall | Tok::Exists) => return self.quantifier(depth),
            Some(Tok::Not) => (Kind::Not, Level::Not),
            Some(Tok::Operator(Operator::Minus)) => (Kind::Negate, Level::Negation),
            Some(Tok::Abs) => (Kind::Abs, Level::Negation),
            _ => return self.atom(depth),
        };
        let start = self.advance().range;
        let operand = self.expression(floor, depth + 1)?;
        self.node(kind, start, vec![operand])
    }

    fn quantifier(&mut self, depth: usize) -> Parsed {
        let (keyword, mut bindings) = (self.advance(), Vec::new());
        self.bindings(&mut bindings)?;
        self.expect(Tok::Dot, "a variable such as `(n: int)`, or `.`")?;
        let body = self.expression(Level::Quantifier, depth + 1)?;
        self.node(Kind::Quantifier { is_universal: keyword.kind == Tok::Forall, bindings }, keyword.range, vec![body])
    }

    fn application(&mut self, depth: usize) -> Parsed {
        let (name, mut arguments) = (self.advance().range, Vec::new());
        let mut ahead = *self;
        if ahead.eat(Tok::Open) && ahead.eat(Tok::Close) {
            *self = ahead;
        } else {
            while self.peek().is_some_and(|kind| kind.is_atom() || kind == Tok::Open) {
                arguments.push(self.atom(depth)?);
            }
        }
        self.node(Kind::Name(name), name, arguments)
    }

    fn atom(&mut self, depth: usize) -> Parsed {
        let kind = match self.peek() {
            Some(Tok::Name) => Kind::Name(self.tokens[self.at].range),
            Some(Tok::Integer) => Kind::Integer,
            Some(Tok::Decimal) => Kind::Decimal,
            Some(Tok::Bool(value)) => Kind::Bool(value),
            Some(Tok::Truth(value)) => Kind::Truth(value),
            Some(Tok::Open) => Kind::Brackets,
            _ => return Err(Misfit::Expected(self.at, "a formula or a term")),
        };
        let (start, mut parts) = (self.advance().range, Vec::new());
        if let Kind::Brackets = kind {
            parts.push(self.expression(Level::Quantifier, depth + 1)?);
            self.expect(Tok::Close, "an operator or `)`")?;
        }
        self.node(kind, start, parts)
    }

    /// It ends with the token that was passed last. A long sum is deep too, though it is read in a loop.
    fn node(&self, kind: Kind, start: TextRange, parts: Vec<Expr>) -> Parsed {
        if parts.iter().any(|part| part.depth > MAX_NESTING) {
            return Err(Misfit::TooDeep(self.passed()));
        }
        Ok(Expr::new(kind, start.cover(self.passed()), parts))
    }
}
