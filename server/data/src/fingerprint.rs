//! Tells whether two typed texts say the same, by a digest of 128 bits.
//!
//! It leaves out just what cannot matter: the names of variables, widening, the grouping of an associative operator,
//! where `val` stands among the connectives, and whether a term is written out or named by `whr`.

use crate::{
    Action, Binder, Body, Builtin, Formula, FormulaKind, Function, Local, RealOperator, Rule, Sort, Term, TermKind,
    Variable,
};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

pub type Fingerprint = u128;

pub struct Fingerprints<'a> {
    functions: &'a [Function],
    globals: &'a [Variable],
    /// Two names that count as one.
    pub renamed: Option<(&'a str, &'a str)>,
    /// What each variable in scope stands for: its place among those, or its value.
    bound: FxHashMap<Local, Fingerprint>,
    depth: usize,
}

fn word(word: &str) -> Fingerprint {
    xxh3_128(word.as_bytes())
}

fn mix(first: Fingerprint, second: Fingerprint) -> Fingerprint {
    xxh3_128([first.to_le_bytes(), second.to_le_bytes()].as_flattened())
}

fn numbered(kind: &str, number: usize) -> Fingerprint {
    mix(word(kind), number as u128)
}

impl<'a> Fingerprints<'a> {
    pub fn new(functions: &'a [Function], globals: &'a [Variable]) -> Self {
        Fingerprints { functions, globals, renamed: None, bound: FxHashMap::default(), depth: 0 }
    }

    /// A right-hand side with the sorts of its parameters.
    pub fn body(&mut self, body: &Body, arity: usize) -> Fingerprint {
        self.binding(0..arity, &body.locals, |this| this.formula(&body.formula, &body.locals))
    }

    pub fn rule(&mut self, rule: &Rule) -> Fingerprint {
        let sides = rule.condition.iter().chain([&rule.left, &rule.right]);
        let variables = rule.locals.iter().fold(word("eqn"), |all, variable| mix(all, self.sort(&variable.sort)));
        sides.fold(variables, |all, side| mix(all, self.term(side, &rule.locals)))
    }

    /// Of a function or a `glob`.
    pub fn declaration(&self, name: &str, sort: &Sort) -> Fingerprint {
        mix(self.name(name), self.sort(sort))
    }

    pub fn name(&self, name: &str) -> Fingerprint {
        match self.renamed {
            Some((old, new)) if name == old => word(new),
            _ => word(name),
        }
    }

    fn sort(&self, sort: &Sort) -> Fingerprint {
        let own = match sort {
            // A struct without a name goes by its words.
            Sort::Named(words) => words.split(' ').fold(word("sort"), |all, name| mix(all, self.name(name))),
            Sort::Container(container, _) => numbered("container", *container as usize),
            Sort::Function(..) => word("->"),
            Sort::Unknown => word("_"),
            Sort::Bool => word("Bool"),
            Sort::Pos | Sort::Nat | Sort::Int | Sort::Real => numbered("number", sort.number_rank().unwrap_or(0)),
        };
        sort.parts().fold(own, |all, part| mix(all, self.sort(part)))
    }

    /// Variables that it does not bind go by their numbers.
    pub fn formula(&mut self, formula: &Formula, locals: &[Variable]) -> Fingerprint {
        let own = match &formula.kind {
            FormulaKind::Bool(value) => return numbered("truth", usize::from(*value)),
            FormulaKind::Data(term) => return self.term(term, locals),
            FormulaKind::Instance(index, _) => numbered("instance", *index),
            FormulaKind::Free(name, _) => mix(word("free"), self.name(name)),
            FormulaKind::Not(_) => word("!"),
            FormulaKind::And(_) => word("&&"),
            FormulaKind::Or(_) => word("||"),
            FormulaKind::Implies(..) => word("=>"),
            FormulaKind::Forall(..) => word("forall"),
            FormulaKind::Exists(..) => word("exists"),
            FormulaKind::Box(action, _) => mix(word("[]"), of_action(action)),
            FormulaKind::Diamond(action, _) => mix(word("<>"), of_action(action)),
            FormulaKind::Real(real) => word(real.operator.token().spelling()),
        };
        let own = formula.data().iter().fold(own, |all, term| mix(all, self.term(term, locals)));
        self.binding(formula.bound().iter().copied(), locals, |this| this.operands(own, formula, locals))
    }

