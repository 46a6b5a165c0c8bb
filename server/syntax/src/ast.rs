//! Typed views of nodes. Each accessor names a child that the grammar guarantees.

use crate::{Kind, Node, Tok};

macro_rules! views {
    ($($kind:ident { $($accessor:ident: $child:ident),* })*) => {
        $(
            #[derive(Clone, Copy, PartialEq)]
            pub struct $kind<'a>(Node<'a>);

            impl<'a> $kind<'a> {
                #[inline]
                pub fn cast(node: Node<'a>) -> Option<Self> {
                    (node.kind() == Kind::$kind).then_some(Self(node))
                }

                $(
                    #[inline]
                    pub fn $accessor(self) -> Node<'a> {
                        self.0.$child()
                    }
                )*
            }

            impl<'a> std::ops::Deref for $kind<'a> {
                type Target = Node<'a>;

                #[inline]
                fn deref(&self) -> &Node<'a> {
                    &self.0
                }
            }
        )*

        /// A node by its kind, to match on.
        #[derive(Clone, Copy)]
        pub enum Typed<'a> {
            $($kind($kind<'a>),)*
            /// A leaf, or a node whose children are all alike.
            Other(Kind),
        }

        impl<'a> Node<'a> {
            #[inline]
            pub fn typed(self) -> Typed<'a> {
                match self.kind() {
                    $(Kind::$kind => Typed::$kind($kind(self)),)*
                    other => Typed::Other(other),
                }
            }
        }
    };
}

views! {
    Equation { name: first_child, body: last_child }
    Init { instance: first_child }
    SortDeclaration { name: first_child }
    Declaration { sort: last_child }
    Rule { right: last_child }
    ContainerSort { element: first_child }
    FunctionSort { domain: first_child, result: last_child }
    Constructor { name: first_child }
    Projection { sort: last_child }
    Instance { name: first_child }
    Val { data: first_child }
    Modality { action: first_child, operand: last_child }
    Group { inner: first_child }
    Unary { operand: first_child }
    Binary { left: first_child, right: last_child }
    Binder { variables: first_child, body: last_child }
    Application { function: first_child }
    Update { function: first_child }
    Where { body: first_child }
    Assignment { name: first_child, value: last_child }
    Comprehension { body: last_child }
}

impl<'a> Equation<'a> {
    pub fn parameters(self) -> Option<Node<'a>> {
        self.child(Kind::Variables)
    }

    /// The name with the parameters, on one line.
    pub fn head_text(self) -> String {
        match self.parameters() {
            Some(parameters) => format!("{}({})", self.name().text(), parameters.flat_text()),
            None => self.name().text().to_owned(),
        }
    }
}

impl<'a> SortDeclaration<'a> {
    /// The sort expression, if this is an alias.
    pub fn definition(self) -> Option<Node<'a>> {
        Some(self.last_child()).filter(|last| last.kind() != Kind::Name)
    }
}

impl<'a> Rule<'a> {
    pub fn condition(self) -> Option<Node<'a>> {
        (self.children().count() == 3).then(|| self.first_child())
    }

    pub fn left(self) -> Node<'a> {
        self.children().nth(usize::from(self.condition().is_some())).expect("a rule has two sides")
    }
}

impl<'a> Binary<'a> {
    /// What a real formula's `*` scales: its one operand that is no `val`, or else its last.
    pub fn scaled(self) -> Option<Node<'a>> {
        let is_product = self.is_formula() && self.operator() == Tok::Star;
        is_product.then(|| self.children().find(|operand| operand.kind() != Kind::Val).unwrap_or_else(|| self.right()))
    }
}

impl Val<'_> {
    /// Whether a real formula is scaled by this.
    pub fn is_factor(self) -> bool {
        self.parent().and_then(Binary::cast).and_then(Binary::scaled).is_some_and(|scaled| scaled != *self)
    }
}

impl<'a> Where<'a> {
    pub fn assignments(self) -> impl Iterator<Item = Assignment<'a>> {
        self.children().filter_map(Assignment::cast)
    }
}

impl<'a> Node<'a> {
    /// The formula of an equation or of an `init`.
    pub fn formula(self) -> Option<Node<'a>> {
        matches!(self.kind(), Kind::Equation | Kind::Init).then(|| self.last_child())
    }

    /// The arguments of an instance or an application.
    pub fn arguments(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.child(Kind::Arguments).into_iter().flat_map(Node::children)
    }

    /// The sort that is written for the variable that this name declares. A `whr` writes none.
    pub fn written_sort(self) -> Option<Node<'a>> {
        Some(Declaration::cast(self.parent()?)?.sort())
    }
}
