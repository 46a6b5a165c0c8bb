//! Writes data in a new place, so that mCRL2 gives it the sort that it had.

use super::{Printer, Text};
use crate::formats::equations::edits::exact::Exact;
use crate::formats::equations::edits::places::{applied_in, passed_on_as, takes_empty_list, takes_narrower_number};
use crate::formats::equations::edits::spelling::Spelling;
use fes_data::Sort;
use fes_flow::Rewrite;
use fes_syntax::{Level, Node, tokenize};

impl<'a> Printer<'a> {
    fn needs_exact(&self, place: Node<'_>, value: &Spelling) -> bool {
        value.exact.is_some()
            && passed_on_as(self.tables, place) != Some(&value.sort)
            && !(value.is_plain_number && takes_narrower_number(self.tables, place))
            && !(value.is_empty_list() && takes_empty_list(self.tables, place, &value.sort))
    }

    pub(super) fn constant(&mut self, place: Node<'a>, number: usize) -> Option<Text> {
        let value = &self.spellings.all[number];
        let needs_exact = self.needs_exact(place, value);
        let (text, level) = value.text(needs_exact);
        if self.only_shortens && tokenize(text).count() >= place.tokens().len() {
            return None;
        }
        if let Some(call) = applied_in(place).filter(|_| !value.can_be_applied(needs_exact)) {
            self.unnamed.push((call, number));
            return self.replacing(place, &self.name_of(number), Level::Atom);
        }
        self.replacing(place, text, level)
    }

    fn name_of(&self, number: usize) -> String {
        format!("{}_{number}", self.spellings.spare_name)
    }

    /// A variable of the same sort is applied just as the one that was replaced.
    pub(super) fn with_named_function(&mut self, call: Node<'a>, text: Text) -> Text {
        let Some((_, number)) = self.unnamed.pop_if(|(outermost, _)| *outermost == call) else { return text };
        let value = self.spellings.all[number].text(true).0;
        Text { text: format!("({} whr {} = {value} end)", text.text, self.name_of(number)), level: Level::Atom }
    }

    /// A part that takes the place of the whole.
    pub(super) fn branch(&mut self, whole: Node<'a>, part: Node<'a>, sort: &Sort, rewrite: &Rewrite) -> Text {
        if *sort == Sort::Bool {
            return self.part(part, rewrite);
        }
        let takes_narrower = passed_on_as(self.tables, whole).is_some() || takes_narrower_number(self.tables, whole);
        self.with_sort(part, sort, rewrite, takes_narrower)
    }

    /// An operand of some sort, for a place that does not ask for that sort.
    pub(super) fn with_sort(&mut self, part: Node<'a>, sort: &Sort, rewrite: &Rewrite, takes_narrower: bool) -> Text {
        let inner = part.ungrouped();
        let exact =
            self.exact.get_or_insert_with(|| Exact::new(self.tables, self.root, self.spellings.spare_name.clone()));
        let old = Spelling::of(exact, inner, sort, &self.renames);
        let is_number = sort.number_rank().is_some();
        let is_plain = old.exact.is_none() || old.is_plain_number;
        let text = match self.expression(inner, rewrite) {
            None => {
                let (text, level) = old.text(!(takes_narrower && old.is_plain_number));
                Text { text: text.to_owned(), level }
            }
            Some(new) if is_plain && (takes_narrower || !is_number) && !matches!(rewrite, Rewrite::Constant(_)) => new,
            Some(new) => {
                // What chose an overload in the old place may be lacking in the new one.
                self.has_failed |= !is_plain && !matches!(sort, Sort::Container(..));
                let spare = &self.spellings.spare_name;
                Text { text: format!("(lambda {spare}: {sort}. {spare})({})", new.text), level: Level::Atom }
            }
        };
        self.in_place_of(part, inner.range(), text)
    }
}
