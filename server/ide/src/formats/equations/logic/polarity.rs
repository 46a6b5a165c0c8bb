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

fn collect<'a>(
    node: Node<'a>,
    mut polarity: Polarity,
    sign_of: FactorSign<'_>,
    found: &mut Vec<(Instance<'a>, Polarity)>,
) {
    if let Some(instance) = Instance::cast(node) {
        return found.push((instance, polarity));
    }
    if let Some(scaled) = Binary::cast(node).and_then(Binary::scaled) {
        // Another operand than a `val` is a syntax error.
        let signs = node
            .children()
            .filter(|&factor| factor != scaled)
            .map(|factor| Val::cast(factor).map_or(Polarity::Unknown, &mut *sign_of));
        polarity = signs.fold(polarity, Polarity::times);
    }
    for (index, child) in node.children().enumerate().filter(|(_, child)| child.is_formula()) {
        let negates =
            node.kind() == Kind::Unary || index == 0 && node.kind() == Kind::Binary && node.operator() == Tok::Implies;
        collect(child, if negates { polarity.times(Polarity::Negative) } else { polarity }, sign_of, found);
    }
}
