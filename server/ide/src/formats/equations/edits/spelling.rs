//! The text of a value, in the forms that the places of a variable need.

use super::exact::Exact;
use super::places::is_safe_head;
use crate::formats::equations::db::{Db, language};
use crate::formats::equations::queries::data::Tables;
use fes_data::{Predicate, Purpose, Sort, check_item};
use fes_syntax::ast::Init;
use fes_syntax::{Edit, Item, Kind, Language, Level, Node, Problem, TextRange, apply_edits, tokenize};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// An expression that is to stand for a variable of some sort.
pub(crate) struct Spelling {
    pub(crate) as_written: String,
    pub(crate) level: Level,
    /// The text that has that sort anywhere, if that is another.
    pub(crate) exact: Option<(String, Level)>,
    pub(crate) is_plain_number: bool,
    pub(crate) sort: Sort,
    kind: Kind,
    is_safe_head: bool,
}

impl Spelling {
    /// `renames` are edits of the expression's item, in order.
    pub(crate) fn of<'a>(exact: &mut Exact<'a>, written: Node<'a>, sort: &Sort, renames: &[Edit]) -> Spelling {
        let node = written.ungrouped();
        let mut conversions = exact.edits(node, sort);
        let is_wrapped = conversions.first().is_some_and(|edit| edit.range.start() == node.range().start())
            && conversions.last().is_some_and(|edit| edit.range.end() == node.range().end());
        let converted = (!conversions.is_empty()).then(|| {
            conversions.extend(within(node.range(), renames).cloned());
            conversions.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
            (edited(node, &conversions), if is_wrapped { Level::Atom } else { Level::of(node) })
        });
        Spelling {
            as_written: edited(node, renames),
            level: Level::of(node),
            is_plain_number: converted.is_some() && exact.is_plain_number(node),
            exact: converted,
            sort: sort.clone(),
            kind: node.kind(),
            is_safe_head: is_safe_head(node, sort),
        }
    }

    /// The text with its level, for a place that does or does not need the exact sort.
    pub(crate) fn text(&self, needs_exact: bool) -> (&str, Level) {
        self.exact
            .as_ref()
            .filter(|_| needs_exact)
            .map_or((&self.as_written, self.level), |(text, level)| (text, *level))
    }

    /// Whether mCRL2 applies that text as it does a variable.
    pub(crate) fn can_be_applied(&self, needs_exact: bool) -> bool {
        self.is_safe_head && self.exact.as_ref().is_none_or(|(_, level)| !needs_exact || *level < Level::Atom)
    }

    /// Whether that text may stand in a formula without `val`.
    pub(crate) fn is_word(&self, needs_exact: bool) -> bool {
        matches!(self.kind, Kind::Boolean | Kind::Name) && (self.exact.is_none() || !needs_exact)
    }

    pub(crate) fn is_empty_list(&self) -> bool {
        self.kind == Kind::List && self.as_written == "[]"
    }
}

/// The values that a refactoring writes, by number.
pub(crate) struct Spellings<'a> {
    tables: Tables<'a>,
    language: Language,
    /// A name that nothing in reach has, also with a `_` and digits after it.
    pub(crate) spare_name: String,
    pub(crate) all: Vec<Spelling>,
    /// The names in those that a variable could hide, or that could hide a variable.
    pub(crate) variables: FxHashSet<String>,
    /// False once one is added that may have variables of its equation.
    pub(crate) are_closed: bool,
}

impl<'a> Spellings<'a> {
    /// `texts` are those that are written into.
    pub(crate) fn new<'t>(tables: Tables<'a>, language: Language, texts: impl Iterator<Item = &'t str>) -> Self {
        let mut taken = FxHashSet::default();
        for rest in texts.flat_map(|text| text.split('x').skip(1)) {
            taken.extend(rest[..rest.bytes().take_while(u8::is_ascii_digit).count()].parse::<usize>());
        }
        let declarations = tables.declarations;
        let spare_name =
            (1..).filter(|number| !taken.contains(number)).map(|number| format!("x{number}")).find(|name| {
                let functions = declarations.functions.iter().map(|function| &function.name);
                !functions
                    .chain(declarations.globals.iter().map(|global| &global.name))
                    .any(|own| own.starts_with(name))
            });
        let spare_name = spare_name.expect("the numbers do not run out");
        Spellings { tables, language, spare_name, all: Vec::new(), variables: FxHashSet::default(), are_closed: true }
    }

    /// For writing no value, or into no equation.
    pub(crate) fn none(db: &'a Db) -> Self {
        Spellings::new(Tables::of(db), language(db), std::iter::empty())
    }

    /// Adds a value as the evaluator prints it. That leaves out conversions, so with overloads it may mean another.
    pub(crate) fn add_shown(&mut self, text: &str, sort: &Sort) -> Option<usize> {
        let declarations = self.tables.declarations;
        let is_overloaded = |name: &str| {
            let arity =
                |&index: &usize| declarations.functions[index].sort.as_function().map(|(domain, _)| domain.len());
            let mut seen = FxHashSet::default();
            !declarations.overloads(name).iter().all(|overload| seen.insert(arity(overload)))
        };
        if tokenize(text).any(|token| is_overloaded(&text[token.range()])) { None } else { self.add_closed(text, sort) }
    }

    /// Adds an expression without free variables, unless it cannot be an argument of this sort.
    pub(crate) fn add_closed(&mut self, text: &str, sort: &Sort) -> Option<usize> {
        let item = Item::parse(format!("init X({text});"), self.language);
        let root = Init::cast(item.whole().root().filter(|_| !item.problems().iter().any(Problem::is_error))?)?;
        let sorts: Arc<[Sort]> = [sort.clone()].into();
        let predicate = |_: &str| Some(Predicate { index: 0, parameters: Some(&sorts) });
        let checked = check_item(self.tables.declarations, Purpose::Uses, *root, false, &predicate);
        let value = root.instance().arguments().next().filter(|_| checked.problems.is_empty())?;
        let mut exact = Exact::new(self.tables, *root, self.spare_name.clone()).with_uses(checked.uses);
        Some(self.add(Spelling::of(&mut exact, value, sort, &[]), value))
    }

    /// Adds an expression of the equation that is written into.
    pub(crate) fn add_open<'n>(&mut self, exact: &mut Exact<'n>, value: Node<'n>, sort: &Sort) -> usize {
        self.are_closed = false;
        self.add(Spelling::of(exact, value, sort, &[]), value)
    }

    fn add(&mut self, spelling: Spelling, value: Node<'_>) -> usize {
        let names = value.descendants().filter(|node| node.kind() == Kind::Name);
        let variables = names.map(Node::text).filter(|name| !self.tables.declarations.is_function(name));
        self.variables.extend(variables.map(str::to_owned));
        self.all.push(spelling);
        self.all.len() - 1
    }
}

/// Those of the sorted edits that lie in a range.
pub(crate) fn within(range: TextRange, edits: &[Edit]) -> impl Iterator<Item = &Edit> {
    edits[edits.partition_point(|edit| edit.range.start() < range.start())..]
        .iter()
        .take_while(move |edit| edit.range.end() <= range.end())
}

/// The text of a node after those edits.
pub(crate) fn edited(node: Node<'_>, edits: &[Edit]) -> String {
    edited_range(node.tree().text(), node.range(), edits)
}

pub(crate) fn edited_range(text: &str, range: TextRange, edits: &[Edit]) -> String {
    let relative = within(range, edits).map(|edit| Edit::replace(edit.range - range.start(), &edit.text));
    apply_edits(&text[range], &relative.collect::<Vec<_>>())
}
