//! What one item says by itself.

use crate::formats::equations::db::{Source, language};
use crate::formats::equations::logic::effect::effective_instances;
use crate::formats::equations::logic::polarity::{Polarity, instances};
use fes_syntax::ast::{Equation, Instance};
use fes_syntax::{Item, ItemKind, Kind, Node};
use fes_theory::Sign;
use std::sync::Arc;

#[derive(Debug)]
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
    /// Nothing under a real factor, whose sign takes the declarations to tell.
    pub(crate) unscaled_polarity: Option<Polarity>,
    /// Whether a parameter or a quantifier has this name.
    pub(crate) is_bound: bool,
    /// False if constants or absorption show that it has no effect.
    pub(crate) is_effective: bool,
}

impl Lowered {
    fn new(item: Item, real: bool) -> Lowered {
        let root = item.skeleton().root().filter(|_| !item.kind().is_data());
        let occurrences: Box<[Occurrence]> = root.and_then(|root| occurrences(root, real)).unwrap_or_default();
        let is_plain = !item.kind().is_data()
            && occurrences.iter().all(|occurrence| occurrence.unscaled_polarity == Some(Polarity::Positive))
            && root
                .into_iter()
                .flat_map(Node::descendants)
                .all(|node| !matches!(node.kind(), Kind::Variables | Kind::Arguments | Kind::Val));
        Lowered { sign: fes_data::sign_of(item.skeleton()), item, occurrences, is_plain }
    }

    pub(crate) fn instance(&self, occurrence: &Occurrence) -> Instance<'_> {
        Instance::cast(self.item.skeleton().node(occurrence.node as usize)).expect("an occurrence is an instance")
    }

    /// In the skeleton, in order.
    pub(crate) fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.occurrences.iter().map(|occurrence| self.instance(occurrence))
    }

    pub(crate) fn name_of(&self, occurrence: &Occurrence) -> &str {
        self.instance(occurrence).name().text()
    }

    pub(crate) fn is_equation(&self) -> bool {
        self.item.kind() == ItemKind::Equation
    }

    /// The skeleton of an equation whose name can be read.
    pub(crate) fn equation(&self) -> Option<Equation<'_>> {
        Equation::cast(self.item.skeleton().root()?)
    }

    pub(crate) fn name(&self) -> Option<Node<'_>> {
        self.equation().map(Equation::name)
    }
}

const FEW_INSTANCES: usize = 8;

fn occurrences(root: Node<'_>, real: bool) -> Option<Box<[Occurrence]>> {
    let formula = root.formula()?;
    let instances = instances(formula, &mut |_| Polarity::Unknown);
    let mut bound = Vec::new();
    let mut declared = root.descendants().filter(|node| node.kind() == Kind::Declaration).flat_map(Node::children);
    // Scopes are costly, and mostly no variable has the name of an instance.
    let may_be_named = |name: Node<'_>| {
        instances.len() > FEW_INSTANCES || instances.iter().any(|(instance, _)| instance.name().text() == name.text())
    };
    if declared.any(may_be_named) {
        bound.extend(root.references().into_iter().filter(|(_, binder)| binder.is_some()).map(|(name, _)| name.id()));
    }
    let effective = effective_instances(formula, real);
    let describe = |(instance, polarity): (Instance<'_>, Polarity)| Occurrence {
        node: instance.id() as u32,
        unscaled_polarity: Some(polarity).filter(|&polarity| polarity != Polarity::Unknown),
        is_bound: bound.binary_search(&instance.name().id()).is_ok(),
        is_effective: effective.as_ref().is_none_or(|ids| ids.binary_search(&instance.id()).is_ok()),
    };
    Some(instances.into_iter().map(describe).collect())
}

#[salsa::tracked(no_eq)]
pub(crate) fn lower(db: &dyn salsa::Database, source: Source) -> Arc<Lowered> {
    let language = language(db);
    Arc::new(Lowered::new(Item::parse(source.text(db).clone(), language), language.real))
}
