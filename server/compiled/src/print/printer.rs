//! The texts of names, sorts and declarations, which expressions are made of.

use super::layout::{Form, Layout, Level, Piece, Text, text};
use super::names::Names;
use super::overloads::Overloads;
use crate::model::{Expr, Exprs, Function, Name, Shape, Sort, System, Variable, Variables};
use rustc_hash::FxHashMap;

/// The texts of an expression. mCRL2 infers the sort of an argument from its text alone and converts
/// it afterwards, but elsewhere lets the sort that is needed choose among overloads.
#[derive(Clone, Copy)]
pub struct Forms {
    /// Has the expression's sort wherever it stands.
    pub exact: Form,
    /// For an argument of a function that needs just that sort.
    pub argument: Form,
    /// For a place that hands that sort down: in a predicate variable, a right-hand side or an enumeration.
    pub expected: Form,
    /// Whether handing down another sort, which converts to or from its own, leaves its value alone.
    pub is_steady: bool,
}

impl Forms {
    pub fn plain(form: Form, is_steady: bool) -> Forms {
        Forms { exact: form, argument: form, expected: form, is_steady }
    }
}

pub struct Printer<'a> {
    pub exprs: &'a Exprs,
    pub overloads: Overloads<'a>,
    pub layout: Layout,
    /// Of each expression so far; the empty text for one that is not used.
    pub forms: Vec<Forms>,
    names: Names<'a>,
    spellings: FxHashMap<Name, Text>,
    functions: Vec<Text>,
    variables: Vec<Text>,
    sorts: Vec<Form>,
    declarations: Vec<Option<Text>>,
    /// The variable of [`Printer::ascribe`].
    identity: Text,
}

impl<'a> Printer<'a> {
    pub fn new(system: &'a System, is_used: &[bool]) -> Self {
        let exprs = &system.exprs;
        let (mut layout, mut names) = (Layout::new(), Names::new(&system.names));
        let overloads = Overloads::new(system, is_used);
        let (new_functions, new_variables) = (names.functions(system, &overloads), names.variables(system, is_used));
        let identity = layout.word(&names.fresh("it"));
        let (forms, spellings, functions, variables, sorts) = Default::default();
        let declarations = vec![None; exprs.lists.len()];
        let mut printer = Printer {
            exprs,
            overloads,
            layout,
            forms,
            names,
            spellings,
            functions,
            variables,
            sorts,
            declarations,
            identity,
        };
        for (new, function) in new_functions.into_iter().zip(&exprs.functions) {
            let text = printer.respelled(new, Some(function.0));
            printer.functions.push(text);
        }
        for (new, variable) in new_variables.into_iter().zip(&exprs.variables) {
            let text = printer.respelled(new, variable.0);
            printer.variables.push(text);
        }
        for shape in &exprs.sorts.shapes {
            let form = printer.shape(shape);
            printer.sorts.push(form);
        }
        printer
    }

    fn respelled(&mut self, new: Option<String>, old: Option<Name>) -> Text {
        match (new, old) {
            (None, Some(name)) => self.name(name),
            (new, _) => self.layout.word(&new.unwrap_or_default()),
        }
    }

    fn shape(&mut self, shape: &Shape) -> Form {
        let text = match shape {
            Shape::Number(rank) => self.layout.word(&format!("{rank:?}")),
            // What is left open does not matter, so any sort will do.
            Shape::Bool | Shape::Unknown | Shape::Formula => text!(self.layout, "Bool"),
            Shape::Named(name) => self.name(*name),
            Shape::Anonymous(_) => self.layout.word(&self.names.fresh("Struct")),
            Shape::Container(container, element) => {
                let container = self.layout.word(&format!("{container:?}"));
                return self.layout.call(container, [self.sorts[element.0 as usize]]);
            }
            Shape::Function(domain, result) => {
                let domain: Vec<Text> =
                    domain.iter().map(|sort| self.layout.fit(self.sorts[sort.0 as usize], Level::Atom)).collect();
                let domain = self.layout.separated(domain, " # ");
                return text!(self.layout, domain, " -> ", self.sort(*result)).at(Level::Implies);
            }
        };
        text.at(Level::Atom)
    }

    pub fn name(&mut self, name: Name) -> Text {
        *self.spellings.entry(name).or_insert_with(|| self.layout.word(&self.names.spell(name)))
    }

    pub fn function(&self, function: Function) -> Text {
        self.functions[function.0 as usize]
    }

    pub fn variable(&self, variable: Variable) -> Text {
        self.variables[variable.0 as usize]
    }

    pub fn sort(&self, sort: Sort) -> Text {
        self.sorts[sort.0 as usize].text
    }

    pub fn of(&self, expr: Expr) -> Forms {
        self.forms[expr.0 as usize]
    }

    /// Such as `m, n: Nat, b: Bool`.
    pub fn declaration(&mut self, list: Variables) -> Text {
        if let Some(text) = self.declarations[list.0 as usize] {
            return text;
        }
        let text = self.declare(list, ", ");
        self.declarations[list.0 as usize] = Some(text);
        text
    }

    pub fn declare(&mut self, list: Variables, separator: &'static str) -> Text {
        let sort = |variable: &Variable| self.exprs.variables[variable.0 as usize].1.written;
        let mut pieces: Vec<Piece> = Vec::new();
        for group in self.exprs.list(list).chunk_by(|left, right| sort(left) == sort(right)) {
            pieces.push(separator.into());
            pieces
                .extend(group.iter().flat_map(|&variable| [Piece::from(", "), self.variable(variable).into()]).skip(1));
            pieces.extend([": ".into(), Piece::from(self.sort(sort(&group[0])))]);
        }
        self.layout.join(pieces.into_iter().skip(1))
    }

    pub fn binder(&mut self, word: &'static str, variables: Variables, body: Form) -> Form {
        let (variables, body) = (self.declaration(variables), self.layout.fit(body, Level::Binder));
        text!(self.layout, word, " ", variables, ". ", body).at(Level::Binder)
    }

    /// Gives an argument its sort. mCRL2's text has no notation for that, but the identity function does it.
    pub fn ascribe(&mut self, form: Form, sort: Sort) -> Form {
        if !self.exprs.sorts.is_known(sort) {
            return form;
        }
        let identity = text!(self.layout, "(lambda ", self.identity, ": ", self.sort(sort), ". ", self.identity, ")");
        self.layout.call(identity, [form])
    }
}
