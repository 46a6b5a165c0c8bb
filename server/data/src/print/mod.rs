//! The one printer of typed terms.
//!
//! An equation goes through three steps. `conversions` writes out the sorts that mCRL2 would not infer again, and
//! `names` keeps its variables apart. Then each node is written: in the layout of its `source` if it has one, and
//! else as `shape` spells it.

mod conversions;
mod names;
mod shape;
mod source;

pub use source::Source;

use crate::{Body, Equation, Function, Local, Sort, Spot, Term, Variable};
use fes_syntax::{Level, Node, TextRange, Tok, is_name_char};
use rustc_hash::FxHashMap;
use shape::{Part, Piece};
use source::Comments;

/// What the indices in terms stand for.
pub struct Vocabulary<'a> {
    functions: &'a [Function],
    globals: &'a [Variable],
    overloads: FxHashMap<&'a str, Vec<&'a Sort>>,
    global_sorts: FxHashMap<&'a str, &'a Sort>,
    predicates: &'a dyn Predicates,
}

/// The predicate variables that have an equation.
pub trait Predicates {
    /// The name and the sorts of the parameters.
    fn head(&self, index: usize) -> (&str, &[Sort]);

    fn has_equation(&self, name: &str) -> bool;
}

impl Predicates for Vec<(String, Vec<Sort>)> {
    fn head(&self, index: usize) -> (&str, &[Sort]) {
        (&self[index].0, &self[index].1)
    }

    fn has_equation(&self, name: &str) -> bool {
        self.iter().any(|(own, _)| own == name)
    }
}

impl<'a> Vocabulary<'a> {
    pub fn new(functions: &'a [Function], globals: &'a [Variable], predicates: &'a dyn Predicates) -> Self {
        let mut overloads: FxHashMap<&str, Vec<&Sort>> = FxHashMap::default();
        functions.iter().for_each(|function| overloads.entry(&function.name).or_default().push(&function.sort));
        let global_sorts = globals.iter().map(|global| (global.name.as_str(), &global.sort)).collect();
        Vocabulary { functions, globals, overloads, global_sorts, predicates }
    }

    /// It is only for [`Vocabulary::show`], which looks up no name.
    pub fn of_data(functions: &'a [Function], globals: &'a [Variable]) -> Self {
        static NONE: Vec<(String, Vec<Sort>)> = Vec::new();
        Vocabulary { functions, globals, ..Vocabulary::new(&[], &[], &NONE) }
    }

    /// For people to read: with the names that its variables have, and no more conversions.
    pub fn show(&self, term: &Term, locals: &[Variable]) -> String {
        let mut printer = Printer::new(self, None, usize::MAX);
        printer.locals = locals.to_vec();
        printer.write(Part::Term(term), Level::Where);
        printer.text
    }

    fn is_function(&self, name: &str) -> bool {
        self.overloads.contains_key(name) || !crate::builtins::overloads(name).is_empty()
    }
}

/// Writes the text that takes the place of one item.
pub struct Printer<'a> {
    vocabulary: &'a Vocabulary<'a>,
    source: Option<Source<'a>>,
    /// Those of the body that is being written, under their final names.
    locals: Vec<Variable>,
    text: String,
    limit: usize,
    comments: Comments,
}

impl<'a> Printer<'a> {
    /// It gives up after `limit` bytes.
    pub fn new(vocabulary: &'a Vocabulary<'a>, source: Option<Source<'a>>, limit: usize) -> Self {
        let comments = source.map(Comments::of).unwrap_or_default();
        Printer { vocabulary, source, locals: Vec::new(), text: String::new(), limit, comments }
    }

    /// From its sign to its `;`.
    pub fn equation(&mut self, equation: &Equation) {
        let Body { locals, formula } = self.prepared(&equation.body, equation.arity);
        self.locals = locals;
        let parameters: Vec<Local> = (0..equation.arity).collect();
        let sign = if equation.sign == fes_theory::Sign::Mu { Tok::Mu } else { Tok::Nu };
        let sign = self.source.map_or(sign.spelling(), Source::keyword);
        let mut pieces = vec![Piece::Text(sign), Piece::Text(" "), Piece::Name(&equation.name)];
        if !parameters.is_empty() {
            pieces.extend([Piece::Text("("), Piece::Variables(&parameters), Piece::Text(")")]);
        }
        pieces.extend([Piece::Text(" = "), Piece::Operand(Part::Formula(&formula), Level::Where)]);
        self.item(pieces);
    }

