//! The expressions and formulas among the terms.

use super::internal;
use super::sorts::SortTerms;
use super::stream::{Term, Terms};
use crate::error::{Error, Result};
use crate::model::{Expr, Exprs, Function, Kind, Name, Sort, Typed, Variables};
use rustc_hash::FxHashMap;

const NO_DATA: Error = Error::Damaged("a data expression is expected");
const NO_VARIABLE: Error = Error::Damaged("a variable is expected");

pub struct Lowering<'a> {
    pub terms: &'a Terms,
    pub sort_terms: &'a SortTerms,
    pub exprs: Exprs,
    /// For a list, its meaning as the arguments of a predicate variable.
    meanings: Vec<Option<Expr>>,

    variable_lists: FxHashMap<Term, Variables>,
}

impl<'a> Lowering<'a> {
    pub fn new(terms: &'a Terms, sort_terms: &'a SortTerms, exprs: Exprs) -> Self {
        let variable_lists = FxHashMap::default();
        Lowering { terms, sort_terms, exprs, meanings: vec![None; terms.all().len()], variable_lists }
    }

    pub fn sort(&self, term: Term) -> Result<Typed> {
        self.sort_terms.get(self.terms, term)
    }

    /// Declares a function, and tells whether it is new.
    pub fn function(&mut self, name: Name, sort: Sort) -> (Function, bool) {
        let (index, is_new) = self.exprs.functions.insert_full((name, sort));
        (Function(index as u32), is_new)
    }

    /// The functions must be declared by now.
    pub fn lower_all(&mut self) -> Result<()> {
        for term in self.terms.all() {
            if let Some(expr) = self.lower(term)? {
                self.meanings[term.0 as usize] = Some(expr);
            }
        }
        Ok(())
    }

    fn lower(&mut self, term: Term) -> Result<Option<Expr>> {
        let terms = self.terms;
        Ok(Some(match terms.view(term) {
            // Version 8306 ends the symbols of all variables in `NoIndex`.
            ("DataVarId" | "DataVarIdNoIndex", &[name, sort]) => {
                self.exprs.variable(terms.name(name)?, self.sort(sort)?)
            }
            ("OpIdNoIndex", &[name, sort]) => {
                let sort = self.sort(sort)?.normal;
                let function = self.exprs.functions.get_index_of(&(terms.name(name)?, sort));
                return Ok(function.map(|index| self.exprs.add(Kind::Function(Function(index as u32)), sort, &[])));
            }
            ("DataAppl", &[head, ref arguments @ ..]) if !arguments.is_empty() => self.application(head, arguments)?,
            ("Binder", &[binder, variables, body]) => self.binder(binder, variables, body)?,
            ("Whr", &[body, definitions]) => self.definitions(body, definitions)?,
            ("PropVarInst" | "PropVarInstNoIndex", &[name, arguments]) => {
                let arguments = self.arguments(arguments)?;
                self.exprs.add(Kind::Instance(terms.name(name)?), Sort::FORMULA, arguments.as_slice())
            }
            ("BooleanVariable" | "BooleanVariableNoIndex", &[name]) => {
                self.exprs.add(Kind::Instance(terms.name(name)?), Sort::FORMULA, &[])
            }
            ("PBESTrue" | "PRESTrue" | "BooleanTrue", []) => self.exprs.truth(true),
            ("PBESFalse" | "PRESFalse" | "BooleanFalse", []) => self.exprs.truth(false),
            ("PRESConstantMultiply", &[factor, formula]) => self.scale(formula, factor, true)?,
            ("PRESConstantMultiplyAlt", &[formula, factor]) => self.scale(formula, factor, false)?,
            (symbol, &[variables, body]) if let Some(word) = quantifier(symbol) => {
                let (variables, body) = (self.variables(variables)?, self.formula(body)?);
                self.quantify(word, variables, body, Sort::FORMULA)
            }
            (symbol, operands) if let Some(name) = connective(symbol, operands.len()) => {
                let operands = operands.iter().map(|&operand| self.formula(operand)).collect::<Result<Vec<_>>>()?;
                self.exprs.add(Kind::Operator(name), Sort::FORMULA, &operands)
            }
            _ => return Ok(None),
        }))
    }

    /// A formula or a data expression. Built-in symbols get their meaning here, when they are not applied.
    pub fn formula(&mut self, term: Term) -> Result<Expr> {
        let expr = match (self.meanings[term.0 as usize], self.terms.view(term)) {
            (Some(expr), _) if self.exprs.kind(expr) != Kind::Arguments => return Ok(expr),
            (None, ("OpIdNoIndex", &[name, sort])) => {
                let sort = self.sort(sort)?.normal;
                internal::value(&mut self.exprs, self.terms, self.terms.view(name).0, sort)?
            }
            _ => {
                let word = self.terms.word(term).ok_or(Error::Damaged("an expression is expected"))?;
                let number = self.exprs.number(word.into());
                self.exprs.convert(number, Sort::NAT)
            }
        };
        self.meanings[term.0 as usize] = Some(expr);
        Ok(expr)
    }

    pub fn data(&mut self, term: Term) -> Result<Expr> {
        let expr = self.formula(term)?;
        if self.exprs.sort(expr) == Sort::FORMULA { Err(NO_DATA) } else { Ok(expr) }
    }

