//! The data that a `.hes` file needs in mCRL2: a `struct` for each datatype, and a map for each division.

use crate::datatypes::{Datatypes, Duty};
use crate::division::{DIVISIONS, Division, VARIABLES};
use crate::token::{Operator, Sort};
use fes_data::{Function, Role, Spec, Term, TermKind, builtin_signatures};
use fes_syntax::{Dialect, Namer};
use std::sync::Arc;

pub struct Data<'a> {
    pub datatypes: &'a Datatypes,
    /// It has given out the names below.
    pub namer: Namer<'static>,
    sorts: Vec<String>,
    functions: Vec<String>,
    /// They follow the other functions.
    pub divisions: Vec<&'static Division>,
    is_for_comparing: bool,
}

impl<'a> Data<'a> {
    /// It has names that mCRL2 takes, and gets each division when that is used.
    pub fn for_mcrl2(text: &str, datatypes: &'a Datatypes) -> Data<'a> {
        let mut namer = Namer::new(|name| fes_syntax::is_name(name) && builtin_signatures(name).next().is_none());
        DIVISIONS.iter().map(|division| division.name).chain(VARIABLES).for_each(|name| namer.reserve(name));
        let functions = namer.take_all(datatypes.functions.iter().map(|function| function.name.as_str()));
        let sorts = namer.take_all(datatypes.sorts.iter().map(|&name| &text[name]));
        VARIABLES.iter().for_each(|name| namer.release(name));
        Data { datatypes, namer, sorts, functions, divisions: Vec::new(), is_for_comparing: false }
    }

    /// No rename and no edit of a formula changes this one: it has numbers for names, and every division.
    pub fn for_comparing(datatypes: &'a Datatypes) -> Data<'a> {
        let numbers = |count: usize| (0..count).map(|number| number.to_string()).collect();
        let (sorts, functions) = (numbers(datatypes.sorts.len()), numbers(datatypes.functions.len()));
        let (namer, divisions) = (Namer::new(|_| true), DIVISIONS.iter().collect());
        Data { datatypes, namer, sorts, functions, divisions, is_for_comparing: true }
    }

    pub fn spec(&self) -> Result<Arc<Spec>, String> {
        if !self.is_for_comparing {
            return Ok(fes_data::check_text(&self.sections(), Dialect::Mcrl2)?.spec);
        }
        let names = self.functions.iter().map(String::as_str).chain(self.divisions.iter().map(|own| own.name));
        let functions =
            names.map(|name| Function { name: name.into(), sort: fes_data::Sort::Unknown, role: Role::Map });
        Ok(Arc::new(Spec { functions: functions.collect(), ..Spec::default() }))
    }

    pub fn sort(&self, sort: Sort) -> fes_data::Sort {
        match sort {
            Sort::Int => fes_data::Sort::Int,
            Sort::Bool => fes_data::Sort::Bool,
            Sort::Real => fes_data::Sort::Real,
            Sort::Data(index) => fes_data::Sort::Named(self.sorts[index as usize].as_str().into()),
            Sort::Unknown => fes_data::Sort::Unknown,
        }
    }

    /// A constructor, selector or tester with its arguments.
    pub fn applied(&self, index: usize, arguments: Vec<Term>) -> Term {
        let function = &self.datatypes.functions[index];
        self.call(index, &function.domain, function.result, arguments)
    }

    pub fn divided(&mut self, operator: Operator, operands: Vec<Term>) -> Term {
        // Unfolding may turn a divisor into a number, so in a comparison its sort must not count.
        if let Some(builtin) = operator.builtin()
            && (self.is_for_comparing || operands[1].sort == fes_data::Sort::Pos)
        {
            return Term::operation(builtin, operands);
        }
        let known = self.divisions.iter().position(|division| division.operator == operator);
        let index = known.unwrap_or(self.divisions.len());
        if known.is_none() {
            self.divisions.extend(DIVISIONS.iter().find(|division| division.operator == operator));
        }
        self.call(self.functions.len() + index, &[Sort::Int; 2], Sort::Int, operands)
    }

    fn call(&self, index: usize, domain: &[Sort], result: Sort, arguments: Vec<Term>) -> Term {
        let mut sort = self.sort(result);
        if !domain.is_empty() {
            sort = fes_data::Sort::Function(domain.iter().map(|&own| self.sort(own)).collect(), sort.into());
        }
        Term::new(sort, TermKind::Function(index)).applied_to(arguments)
    }

    /// In mCRL2's text, which declares the functions in the order of their indices.
    pub fn sections(&self) -> String {
        let functions = &self.datatypes.functions;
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
