//! Formulas and terms as trees, from tree-sitter's.
//!
//! tree-sitter sees one token a line in a standard spelling. So a row is a token's index, and formulas
//! of one shape are parsed once.

use super::cursor::{Binding, Cursor};
use super::token::{Operator, Tok, Token};
use fes_syntax::{MAX_NESTING, TextRange};
use rustc_hash::FxHashMap;
use tree_sitter::{Node, Parser, Tree};

/// Bounds on what is remembered: tree-sitter's trees are large, and long formulas seldom recur.
const MAX_SHAPES: usize = 4096;
const MAX_SHAPE_TOKENS: usize = 200;

#[derive(Debug)]
pub(super) enum Kind {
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
pub(super) struct Expr {
    pub(super) kind: Kind,
    pub(super) range: TextRange,
    pub(super) parts: Vec<Expr>,
    /// The truth value that `true` and `false` in it force.
    pub(super) constant: Option<bool>,
    pub(super) depth: usize,
}

/// How tightly an expression binds, from the weakest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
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
    pub(super) fn of(operator: Operator) -> Level {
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
    pub(super) fn of_operand(operator: Operator, index: usize) -> Level {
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
    pub(super) fn fit(self, text: String, needed: Level) -> String {
        if self < needed { format!("({text})") } else { text }
    }
}

impl Expr {
    fn new(kind: Kind, range: TextRange, parts: Vec<Expr>) -> Expr {
        let values = || parts.iter().map(|part| part.constant);
        let junction = |decisive: bool| match values().any(|value| value == Some(decisive)) {
            true => Some(decisive),
            false => values().all(|value| value.is_some()).then_some(!decisive),
        };
        let constant = match (&kind, &parts[..]) {
            (Kind::Bool(value), _) => Some(*value),
            (Kind::Brackets | Kind::Quantifier { .. }, [inner]) => inner.constant,
            (Kind::Not, [inner]) => inner.constant.map(|value| !value),
            (Kind::Binary(Operator::And), _) => junction(false),
            (Kind::Binary(Operator::Or), _) => junction(true),
            (Kind::Binary(Operator::Implies), [left, right]) => match (left.constant, right.constant) {
                (Some(false), _) | (_, Some(true)) => Some(true),
                (premise, conclusion) => premise.and(conclusion),
            },
            (Kind::Binary(Operator::Iff), [left, right]) => left.constant.zip(right.constant).map(|(a, b)| a == b),
            _ => None,
        };
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Expr { kind, range, parts, constant, depth }
    }

    pub(super) fn level(&self) -> Level {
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
    pub(super) fn level_of_part(&self, index: usize) -> Level {
        match self.kind {
            Kind::Brackets | Kind::Quantifier { .. } => Level::Quantifier,
            Kind::Binary(operator) => Level::of_operand(operator, index),
            _ => Level::Atom,
        }
    }

    pub(super) fn ungrouped(&self) -> &Expr {
        if matches!(self.kind, Kind::Brackets) { self.parts[0].ungrouped() } else { self }
    }

    /// Visits a whole formula in the order of the text, each part with the level that its place needs.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr, Level)) {
        let mut pending = vec![(self, Level::Quantifier)];
        while let Some((expr, needed)) = pending.pop() {
            visit(expr, needed);
            pending.extend(expr.parts.iter().enumerate().rev().map(|(at, part)| (part, expr.level_of_part(at))));
        }
    }
}

pub(super) enum Failure {
    Syntax,
    TooDeep(TextRange),
}

pub(super) struct FormulaParser {
    parser: Parser,
    shapes: FxHashMap<Vec<Tok>, Option<Tree>>,
}

impl FormulaParser {
    pub(super) fn new() -> FormulaParser {
        let mut parser = Parser::new();
        let grammar = tree_sitter_fes::HES_LANGUAGE.into();
        parser.set_language(&grammar).expect("the grammar is generated for this tree-sitter");
        FormulaParser { parser, shapes: FxHashMap::default() }
    }

    /// The tokens must have no misfit: tree-sitter would take a misplaced keyword for a name.
    pub(super) fn parse(&mut self, tokens: &[Token]) -> Result<Expr, Failure> {
        let shape: Vec<Tok> = tokens.iter().map(|token| token.kind).collect();
        let tree = self.shapes.get(&shape).cloned().unwrap_or_else(|| self.parse_as_query(&shape));
        if shape.len() <= MAX_SHAPE_TOKENS && self.shapes.len() < MAX_SHAPES {
            self.shapes.entry(shape).or_insert_with(|| tree.clone());
        }
        let tree = tree.ok_or(Failure::Syntax)?;
        lower(tree.root_node().child(0).and_then(|query| query.child(0)).ok_or(Failure::Syntax)?, tokens, 0)
    }

    fn parse_as_query(&mut self, shape: &[Tok]) -> Option<Tree> {
        let text: String = shape.iter().chain([&Tok::Where]).flat_map(|kind| [kind.spelling(), "\n"]).collect();
        self.parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
    }
}

fn lower(node: Node<'_>, tokens: &[Token], depth: usize) -> Result<Expr, Failure> {
    let (start, end) = (node.start_position().row, node.end_position().row);
    let (first, range) = (tokens[start], tokens[start].range.cover(tokens[end].range));
    if depth > MAX_NESTING {
        return Err(Failure::TooDeep(first.range));
    }
    let field = |node: Node<'_>, name: &str| node.child_by_field_name(name).map(|child| child.start_position().row);
    let operator_of = |node: Node<'_>| match tokens[field(node, "operator")?].kind {
        Tok::Operator(operator) if node.kind() == "binary" => Some(operator),
        _ => None,
    };
    let mut parts: Vec<Node<'_>> = if start == end { Vec::new() } else { operands(node) };
    let kind = match (operator_of(node), first.kind) {
        (Some(operator), _) => {
            parts.reverse();
            while let Some(left) = parts
                .pop_if(|left| matches!(operator, Operator::And | Operator::Or) && operator_of(*left) == Some(operator))
            {
                parts.extend(operands(left).into_iter().rev());
            }
            parts.reverse();
            Kind::Binary(operator)
        }
        (_, Tok::Name) => Kind::Name(first.range),
        (_, Tok::Integer) => Kind::Integer,
        (_, Tok::Decimal) => Kind::Decimal,
        (_, Tok::Bool(value)) => Kind::Bool(value),
        (_, Tok::Truth(value)) => Kind::Truth(value),
        (_, Tok::Abs) => Kind::Abs,
        (_, Tok::Open) => Kind::Brackets,
        (_, Tok::Not) => Kind::Not,
        (_, Tok::Forall | Tok::Exists) => {
            let mut bindings = Vec::new();
            Cursor { tokens, at: start + 1 }.bindings(&mut bindings).map_err(|_| Failure::Syntax)?;
            Kind::Quantifier { is_universal: first.kind == Tok::Forall, bindings }
        }
        _ => Kind::Negate,
    };
    let parts = parts.into_iter().map(|part| lower(part, tokens, depth + 1)).collect::<Result<_, _>>()?;
    Ok(Expr::new(kind, range, parts))
}

/// The expressions that a node is directly made of, without the name of an application.
fn operands(node: Node<'_>) -> Vec<Node<'_>> {
    let mut cursor = node.walk();
    let children = node.named_children(&mut cursor).filter(|child| child.kind() != "binding");
    children.skip(usize::from(node.kind() == "application")).collect()
}
