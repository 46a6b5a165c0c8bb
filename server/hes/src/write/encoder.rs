//! The variables in scope while a formula is encoded.
//!
//! MuVal's terms have no `if`. A value that needs one gets a *helper* variable, which is bound around
//! the smallest formula that uses it: `forall (v: int). definition => formula`. Exactly one value meets
//! the definition, so that holds under a negation too.

use crate::data::Data;
use crate::datatypes::Datatypes;
use fes_data::{Builtin, Equation, Function, Local, Logic, Role, Rule, Sort, Spec, Term, TermKind, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A term with more nodes is given a helper before it is written twice, which keeps the result linear in size.
const MAX_REPEATED: usize = 24;
/// How often in all a function may be replaced by its rule.
const MAX_INLININGS: usize = 1 << 20;

/// It fails with what a `.hes` file cannot hold.
pub type Encoded<T> = Result<T, String>;

/// A term of MuVal, with the sort that it has there.
#[derive(Clone)]
pub struct Value {
    pub term: Term,
    /// A lower bound, if this is an integer and one is known.
    pub least: Option<i128>,
}

impl From<Term> for Value {
    fn from(term: Term) -> Value {
        Value { term, least: None }
    }
}

impl Value {
    pub fn literal(digits: &str, is_real: bool) -> Value {
        let term = Term::new(if is_real { Sort::Real } else { Sort::Int }, TermKind::Number(digits.into()));
        Value { term, least: (!is_real).then(|| digits.parse().unwrap_or(i128::MAX)) }
    }

    pub fn integer(value: usize) -> Value {
        Value::literal(&value.to_string(), false)
    }

    pub fn at_least(self, least: Option<i128>) -> Value {
        Value { least: self.least.max(least), ..self }
    }

    pub fn compared(&self, comparison: Builtin, right: Value) -> Term {
        Term::builtin(comparison, Sort::Bool, [self.term.clone(), right.term])
    }

    pub fn is(&self, number: usize) -> Term {
        self.compared(Builtin::Equal, Value::integer(number))
    }
}

pub fn iff(left: Term, right: Term) -> Term {
    Term::builtin(Builtin::Equal, Sort::Bool, [left, right])
}

pub struct Encoder<'a> {
    pub spec: &'a Spec,
    pub equations: &'a [Arc<Equation>],
    /// Those of the result.
    pub data: Data<'a>,
    /// By function.
    pub rules: Vec<Vec<&'a Rule>>,
    /// By sort, in ascending order.
    constructors: FxHashMap<&'a Sort, Vec<usize>>,
    /// The sorts that have been found to be enumerations.
    enumerations: FxHashSet<Sort>,
    /// Those of the body or the rule that is being encoded, and what stands for each.
    pub locals: &'a [Variable],
    pub values: Vec<Value>,
    /// The locals of the result.
    pub made: Vec<Variable>,
    /// Those that are still to be bound, each with its definition.
    pub helpers: Vec<(Local, Term)>,
    /// The functions whose rules are being written out, and how many have been in all.
    inlining: Vec<usize>,
    inlinings: usize,
    pub notes: BTreeSet<String>,
}

/// What is applied in a term, and its arguments.
pub fn head_of(term: &Term) -> (&Term, &[Term]) {
    match &term.kind {
        TermKind::Apply(function, arguments) => (function, arguments),
        _ => (term, &[]),
    }
}

