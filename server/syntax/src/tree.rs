//! The syntax tree of an item: a flat array in preorder that refers to tokens by their index.

use crate::{Tok, Token};
use std::ops::Range;
use std::sync::Arc;
use text_size::{TextRange, TextSize};

/// The kinds of node, each with its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// A quoted action, or one that is more than a name.
    Label,
    /// In a large item: a rule, all of the arguments of an instance, what is in a `val`, or a
    /// conjunction or disjunction of data in brackets.
    Hole,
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

pub(crate) type Nodes = Arc<[NodeData]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    text: Arc<str>,
    tokens: Box<[Token]>,
    nodes: Nodes,
}

impl Tree {
    pub(crate) fn new(text: Arc<str>, tokens: Vec<Token>, nodes: Nodes) -> Tree {
        Tree { text, tokens: tokens.into(), nodes }
    }

    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn shared_text(&self) -> &Arc<str> {
        &self.text
    }

    /// After a syntax error they differ from the tokens of the text.
    #[inline]
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn root(&self) -> Option<Node<'_>> {
        (!self.nodes.is_empty()).then(|| self.node(0))
    }

    /// The node with this [`Node::id`].
    pub fn node(&self, id: usize) -> Node<'_> {
        Node { tree: self, index: id as u32 }
    }

    /// In preorder.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> + Clone {
        (0..self.nodes.len()).map(|id| self.node(id))
    }
}

/// Any node. [`Node::typed`] gives one whose children have names.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: u32,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<'a> Node<'a> {
    fn data(self) -> &'a NodeData {
        &self.tree.nodes[self.index as usize]
    }

    fn at(self, index: u32) -> Node<'a> {
        Node { index, ..self }
    }

    pub fn tree(self) -> &'a Tree {
        self.tree
    }

    /// The node's place in preorder, unique within its tree.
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

    /// Those of this node and of all below it.
    pub fn ids(self) -> Range<usize> {
        self.index as usize..self.data().end as usize
    }

    pub fn contains(self, other: Node<'_>) -> bool {
        (self.index..self.data().end).contains(&other.index)
    }

    pub fn child(self, kind: Kind) -> Option<Node<'a>> {
        self.children().find(|child| child.kind() == kind)
    }

    /// For the kinds that always have children.
    #[inline]
    pub(crate) fn first_child(self) -> Node<'a> {
        debug_assert!(self.index + 1 < self.data().end, "a {:?} has no children", self.kind());
        self.at(self.index + 1)
    }

    /// For the kinds that always have children.
    pub(crate) fn last_child(self) -> Node<'a> {
        self.children().last().expect("the grammar gives this kind of node children")
    }

    /// What stands inside any brackets.
    pub fn ungrouped(mut self) -> Node<'a> {
        while self.kind() == Kind::Group {
            self = self.first_child();
        }
        self
    }

    #[inline]
    pub fn token_indices(self) -> Range<usize> {
        self.data().tokens.start as usize..self.data().tokens.end as usize
    }

    #[inline]
    pub fn tokens(self) -> &'a [Token] {
        &self.tree.tokens()[self.token_indices()]
    }

    /// The operator of a binary node; for any other, its first token.
    #[inline]
    pub fn keyword(self) -> Token {
        match self.kind() {
            Kind::Binary => self.tree.tokens()[self.first_child().token_indices().end],
            _ => self.tokens()[0],
        }
    }

    #[inline]
    pub fn operator(self) -> Tok {
        self.keyword().kind
    }

    #[inline]
    pub fn range(self) -> TextRange {
        let tokens = self.tokens();
        TextRange::new(tokens[0].start(), tokens[tokens.len() - 1].end())
    }

    #[inline]
    pub fn text(self) -> &'a str {
        &self.tree.text()[self.range()]
    }

    /// The text of each token.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.tokens().iter().map(move |token| &self.tree.text()[token.range()])
    }

    /// The text on one line: without comments, and with runs of white space as one blank.
    pub fn flat_text(self) -> String {
        let mut flat = String::new();
        let mut end = self.range().start();
        for token in self.tokens() {
            flat.push_str(if token.start() > end { " " } else { "" });
            flat.push_str(&self.tree.text()[token.range()]);
            end = token.end();
        }
        flat
    }

    /// The smallest node that has the offset inside or at one of its ends. A name is preferred.
    pub fn covering(mut self, offset: TextSize) -> Node<'a> {
        loop {
            let mut touching = self.children().filter(|child| child.range().contains_inclusive(offset));
            let Some(first) = touching.next() else { return self };
            self = if first.kind() == Kind::Name { first } else { touching.next().unwrap_or(first) };
        }
    }
}
