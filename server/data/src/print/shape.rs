//! How each kind of node is spelt, and how tightly it holds together.

use super::Printer;
use crate::{Action, Binder, Builtin, Formula, FormulaKind, Local, RealFormula, RealOperator, Spot, Term, TermKind};
use fes_syntax::{Kind, Level, Node, Tok};

#[derive(Clone, Copy)]
pub(super) enum Part<'t> {
    Formula(&'t Formula),
    Term(&'t Term),
    Variable(Local, Spot),
}

#[derive(Clone, Copy)]
pub(super) enum Piece<'t> {
    Text(&'t str),
    /// It may be one of the paper's symbols.
    Token(Tok),
    /// That of a predicate variable.
    Name(&'t str),
    /// With the level that it needs to stand there without brackets.
    Operand(Part<'t>, Level),
    /// With their sorts.
    Variables(&'t [Local]),
}

type Template<'a> = Option<(Node<'a>, usize)>;

impl<'t> Part<'t> {
    pub(super) fn spot(self) -> Spot {
        match self {
            Part::Formula(formula) => formula.spot,
            Part::Term(term) => term.spot,
            Part::Variable(_, spot) => spot,
        }
    }

    /// The token of a prefix or infix operator, and the operands.
    fn operation(self) -> Option<(Tok, usize)> {
        match self {
            Part::Term(Term { kind: TermKind::Builtin(builtin, operands), .. }) => {
                Some((builtin.token()?, operands.len()))
            }
            Part::Formula(formula) => match &formula.kind {
                FormulaKind::Not(_) => Some((Tok::Not, 1)),
                FormulaKind::And(operands) => Some((Tok::And, operands.len())),
                FormulaKind::Or(operands) => Some((Tok::Or, operands.len())),
                FormulaKind::Implies(..) => Some((Tok::Implies, 2)),
                FormulaKind::Real(real) => {
                    let is_operator =
                        matches!(real.operator, RealOperator::Minus | RealOperator::Plus | RealOperator::Times);
                    is_operator.then_some((real.operator.token(), real.operands.len()))
                }
                _ => None,
            },
            _ => None,
        }
    }
}

impl<'a> Printer<'a> {
    pub(super) fn level(&self, part: Part<'_>) -> Level {
        let template = self.node(part.spot());
        if let Some((operator, count)) = part.operation() {
            let level = Level::of_operator(operator, matches!(part, Part::Formula(_))).filter(|_| count > 1);
            let ends_in_binder = template.is_some_and(|(node, _)| Level::of(node) == Level::Binder);
            return if ends_in_binder { Level::Binder } else { level.unwrap_or(Level::Prefix) };
        }
        match part {
            Part::Formula(formula) if !formula.bound().is_empty() => Level::Binder,
            Part::Formula(formula) => match &formula.kind {
                FormulaKind::Box(..) | FormulaKind::Diamond(..) => {
                    template.map_or(Level::Prefix, |(node, _)| Level::of(node))
                }
                FormulaKind::Data(term) if !self.stands_bare(term, template) => Level::Value,
                _ => Level::Atom,
            },
            Part::Term(term) => match &term.kind {
                TermKind::Bind(Binder::SetComprehension | Binder::BagComprehension, ..) => Level::Atom,
                TermKind::Bind(..) if template.is_none_or(|(node, _)| node.kind() != Kind::Name) => Level::Binder,
                TermKind::Where(..) => Level::Where,
                _ => Level::Atom,
            },
            Part::Variable(..) => Level::Atom,
        }
    }

    /// Data that stood without `val` stays so while it is a name or its call, unless a predicate variable has that name.
    fn stands_bare(&self, data: &Term, template: Template<'_>) -> bool {
        if template.is_none_or(|(node, _)| node.kind() != Kind::Instance) {
            return false;
        }
        let head = if let TermKind::Apply(function, _) = &data.kind { function } else { data };
        let name = match head.kind {
            TermKind::Local(local) => &self.locals[local].name,
            TermKind::Global(index) => &self.vocabulary.globals[index].name,
            TermKind::Function(index) => &self.vocabulary.functions[index].name,
            TermKind::Bool(_) => return true,
            TermKind::Builtin(builtin, _) => {
                return data.spot.is_home()
                    && std::ptr::eq(head, data)
                    && builtin.token().is_none()
                    && builtin != Builtin::Update;
            }
            _ => return false,
        };
        !self.vocabulary.predicates.has_equation(name)
    }

    /// The pieces of a node, and its template if that can be used.
    pub(super) fn shape<'t>(
        &mut self,
        part: Part<'t>,
        needed: Level,
        template: Template<'a>,
    ) -> (Vec<Piece<'t>>, Template<'a>)
    where
        'a: 't,
    {
        let pieces = match part {
            Part::Variable(local, _) | Part::Term(&Term { kind: TermKind::Local(local), .. }) => {
                self.append(&self.locals[local].name.clone());
                return (Vec::new(), None);
            }
            Part::Formula(Formula { kind: FormulaKind::Data(term), .. }) if self.stands_bare(term, template) => {
                return (vec![Piece::Operand(Part::Term(term), Level::Where)], None);
            }
            Part::Formula(Formula { kind: FormulaKind::Data(term), .. }) => {
                return (
                    call(Piece::Text("val"), [Part::Term(term)]),
                    template.filter(|(node, _)| node.kind() == Kind::Val),
                );
            }
            // A built-in function that is not applied is a lambda only to the type checker.
            Part::Term(Term { kind: TermKind::Bind(..), .. })
                if template.is_some_and(|(node, _)| node.kind() == Kind::Name) =>
            {
                Vec::new()
            }
            Part::Formula(formula) => self.of_formula(formula, needed),
            Part::Term(term) => self.of_term(term, needed),
        };
        (pieces, template)
    }

    fn of_formula<'t>(&self, formula: &'t Formula, needed: Level) -> Vec<Piece<'t>>
    where
        'a: 't,
    {
        let (operands, data) = (formula.operands().map(Part::Formula), formula.data().iter().map(Part::Term));
        let is_real = self.source.is_some_and(|source| source.is_real);
        let binder = |keyword: Tok| binder(keyword, formula.bound(), operands.clone(), needed);
        match &formula.kind {
            FormulaKind::Bool(value) => vec![Piece::Token(if *value { Tok::True } else { Tok::False })],
            FormulaKind::Data(_) => call(Piece::Text("val"), data),
            FormulaKind::Instance(index, _) => call(Piece::Name(self.vocabulary.predicates.head(*index).0), data),
            FormulaKind::Free(name, _) => call(Piece::Name(name), data),
            FormulaKind::Not(_) => operation(Tok::Not, operands.collect(), true),
            FormulaKind::And(_) => operation(Tok::And, operands.collect(), true),
            FormulaKind::Or(_) => operation(Tok::Or, operands.collect(), true),
            FormulaKind::Implies(..) => operation(Tok::Implies, operands.collect(), true),
            FormulaKind::Forall(..) => binder(if is_real { Tok::Inf } else { Tok::Forall }),
            FormulaKind::Exists(..) => binder(if is_real { Tok::Sup } else { Tok::Exists }),
            FormulaKind::Box(action, operand) => modality(["[", "]"], action, operand),
            FormulaKind::Diamond(action, operand) => modality(["<", ">"], action, operand),
            FormulaKind::Real(real) => match real.operator {
                RealOperator::Minus | RealOperator::Plus => operation(real.operator.token(), operands.collect(), true),
                RealOperator::Times => product(real),
                RealOperator::Sum(_) => binder(Tok::Sum),
                RealOperator::EqInf | RealOperator::EqNInf | RealOperator::CondSm | RealOperator::CondEq => {
                    call(Piece::Token(real.operator.token()), operands)
                }
            },
        }
    }

    fn of_term<'t>(&mut self, term: &'t Term, needed: Level) -> Vec<Piece<'t>>
    where
        'a: 't,
    {
        let mut parts = term.parts().map(Part::Term);
        let at = |term: &'t Term, level: Level| Piece::Operand(Part::Term(term), level);
        match &term.kind {
            TermKind::Invalid => vec![Piece::Text("…")],
            TermKind::Bool(value) => vec![Piece::Token(if *value { Tok::True } else { Tok::False })],
            TermKind::Number(digits) => vec![Piece::Text(digits)],
            TermKind::Local(local) => vec![Piece::Operand(Part::Variable(*local, Spot::NONE), needed)],
            TermKind::Global(index) => vec![Piece::Text(&self.vocabulary.globals[*index].name)],
            TermKind::Function(index) => vec![Piece::Text(&self.vocabulary.functions[*index].name)],
            TermKind::Builtin(Builtin::Update, parts) => {
                let (point, value) = (at(&parts[1], Level::Implies), at(&parts[2], Level::Where));
                vec![at(&parts[0], Level::Atom), Piece::Text("["), point, Piece::Text(" -> "), value, Piece::Text("]")]
            }
            TermKind::Builtin(builtin, operands) => match builtin.token() {
                Some(operator) => operation(operator, parts.collect(), false),
                None => call(Piece::Text(builtin.name(&operands[0].sort, &term.sort)), parts),
            },
            TermKind::Apply(function, _) => call(at(function, Level::Atom), parts.skip(1)),
            TermKind::List(_) => enclosed("[", parts, &[", "], "]"),
            TermKind::Set(_) => enclosed("{", parts, &[", "], "}"),
            TermKind::Bag(entries) if entries.is_empty() => vec![Piece::Text("{:}")],
            TermKind::Bag(_) => enclosed("{", parts, &[": ", ", "], "}"),
            TermKind::Bind(Binder::Forall, locals, _) => binder(Tok::Forall, locals, parts, needed),
            TermKind::Bind(Binder::Exists, locals, _) => binder(Tok::Exists, locals, parts, needed),
            TermKind::Bind(Binder::Lambda, locals, _) => binder(Tok::Lambda, locals, parts, needed),
            TermKind::Bind(Binder::SetComprehension | Binder::BagComprehension, locals, body) => {
                vec![
                    Piece::Text("{ "),
                    Piece::Variables(locals),
                    Piece::Text(" | "),
                    at(body, Level::Where),
                    Piece::Text(" }"),
                ]
            }
            TermKind::Where(definitions, body) => {
                let mut pieces = vec![at(body, Level::Implies)];
                for (index, ((local, _), value)) in definitions.iter().zip(&mut parts).enumerate() {
                    let name = Piece::Operand(Part::Variable(*local, self.locals[*local].spot), Level::Atom);
                    let opening = Piece::Text(if index == 0 { " whr " } else { ", " });
                    pieces.extend([opening, name, Piece::Text(" = "), Piece::Operand(value, Level::Where)]);
                }
                pieces.push(Piece::Text(" end"));
                pieces
            }
        }
    }
}