    fn operands(&mut self, start: Fingerprint, formula: &Formula, locals: &[Variable]) -> Fingerprint {
        let chain = chain_of(formula);
        formula.operands().fold(start, |all, operand| match &operand.kind {
            FormulaKind::Data(term) if chain.is_some() && chain == chain_of_data(term) => {
                self.parts(all, term.bare(), locals)
            }
            _ if chain.is_some() && chain == chain_of(operand) => self.operands(all, operand, locals),
            _ => mix(all, self.formula(operand, locals)),
        })
    }

    pub fn term(&mut self, term: &Term, locals: &[Variable]) -> Fingerprint {
        let term = term.bare();
        let own = match &term.kind {
            TermKind::Invalid => word("invalid"),
            TermKind::Bool(value) => numbered("truth", usize::from(*value)),
            TermKind::Number(digits) => mix(word("digits"), word(digits)),
            TermKind::Local(local) => self.bound.get(local).copied().unwrap_or(numbered("local", *local)),
            TermKind::Global(index) => self.declaration(&self.globals[*index].name, &self.globals[*index].sort),
            TermKind::Function(index) => self.declaration(&self.functions[*index].name, &self.functions[*index].sort),
            // Rules tell `Int2Pos(0)` from `Nat2Pos(0)`.
            TermKind::Builtin(Builtin::Convert, operands) => mix(self.sort(&term.sort), self.sort(&operands[0].sort)),
            TermKind::Builtin(Builtin::Not, _) if term.sort == Sort::Bool => word("!"),
            TermKind::Builtin(Builtin::And, _) => word("&&"),
            TermKind::Builtin(Builtin::Or, _) => word("||"),
            TermKind::Builtin(Builtin::Implies, _) => word("=>"),
            TermKind::Bind(Binder::Forall, ..) => word("forall"),
            TermKind::Bind(Binder::Exists, ..) => word("exists"),
            // What a complement holds depends on the sort of its elements.
            TermKind::Builtin(Builtin::Not, _) => mix(word("not"), self.sort(&term.sort)),
            TermKind::Builtin(builtin, _) => numbered("builtin", *builtin as usize),
            TermKind::Apply(..) => word("apply"),
            TermKind::List(_) => word("list"),
            TermKind::Set(_) => word("set"),
            TermKind::Bag(_) => word("bag"),
            TermKind::Bind(binder, ..) => numbered("binder", *binder as usize),
            TermKind::Where(definitions, body) => {
                let values: Vec<_> = definitions.iter().map(|(own, value)| (*own, self.term(value, locals))).collect();
                self.bound.extend(values);
                return self.term(body, locals);
            }
        };
        self.binding(term.bound(), locals, |this| this.parts(own, term, locals))
    }

    fn parts(&mut self, start: Fingerprint, term: &Term, locals: &[Variable]) -> Fingerprint {
        let chain = chain_of_data(term);
        term.parts().fold(start, |all, part| {
            if chain.is_some() && chain == chain_of_data(part) {
                self.parts(all, part.bare(), locals)
            } else {
                mix(all, self.term(part, locals))
            }
        })
    }

    fn binding(
        &mut self,
        bound: impl Iterator<Item = Local>,
        locals: &[Variable],
        inside: impl FnOnce(&mut Self) -> Fingerprint,
    ) -> Fingerprint {
        let (depth, mut sorts) = (self.depth, Vec::new());
        for local in bound {
            self.bound.insert(local, numbered("bound", self.depth));
            self.depth += 1;
            sorts.push((local, self.sort(&locals[local].sort)));
        }
        let mut all = inside(self);
        self.depth = depth;
        for (local, sort) in sorts {
            self.bound.remove(&local);
            all = mix(all, sort);
        }
        all
    }
}

/// The operator of a formula, if it is associative.
fn chain_of(formula: &Formula) -> Option<&'static str> {
    match &formula.kind {
        FormulaKind::And(_) => Some("&&"),
        FormulaKind::Or(_) => Some("||"),
        FormulaKind::Real(real) if real.operator == RealOperator::Plus => Some("+"),
        _ => None,
    }
}

fn chain_of_data(term: &Term) -> Option<&'static str> {
    match term.bare().kind {
        TermKind::Builtin(Builtin::And, _) => Some("&&"),
        TermKind::Builtin(Builtin::Or, _) => Some("||"),
        _ => None,
    }
}

fn of_action(action: &Action) -> Fingerprint {
    match action {
        Action::Any => word("true"),
        Action::None => word("false"),
        Action::Label(label) => mix(word("label"), word(label)),
        Action::AllBut(label) => mix(word("!"), word(label)),
    }
}
