//! The syntax tree of an item: a flat array in preorder that refers to tokens by their index.

use crate::{Item, Tok, Token};
use std::ops::Range;

/// The kinds of node, each with its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The declarations or rules after `sort`, `cons`, `map`, `var`, `eqn` or `glob`.
    Section,
    /// Name, Variables if there are parameters, formula.
    Equation,
    /// Instance.
    Init,
    /// Names, then a sort if this is an alias.
    SortDeclaration,
    /// Names, sort.
    Declaration,
    /// Declarations.
    Variables,
    /// An optional condition, left side, right side.
    Rule,
    BuiltinSort,
    SortName,
    /// Element sort.
    ContainerSort,
    /// Constructors.
    StructSort,
    FunctionSort,
    ProductSort,
    /// Name, Projections, an optional Name of the recogniser.
    Constructor,
    /// An optional Name, sort.
    Projection,
    /// Name, optional Arguments: a predicate variable, or Boolean data without `val`.
    Instance,
    Arguments,
    Val,
    /// Action, formula.
    Modality,
    RealFunction,
    /// Brackets around a formula, a data expression or a sort.
    Group,
    Unary,
    /// Two operands, or more for a chain of one associative operator.
    Binary,
    /// Variables, body.
    Binder,
    /// Function, Arguments.
    Application,
    /// Function, argument, value.
    Update,
    /// Body, Assignments.
    Where,
    /// Name, value.
    Assignment,
    List,
    Set,
    /// Elements and counts in turn.
    Bag,
    /// Declaration, body.
    Comprehension,
    Name,
    Boolean,
    Number,
    Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeData {
    pub(crate) kind: Kind,
    pub(crate) is_formula: bool,
    pub(crate) parent: u32,
    /// The index after the last descendant.
    pub(crate) end: u32,
    pub(crate) tokens: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    item: &'a Item,
    index: u32,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.item, other.item) && self.index == other.index
    }
}

impl<'a> Node<'a> {
    pub(crate) fn new(item: &'a Item, index: usize) -> Node<'a> {
        Node { item, index: index as u32 }
    }

    fn data(self) -> &'a NodeData {
        &self.item.nodes[self.index as usize]
    }

