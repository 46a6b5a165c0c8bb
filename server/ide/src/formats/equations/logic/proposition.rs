//! A formula with some of its parts taken away, and the text that is left.

use fes_syntax::{Level, Node, TextRange, Tok};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Constant(bool),
    Not,
    And,
    Or,
    Implies,
    /// Anything else. Its parts are formulas in a scope or under an operator of its own.
    Atom {
        /// `val(!b)` is the negation of the atom `val(b)`.
        negated: bool,
    },
}

#[derive(Clone)]
pub(crate) struct Proposition<'a> {
    pub(crate) connective: Connective,
    /// The node that this is what remains of.
    pub(crate) node: Node<'a>,
    /// Each with the child of `node` in whose place it stands.
    pub(crate) parts: Vec<(Node<'a>, Proposition<'a>)>,
    /// Equal for equal propositions in one scope. The lowest bit tells a negation apart.
    pub(crate) key: u32,
    /// Whether the text of `node` still says this.
    pub(crate) is_intact: bool,
}

impl<'a> Proposition<'a> {
    pub(crate) fn is_atom(&self) -> bool {
        matches!(self.connective, Connective::Atom { .. })
    }

    /// Visits the propositions in preorder, until `visit` says not to enter one.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Proposition<'a>) -> bool) {
        if visit(self) {
            self.parts.iter().for_each(|(_, part)| part.walk(visit));
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts.iter().map(|(_, part)| part.size()).sum::<usize>()
    }

    /// Whether this is all that was written in a place.
    pub(crate) fn fills(&self, place: Node<'_>) -> bool {
        self.is_intact && self.node == place.ungrouped()
    }

    /// The text for a place, in the layout that the remaining parts had.
    pub(crate) fn print(&self, place: Node<'_>, spell: &dyn Fn(Tok) -> &'static str) -> String {
        if self.fills(place) {
            return place.text().to_owned();
        }
        let (text, level) = self.text(spell);
        let keeps_brackets = place != place.ungrouped() && self.node == place.ungrouped() && level < Level::Prefix;
        level.fit(text, if keeps_brackets { Level::Atom } else { Level::needed_at(place) })
    }

    fn text(&self, spell: &dyn Fn(Tok) -> &'static str) -> (String, Level) {
        if let Connective::Constant(value) = self.connective {
            return (spell(if value { Tok::True } else { Tok::False }).to_owned(), Level::Atom);
        }
        let (tree, range) = (self.node.tree(), self.node.range());
        let is_chain = matches!(self.connective, Connective::And | Connective::Or);
        let mut text = String::new();
        let mut copied = range.start();
        for (index, (place, part)) in self.parts.iter().enumerate() {
            if is_chain {
                // Each operand but the first brings the operator before it along.
                let before = place.token_indices().start.saturating_sub(2);
                copied = if index == 0 { place.range().start() } else { tree.tokens()[before].end() };
            }
            text += &tree.text()[TextRange::new(copied, place.range().start())];
            let printed = part.print(*place, spell);
            // A binder that mCRL2 ends early could reach further once its neighbours are gone.
            let is_open = is_chain && !self.is_intact && part.fills(*place) && Level::of(*place) == Level::Binder;
            text += &if is_open { format!("({printed})") } else { printed };
            copied = place.range().end();
        }
        text += if is_chain { "" } else { &tree.text()[TextRange::new(copied, range.end())] };
        let level = Level::of_operator(self.node.operator(), true).filter(|_| is_chain && !self.is_intact);
        (text, level.unwrap_or_else(|| Level::of(self.node)))
    }
}