fn call<'t>(function: Piece<'t>, arguments: impl IntoIterator<Item = Part<'t>>) -> Vec<Piece<'t>> {
    let mut arguments = arguments.into_iter().peekable();
    let mut pieces = if arguments.peek().is_some() { enclosed("(", arguments, &[", "], ")") } else { Vec::new() };
    pieces.insert(0, function);
    pieces
}

/// The separators take turns.
fn enclosed<'t>(
    open: &'t str,
    parts: impl Iterator<Item = Part<'t>>,
    separators: &[&'t str],
    close: &'t str,
) -> Vec<Piece<'t>> {
    // Among braces a binder could be taken for the start of a comprehension.
    let needed = if open == "{" { Level::Implies } else { Level::Where };
    let mut pieces = vec![Piece::Text(open)];
    for (index, part) in parts.enumerate() {
        pieces.extend(index.checked_sub(1).map(|gap| Piece::Text(separators[gap % separators.len()])));
        pieces.push(Piece::Operand(part, needed));
    }
    pieces.push(Piece::Text(close));
    pieces
}

fn operation(operator: Tok, operands: Vec<Part<'_>>, in_formula: bool) -> Vec<Piece<'_>> {
    if let [only] = operands[..] {
        let needed = if operator == Tok::Not { Level::Prefix } else { Level::Value };
        return vec![Piece::Token(operator), Piece::Operand(only, needed)];
    }
    let (mut first, others) = Level::of_operands(operator, in_formula);
    if operator == Tok::Star && operands[0].operation().is_some_and(|(own, _)| own == operator) {
        first = Level::Times;
    }
    infix(operator, operands.into_iter().zip([first].into_iter().chain(std::iter::repeat(others))))
}

fn infix<'t>(operator: Tok, operands: impl Iterator<Item = (Part<'t>, Level)>) -> Vec<Piece<'t>> {
    let with_operator = |(operand, needed)| {
        [Piece::Text(" "), Piece::Token(operator), Piece::Text(" "), Piece::Operand(operand, needed)]
    };
    operands.flat_map(with_operator).skip(3).collect()
}

