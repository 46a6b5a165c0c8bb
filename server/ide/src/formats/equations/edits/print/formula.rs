//! Writes formulas, and the occurrences of variables whose parameters change.

use super::parts::{by_names, parts_of};
use super::{Callee, Change, Printer, Text};
use crate::formats::equations::edits::capture::data_references;
use crate::formats::equations::edits::comments::append;
use crate::formats::equations::queries::data::Tables;
use fes_flow::Rewrite;
use fes_syntax::ast::{Instance, Typed};
use fes_syntax::{Level, Node, TextRange, Tok};

impl<'a> Printer<'a> {
    /// A formula or data. Nothing if it stays as it is.
    pub(crate) fn expression(&mut self, node: Node<'a>, rewrite: &Rewrite) -> Option<Text> {
        if rewrite.is_kept() && !node.is_formula() {
            return None;
        }
        if node != node.ungrouped() {
            return self.expression(node.ungrouped(), rewrite).map(|inner| self.regrouped(node, inner));
        }
        match (rewrite, node.typed()) {
            (Rewrite::Truth(truth), _) => self.truth(node, *truth),
            (Rewrite::Constant(number), _) => self.constant(node, *number),
            (Rewrite::Parameter(index), _) => {
                let name = self.copy(self.root.declared().nth(*index)?.0.range());
                self.replacing(node, &name, Level::Atom)
            }
            (Rewrite::Only(from_last, sort, rewrite), _) => {
                let part = *parts_of(node).iter().nth_back(*from_last)?;
                let text = self.branch(node, part, sort, rewrite);
                Some(self.in_place_of(node, part.range(), text))
            }
            (_, Typed::Instance(instance)) => match self.callee_of(node) {
                Some(position) => self.occurrence(instance, position, rewrite),
                None => self.bare(instance, rewrite.parts(1).next()?),
            },
            (_, Typed::Binder(binder)) => {
                let body = self.expression(binder.body(), rewrite.parts(1).next()?)?;
                Some(self.quantified(binder, body, &|_| true))
            }
            _ => self.compound(node, rewrite),
        }
    }

    /// An operand by itself, without its brackets.
    pub(crate) fn part(&mut self, part: Node<'a>, rewrite: &Rewrite) -> Text {
        let inner = part.ungrouped();
        self.expression(inner, rewrite)
            .map_or_else(|| self.as_it_is(part), |text| self.in_place_of(part, inner.range(), text))
    }

    fn truth(&self, node: Node<'_>, truth: bool) -> Option<Text> {
        self.replacing(node, self.spell(if truth { Tok::True } else { Tok::False }), Level::Atom)
    }

    fn changes(&mut self, parts: Vec<Node<'a>>, rewrite: &Rewrite) -> Vec<(Node<'a>, Change)> {
        let rewrites = rewrite.parts(parts.len());
        let change = |(part, rewrite): (Node<'a>, &Rewrite)| match rewrite {
            Rewrite::Dropped => (part, Change::Dropped),
            _ => (part, Change::of(self.expression(part, rewrite), part)),
        };
        parts.into_iter().zip(rewrites).map(change).collect()
    }

    fn compound(&mut self, node: Node<'a>, rewrite: &Rewrite) -> Option<Text> {
        let parts = self.changes(parts_of(node), rewrite);
        let text = self.with_parts(node, parts)?;
        Some(self.with_named_function(node, text))
    }

    /// Whether an occurrence is data without `val`, and no predicate variable.
    pub(crate) fn is_data(tables: Tables<'_>, instance: Instance<'_>) -> bool {
        let (name, declarations) = (instance.name().text(), tables.declarations);
        let is_declared = || declarations.is_function(name) || declarations.global(name).is_some();
        tables.predicate(name).is_none()
            && (is_declared() || instance.scope().iter().any(|variable| variable.text() == name))
    }

