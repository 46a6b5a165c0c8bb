//! Whether a formula grows or shrinks with each of its occurrences.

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

/// The instances in a formula, in order.
pub(crate) fn polarities(formula: Node<'_>) -> Vec<(Node<'_>, Polarity)> {
    let mut found = Vec::new();
    collect(formula, Polarity::Positive, &mut found);
    found
}

fn collect<'a>(node: Node<'a>, mut polarity: Polarity, found: &mut Vec<(Node<'a>, Polarity)>) {
    if node.kind() == Kind::Instance {
        return found.push((node, polarity));
    }
    if let Some(scaled) = node.scaled() {
        let factors = node.children().filter(|&factor| factor != scaled);
        polarity = factors.fold(polarity, |polarity, factor| polarity.times(sign_of(factor.first())));
    }
    for (index, child) in node.children().enumerate().filter(|(_, child)| child.is_formula()) {
        let negates =
            node.kind() == Kind::Unary || index == 0 && node.kind() == Kind::Binary && node.operator() == Tok::Implies;
        collect(child, if negates { polarity.times(Polarity::Negative) } else { polarity }, found);
    }
}

/// The sign of a number as far as its form shows it. Zero counts as either.
fn sign_of(number: Node<'_>) -> Polarity {
    let number = number.ungrouped();
    let common = |operands: &mut dyn Iterator<Item = Node<'_>>| {
        operands.map(sign_of).reduce(|a, b| if a == b { a } else { Polarity::Unknown }).unwrap_or(Polarity::Unknown)
    };
    match (number.kind(), number.operator()) {
        (Kind::Number, _) | (Kind::Unary, Tok::Hash) | (Kind::Binary, Tok::Mod) => Polarity::Positive,
        (Kind::Unary, Tok::Minus) => sign_of(number.first()).times(Polarity::Negative),
        (Kind::Binary, Tok::Star | Tok::Slash | Tok::Div) => sign_of(number.first()).times(sign_of(number.last())),
        (Kind::Binary, Tok::Plus) => common(&mut number.children()),
        (Kind::Binary, Tok::Minus) => match fraction(number) {
            Some((above, below)) if above.signum() * below.signum() < 0 => Polarity::Negative,
            Some(_) => Polarity::Positive,
            None => Polarity::Unknown,
        },
        (Kind::Application, _) => match number.first().text() {
            "abs" | "sqrt" | "count" => Polarity::Positive,
            "if" => common(&mut number.arguments().skip(1)),
            "min" | "max" | "Pos2Real" | "Nat2Real" | "Int2Real" => common(&mut number.arguments()),
            _ => Polarity::Unknown,
        },
        (Kind::Name, _) => {
            let declaration =
                number.scope().into_iter().find(|name| name.text() == number.text()).and_then(Node::parent);
            let sort = declaration.filter(|node| node.kind() == Kind::Declaration).map(|node| node.last().text());
            if matches!(sort, Some("Pos" | "Nat")) { Polarity::Positive } else { Polarity::Unknown }
        }
        _ => Polarity::Unknown,
    }
}

/// The value of small constant arithmetic, such as `1 - 1/3`.
fn fraction(number: Node<'_>) -> Option<(i64, i64)> {
    let number = number.ungrouped();
    if number.kind() != Kind::Binary {
        return Some((number.text().parse().ok()?, 1));
    }
    let ((a, b), (c, d)) = (fraction(number.first())?, fraction(number.last())?);
    match number.operator() {
        Tok::Plus => Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?)),
        Tok::Minus => Some((a.checked_mul(d)?.checked_sub(c.checked_mul(b)?)?, b.checked_mul(d)?)),
        Tok::Star => Some((a.checked_mul(c)?, b.checked_mul(d)?)),
        Tok::Slash if c != 0 => Some((a.checked_mul(d)?, b.checked_mul(c)?)),
        _ => None,
    }
}
