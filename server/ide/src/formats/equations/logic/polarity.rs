//! Whether a formula grows or shrinks with each of its occurrences.

use fes_syntax::ast::{Binary, Instance, Val};
use fes_syntax::{Kind, Node, Tok};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    /// Scaled by a number that may have either sign.
    Unknown,
}

impl Polarity {
    fn times(self, other: Polarity) -> Polarity {
        match (self, other) {
            (Polarity::Unknown, _) | (_, Polarity::Unknown) => Polarity::Unknown,
            _ if self == other => Polarity::Positive,
            _ => Polarity::Negative,
        }
    }
}

type FactorSign<'f> = &'f mut dyn FnMut(Val<'_>) -> Polarity;

/// The instances in a formula, in order. `sign_of` gives the sign of a real factor.
pub(crate) fn instances<'a>(formula: Node<'a>, sign_of: FactorSign<'_>) -> Vec<(Instance<'a>, Polarity)> {
    let mut found = Vec::new();
    collect(formula, Polarity::Positive, sign_of, &mut found);
    found
}

/// Whether the whole formula grows or shrinks with one of its parts.
pub(crate) fn of_place(part: Node<'_>, sign_of: FactorSign<'_>) -> Polarity {
    let steps = part.ancestors().zip(part.ancestors().skip(1));
    steps.fold(Polarity::Positive, |polarity, (child, node)| polarity.times(of_operand(node, child, sign_of)))
}

fn of_operand(node: Node<'_>, operand: Node<'_>, sign_of: FactorSign<'_>) -> Polarity {
    match Binary::cast(node) {
        Some(product) if product.scaled() == Some(operand) => {
            // Another operand than a `val` is a syntax error.
            let factors = node.children().filter(|&factor| factor != operand);
            factors
                .map(|factor| Val::cast(factor).map_or(Polarity::Unknown, &mut *sign_of))
                .fold(Polarity::Positive, Polarity::times)
        }
        Some(_) if node.operator() == Tok::Star => Polarity::Unknown,
        Some(implication) if node.operator() == Tok::Implies && implication.left() == operand => Polarity::Negative,
        None if node.kind() == Kind::Unary => Polarity::Negative,
        _ => Polarity::Positive,
    }
}

fn collect<'a>(node: Node<'a>, polarity: Polarity, sign_of: FactorSign<'_>, found: &mut Vec<(Instance<'a>, Polarity)>) {
    if let Some(instance) = Instance::cast(node) {
        return found.push((instance, polarity));
    }
    for child in node.children().filter(|child| child.is_formula()) {
        collect(child, polarity.times(of_operand(node, child, sign_of)), sign_of, found);
    }
}
