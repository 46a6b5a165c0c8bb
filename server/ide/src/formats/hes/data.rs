//! The data sections that a `.hes` file needs in mCRL2: a `struct` for each datatype, and a map for each division.

use super::datatypes::Duty;
use super::division::{DIVISIONS, Division, VARIABLES};
use super::source::Source;
use super::token::{Operator, Sort};
use fes_data::{Term, TermKind, builtin_signatures};
use fes_syntax::Namer;

pub(super) struct Data<'a> {
    source: &'a Source,
    /// It has given out the names below.
    pub(super) namer: Namer<'static>,
    sorts: Vec<String>,
    functions: Vec<String>,
    /// Those that are used. They follow the other functions.
    divisions: Vec<&'static Division>,
}

impl<'a> Data<'a> {
    pub(super) fn new(source: &'a Source) -> Data<'a> {
        let mut namer = Namer::new(|name| fes_syntax::is_name(name) && builtin_signatures(name).next().is_none());
        DIVISIONS.iter().map(|division| division.name).chain(VARIABLES).for_each(|name| namer.reserve(name));
        let functions = namer.take_all(source.datatypes.functions.iter().map(|function| function.name.as_str()));
        let sorts = namer.take_all(source.datatypes.sorts.iter().map(|&name| &source.text[name]));
        VARIABLES.iter().for_each(|name| namer.release(name));
        Data { source, namer, sorts, functions, divisions: Vec::new() }
    }

    pub(super) fn sort(&self, sort: Sort) -> fes_data::Sort {
        match sort {
            Sort::Int => fes_data::Sort::Int,
            Sort::Bool => fes_data::Sort::Bool,
            Sort::Real => fes_data::Sort::Real,
            Sort::Data(index) => fes_data::Sort::Named(self.sorts[index as usize].as_str().into()),
            Sort::Unknown => fes_data::Sort::Unknown,
        }
    }

    /// A constructor, selector or tester with its arguments.
    pub(super) fn applied(&self, index: usize, arguments: Vec<Term>) -> Term {
        let function = &self.source.datatypes.functions[index];
        self.call(index, &function.domain, function.result, arguments)
    }

    pub(super) fn divided(&mut self, operator: Operator, operands: Vec<Term>) -> Term {
        let known = self.divisions.iter().position(|division| division.operator == operator);
        let index = known.unwrap_or(self.divisions.len());
        if known.is_none() {
            self.divisions.extend(DIVISIONS.iter().find(|division| division.operator == operator));
        }
        self.call(self.functions.len() + index, &[Sort::Int; 2], Sort::Int, operands)
    }

    fn call(&self, index: usize, domain: &[Sort], result: Sort, arguments: Vec<Term>) -> Term {
        let (sort, kind) = (self.sort(result), TermKind::Function(index));
        if arguments.is_empty() {
            return Term::new(sort, kind);
        }
        let signature =
            fes_data::Sort::Function(domain.iter().map(|&own| self.sort(own)).collect(), sort.clone().into());
        Term::new(sort, TermKind::Apply(Term::new(signature, kind).into(), arguments))
    }

    /// In mCRL2's text, which declares the functions in the order of their indices.
    pub(super) fn sections(&self) -> String {
        let functions = &self.source.datatypes.functions;
        let mut variants = vec![Vec::new(); self.sorts.len()];
        for (tester, function) in functions.iter().enumerate() {
            let (Duty::Tester(constructor), &[Sort::Data(sort)]) = (function.duty, &function.domain[..]) else {
                continue;
            };
            let field = |index: usize| format!("{}: {}", self.functions[index], self.sort(functions[index].result));
            let fields = (constructor + 1..tester).map(field).collect::<Vec<_>>().join(", ");
            let fields = if fields.is_empty() { fields } else { format!("({fields})") };
            variants[sort as usize].push(format!("{}{fields}?{}", self.functions[constructor], self.functions[tester]));
        }
        let sorts =
            self.sorts.iter().zip(variants).map(|(name, own)| format!("sort {name} = struct {};\n", own.join(" | ")));
        sorts.chain(self.divisions.iter().map(|division| division.definition())).collect()
    }
}
