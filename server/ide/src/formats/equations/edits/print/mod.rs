//! Writes down a `Rewrite` of an equation. What it keeps is copied, with its layout and comments.

mod clashes;
mod data;
mod formula;
mod parts;
mod splice;

pub(crate) use parts::by_names;
pub(crate) use splice::{Change, Text};

use super::exact::Exact;
use super::spelling::Spellings;
use crate::formats::equations::db::Db;
use crate::formats::equations::layout::Located;
use crate::formats::equations::queries::data::Tables;
use fes_flow::Rewrite;
use fes_syntax::ast::Equation;
use fes_syntax::{Edit, Kind, Node, TextRange, Tok};
use rustc_hash::FxHashMap;

/// What becomes of the occurrences of a predicate variable.
pub(crate) enum Callee {
    /// None of them has an effect.
    Gone,
    /// For each parameter, whether it goes.
    Without(Vec<bool>),
    /// There is an equation for each value of a parameter: its name, and the number of the value's spelling.
    Instances { parameter: usize, equations: Vec<(String, usize)> },
}

/// By position.
pub(crate) type Callees = FxHashMap<usize, Callee>;

pub(crate) struct Printer<'a> {
    db: &'a Db,
    tables: Tables<'a>,
    root: Node<'a>,
    spellings: &'a Spellings<'a>,
    is_in_symbols: bool,
    /// In order.
    renames: Vec<Edit>,
    exact: Option<Exact<'a>>,
    /// By the id of a declaration. The typed terms lack the arguments of a free predicate variable.
    replaced: FxHashMap<usize, Rewrite>,
    /// The applications that are being written whose function needs a name, each with its spelling.
    unnamed: Vec<(Node<'a>, usize)>,
    pub(crate) callees: Option<&'a Callees>,
    /// By the id of an occurrence: which of [`Callee::Instances`] it may stand for.
    cases: FxHashMap<usize, &'a [usize]>,
    /// Whether a value is written only where that is shorter.
    pub(crate) only_shortens: bool,
    /// Whether something had no text that surely means the same.
    pub(crate) has_failed: bool,
}

impl<'a> Printer<'a> {
    /// `root` is that of a whole tree of `item`, or of a version of it. `replaced` holds declarations.
    pub(crate) fn new(
        db: &'a Db,
        item: Located<'_>,
        root: Node<'a>,
        spellings: &'a Spellings<'a>,
        replaced: &[(Node<'a>, Rewrite)],
    ) -> Self {
        let replaced_by_id = replaced.iter().map(|(variable, rewrite)| (variable.id(), rewrite.clone())).collect();
        let renames = clashes::renames_for(db, root, spellings, replaced);
        Printer { renames, replaced: replaced_by_id, ..Printer::verbatim(db, item, root, spellings) }
    }

    /// For text that is only moved within its scope.
    pub(crate) fn verbatim(db: &'a Db, item: Located<'_>, root: Node<'a>, spellings: &'a Spellings<'a>) -> Self {
        Printer {
            db,
            tables: Tables::of(db),
            root,
            spellings,
            is_in_symbols: item.spell(Tok::True) != Tok::True.spelling(),
            renames: Vec::new(),
            exact: None,
            replaced: FxHashMap::default(),
            unnamed: Vec::new(),
            callees: None,
            cases: FxHashMap::default(),
            only_shortens: false,
            has_failed: false,
        }
    }

    /// The cases of an occurrence come by its place among those of variables with an equation.
    pub(crate) fn set_callees(&mut self, callees: &'a Callees, cases: &'a FxHashMap<usize, Vec<usize>>) {
        self.callees = Some(callees);
        let occurrences = self.root.descendants().filter(|&node| self.callee_of(node).is_some()).zip(0..);
        self.cases = occurrences.filter_map(|(node, ordinal)| Some((node.id(), &cases.get(&ordinal)?[..]))).collect();
    }

    pub(crate) fn spell(&self, token: Tok) -> &'static str {
        if self.is_in_symbols { token.paper_spelling() } else { token.spelling() }
    }

    /// The position of the equation that a node is an occurrence of.
    fn callee_of(&self, node: Node<'_>) -> Option<usize> {
        let name = fes_syntax::ast::Instance::cast(node)?.name().text();
        Some(self.tables.predicate(name)?.index)
    }

    /// An equation or an `init` from its first token to its last. Nothing if it stays as it is.
    pub(crate) fn item(&mut self, name: Option<&str>, goes: &[bool], rewrite: &Rewrite) -> Option<String> {
        let body = self.root.formula()?;
        let new_body = self.expression(body, rewrite);
        let head = Equation::cast(self.root).filter(|_| name.is_some() || goes.contains(&true));
        if head.is_none() && new_body.is_none() {
            return None;
        }
        let (whole, before_body) = (self.root.range(), body.range().start());
        let mut text = match head {
            Some(equation) => self.head(equation, name, goes),
            None => self.copy(TextRange::new(whole.start(), before_body)),
        };
        super::comments::append(&mut text, &new_body.map_or_else(|| self.copy(body.range()), |body| body.text));
        Some(text + &self.copy(TextRange::new(body.range().end(), whole.end())))
    }

    /// All that stands before the right-hand side.
    pub(crate) fn head(&self, equation: Equation<'a>, name: Option<&str>, goes: &[bool]) -> String {
        let (old_name, end) = (equation.name().range(), equation.body().range().start());
        let mut text = self.copy(TextRange::new(equation.range().start(), old_name.start()));
        text += name.unwrap_or(equation.name().text());
        let Some(list) = equation.child(Kind::Variables) else {
            return text + &self.copy(TextRange::new(old_name.end(), end));
        };
        let gone: Vec<Node<'_>> =
            equation.declared().zip(goes).filter(|(_, goes)| **goes).map(|((name, _), _)| name).collect();
        match self.declarations(list, &|name| !gone.contains(&name)) {
            Some(kept) => {
                text += &self.copy(TextRange::new(old_name.end(), list.range().start()));
                text + &kept + &self.copy(TextRange::new(list.range().end(), end))
            }
            None => {
                let closed = equation.tree().tokens()[list.token_indices().end].end();
                super::comments::append(&mut text, &self.comments(TextRange::new(old_name.end(), closed)));
                text + &self.copy(TextRange::new(closed, end))
            }
        }
    }
}
