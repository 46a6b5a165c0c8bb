//! Finds the occurrences that can change a formula's value. In `X /\ (X \/ Y)`, that of `Y` cannot.

use crate::names::{Mention, Symbol};
use crate::source::Part;
use crate::token::Operator;
use crate::tree::{Expr, Kind, Level};
use fes_flow::{Connective, Reader, Reducer};
use fes_syntax::TextSize;

/// The laws by which an occurrence may be found to have no effect.
#[derive(Clone, Copy, PartialEq)]
pub enum Laws {
    None,
    /// Only those of `true` and `false`, as in `true \/ X`.
    OfConstants,
    All,
}

/// Each with the position of its equation.
pub fn effective<'a>(text: &'a str, part: &'a Part, laws: Laws) -> Vec<(usize, &'a Mention)> {
    let (Some(body), Laws::OfConstants | Laws::All) = (part.sound_body(), laws) else {
        return part.occurrences().collect();
    };
    let mut left = Vec::new();
    Reducer::new(Formulas { text, laws }).reduce(body.ungrouped()).walk(&mut |rest| {
        if let (true, Kind::Name(name)) = (rest.is_atom(), &rest.node.kind)
            && let Some(mention @ &Mention { symbol: Symbol::Predicate(position), .. }) = part.mention_at(name.start())
        {
            left.push((position, mention));
        }
        true
    });
    left
}

struct Formulas<'a> {
    text: &'a str,
    laws: Laws,
}

impl<'a> Reader for Formulas<'a> {
    type Node = &'a Expr;
    type Key = (&'a str, Option<TextSize>);

    fn connective(&self, formula: &'a Expr) -> Connective {
        match formula.kind {
            Kind::Bool(value) | Kind::Truth(value) => Connective::Constant(value),
            Kind::Not => Connective::Not,
            Kind::Binary(Operator::And) => Connective::And,
            Kind::Binary(Operator::Or) => Connective::Or,
            Kind::Binary(Operator::Implies) => Connective::Implies,
            _ => Connective::Atom { negated: false },
        }
    }

    fn operands(&self, formula: &'a Expr) -> Vec<&'a Expr> {
        let parts = if formula.level() < Level::Comparison { &formula.parts[..] } else { &[] };
        parts.iter().map(Expr::ungrouped).collect()
    }

    /// An atom that is told by its place equals no other.
    fn key(&mut self, atom: &'a Expr, _: Vec<u32>) -> Self::Key {
        (&self.text[atom.range], (self.laws != Laws::All).then_some(atom.range.start()))
    }

    /// No sort is empty.
    fn passes(&self, atom: &'a Expr, _: bool) -> bool {
        atom.level() == Level::Quantifier
    }
}