impl<'a> Encoder<'a> {
    /// The datatypes are kept as they are. Their functions come first in the terms.
    pub fn new(spec: &'a Spec, equations: &'a [Arc<Equation>], datatypes: &'a Datatypes) -> Encoder<'a> {
        let mut rules = vec![Vec::new(); spec.functions.len()];
        for rule in &spec.rules {
            if let TermKind::Function(function) = head_of(&rule.left).0.kind {
                rules[function].push(rule);
            }
        }
        let mut constructors: FxHashMap<&Sort, Vec<usize>> = FxHashMap::default();
        for (index, Function { sort, role, .. }) in spec.functions.iter().enumerate() {
            if matches!(role, Role::Constructor | Role::StructConstructor) {
                constructors.entry(sort.as_function().map_or(sort, |(_, result)| result)).or_default().push(index);
            }
        }
        let data = Data::for_comparing(datatypes);
        let (enumerations, locals, values, made, helpers, inlining, inlinings, notes) = Default::default();
        Encoder {
            spec,
            equations,
            data,
            rules,
            constructors,
            enumerations,
            locals,
            values,
            made,
            helpers,
            inlining,
            inlinings,
            notes,
        }
    }

    pub fn enter(&mut self, locals: &'a [Variable]) -> (&'a [Variable], Vec<Value>) {
        let values = vec![Value::integer(0); locals.len()];
        (std::mem::replace(&mut self.locals, locals), std::mem::replace(&mut self.values, values))
    }

    /// The constructors of a `struct` in which none has an argument.
    pub fn enumeration(&mut self, sort: &Sort) -> Encoded<&[usize]> {
        let (functions, constructors) =
            (&self.spec.functions, self.constructors.get(sort).map_or(&[][..], Vec::as_slice));
        if self.enumerations.contains(sort) {
            return Ok(constructors);
        }
        let is_constant =
            |&index: &usize| functions[index].role == Role::StructConstructor && functions[index].sort == *sort;
        if constructors.is_empty() || !constructors.iter().all(is_constant) {
            return Err(format!("the sort `{sort}`"));
        }
        let values =
            constructors.iter().enumerate().map(|(value, &index)| format!("{value} for `{}`", functions[index].name));
        self.notes.insert(format!("`{sort}` is written as `int`: {}.", values.collect::<Vec<_>>().join(", ")));
        self.enumerations.insert(sort.clone());
        Ok(constructors)
    }

    /// The least and the greatest integer that stand for values of a sort.
    fn bounds(&mut self, sort: &Sort) -> Encoded<(Option<usize>, Option<usize>)> {
        Ok(match sort {
            Sort::Int | Sort::Real => (None, None),
            Sort::Nat => (Some(0), None),
            Sort::Pos => (Some(1), None),
            Sort::Bool => {
                self.notes.insert("`Bool` is written as `int`: 0 for `false`, 1 for `true`.".to_owned());
                (Some(0), Some(1))
            }
            _ => (Some(0), Some(self.enumeration(sort)?.len() - 1)),
        })
    }

    fn variable(&mut self, name: &str, is_real: bool) -> (Local, Value) {
        self.made.push(Variable::new(name, if is_real { Sort::Real } else { Sort::Int }));
        (self.made.len() - 1, Term::local(self.made.len() - 1, &self.made).into())
    }

    /// The variables that stand for some locals, and the guards that keep them in the sorts of those.
    pub fn declare(&mut self, locals: &[Local]) -> Encoded<(Vec<Local>, Vec<Term>)> {
        let (old, mut made, mut guards) = (self.locals, Vec::new(), Vec::new());
        for &local in locals {
            let (least, greatest) = self.bounds(&old[local].sort)?;
            let (own, value) = self.variable(&old[local].name, old[local].sort == Sort::Real);
            for (comparison, bound) in [(Builtin::GreaterEqual, least), (Builtin::LessEqual, greatest)] {
                guards.extend(bound.map(|bound| value.compared(comparison, Value::integer(bound))));
            }
            self.values[local] = value.at_least(least.map(|least| least as i128));
            made.push(own);
        }
        Ok((made, guards))
    }

    /// `define` says of the new variable what its one value is.
    fn helper(&mut self, is_real: bool, define: impl FnOnce(&Value) -> Term) -> Value {
        let name = if self.helpers.is_empty() { "v".to_owned() } else { format!("v_{}", self.helpers.len()) };
        let (local, value) = self.variable(&name, is_real);
        self.helpers.push((local, define(&value)));
        value
    }

    /// A term that may be written more than once.
    pub fn short(&mut self, value: Value) -> Value {
        if value.term.size() <= MAX_REPEATED {
            return value;
        }
        let least = value.least;
        self.helper(value.term.sort == Sort::Real, |helper| helper.compared(Builtin::Equal, value)).at_least(least)
    }

    /// 1 if a formula holds, and else 0.
    pub fn indicator(&mut self, condition: Term) -> Value {
        let define = |helper: &Value| {
            let either = Term::junction(true, vec![helper.is(0), helper.is(1)]);
            Term::junction(false, vec![either, iff(helper.is(1), condition)])
        };
        self.helper(false, define).at_least(Some(0))
    }

    /// A formula that may be written more than once.
    pub fn short_condition(&mut self, condition: Term) -> Term {
        if condition.size() <= MAX_REPEATED { condition } else { self.indicator(condition).is(1) }
    }

    pub fn choice(&mut self, condition: Term, then: Value, otherwise: Value) -> Value {
        let (condition, least) = (self.short_condition(condition), then.least.min(otherwise.least));
        let is_real = then.term.sort == Sort::Real;
        let define = |helper: &Value| {
            let case =
                |condition, result| Term::junction(false, vec![condition, helper.compared(Builtin::Equal, result)]);
            Term::junction(true, vec![case(condition.clone(), then), case(Term::not(condition), otherwise)])
        };
        self.helper(is_real, define).at_least(least)
    }

    /// The one rule of a function, if that has no condition and only distinct variables on its left.
    pub fn rule_of(&self, function: usize, arity: usize) -> Encoded<(&'a Rule, Vec<Local>)> {
        let parameter = |pattern: &Term| if let TermKind::Local(local) = pattern.kind { Some(local) } else { None };
        if let [rule] = self.rules[function][..]
            && rule.condition.is_none()
            && let Some(parameters) = head_of(&rule.left).1.iter().map(parameter).collect::<Option<Vec<_>>>()
            && parameters.len() == arity
            && BTreeSet::from_iter(&parameters).len() == arity
            && !self.inlining.contains(&function)
        {
            return Ok((rule, parameters));
        }
        let name = &self.spec.functions[function].name;
        Err(format!("`{name}`, which is not defined by one rule without patterns, a condition or recursion"))
    }

    /// Encodes the right-hand side of a function's rule, in which each parameter has its value.
    pub fn inside_rule<T>(
        &mut self,
        (function, rule): (usize, &'a Rule),
        arguments: Vec<(Local, Value)>,
        encode: impl FnOnce(&mut Self, &'a Term) -> Encoded<T>,
    ) -> Encoded<T> {
        self.inlinings += 1;
        if self.inlinings > MAX_INLININGS {
            return Err(format!("functions that take more than {MAX_INLININGS} steps to write out"));
        }
        let outer = self.enter(&rule.locals);
        arguments.into_iter().for_each(|(local, value)| self.values[local] = value);
        self.inlining.push(function);
        let result = encode(self, &rule.right);
        self.inlining.pop();
        (self.locals, self.values) = outer;
        result
    }
}