    fn at(self, index: u32) -> Node<'a> {
        Node { index, ..self }
    }

    pub fn item(self) -> &'a Item {
        self.item
    }

    /// The node's place in preorder, unique within its item.
    pub fn id(self) -> usize {
        self.index as usize
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.data().kind
    }

    /// Whether this is a formula and not a data expression, a sort or a declaration.
    #[inline]
    pub fn is_formula(self) -> bool {
        self.data().is_formula
    }

    #[inline]
    pub fn parent(self) -> Option<Node<'a>> {
        (self.index > 0).then(|| self.at(self.data().parent))
    }

    /// This node and those above it.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let within = move |index: u32| (index < self.data().end).then(|| self.at(index));
        std::iter::successors(within(self.index + 1), move |child| within(child.data().end))
    }

    /// This node and those below it, in preorder.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> + Clone {
        (self.index..self.data().end).map(move |index| self.at(index))
    }

    pub fn contains(self, other: Node<'_>) -> bool {
        (self.index..self.data().end).contains(&other.index)
    }

    pub fn child(self, kind: Kind) -> Option<Node<'a>> {
        self.children().find(|child| child.kind() == kind)
    }

    /// The first child, or the node itself if it has none.
    #[inline]
    pub fn first(self) -> Node<'a> {
        self.children().next().unwrap_or(self)
    }

    /// The last child, or the node itself if it has none.
    pub fn last(self) -> Node<'a> {
        self.children().last().unwrap_or(self)
    }

    /// What stands inside any brackets.
    pub fn ungrouped(mut self) -> Node<'a> {
        while self.kind() == Kind::Group {
            self = self.first();
        }
        self
    }

    #[inline]
    pub fn token_indices(self) -> Range<usize> {
        self.data().tokens.start as usize..self.data().tokens.end as usize
    }

    #[inline]
    pub fn tokens(self) -> &'a [Token] {
        &self.item.tokens()[self.token_indices()]
    }

    /// The operator of a binary node; for any other, its first token.
    #[inline]
    pub fn keyword(self) -> Token {
        match self.kind() {
            Kind::Binary => self.item.tokens()[self.first().token_indices().end],
            _ => self.tokens()[0],
        }
    }

    #[inline]
    pub fn operator(self) -> Tok {
        self.keyword().kind
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        let tokens = self.tokens();
        tokens[0].start()..tokens[tokens.len() - 1].end()
    }

    #[inline]
    pub fn text(self) -> &'a str {
        &self.item.text()[self.range()]
    }

    /// The text on one line: without comments, and with runs of white space as one blank.
    pub fn flat_text(self) -> String {
        let mut flat = String::new();
        let mut end = self.range().start;
        for token in self.tokens() {
            flat.push_str(if token.start() > end { " " } else { "" });
            flat.push_str(&self.item.text()[token.range()]);
            end = token.end();
        }
        flat
    }

    /// What a real formula's `*` scales: its one operand that is no `val`, or else its last.
    pub fn scaled(self) -> Option<Node<'a>> {
        let is_product = self.kind() == Kind::Binary && self.is_formula() && self.operator() == Tok::Star;
        is_product.then(|| self.children().find(|operand| operand.kind() != Kind::Val).unwrap_or_else(|| self.last()))
    }

    /// Whether this is a `val` by which a real formula is scaled.
    pub fn is_factor(self) -> bool {
        self.kind() == Kind::Val && self.parent().and_then(Node::scaled).is_some_and(|scaled| scaled != self)
    }

    /// The arguments of an instance or an application.
    pub fn arguments(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.child(Kind::Arguments).into_iter().flat_map(Node::children)
    }

    /// The names, each with its sort, that a declaration gives or that an equation, a binder, a
    /// comprehension or a section other than `sort` declares.
    pub fn declared(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
        let lists = self.children().filter(|child| child.kind() == Kind::Variables).flat_map(Node::children);
        let declarations = [self].into_iter().chain(self.children()).chain(lists);
        declarations.filter(|node| node.kind() == Kind::Declaration).flat_map(|declaration| {
            let sort = declaration.last();
            declaration.children().filter(|name| name.kind() == Kind::Name).map(move |name| (name, sort))
        })
    }

    /// The names that this node binds, and the node in which they are visible.
    pub fn binding(self) -> Option<(Vec<Node<'a>>, Node<'a>)> {
        match self.kind() {
            Kind::Equation | Kind::Binder | Kind::Comprehension => {
                Some((self.declared().map(|(name, _)| name).collect(), self.last()))
            }
            Kind::Where => Some((self.children().skip(1).map(Node::first).collect(), self.first())),
            _ => None,
        }
    }

    /// Whether this is a name that refers to a variable or a function, and does not declare one.
    pub fn is_reference(self) -> bool {
        self.kind() == Kind::Name
            && self.parent().is_some_and(|parent| match parent.kind() {
                Kind::SortDeclaration | Kind::Declaration | Kind::Constructor | Kind::Projection => false,
                Kind::Equation | Kind::Modality => false,
                Kind::Assignment => parent.first() != self,
                _ => true,
            })
    }

    /// Every reference at or below this node, each with the name below this node that binds it.
    pub fn references(self) -> Vec<(Node<'a>, Option<Node<'a>>)> {
        let mut visible: rustc_hash::FxHashMap<&str, Vec<Node<'a>>> = Default::default();
        let mut waiting: Vec<(Vec<Node<'a>>, Node<'a>)> = Vec::new();
        let mut open: Vec<(Vec<Node<'a>>, Node<'a>)> = Vec::new();
        let mut found = Vec::new();
        for node in self.descendants() {
            while let Some((names, _)) = open.pop_if(|(_, scope)| !scope.contains(node)) {
                for name in names {
                    visible.entry(name.text()).or_default().pop();
                }
            }
            if let Some((names, scope)) = waiting.pop_if(|(_, scope)| *scope == node) {
                names.iter().for_each(|&name| visible.entry(name.text()).or_default().push(name));
                open.push((names, scope));
            }
            waiting.extend(node.binding().filter(|(names, _)| !names.is_empty()));
            if node.is_reference() {
                found.push((node, visible.get(node.text()).and_then(|names| names.last().copied())));
            }
        }
        found
    }

    /// The parameters and bound variables that are visible here, the innermost first.
    pub fn scope(self) -> Vec<Node<'a>> {
        let bindings = self.ancestors().filter_map(Node::binding);
        bindings.filter(|(_, scope)| scope.contains(self)).flat_map(|(names, _)| names).collect()
    }

    /// The smallest node that has the offset inside or at one of its ends. A name is preferred.
    pub fn covering(mut self, offset: usize) -> Node<'a> {
        loop {
            let mut touching =
                self.children().filter(|child| (child.range().start..=child.range().end).contains(&offset));
            let Some(first) = touching.next() else { return self };
            self = if first.kind() == Kind::Name { first } else { touching.next().unwrap_or(first) };
        }
    }
}
