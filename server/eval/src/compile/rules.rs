//! Compiles each group of the user's rules when it is first needed, and finds how they use their arguments.

use crate::machine::Machine;
use crate::parts::code::{Compiled, Progress, RuleSet, Subject, Usage};

use crate::compile::scope::{Binding, Compiler};
use crate::parts::strategy::Written;
use crate::parts::value::Value;
use fes_data::{Builtin, Local, Rule, Sort, Term, TermKind};
use std::rc::Rc;

/// The largest enumeration for which a function is recognised as a selection.
const MOST_CASES: u64 = 1 << 10;

impl<'a> Machine<'a> {
    /// The rules for a function with no list of arguments or with one, in the order in which they are tried.
    pub fn rules_in_order(&self, function: usize, lists: usize) -> Vec<&'a Rule> {
        self.code.in_order(Subject::Function(function, lists)).iter().map(|written| written.rule).collect()
    }

    /// How a function's rules use its first list of arguments.
    pub(crate) fn usage(&mut self, function: usize) -> Rc<Usage> {
        let Some(group) = self.code.direct[function][1] else { return Rc::default() };
        if let Some(usage) = &self.code.groups[group].usage {
            return usage.clone();
        }
        let usage = self.analyse(function, &self.code.in_order(Subject::Function(function, 1)));
        self.code.groups[group].usage.insert(Rc::new(usage)).clone()
    }

    /// Nothing while the group is being compiled: folding constants may ask for it.
    #[inline]
    pub(crate) fn rule_set(&mut self, group: usize, subject: Subject) -> Option<Rc<RuleSet>> {
        match &self.code.groups[group].compiled {
            Progress::Done(compiled) => Some(compiled.clone()),
            Progress::Compiling => None,
            Progress::Waiting => Some(self.compile_group(group, subject)),
        }
    }

    #[cold]
    fn compile_group(&mut self, group: usize, subject: Subject) -> Rc<RuleSet> {
        let symbolic_until = self.cases.symbolic_until.take();
        let usage = match subject {
            Subject::Function(function, 1) => self.usage(function),
            _ => Rc::default(),
        };
        let mut set = RuleSet { rules: Vec::new(), frame_size: 0 };
        self.code.groups[group].compiled = Progress::Compiling;
        for rule in self.code.in_order(subject).iter() {
            let mut compiler = Compiler::new(self, &rule.rule.locals, 0);
            set.rules.extend(compiler.rule(rule, &usage));
            set.frame_size = set.frame_size.max(compiler.frame_size());
        }
        self.cases.symbolic_until = symbolic_until;
        let set = Rc::new(set);
        self.code.groups[group].compiled = Progress::Done(set.clone());
        set
    }

    fn analyse(&mut self, function: usize, rules: &[Written]) -> Usage {
        let Sort::Function(domain, _) = &self.spec.functions[function].sort else {
            return Usage::default();
        };
        let mut lazy = vec![false; domain.len()];
        for written in rules {
            let rule = written.rule;
            for (position, plain) in written.plain_variables().into_iter().enumerate() {
                let mut parts = rule.condition.iter().chain([&rule.right]);
                lazy[position] |= plain.is_some_and(|local| !parts.any(|part| needs(part, local)));
            }
        }
        // mCRL2 always computes what the first rule matches.
        for (position, plain) in rules.iter().take(1).flat_map(Written::plain_variables).enumerate() {
            lazy[position] &= plain.is_some();
        }
        Usage { lazy, selection: self.selection(domain, rules) }
    }

    fn selection(&mut self, domain: &[Sort], rules: &[Written]) -> Option<Vec<(Value, usize)>> {
        let mut cases = Vec::new();
        for written in rules {
            let rule = written.rule;
            if rule.condition.is_some() {
                return None;
            }
            let result = as_local(&rule.right)?;
            let (selector, rest) = written.arguments.split_first()?;
            let picked = 1 + rest.iter().position(|term| as_local(term) == Some(result))?;
            let case = match selector.kind {
                // `f(e, x, x, x) = x` follows from the other rules.
                TermKind::Local(_) if rest.iter().all(|term| as_local(term) == Some(result)) => {
                    continue;
                }
                TermKind::Function(constant) if !self.code.has_rules(constant) => self.call_with(constant, &[]),
                _ => return None,
            };
            if written.plain_variables()[1..].contains(&None) {
                return None;
            }
            cases.push((case, picked));
        }
        let sort = self.sorts.id(&domain[0]);
        let all = self.values_of(sort, MOST_CASES)?;
        let is_covered = |value: &Value| cases.iter().any(|(case, _)| case == value);
        (all.iter().all(|value| value.is_exact() && is_covered(value)) && cases.len() == all.len()).then_some(cases)
    }
}

impl Compiler<'_, '_> {
    /// `None` for a rule that no value matches.
    fn rule(&mut self, written: &Written, usage: &Usage) -> Option<Compiled> {
        self.in_rule = true;
        self.reserve(written.arguments.len());
        let mut patterns = Vec::new();
        for (slot, plain) in written.plain_variables().into_iter().enumerate() {
            match plain {
                Some(local) if usage.is_lazy(slot) => self.bindings[local] = Binding::Lazy(slot),
                Some(local) => self.bindings[local] = Binding::Slot(slot),
                None => {
                    let place = self.machine.sorts.id(written.places[slot]);
                    patterns.push((slot, self.pattern(written.arguments[slot], place)?));
                }
            }
        }
        let condition = written.rule.condition.as_ref().map(|condition| self.term(condition));
        Some(Compiled { patterns, condition, result: self.term(&written.rule.right) })
    }
}

fn as_local(term: &Term) -> Option<Local> {
    if let TermKind::Local(local) = term.kind { Some(local) } else { None }
}

/// Whether computing `term` surely reads `local`.
fn needs(term: &Term, local: Local) -> bool {
    match &term.kind {
        TermKind::Local(read) => *read == local,
        TermKind::Builtin(Builtin::If, parts) => {
            needs(&parts[0], local) || parts[1..].iter().all(|part| needs(part, local))
        }
        TermKind::Builtin(Builtin::And | Builtin::Or | Builtin::Implies, parts) => needs(&parts[0], local),
        TermKind::Builtin(_, parts) | TermKind::List(parts) | TermKind::Set(parts) => {
            parts.iter().any(|part| needs(part, local))
        }
        _ => false,
    }
}
