//! Keeps the layout and the comments of the text that a node was read from.

use super::Printer;
use super::shape::{Part, Piece};
use fes_syntax::{Kind, Level, Node, TextRange, Tok, comments, split_at};
use std::iter::Peekable;

/// The text that spots refer to.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// That of a whole tree of the item that is written anew.
    pub root: Node<'a>,
    /// The root of another item, whose spots are shifted by [`Source::shift`].
    pub borrowed: Option<Node<'a>>,
    pub is_in_symbols: bool,
    pub is_real: bool,
}

impl<'a> Source<'a> {
    pub fn shift(root: Node<'_>) -> usize {
        root.ids().end
    }

    /// With what the ids of its tree are counted from.
    pub(super) fn node(self, id: usize) -> (Node<'a>, usize) {
        let shift = Source::shift(self.root);
        match self.borrowed {
            Some(other) if id >= shift => (other.tree().node(id - shift), shift),
            _ => (self.root.tree().node(id), 0),
        }
    }

    pub(super) fn keyword(self) -> &'a str {
        &self.root.tree().text()[self.root.keyword().range()]
    }

    pub(super) fn is_closed(self) -> bool {
        self.root.tokens().last().is_some_and(|token| token.kind == Tok::Semicolon)
    }
}

/// What takes the place of each of some nodes, by their ids in order.
type Fillings<'t> = Peekable<std::vec::IntoIter<(usize, Piece<'t>)>>;

impl<'a> Printer<'a> {
    /// Copies a node with the operands of `pieces` in their places, unless one of them has none there.
    pub(super) fn fill_in(&mut self, node: Node<'a>, first: usize, pieces: &[Piece<'_>]) -> bool {
        let slot = |part: Part<'_>| part.spot().slot().and_then(|slot| slot.checked_sub(first)).unwrap_or(0);
        let mut fillings = Vec::new();
        for &piece in pieces {
            match piece {
                Piece::Text(_) | Piece::Token(_) => {}
                Piece::Name(_) => fillings.push((node.id() + 1, piece)),
                Piece::Operand(part, _) => fillings.push((slot(part), piece)),
                Piece::Variables(locals) => {
                    let variables = locals.iter().map(|&local| Part::Variable(local, self.locals[local].spot));
                    fillings.extend(variables.map(|part| (slot(part), Piece::Operand(part, Level::Atom))));
                }
            }
        }
        let is_inside = fillings.iter().all(|(slot, _)| *slot != node.id() && node.ids().contains(slot));
        let fits = is_inside && fillings.is_sorted_by(|a, b| a.0 < b.0);
        if fits {
            self.fill(node, &mut fillings.into_iter().peekable());
        }
        fits
    }

    fn fill(&mut self, node: Node<'a>, fillings: &mut Fillings<'_>) {
        let is_filled = |node: Node<'_>, fillings: &mut Fillings<'_>| {
            fillings.peek().is_some_and(|(slot, _)| node.ids().contains(slot))
        };
        if !is_filled(node, fillings) {
            return self.copy_from(node, node.range());
        }
        // `gap` follows the last child that stays. Those that go take the separators after them along.
        let (whole, mut gap): (TextRange, Option<TextRange>) = (extent(node), None);
        let (mut written, mut passed) = (whole.start(), whole.start());
        for child in node.children() {
            let before = TextRange::new(passed, extent(child).start());
            passed = extent(child).end();
            let first_gap = *gap.get_or_insert(before);
            if is_listed(node, child) && !is_filled(child, fillings) {
                continue;
            }
            let kept = if is_listed(node, child) { first_gap } else { before };
            self.leave_out(node, TextRange::new(written, kept.start()));
            self.copy_from(node, kept);
            self.leave_out(node, TextRange::new(kept.end(), before.end()));
            match fillings.next_if(|(slot, _)| *slot == child.ungrouped().id()) {
                Some((_, Piece::Operand(part, needed))) => self.in_place_of(child, part, needed),
                Some((_, name)) => self.pieces(&[name], None),
                None => self.fill(child, fillings),
            }
            (written, gap) = (passed, None);
        }
        self.leave_out(node, TextRange::new(written, passed));
        self.copy_from(node, TextRange::new(passed, whole.end()));
    }

    /// A node that stays in its place keeps its brackets, and gets none that it did not need.
    fn in_place_of(&mut self, place: Node<'a>, part: Part<'_>, needed: Level) {
        let inner = place.ungrouped();
        if part.spot().is_home() && inner != place {
            self.copy_from(place, TextRange::new(place.range().start(), inner.range().start()));
            self.write(part, Level::Where);
            self.copy_from(place, TextRange::new(inner.range().end(), place.range().end()));
        } else if part.spot().is_home() && self.level(part) >= Level::of(inner) && self.level(part) != Level::Value {
            self.write(part, needed);
        } else {
            self.leave_out(place, place.range());
            self.operand(part, needed);
        }
    }

    fn is_own(&self, node: Node<'_>) -> bool {
        self.source.is_some_and(|source| std::ptr::eq(source.root.tree(), node.tree()))
    }

    fn copy_from(&mut self, node: Node<'_>, range: TextRange) {
        if self.is_own(node) { self.copy(range) } else { self.append(&node.tree().text()[range]) }
    }

    fn leave_out(&mut self, node: Node<'_>, range: TextRange) {
        if !self.comments.is_kept.is_empty() && !range.is_empty() && self.is_own(node) {
            self.comments.left_out.push((range, self.text.len()));
        }
    }
}