/// In the order of its text. What is scaled must not look like a factor, as mCRL2 could not tell which is which.
fn product(real: &RealFormula) -> Vec<Piece<'_>> {
    let factors = real.operands.len() - 1;
    let needed = (0..).map(|index| if index < factors { Level::Value } else { Level::Atom });
    let mut operands: Vec<(Part<'_>, Level)> = real.operands.iter().map(Part::Formula).zip(needed).collect();
    operands.sort_by_key(|(operand, _)| operand.spot().slot());
    infix(Tok::Star, operands.into_iter())
}

/// As an operand without brackets, a binder ends at the first operator that is weaker than its place.
fn binder<'t>(
    keyword: Tok,
    locals: &'t [Local],
    body: impl Iterator<Item = Part<'t>>,
    needed: Level,
) -> Vec<Piece<'t>> {
    let head = [Piece::Token(keyword), Piece::Text(" "), Piece::Variables(locals), Piece::Text(". ")];
    head.into_iter().chain(body.map(|body| Piece::Operand(body, needed.max(Level::Binder)))).collect()
}

fn modality<'t>([open, close]: [&'t str; 2], action: &'t Action, operand: &'t Formula) -> Vec<Piece<'t>> {
    let action: &[&str] = match action {
        Action::Any => &["true"],
        Action::None => &["false"],
        Action::Label(label) => &["\"", label, "\""],
        Action::AllBut(label) => &["!\"", label, "\""],
    };
    let words = [open].into_iter().chain(action.iter().copied()).chain([close]).map(Piece::Text);
    words.chain([Piece::Operand(Part::Formula(operand), Level::Prefix)]).collect()
}