    pub fn instance(&mut self, term: Term) -> Result<Expr> {
        let expr = self.formula(term)?;
        let is_instance = matches!(self.exprs.kind(expr), Kind::Instance(_));
        is_instance.then_some(expr).ok_or(Error::Damaged("a predicate variable is expected"))
    }

    pub fn variables(&mut self, list: Term) -> Result<Variables> {
        if let Some(&variables) = self.variable_lists.get(&list) {
            return Ok(variables);
        }
        let variables = self.declare(&self.terms.list(list)?)?;
        self.variable_lists.insert(list, variables);
        Ok(variables)
    }

    pub fn declare(&mut self, variables: &[Term]) -> Result<Variables> {
        let variable = |term: &Term| self.exprs.as_variable(self.meanings[term.0 as usize]?);
        let variables = variables.iter().map(variable).collect::<Option<_>>().ok_or(NO_VARIABLE)?;
        Ok(self.exprs.add_list(variables))
    }

    fn application(&mut self, head: Term, arguments: &[Term]) -> Result<Expr> {
        let arguments = arguments.iter().map(|&argument| self.data(argument)).collect::<Result<Vec<_>>>()?;
        if let ("OpIdNoIndex", &[name, sort]) = self.terms.view(head) {
            let (name, sort) = (self.terms.name(name)?, self.sort(sort)?.normal);
            if !self.exprs.functions.contains(&(name, sort)) {
                return internal::apply(&mut self.exprs, self.terms, self.terms.spelling(name), sort, &arguments);
            }
        }
        let head = self.data(head)?;
        self.exprs.apply(head, &arguments).ok_or(internal::WRONG_ARGUMENTS)
    }

    fn binder(&mut self, binder: Term, variables: Term, body: Term) -> Result<Expr> {
        let (variables, body) = (self.variables(variables)?, self.data(body)?);
        match (self.terms.view(binder).0, self.exprs.list(variables)) {
            ("Forall", _) => Ok(self.quantify("forall", variables, body, Sort::BOOL)),
            ("Exists", _) => Ok(self.quantify("exists", variables, body, Sort::BOOL)),
            ("Lambda", list @ [_, ..]) => {
                self.terms.meter.spend(list.len())?;
                Ok(self.exprs.lambda(variables, body))
            }
            ("SetComp" | "BagComp", &[variable]) => Ok(self.exprs.comprehension(variable, body)),
            _ => Err(NO_DATA),
        }
    }

    fn quantify(&mut self, word: &'static str, variables: Variables, body: Expr, sort: Sort) -> Expr {
        if self.exprs.list(variables).is_empty() {
            return body;
        }
        self.exprs.add(Kind::Binder(word, variables), sort, &[body])
    }

    fn definitions(&mut self, body: Term, definitions: Term) -> Result<Expr> {
        let (mut variables, mut parts) = (Vec::new(), vec![self.data(body)?]);
        for definition in self.terms.list(definitions)? {
            let ("DataVarIdInit", &[variable, value]) = self.terms.view(definition) else { return Err(NO_VARIABLE) };
            variables.push(variable);
            parts.push(self.data(value)?);
        }
        if variables.is_empty() {
            return Ok(parts[0]);
        }
        let variables = self.declare(&variables)?;
        Ok(self.exprs.add(Kind::Where(variables), self.exprs.sort(parts[0]), &parts))
    }

    fn scale(&mut self, formula: Term, factor: Term, factor_first: bool) -> Result<Expr> {
        let parts = [self.formula(formula)?, self.data(factor)?];
        Ok(self.exprs.add(Kind::Scale { factor_first }, Sort::FORMULA, &parts))
    }

    /// The arguments keep sharing their tails.
    fn arguments(&mut self, mut list: Term) -> Result<Option<Expr>> {
        let mut cells = Vec::new();
        while let Some((head, tail)) = self.terms.uncons(list)?
            && self.meanings[list.0 as usize].is_none()
        {
            cells.push((list, head));
            list = tail;
        }
        let mut rest = self.meanings[list.0 as usize];
        for (cell, head) in cells.into_iter().rev() {
            let parts: Vec<Expr> = [self.data(head)?].into_iter().chain(rest).collect();
            rest = Some(self.exprs.add(Kind::Arguments, Sort::FORMULA, &parts));
            self.meanings[cell.0 as usize] = rest;
        }
        Ok(rest)
    }
}

fn quantifier(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "PBESForall" => "forall",
        "PBESExists" => "exists",
        "PRESInfimum" => "inf",
        "PRESSupremum" => "sup",
        "PRESSum" => "sum",
        _ => return None,
    })
}

fn connective(symbol: &str, arity: usize) -> Option<&'static str> {
    Some(match (symbol, arity) {
        ("PBESNot" | "BooleanNot", 1) => "!",
        ("PBESAnd" | "PRESAnd" | "BooleanAnd", 2) => "&&",
        ("PBESOr" | "PRESOr" | "BooleanOr", 2) => "||",
        ("PBESImp" | "PRESImp" | "BooleanImp", 2) => "=>",
        ("PRESMinus", 1) => "-",
        ("PRESPlus", 2) => "+",
        ("PRESEqInf", 1) => "eqinf",
        ("PRESEqNInf", 1) => "eqninf",
        ("PRESCondSm", 3) => "condsm",
        ("PRESCondEq", 3) => "condeq",
        _ => return None,
    })
}
