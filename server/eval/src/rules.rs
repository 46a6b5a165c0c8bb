//! Compiles each group of the user's rules when it is first needed.

use crate::machine::Machine;
use crate::parts::rules::{Compiled, Progress, RuleSet, Subject, Usage, Written};
use crate::parts::sorts::{Operation, Shape, SortId};
use crate::scope::{Binding, Compiler};
use crate::usage::in_rewriting_order;
use fes_data::{Rule, Term, TermKind};
use std::rc::Rc;

impl<'a> Machine<'a> {
    pub(crate) fn has_rules(&self, function: usize) -> bool {
        self.rules.direct[function] != [None; 2]
    }

    /// The rules for a function with no list of arguments or with one, in the order in which they are tried.
    pub fn rules_in_order(&self, function: usize, lists: usize) -> Vec<&'a Rule> {
        let Some(group) = self.rules.group(Subject::Function(function, lists)) else { return Vec::new() };
        in_rewriting_order(&self.rules.groups[group].written).iter().map(|written| written.rule).collect()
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
        let rule = self.rules.groups[self.rules.direct[function][0]?].written[0].rule;
        let is_literal = matches!(rule.right.kind, TermKind::Number(_) | TermKind::Bool(_));
        (is_literal && rule.condition.is_none()).then_some(&rule.right)
    }

    /// How a function's rules use its first list of arguments.
    pub(crate) fn usage(&mut self, function: usize) -> Rc<Usage> {
        let Some(group) = self.rules.direct[function][1] else { return Rc::default() };
        if let Some(usage) = &self.rules.groups[group].usage {
            return usage.clone();
        }
        let usage = self.analyse(function, &self.rules.groups[group].written.clone());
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
        let written = self.rules.groups[group].written.clone();
        for rule in in_rewriting_order(&written) {
            let places = self.places(subject, rule);
            let mut compiler = Compiler::new(self, &rule.rule.locals, 0);
            set.rules.extend(compiler.rule(rule, &places, &usage));
            set.frame_size = set.frame_size.max(compiler.frame_size());
        }
        self.symbolic_until = symbolic_until;
        let set = Rc::new(set);
        self.rules.groups[group].compiled = Progress::Done(set.clone());
        set
    }

    /// The sorts of the values that the arguments of a left-hand side are matched with.
    fn places(&mut self, subject: Subject, rule: &Written) -> Vec<SortId> {
        let Subject::Function(function, depth) = subject else {
            let place = |term: &&Term| match self.sorts.id(&term.sort) {
                number if self.sorts.is_number(number) => SortId::REAL,
                other => other,
            };
            return rule.arguments.iter().map(place).collect();
        };
        let mut sort = self.sorts.id(&self.spec.functions[function].sort);
        let mut places = Vec::new();
        for _ in 0..depth {
            if let Shape::Table { domain, range } = self.sorts.shape(sort) {
                places.extend_from_slice(domain);
                sort = *range;
            }
        }
        places
    }
}

impl Compiler<'_, '_> {
    /// `None` for a rule that can never be used.
    fn rule(&mut self, written: &Written, places: &[SortId], usage: &Usage) -> Option<Compiled> {
        self.in_rule = true;
        self.reserve(places.len());
        let mut patterns = Vec::new();
        for (slot, (argument, &place)) in written.arguments.iter().zip(places).enumerate() {
            match argument.kind {
                TermKind::Local(local)
                    if self.bindings[local] == Binding::Unbound
                        && self.machine.sorts.id(&self.locals[local].sort) == place =>
                {
                    let is_lazy = usage.is_lazy(slot);
                    self.bindings[local] = if is_lazy { Binding::Lazy(slot) } else { Binding::Slot(slot) };
                }
                _ => patterns.push((slot, self.pattern(argument, place)?)),
            }
        }
        let condition = written.rule.condition.as_ref().map(|condition| self.term(condition));
        let result = self.term(&written.rule.right);
        (!self.read_unbound).then_some(Compiled { patterns, condition, result })
    }
}
