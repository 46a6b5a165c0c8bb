//! Groups the user's rules by what they define, and compiles each group when it is first needed.

use crate::Machine;
use crate::expr::{Expr, Operation};
use crate::patterns::Pattern;
use crate::scope::{Binding, Compiler};
use crate::sorts::{Shape, SortId, Sorts};
use crate::usage::{Usage, in_rewriting_order};
use fes_data::{Rule, Spec, Term, TermKind};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// A declared function, and how many lists of arguments it is applied to.
    Function(usize, usize),
    Operation(Operation),
}

/// A rule with the arguments of its left-hand side, all lists in one.
pub(crate) struct Written<'a> {
    pub rule: &'a Rule,
    pub arguments: Vec<&'a Term>,
}

pub(crate) struct Compiled {
    /// By the slot of their argument. A plain variable needs none: it stands for that slot.
    pub patterns: Vec<(usize, Pattern)>,
    pub condition: Option<Expr>,
    pub result: Expr,
}

pub(crate) struct RuleSet {
    pub rules: Vec<Compiled>,
    pub frame_size: usize,
}

struct Group<'a> {
    written: Rc<Vec<Written<'a>>>,
    usage: Option<Rc<Usage>>,
    compiled: Option<Rc<RuleSet>>,
}

pub(crate) struct Rules<'a> {
    groups: Vec<Group<'a>>,
    indices: FxHashMap<Subject, usize>,
    /// For each function, its groups for no list of arguments and for one.
    direct: Vec<[Option<usize>; 2]>,
}

impl<'a> Rules<'a> {
    pub fn new(spec: &'a Spec, sorts: &mut Sorts) -> Self {
        let mut indices = FxHashMap::default();
        let mut direct = vec![[None; 2]; spec.functions.len()];
        let mut lists: Vec<Vec<Written>> = Vec::new();
        for rule in &spec.rules {
            let (mut head, mut depth, mut arguments) = (&rule.left, 0, Vec::new());
            while let TermKind::Apply(function, list) = &head.kind {
                arguments.splice(..0, list);
                (head, depth) = (function, depth + 1);
            }
            let subject = match &head.kind {
                TermKind::Function(function) => Subject::Function(*function, depth),
                TermKind::Builtin(builtin, operands) if depth == 0 => {
                    arguments.extend(operands);
                    Subject::Operation(sorts.operation(*builtin, operands))
                }
                _ => continue,
            };
            let group = *indices.entry(subject).or_insert(lists.len());
            lists.resize_with(indices.len(), Vec::new);
            lists[group].push(Written { rule, arguments });
            if let Subject::Function(function, depth @ ..2) = subject {
                direct[function][depth] = Some(group);
            }
        }
        let group = |written| Group { written: Rc::new(written), usage: None, compiled: None };
        Rules { groups: lists.into_iter().map(group).collect(), indices, direct }
    }

    #[inline]
    pub fn group(&self, subject: Subject) -> Option<usize> {
        match subject {
            Subject::Function(function, depth @ ..2) => self.direct[function][depth],
            _ => self.indices.get(&subject).copied(),
        }
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn has_rules(&self, function: usize) -> bool {
        self.rules.direct[function] != [None; 2]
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

    #[inline]
    pub(crate) fn rule_set(&mut self, group: usize, subject: Subject) -> Rc<RuleSet> {
        match &self.rules.groups[group].compiled {
            Some(compiled) => compiled.clone(),
            None => self.compile_group(group, subject),
        }
    }

    #[cold]
    fn compile_group(&mut self, group: usize, subject: Subject) -> Rc<RuleSet> {
        let usage = match subject {
            Subject::Function(function, 1) => self.usage(function),
            _ => Rc::default(),
        };
        // Folding constants may ask for this very group, which has no rules until it is done.
        let mut set = RuleSet { rules: Vec::new(), frame_size: 0 };
        self.rules.groups[group].compiled = Some(Rc::new(RuleSet { rules: vec![], frame_size: 0 }));
        let written = self.rules.groups[group].written.clone();
        for rule in in_rewriting_order(&written) {
            let places = self.places(subject, rule);
            let mut compiler = Compiler::new(self, &rule.rule.locals, 0);
            set.rules.extend(compiler.rule(rule, &places, &usage));
            set.frame_size = set.frame_size.max(compiler.frame_size());
        }
        self.rules.groups[group].compiled.insert(Rc::new(set)).clone()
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
