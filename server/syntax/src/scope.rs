//! Which names a node declares, and which declaration a name refers to.

use crate::{Kind, Node};
use rustc_hash::FxHashMap;

struct Hiding<'a> {
    name: &'a str,
    outer: Option<Node<'a>>,
    scope: Node<'a>,
}

impl<'a> Node<'a> {
    /// The names, each with its sort, that a declaration gives or that an equation, a binder, a
    /// comprehension or a section other than `sort` declares.
    pub fn declared(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
        let lists = self.children().filter(|child| child.kind() == Kind::Variables).flat_map(Node::children);
        let declarations = [self].into_iter().chain(self.children()).chain(lists);
        declarations.filter(|node| node.kind() == Kind::Declaration).flat_map(|declaration| {
            let sort = declaration.last_child();
            declaration.children().filter(|name| name.kind() == Kind::Name).map(move |name| (name, sort))
        })
    }

    /// The node in which the names that this node binds are visible.
    pub fn bound_in(self) -> Option<Node<'a>> {
        match self.kind() {
            Kind::Equation | Kind::Binder | Kind::Comprehension => Some(self.last_child()),
            Kind::Where => Some(self.first_child()),
            _ => None,
        }
    }

    /// The names that this node binds, and the node in which they are visible.
    pub fn binding(self) -> Option<(Vec<Node<'a>>, Node<'a>)> {
        let body = self.bound_in()?;
        Some(match self.kind() {
            Kind::Where => (self.children().skip(1).map(Node::first_child).collect(), body),
            _ => (self.declared().map(|(name, _)| name).collect(), body),
        })
    }

    /// Whether this is a name that refers to a variable or a function, and does not declare one.
    pub fn is_reference(self) -> bool {
        self.kind() == Kind::Name
            && self.parent().is_some_and(|parent| match parent.kind() {
                Kind::SortDeclaration | Kind::Declaration | Kind::Constructor | Kind::Projection => false,
                Kind::Equation | Kind::Modality => false,
                Kind::Assignment => parent.first_child() != self,
                _ => true,
            })
    }

    /// Every reference at or below this node, each with the name below this node that binds it.
    pub fn references(self) -> Vec<(Node<'a>, Option<Node<'a>>)> {
        // The innermost declaration of each name, and for each one in scope that which it hides.
        let mut visible: FxHashMap<&str, Node<'a>> = FxHashMap::with_capacity_and_hasher(16, Default::default());
        let mut hidden: Vec<Hiding<'a>> = Vec::with_capacity(16);
        let mut waiting: Vec<(Vec<Node<'a>>, Node<'a>)> = Vec::new();
        let mut found = Vec::with_capacity(self.token_indices().len() / 2);
        for node in self.descendants() {
            while let Some(Hiding { name, outer, .. }) = hidden.pop_if(|hiding| !hiding.scope.contains(node)) {
                match outer {
                    Some(outer) => visible.insert(name, outer),
                    None => visible.remove(name),
                };
            }
            if let Some((names, scope)) = waiting.pop_if(|(_, scope)| *scope == node) {
                let declare =
                    |name: Node<'a>| Hiding { name: name.text(), outer: visible.insert(name.text(), name), scope };
                hidden.extend(names.into_iter().map(declare));
            }
            waiting.extend(node.binding().filter(|(names, _)| !names.is_empty()));
            if node.is_reference() {
                found.push((node, visible.get(node.text()).copied()));
            }
        }
        found
    }

    /// The parameters and bound variables that are visible here, the innermost first.
    pub fn scope(self) -> Vec<Node<'a>> {
        let bindings = self.ancestors().filter_map(Node::binding);
        bindings.filter(|(_, scope)| scope.contains(self)).flat_map(|(names, _)| names).collect()
    }
}