    /// Data without `val`, or a free variable.
    fn bare(&mut self, instance: Instance<'a>, rewrite: &Rewrite) -> Option<Text> {
        if rewrite.is_kept() && (self.replaced.is_empty() || instance.arguments().next().is_none()) {
            return None;
        }
        if Printer::is_data(self.tables, instance) {
            let data = match rewrite {
                Rewrite::Parts(_) => self.compound(*instance, rewrite),
                Rewrite::Kept => None,
                _ if instance.arguments().next().is_none() => self.expression(instance.name(), rewrite),
                _ => self.expression(*instance, rewrite),
            };
            return data.map(|data| Text { text: format!("val({})", data.text), level: Level::Value });
        }
        let references = data_references(self.db, self.root);
        let choose = |node: Node<'a>| {
            let (_, declaration) = references.iter().find(|(name, _)| *name == node)?;
            self.replaced.get(&declaration.id()).cloned()
        };
        let rewrite = by_names(*instance, &|_| true, &choose);
        self.compound(*instance, &rewrite)
    }

    fn occurrence(&mut self, instance: Instance<'a>, position: usize, rewrite: &Rewrite) -> Option<Text> {
        let callee = self.callees.and_then(|callees| callees.get(&position));
        let arguments: Vec<Node<'a>> = instance.arguments().collect();
        let goes = |index: usize| match callee {
            None => false,
            Some(Callee::Gone) => true,
            Some(Callee::Without(goes)) => goes[index],
            Some(Callee::Instances { parameter, .. }) => index == *parameter,
        };
        let rewrites: Vec<&Rewrite> = rewrite.parts(arguments.len()).collect();
        let change = |index: usize| match goes(index) {
            true => (arguments[index], Change::Dropped),
            false => {
                (arguments[index], Change::of(self.expression(arguments[index], rewrites[index]), arguments[index]))
            }
        };
        let parts: Vec<(Node<'a>, Change)> = (0..arguments.len()).map(change).collect();
        let Some(callee) = callee else { return self.with_parts(*instance, parts) };
        let after_name = TextRange::new(instance.name().range().end(), instance.range().end());
        let is_empty = parts.iter().all(|(_, change)| matches!(change, Change::Dropped));
        let list = if is_empty { self.comments(after_name) } else { self.splice(after_name, parts) };
        let call = |name: &str| {
            let mut text = name.to_owned();
            append(&mut text, &list);
            text
        };
        match (callee, self.cases.get(&instance.id()).copied().unwrap_or_default()) {
            (Callee::Without(_), _) => Some(Text { text: call(instance.name().text()), level: Level::Atom }),
            (Callee::Gone, _) | (_, []) => self.truth(*instance, false),
            (Callee::Instances { equations, .. }, &[only]) => {
                Some(Text { text: call(&equations[only].0), level: Level::Atom })
            }
            (Callee::Instances { parameter, equations }, cases) => {
                let sort = &self.spellings.all[equations[0].1].sort;
                let tested = self.with_sort(arguments[*parameter], sort, rewrites[*parameter], true);
                Some(
                    self.case_distinction(
                        &tested,
                        cases.iter().map(|&case| (call(&equations[case].0), equations[case].1)),
                    ),
                )
            }
        }
    }

    /// Each case is an occurrence, and the number of the value for which it holds.
    pub(crate) fn case_distinction(&self, tested: &Text, cases: impl Iterator<Item = (String, usize)>) -> Text {
        let operand = |needed| tested.level.fit(tested.text.clone(), needed);
        let guarded = cases.map(|(call, number)| {
            let value = &self.spellings.all[number];
            let test = match value.text(!value.is_plain_number) {
                ("true", _) => operand(Level::Where),
                ("false", _) => format!("{}{}", self.spell(Tok::Not), operand(Level::Prefix)),
                (text, level) => {
                    format!("{} == {}", operand(Level::Compares), level.fit(text.to_owned(), Level::Compares))
                }
            };
            format!("val({test}) {} {call}", self.spell(Tok::And))
        });
        Text { text: guarded.collect::<Vec<_>>().join(&format!(" {} ", self.spell(Tok::Or))), level: Level::Or }
    }
}