/// Whether a child may go, and its parent still be what it was.
fn is_listed(parent: Node<'_>, child: Node<'_>) -> bool {
    match parent.kind() {
        Kind::Arguments | Kind::Variables | Kind::Binary => true,
        Kind::Declaration => child.kind() == Kind::Name,
        _ => matches!(child.kind(), Kind::Arguments | Kind::Variables),
    }
}

/// The parameters of an equation come and go with their brackets.
fn extent(node: Node<'_>) -> TextRange {
    if node.kind() != Kind::Variables || node.parent().is_none_or(|parent| parent.kind() != Kind::Equation) {
        return node.range();
    }
    let (tokens, indices) = (node.tree().tokens(), node.token_indices());
    tokens[indices.start - 1].range().cover(tokens[indices.end].range())
}

/// The comments within the code of the source.
#[derive(Default)]
pub(super) struct Comments {
    /// In order, each with whether it has been copied.
    is_kept: Vec<(TextRange, bool)>,
    /// The parts of the source that were replaced or dropped, each with its offset in the new text.
    left_out: Vec<(TextRange, usize)>,
}

impl Comments {
    pub(super) fn of(Source { root, .. }: Source<'_>) -> Comments {
        let code = if root.text().contains('%') { root.text() } else { "" };
        let is_kept = comments(code).map(|comment| (comment + root.range().start(), false)).collect();
        Comments { is_kept, left_out: Vec::new() }
    }

    pub(super) fn keep(&mut self, range: TextRange) {
        let first = self.is_kept.partition_point(|(comment, _)| comment.start() < range.start());
        let within = self.is_kept[first..].iter_mut().take_while(|(comment, _)| comment.end() <= range.end());
        within.for_each(|(_, is_kept)| *is_kept = true);
    }

    /// Puts each comment that was not copied where the code around it was left out, with the line end after it.
    pub(super) fn restored(self, source: Source<'_>, text: String) -> String {
        let place = |comment: TextRange| {
            let around = self.left_out.iter().filter(|(range, _)| range.contains_range(comment));
            around.min_by_key(|(range, _)| range.len()).map_or(0, |(_, offset)| *offset)
        };
        let lost = self.is_kept.iter().filter(|(_, is_kept)| !is_kept);
        let mut lost: Vec<(usize, TextRange)> = lost.map(|&(comment, _)| (place(comment), comment)).collect();
        if lost.is_empty() {
            return text;
        }
        lost.sort_by_key(|(offset, _)| *offset);
        let (old, mut new, mut copied) = (source.root.tree().text(), String::new(), 0);
        for (offset, comment) in lost {
            new += &text[std::mem::replace(&mut copied, offset)..offset];
            if new.ends_with(|last: char| !last.is_whitespace()) {
                new.push(' ');
            }
            let after = split_at(old, comment.end()).1;
            new += &old[comment];
            new += &after[..after.len() - after.trim_start().len()];
        }
        new + &text[copied..]
    }
}
