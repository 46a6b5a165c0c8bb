//! Which parts of a formula have an effect on its value, as far as its syntax tells.

use fes_flow::{Connective, Reader, Reducer};
use fes_syntax::ast::{Typed, Unary, Val};
use fes_syntax::{Kind, Node, Tok};
use std::marker::PhantomData;

/// The sorted ids of the instances that a formula's value depends on; none if that is all of them.
pub(crate) fn effective_instances(formula: Node<'_>, real: bool) -> Option<Vec<usize>> {
    const COMPARED_DIRECTLY: usize = 8;
    let leaves = || {
        formula
            .descendants()
            .filter(|node| node.is_formula() && matches!(node.kind(), Kind::Instance | Kind::Val | Kind::Boolean))
    };
    let is_new = |(index, leaf): (usize, Node<'_>)| {
        let same = |other: Node<'_>| {
            other.kind() == leaf.kind() && (leaf.kind() == Kind::Val || other.words().next() == leaf.words().next())
        };
        let is_atom = leaf.kind() == Kind::Instance || leaf.descendants().all(|node| node.kind() != Kind::Boolean);
        index < COMPARED_DIRECTLY && is_atom && !leaves().take(index).any(same)
    };
    // Different variables that each occur once all matter, also beside one condition.
    if leaves().enumerate().all(is_new) {
        return None;
    }
    let mut ids = Vec::new();
    Reducer::new(Syntax { real, tree: PhantomData }).reduce(formula.ungrouped()).walk(&mut |part| {
        ids.extend((part.is_atom() && part.node.kind() == Kind::Instance).then(|| part.node.id()));
        true
    });
    Some(ids)
}

/// Whether the laws of the connectives take anything away.
pub(crate) fn has_idle_connective(formula: Node<'_>, real: bool) -> bool {
    let reduced = Reducer::thorough(Syntax { real, tree: PhantomData }).reduce(formula.ungrouped());
    reduced.size() < formula.descendants().filter(|node| node.is_formula() && node.kind() != Kind::Group).count()
}

/// In a real system `-` and `=>` are atoms, which leaves only the laws of a distributive lattice.
struct Syntax<'a> {
    real: bool,
    tree: PhantomData<Node<'a>>,
}

impl<'a> Syntax<'a> {
    /// The data of a `val` without its negations, and whether their number is odd.
    fn condition(&self, value: Val<'a>) -> (Node<'a>, bool) {
        let (mut inner, mut negated) = (value.data().ungrouped(), false);
        while let Some(negation) = Unary::cast(inner).filter(|unary| unary.operator() == Tok::Not && !self.real) {
            (inner, negated) = (negation.operand().ungrouped(), !negated);
        }
        (inner, negated)
    }
}

impl<'a> Reader for Syntax<'a> {
    type Node = Node<'a>;
    type Key = (Kind, Vec<&'a str>, Vec<u32>);

    fn connective(&self, node: Node<'a>) -> Connective {
        match (node.typed(), node.operator()) {
            (Typed::Other(Kind::Boolean), value) => Connective::Constant(value == Tok::True),
            (Typed::Val(value), _) if !value.is_factor() => match self.condition(value) {
                (data, negated) if data.kind() == Kind::Boolean => {
                    Connective::Constant((data.operator() == Tok::True) != negated)
                }
                (_, negated) => Connective::Atom { negated },
            },
            (Typed::Unary(_), Tok::Not) => Connective::Not,
            (Typed::Binary(_), Tok::And) => Connective::And,
            (Typed::Binary(_), Tok::Or) => Connective::Or,
            (Typed::Binary(_), Tok::Implies) if !self.real => Connective::Implies,
            _ => Connective::Atom { negated: false },
        }
    }

    fn operands(&self, node: Node<'a>) -> Vec<Node<'a>> {
        node.children().filter(|child| child.is_formula()).map(Node::ungrouped).collect()
    }

    fn key(&mut self, atom: Node<'a>, operands: Vec<u32>) -> Self::Key {
        let words = match (Val::cast(atom), atom.children().find(|child| child.is_formula())) {
            (Some(value), _) => self.condition(value).0.words().collect(),
            (_, Some(first)) => {
                let before = atom.words().take(first.token_indices().start - atom.token_indices().start);
                before.chain([atom.operator().spelling()]).collect()
            }
            (_, None) => atom.words().collect(),
        };
        (atom.kind(), words, operands)
    }

    /// No sort is empty.
    fn passes(&self, atom: Node<'a>, value: bool) -> bool {
        match atom.kind() {
            Kind::Binder => atom.operator() != Tok::Sum,
            Kind::Modality => value == (atom.operator() == Tok::OpenList),
            _ => false,
        }
    }
}
