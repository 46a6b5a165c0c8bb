//! The user's rules, grouped by what they define, and the other code that values refer to.

use crate::parts::expr::{Expr, Lambda, Slot};
use crate::parts::sorts::{Operation, SortId, Sorts};
use crate::parts::store::Kind;
use crate::parts::strategy::{Written, in_rewriting_order};
use crate::parts::value::Value;
use fes_data::{Builtin, Sort, Spec, Term, TermKind};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// A declared function, and how many lists of arguments it is applied to.
    Function(usize, usize),
    Operation(Operation),
    /// From one sort of numbers to another.
    Conversion(SortId, SortId),
}

pub(crate) enum Pattern {
    Bind(Slot),
    /// A variable that occurred before.
    Same(Slot, SortId),
    Const(Value, SortId),
    /// A variable of a narrower sort than its place has.
    Within(SortId, Box<Pattern>),
    /// `n + 1` and the like.
    Offset(Value, Box<Pattern>),
    Node(Kind, usize, Box<[Pattern]>),
}

#[derive(Default)]
pub(crate) struct Usage {
    /// For each argument, whether there are calls that do not need it.
    pub lazy: Vec<bool>,
    /// If the function only picks an argument by its first: each case with the position picked.
    /// mCRL2 generates many of these.
    pub selection: Option<Vec<(Value, usize)>>,
}

impl Usage {
    pub fn is_lazy(&self, position: usize) -> bool {
        self.lazy.get(position) == Some(&true)
    }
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

pub(crate) enum Progress {
    Waiting,
    Compiling,
    Done(Rc<RuleSet>),
}

pub(crate) struct Group<'a> {
    written: Vec<Written<'a>>,
    ordered: OnceCell<Rc<[Written<'a>]>>,
    pub usage: Option<Rc<Usage>>,
    pub compiled: Progress,
}

pub(crate) struct Code<'a> {
    /// The heads of the nodes of kind `Closure`.
    pub lambdas: Vec<Rc<Lambda>>,
    /// An estimate of all that was compiled.
    pub bytes: usize,
    pub groups: Vec<Group<'a>>,
    indices: FxHashMap<Subject, usize>,
    /// For each function, its groups for no list of arguments and for one.
    pub direct: Vec<[Option<usize>; 2]>,
}

impl<'a> Code<'a> {
    pub fn new(spec: &'a Spec, sorts: &mut Sorts) -> Self {
        let mut indices = FxHashMap::default();
        let mut direct = vec![[None; 2]; spec.functions.len()];
        let mut lists: Vec<Vec<Written>> = Vec::new();
        for rule in &spec.rules {
            let (mut head, mut depth, mut arguments, mut places) = (&rule.left, 0, Vec::new(), Vec::new());
            while let TermKind::Apply(function, list) = &head.kind {
                arguments.splice(..0, list);
                places.splice(..0, function.sort.as_function().into_iter().flat_map(|(domain, _)| domain));
                (head, depth) = (function, depth + 1);
            }
            let subject = match &head.kind {
                TermKind::Function(function) => Subject::Function(*function, depth),
                TermKind::Builtin(Builtin::Convert, operands) if depth == 0 => {
                    arguments.extend(operands);
                    Subject::Conversion(sorts.id(&operands[0].sort), sorts.id(&head.sort))
                }
                TermKind::Builtin(builtin, operands) if depth == 0 => {
                    arguments.extend(operands);
                    Subject::Operation(sorts.operation(*builtin, operands))
                }
                _ => continue,
            };
            // An operation has its rules for all numbers at once.
            for operand in &arguments[places.len()..] {
                places.push(if operand.sort.number_rank().is_some() { &Sort::Real } else { &operand.sort });
            }
            let group = *indices.entry(subject).or_insert(lists.len());
            lists.resize_with(indices.len(), Vec::new);
            lists[group].push(Written { rule, arguments, places });
            if let Subject::Function(function, depth @ ..2) = subject {
                direct[function][depth] = Some(group);
            }
        }
        let group = |written| Group { written, ordered: OnceCell::new(), usage: None, compiled: Progress::Waiting };
        Code { lambdas: Vec::new(), bytes: 0, groups: lists.into_iter().map(group).collect(), indices, direct }
    }

    /// The rules that can be used, in the order in which they are tried.
    pub fn in_order(&self, subject: Subject) -> Rc<[Written<'a>]> {
        let Some(group) = self.group(subject).map(|group| &self.groups[group]) else { return Rc::default() };
        let order = || {
            let mut computed = Vec::new();
            if let Subject::Function(function, depth) = subject {
                for fewer in 1..depth {
                    computed
                        .extend(self.in_order(Subject::Function(function, fewer)).iter().flat_map(Written::waits_for));
                }
            }
            in_rewriting_order(&group.written, &computed).into()
        };
        group.ordered.get_or_init(order).clone()
    }

    pub fn has_rules(&self, function: usize) -> bool {
        self.direct[function] != [None; 2]
    }

    /// Whether it is defined as in `f = lambda …`.
    pub fn has_rules_unapplied(&self, function: usize) -> bool {
        self.direct[function][0].is_some()
    }

    pub fn has_rules_for(&self, operation: Operation) -> bool {
        self.group(Subject::Operation(operation)).is_some()
    }

    /// The number of a constant that is defined as in `N = 3`.
    pub fn defined_literal(&self, function: usize) -> Option<&'a Term> {
        let rule = self.in_order(Subject::Function(function, 0)).first()?.rule;
        let is_literal = matches!(rule.right.kind, TermKind::Number(_) | TermKind::Bool(_));
        (is_literal && rule.condition.is_none()).then_some(&rule.right)
    }

    #[inline]
    pub fn group(&self, subject: Subject) -> Option<usize> {
        match subject {
            Subject::Function(function, depth @ ..2) => self.direct[function][depth],
            _ => self.indices.get(&subject).copied(),
        }
    }
}
