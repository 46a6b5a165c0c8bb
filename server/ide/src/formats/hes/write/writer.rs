//! The variables in scope while a formula is written.
//!
//! MuVal's terms have no `if`. A value that needs one gets a *helper* variable, which is bound around
//! the smallest formula that uses it: `forall (v: int). definition => formula`. Exactly one value meets
//! the definition, so that holds under a negation too.

use crate::formats::hes::token::{Operator, Tok};
use crate::formats::hes::tree::Level;
use fes_data::{Equation, Function, Local, Role, Rule, Sort, Spec, Term, TermKind, TypedSystem, Variable};
use fes_syntax::Namer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A longer text is given a helper before it is written twice, which keeps the result linear in size.
const MAX_REPEATED: usize = 60;
/// How often in all a function may be replaced by its rule.
const MAX_INLININGS: usize = 1 << 20;

/// It fails with what a `.hes` file cannot hold.
pub(super) type Written<T = Text> = Result<T, String>;

#[derive(Clone)]
pub(super) struct Text {
    pub(super) level: Level,
    pub(super) text: String,
    /// A lower bound, if this is an integer and one is known.
    pub(super) least: Option<i128>,
}

impl Text {
    pub(super) fn new(level: Level, text: impl Into<String>) -> Text {
        Text { level, text: text.into(), least: None }
    }

    pub(super) fn integer(value: usize) -> Text {
        Text::new(Level::Atom, value.to_string()).at_least(Some(value as i128))
    }

    pub(super) fn at_least(self, least: Option<i128>) -> Text {
        Text { least: self.least.max(least), ..self }
    }

    pub(super) fn fitted(self, needed: Level) -> String {
        self.level.fit(self.text, needed)
    }

    pub(super) fn join(self, operator: Operator, right: Text) -> Text {
        let mut text = self.fitted(Level::of_operand(operator, 0));
        text.extend([" ", Tok::Operator(operator).spelling(), " ", &right.fitted(Level::of_operand(operator, 1))]);
        Text::new(Level::of(operator), text)
    }

    pub(super) fn negated(self) -> Text {
        Text::new(Level::Not, format!("not ({})", self.text))
    }
}

struct Helper {
    name: String,
    is_real: bool,
    definition: Text,
}

pub(super) struct Writer<'a> {
    pub(super) spec: &'a Spec,
    pub(super) equations: &'a [Arc<Equation>],
    pub(super) predicates: &'a [String],
    namer: Namer<'static>,
    /// By function.
    rules: Vec<Vec<&'a Rule>>,
    /// By sort, in ascending order.
    constructors: FxHashMap<&'a Sort, Vec<usize>>,
    /// The sorts that have been found to be enumerations.
    enumerations: FxHashSet<Sort>,
    /// Those of the body or the rule that is being written.
    pub(super) locals: &'a [Variable],
    pub(super) values: Vec<Text>,
    /// Whether the locals of sort `Bool` are `bool` in the text, and not `int`.
    pub(super) has_bool_variables: bool,
    helpers: Vec<Helper>,
    /// The functions whose rules are being written, and how many have been in all.
    inlining: Vec<usize>,
    inlinings: usize,
    pub(super) notes: BTreeSet<String>,
}

