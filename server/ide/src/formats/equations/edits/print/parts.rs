//! The nodes that the parts of a `Rewrite` stand for.

use fes_flow::Rewrite;
use fes_syntax::ast::Typed;
use fes_syntax::{Kind, Node};

/// Of a node without brackets. An occurrence is taken as data, with its name first.
pub(super) fn parts_of(node: Node<'_>) -> Vec<Node<'_>> {
    match node.typed() {
        Typed::Application(call) => [call.function()].into_iter().chain(node.arguments()).collect(),
        Typed::Instance(instance) => [instance.name()].into_iter().chain(node.arguments()).collect(),
        Typed::Binder(binder) => vec![binder.body()],
        Typed::Comprehension(comprehension) => vec![comprehension.body()],
        Typed::Modality(modality) => vec![modality.operand()],
        Typed::Where(clause) => clause.assignments().map(|own| own.value()).chain([clause.body()]).collect(),
        Typed::Binary(product) if let Some(scaled) = product.scaled() => {
            node.children().filter(|&factor| factor != scaled).chain([scaled]).collect()
        }
        _ => node.children().collect(),
    }
}

/// The rewrite that does to each node what `choose` says. `is_predicate` tells the occurrences that are no data.
pub(crate) fn by_names<'a>(
    node: Node<'a>,
    is_predicate: &dyn Fn(Node<'a>) -> bool,
    choose: &dyn Fn(Node<'a>) -> Option<Rewrite>,
) -> Rewrite {
    let node = node.ungrouped();
    choose(node).unwrap_or_else(|| {
        let is_instance = node.kind() == Kind::Instance;
        let is_data = is_instance && !is_predicate(node);
        let parts = parts_of(node).into_iter().skip(usize::from(is_instance && !is_data));
        let parts: Vec<Rewrite> = parts.map(|part| by_names(part, is_predicate, choose)).collect();
        match parts.len() {
            _ if parts.iter().all(Rewrite::is_kept) => Rewrite::Kept,
            2.. if is_data => Rewrite::Parts(vec![Rewrite::Parts(parts)]),
            _ => Rewrite::Parts(parts),
        }
    })
}