    pub fn init(&mut self, init: &Body) {
        let Body { locals, formula } = self.prepared(init, 0);
        self.locals = locals;
        self.item(vec![Piece::Text("init "), Piece::Operand(Part::Formula(&formula), Level::Where)]);
    }

    /// Appends text, after a blank if two words would otherwise run together.
    pub fn append(&mut self, text: &str) {
        if self.text.ends_with(is_name_char) && text.starts_with(is_name_char) {
            self.text.push(' ');
        }
        if self.text.len() <= self.limit {
            self.text.push_str(text);
        }
    }

    /// Nothing if it is over the limit. It has every comment of the source's code.
    pub fn finish(self) -> Option<String> {
        if self.text.len() > self.limit {
            return None;
        }
        let Some(source) = self.source else { return Some(self.text) };
        Some(self.comments.restored(source, self.text))
    }

    fn prepared(&self, body: &Body, arity: usize) -> Body {
        let mut body = conversions::written_out(self.vocabulary, body);
        names::keep_apart(self.vocabulary, &mut body, arity);
        body
    }

    fn item(&mut self, mut pieces: Vec<Piece<'_>>) {
        let end = if self.source.is_none_or(Source::is_closed) { ";" } else { "" };
        pieces.push(Piece::Text(end));
        self.pieces(&pieces, self.source.map(|source| (source.root, 0)));
    }

    /// `needed` is the level that its place needs, which its own level meets.
    fn write(&mut self, part: Part<'_>, needed: Level) {
        if self.text.len() > self.limit {
            return;
        }
        let template = self.node(part.spot());
        let (pieces, template) = self.shape(part, needed, template);
        self.pieces(&pieces, template);
    }

    /// A template is a syntax node, with what the ids of its tree are counted from.
    fn pieces(&mut self, pieces: &[Piece<'_>], template: Option<(Node<'a>, usize)>) {
        if template.is_some_and(|(node, first)| self.fill_in(node, first, pieces)) {
            return;
        }
        for piece in pieces {
            match *piece {
                Piece::Text(text) | Piece::Name(text) => self.append(text),
                Piece::Token(token) => self.append(self.spell(token)),
                Piece::Operand(part, needed) => self.operand(part, needed),
                Piece::Variables(locals) => self.declare(locals),
            }
        }
    }

    fn operand(&mut self, part: Part<'_>, needed: Level) {
        if self.level(part) >= needed {
            return self.write(part, needed);
        }
        self.append("(");
        self.write(part, Level::Where);
        self.append(")");
    }

    fn declare(&mut self, locals: &[Local]) {
        for (index, &local) in locals.iter().enumerate() {
            let Variable { name, sort, spot } = &self.locals[local];
            // The text may have an alias.
            let written = self.node(*spot).and_then(|(name, _)| name.written_sort()).map(Node::flat_text);
            let separator = if index == 0 { "" } else { ", " };
            self.append(&format!("{separator}{name}: {}", written.unwrap_or_else(|| sort.to_string())));
        }
    }

    fn spell(&self, token: Tok) -> &'static str {
        let is_bracket = matches!(token, Tok::Less | Tok::Greater);
        let is_symbol = !is_bracket && self.source.is_some_and(|source| source.is_in_symbols);
        if is_symbol { token.paper_spelling() } else { token.spelling() }
    }

    fn node(&self, spot: Spot) -> Option<(Node<'a>, usize)> {
        Some(self.source?.node(spot.origin()?))
    }

    /// Appends a part of the source's item.
    pub fn copy(&mut self, range: TextRange) {
        if let Some(source) = self.source {
            self.comments.keep(range);
            self.append(&source.root.tree().text()[range]);
        }
    }
}