/// What is applied in a term, and its arguments.
pub(super) fn head_of(term: &Term) -> (&Term, &[Term]) {
    match &term.kind {
        TermKind::Apply(function, arguments) => (function, arguments),
        _ => (term, &[]),
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(system: &'a TypedSystem, predicates: &'a [String], namer: Namer<'static>) -> Writer<'a> {
        let (values, helpers, inlining, notes) = Default::default();
        let (spec, equations) = (&*system.spec, &system.equations);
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
        Writer {
            rules,
            constructors,
            enumerations: FxHashSet::default(),
            spec,
            equations,
            predicates,
            namer,
            locals: &[],
            values,
            has_bool_variables: false,
            helpers,
            inlining,
            inlinings: 0,
            notes,
        }
    }

    pub(super) fn enter(&mut self, locals: &'a [Variable]) -> (&'a [Variable], Vec<Text>) {
        let values = vec![Text::integer(0); locals.len()];
        (std::mem::replace(&mut self.locals, locals), std::mem::replace(&mut self.values, values))
    }

    /// The constructors of a `struct` in which none has an argument.
    pub(super) fn enumeration(&mut self, sort: &Sort) -> Written<&[usize]> {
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
    fn bounds(&mut self, sort: &Sort) -> Written<(Option<usize>, Option<usize>)> {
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

    /// Names some locals while `inside` runs. Gives their bindings, the guard that keeps them in their
    /// sorts, and the result.
    pub(super) fn scoped(
        &mut self,
        locals: &[Local],
        inside: impl FnOnce(&mut Self) -> Written,
    ) -> Written<(String, Option<Text>, Text)> {
        let variables = self.locals;
        let names = self.namer.take_all(locals.iter().map(|&local| variables[local].name.as_str()));
        let (mut bindings, mut guards) = (String::new(), Vec::new());
        for (&local, name) in locals.iter().zip(&names) {
            let (least, greatest) = self.bounds(&variables[local].sort)?;
            let value = Text::new(Level::Atom, name).at_least(least.map(|least| least as i128));
            for (operator, bound) in [(Operator::GreaterEqual, least), (Operator::LessEqual, greatest)] {
                guards.extend(bound.map(|bound| value.clone().join(operator, Text::integer(bound))));
            }
            bindings += &binding(name, variables[local].sort == Sort::Real);
            self.values[local] = value;
        }
        let result = inside(self)?;
        names.iter().for_each(|name| self.namer.release(name));
        Ok((bindings, guards.into_iter().reduce(|all, guard| all.join(Operator::And, guard)), result))
    }

    /// A formula with the helpers that writing it has needed.
    pub(super) fn with_helpers(&mut self, formula: impl FnOnce(&mut Self) -> Written) -> Written {
        let outer = self.helpers.len();
        let formula = formula(self)?;
        let own = self.helpers.split_off(outer);
        own.iter().for_each(|helper| self.namer.release(&helper.name));
        let bindings: String = own.iter().map(|helper| binding(&helper.name, helper.is_real)).collect();
        Ok(match own.into_iter().map(|helper| helper.definition).reduce(|all, next| all.join(Operator::And, next)) {
            Some(definitions) => quantified(true, &bindings, Some(definitions), formula),
            None => formula,
        })
    }

    /// `define` says of the new variable what its one value is.
    pub(super) fn helper(&mut self, is_real: bool, define: impl FnOnce(&Text) -> Text) -> Text {
        let name = match self.helpers.len() {
            0 => self.namer.take("v"),
            count => self.namer.take(&format!("v_{count}")),
        };
        let value = Text::new(Level::Atom, &name);
        self.helpers.push(Helper { name, is_real, definition: define(&value) });
        value
    }

    /// A term that may be written more than once.
    pub(super) fn short(&mut self, term: Text, is_real: bool) -> Text {
        if term.text.len() <= MAX_REPEATED {
            return term;
        }
        let least = term.least;
        self.helper(is_real, |value| value.clone().join(Operator::Equal, term)).at_least(least)
    }

    /// 1 if a formula holds, and else 0.
    pub(super) fn indicator(&mut self, condition: Text) -> Text {
        let is = |value: &Text, number: usize| value.clone().join(Operator::Equal, Text::integer(number));
        let define = |value: &Text| {
            let either = is(value, 0).join(Operator::Or, is(value, 1));
            either.join(Operator::And, is(value, 1).join(Operator::Iff, condition))
        };
        self.helper(false, define).at_least(Some(0))
    }

    /// A formula that may be written more than once.
    pub(super) fn short_condition(&mut self, condition: Text) -> Text {
        if condition.text.len() <= MAX_REPEATED {
            condition
        } else {
            self.indicator(condition).join(Operator::Equal, Text::integer(1))
        }
    }

    pub(super) fn choice(&mut self, condition: Text, [then, otherwise]: [Text; 2], is_real: bool) -> Text {
        let (condition, least) = (self.short_condition(condition), then.least.min(otherwise.least));
        let define = |value: &Text| {
            let case = |condition: Text, result: Text| {
                condition.join(Operator::And, value.clone().join(Operator::Equal, result))
            };
            case(condition.clone(), then).join(Operator::Or, case(condition.negated(), otherwise))
        };
        self.helper(is_real, define).at_least(least)
    }

    pub(super) fn rules_of(&self, function: usize) -> &[&'a Rule] {
        &self.rules[function]
    }

    /// The one rule of a function, if that has no condition and only distinct variables on its left.
    pub(super) fn rule_of(&self, function: usize, arity: usize) -> Written<(&'a Rule, Vec<Local>)> {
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

    /// Writes the right-hand side of a function's rule, in which each parameter has its value.
    pub(super) fn inside_rule(
        &mut self,
        (function, rule): (usize, &'a Rule),
        arguments: Vec<(Local, Text)>,
        write: impl FnOnce(&mut Self, &'a Term) -> Written,
    ) -> Written {
        self.inlinings += 1;
        if self.inlinings > MAX_INLININGS {
            return Err(format!("functions that take more than {MAX_INLININGS} steps to write out"));
        }
        let outer = self.enter(&rule.locals);
        arguments.into_iter().for_each(|(local, value)| self.values[local] = value);
        self.inlining.push(function);
        let result = write(self, &rule.right);
        self.inlining.pop();
        (self.locals, self.values) = outer;
        result
    }
}

fn binding(name: &str, is_real: bool) -> String {
    format!(" ({name}: {})", if is_real { "real" } else { "int" })
}

pub(super) fn quantified(is_universal: bool, bindings: &str, guard: Option<Text>, body: Text) -> Text {
    let (keyword, operator) = if is_universal { ("forall", Operator::Implies) } else { ("exists", Operator::And) };
    let body = match guard {
        Some(guard) => guard.join(operator, body),
        None => body,
    };
    Text::new(Level::Quantifier, format!("{keyword}{bindings}. {}", body.text))
}
