//! Compiles each group of the user's rules when it is first needed.

use crate::machine::Machine;
use crate::parts::rules::{Compiled, Progress, RuleSet, Subject, Usage};
use crate::parts::sorts::Operation;
use crate::parts::strategy::Written;
use crate::scope::{Binding, Compiler};
use fes_data::{Rule, Term, TermKind};
use std::rc::Rc;

impl<'a> Machine<'a> {
    pub(crate) fn has_rules(&self, function: usize) -> bool {
        self.rules.direct[function] != [None; 2]
    }

    /// The rules for a function with no list of arguments or with one, in the order in which they are tried.
    pub fn rules_in_order(&self, function: usize, lists: usize) -> Vec<&'a Rule> {
        self.rules.in_order(Subject::Function(function, lists)).iter().map(|written| written.rule).collect()
    }

    /// Whether it is defined as in `f = lambda …`.
    pub(crate) fn has_rules_unapplied(&self, function: usize) -> bool {
        self.rules.direct[function][0].is_some()
    }

    pub(crate) fn has_rules_for(&self, operation: Operation) -> bool {
        self.rules.group(Subject::Operation(operation)).is_some()
    }

    /// The number of a constant that is defined as in `N = 3`.
    pub(crate) fn defined_literal(&self, function: usize) -> Option<&'a Term> {
        let rule = self.rules.in_order(Subject::Function(function, 0)).first()?.rule;
        let is_literal = matches!(rule.right.kind, TermKind::Number(_) | TermKind::Bool(_));
        (is_literal && rule.condition.is_none()).then_some(&rule.right)
    }

    /// How a function's rules use its first list of arguments.
    pub(crate) fn usage(&mut self, function: usize) -> Rc<Usage> {
        let Some(group) = self.rules.direct[function][1] else { return Rc::default() };
        if let Some(usage) = &self.rules.groups[group].usage {
            return usage.clone();
        }
        let usage = self.analyse(function, &self.rules.in_order(Subject::Function(function, 1)));
        self.rules.groups[group].usage.insert(Rc::new(usage)).clone()
    }

    /// Nothing while the group is being compiled: folding constants may ask for it.
    #[inline]
    pub(crate) fn rule_set(&mut self, group: usize, subject: Subject) -> Option<Rc<RuleSet>> {
        match &self.rules.groups[group].compiled {
            Progress::Done(compiled) => Some(compiled.clone()),
            Progress::Compiling => None,
            Progress::Waiting => Some(self.compile_group(group, subject)),
        }
    }

    #[cold]
    fn compile_group(&mut self, group: usize, subject: Subject) -> Rc<RuleSet> {
        let symbolic_until = self.symbolic_until.take();
        let usage = match subject {
            Subject::Function(function, 1) => self.usage(function),
            _ => Rc::default(),
        };
        let mut set = RuleSet { rules: Vec::new(), frame_size: 0 };
        self.rules.groups[group].compiled = Progress::Compiling;
        for rule in self.rules.in_order(subject).iter() {
            let mut compiler = Compiler::new(self, &rule.rule.locals, 0);
            set.rules.extend(compiler.rule(rule, &usage));
            set.frame_size = set.frame_size.max(compiler.frame_size());
        }
        self.symbolic_until = symbolic_until;
        let set = Rc::new(set);
        self.rules.groups[group].compiled = Progress::Done(set.clone());
        set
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
