//! Copies a node with some of its parts changed or left out.

use super::Printer;
use crate::formats::equations::edits::comments::{append, comments_of};
use crate::formats::equations::edits::spelling::edited_range;
use fes_syntax::ast::{Binder, Val};
use fes_syntax::{Kind, Level, Node, TextRange, Tok, is_name_char};

pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) level: Level,
}

pub(crate) enum Change {
    Kept,
    /// It fits the place.
    Written(String),
    Dropped,
    /// It is written elsewhere, with its comments.
    Moved,
}

impl Text {
    pub(crate) fn fit(self, needed: Level) -> String {
        self.level.fit(self.text, needed)
    }
}

impl Change {
    pub(super) fn stays(&self) -> bool {
        matches!(self, Change::Kept | Change::Written(_))
    }

    pub(crate) fn of(text: Option<Text>, place: Node<'_>) -> Change {
        let needed = match place.parent().map(Node::kind) {
            Some(Kind::Instance) => Level::Atom,
            // A factor in brackets would be none.
            _ if Val::cast(place).is_some_and(|value| value.is_factor()) => Level::Value,
            _ => Level::needed_at(place),
        };
        text.map_or(Change::Kept, |text| Change::Written(text.fit(needed)))
    }
}

impl<'a> Printer<'a> {
    pub(crate) fn copy(&self, range: TextRange) -> String {
        edited_range(self.root.tree().text(), range, &self.renames)
    }

    pub(crate) fn comments(&self, range: TextRange) -> String {
        comments_of(self.root.tree().text(), range)
    }

    /// A node as it is, without its brackets unless they hold a comment.
    pub(crate) fn as_it_is(&self, node: Node<'_>) -> Text {
        let inner = node.ungrouped();
        self.in_place_of(node, inner.range(), Text { text: self.copy(inner.range()), level: Level::of(inner) })
    }

    /// Adds the comments of a node that stand outside the part of it that a text was made from.
    pub(crate) fn in_place_of(&self, node: Node<'_>, part: TextRange, new: Text) -> Text {
        let mut text = self.comments(TextRange::new(node.range().start(), part.start())) + &new.text;
        append(&mut text, &self.comments(TextRange::new(part.end(), node.range().end())));
        Text { text, ..new }
    }

    /// Other text for all of a node. Nothing if it is the same.
    pub(super) fn replacing(&self, node: Node<'_>, text: &str, level: Level) -> Option<Text> {
        let new = Text { text: text.to_owned(), level };
        (node.text() != text).then(|| self.in_place_of(node, TextRange::empty(node.range().end()), new))
    }

    /// New text for what stands in brackets. They stay unless it is a single operand.
    pub(super) fn regrouped(&self, group: Node<'_>, inner: Text) -> Text {
        let range = group.ungrouped().range();
        if inner.level >= Level::needed_at(group).max(Level::Value) {
            return self.in_place_of(group, range, inner);
        }
        let opening = self.copy(TextRange::new(group.range().start(), range.start()));
        Text {
            text: opening + &inner.text + &self.copy(TextRange::new(range.end(), group.range().end())),
            level: Level::Atom,
        }
    }

    /// The parts come in any order. One that is left out takes a separator along; one must stay.
    pub(crate) fn splice(&self, whole: TextRange, mut parts: Vec<(Node<'_>, Change)>) -> String {
        parts.sort_by_key(|(part, _)| part.id());
        let last_kept = parts.iter().rposition(|(_, change)| change.stays());
        let mut text = self
            .copy(TextRange::new(whole.start(), parts.first().map_or(whole.end(), |(first, _)| first.range().start())));
        for (index, (part, change)) in parts.iter().enumerate() {
            let next = parts.get(index + 1).map(|(next, _)| next.range().start());
            let gap = TextRange::new(part.range().end(), next.unwrap_or(whole.end()));
            let keeps_gap = next.is_none() || change.stays() && Some(index) < last_kept;
            match change {
                Change::Kept => append(&mut text, &self.copy(part.range())),
                Change::Written(new) => append(&mut text, new),
                Change::Dropped => append(&mut text, &self.comments(part.range())),
                Change::Moved => {}
            }
            append(&mut text, &if keeps_gap { self.copy(gap) } else { self.comments(gap) });
        }
        text
    }

    /// The same for a node. Nothing if no part changes.
    pub(super) fn with_parts(&self, node: Node<'_>, parts: Vec<(Node<'_>, Change)>) -> Option<Text> {
        let is_changed = parts.iter().any(|(_, change)| !matches!(change, Change::Kept));
        is_changed.then(|| Text { text: self.splice(node.range(), parts), level: Level::of(node) })
    }

    /// A declaration or a list of them, with only some of the names. Nothing if none stays.
    pub(crate) fn declarations(&self, list: Node<'a>, stays: &dyn Fn(Node<'a>) -> bool) -> Option<String> {
        let parts: Vec<(Node<'a>, Change)> = match list.kind() {
            Kind::Declaration | Kind::SortDeclaration => {
                let names = list.children().filter(|name| name.kind() == Kind::Name);
                names.map(|name| (name, if stays(name) { Change::Kept } else { Change::Dropped })).collect()
            }
            _ => {
                let change = |part| self.declarations(part, stays).map_or(Change::Dropped, Change::Written);
                list.children().map(|part| (part, change(part))).collect()
            }
        };
        parts.iter().any(|(_, change)| change.stays()).then(|| self.splice(list.range(), parts))
    }

    /// A quantifier with a new body, and with those of its variables that `stays` chooses and that still occur.
    pub(crate) fn quantified(&self, binder: Binder<'a>, body: Text, stays: &dyn Fn(Node<'a>) -> bool) -> Text {
        let counts = matches!(binder.operator(), Tok::Sum | Tok::Lambda);
        let occurs = |name: Node<'a>| stays(name) && (counts || has_word(&body.text, &self.copy(name.range())));
        match self.declarations(binder.variables(), &occurs) {
            None => self.in_place_of(*binder, binder.body().range(), body),
            Some(variables) => {
                let parts = vec![
                    (binder.variables(), Change::Written(variables)),
                    (binder.body(), Change::of(Some(body), binder.body())),
                ];
                Text { text: self.splice(binder.range(), parts), level: Level::Binder }
            }
        }
    }
}

fn has_word(text: &str, word: &str) -> bool {
    let is_whole = |(at, _)| !text[..at].ends_with(is_name_char) && !text[at + word.len()..].starts_with(is_name_char);
    text.match_indices(word).any(is_whole)
}
