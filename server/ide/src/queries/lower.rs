//! What one item says by itself.

use crate::db::{Format, Source, format, language};
use crate::document::MAX_FILE_SIZE;
use crate::logic::polarity::{Polarity, polarities};
use crate::logic::reduce::effective_instances;
use fes_syntax::{Item, ItemKind, Kind, Node};
use fes_theory::Sign;
use std::sync::Arc;

#[derive(Debug, PartialEq)]
pub(crate) struct Lowered {
    pub(crate) item: Item,
    /// Meaningful for an equation.
    pub(crate) sign: Sign,
    pub(crate) occurrences: Box<[Occurrence]>,
    /// Whether the item has neither data nor negation, so that only its names can be wrong.
    pub(crate) is_plain: bool,
}

/// A name in a formula: a predicate variable, or Boolean data without `val`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Occurrence {
    node: u32,
    pub(crate) polarity: Polarity,
    /// Whether a parameter or a quantifier has this name.
    pub(crate) is_bound: bool,
    /// False if constants or absorption show that it has no effect.
    pub(crate) is_effective: bool,
}

impl Lowered {
    pub(crate) fn new(item: Item, real: bool) -> Lowered {
        let root = item.root().filter(|_| !item.kind().is_data());
        let occurrences: Box<[Occurrence]> = root.map(|root| occurrences(root, real)).unwrap_or_default();
        let is_plain = !item.kind().is_data()
            && occurrences.iter().all(|occurrence| occurrence.polarity == Polarity::Positive)
            && root
                .into_iter()
                .flat_map(Node::descendants)
                .all(|node| !matches!(node.kind(), Kind::Variables | Kind::Arguments | Kind::Val));
        Lowered { sign: fes_data::sign_of(&item), item, occurrences, is_plain }
    }

    pub(crate) fn instance(&self, occurrence: &Occurrence) -> Node<'_> {
        self.item.node(occurrence.node as usize)
    }

    pub(crate) fn name_of(&self, occurrence: &Occurrence) -> &str {
        self.instance(occurrence).first().text()
    }

    pub(crate) fn is_equation(&self) -> bool {
        self.item.kind() == ItemKind::Equation
    }

    /// The name of an equation, if it can be read.
    pub(crate) fn name(&self) -> Option<Node<'_>> {
        self.item.root().filter(|_| self.is_equation()).map(Node::first)
    }
}

const FEW_INSTANCES: usize = 8;

fn occurrences(root: Node<'_>, real: bool) -> Box<[Occurrence]> {
    let instances = polarities(root.last());
    let mut bound = Vec::new();
    let mut declared = root.descendants().filter(|node| node.kind() == Kind::Declaration).flat_map(Node::children);
    // Scopes are costly, and mostly no variable has the name of an instance.
    let may_be_named = |name: Node<'_>| {
        instances.len() > FEW_INSTANCES || instances.iter().any(|(instance, _)| instance.first().text() == name.text())
    };
    if declared.any(may_be_named) {
        bound.extend(root.references().into_iter().filter(|(_, binder)| binder.is_some()).map(|(name, _)| name.id()));
    }
    let effective = effective_instances(root.last(), real);
    let describe = |(instance, polarity): (Node<'_>, Polarity)| Occurrence {
        node: instance.id() as u32,
        polarity,
        is_bound: bound.binary_search(&instance.first().id()).is_ok(),
        is_effective: effective.as_ref().is_none_or(|ids| ids.binary_search(&instance.id()).is_ok()),
    };
    instances.into_iter().map(describe).collect()
}

#[salsa::tracked]
pub(crate) fn lower(db: &dyn salsa::Database, source: Source) -> Arc<Lowered> {
    let text = source.text(db);
    let is_opaque = format(db) == Format::Game || text.len() > MAX_FILE_SIZE;
    let language = language(db);
    Arc::new(Lowered::new(Item::parse(if is_opaque { "".into() } else { text.clone() }, language), language.real))
}
