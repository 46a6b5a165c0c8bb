//! The user's rules, grouped by what they define.

use crate::parts::expr::{Expr, Slot};
use crate::parts::sorts::{Operation, SortId, Sorts};
use crate::parts::store::Kind;
use crate::parts::value::Value;
use fes_data::{Builtin, Rule, Spec, Term, TermKind};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// A declared function, and how many lists of arguments it is applied to.
    Function(usize, usize),
    Operation(Operation),
    /// From one sort of numbers to another.
    Conversion(SortId, SortId),
}

/// A rule with the arguments of its left-hand side, all lists in one.
pub(crate) struct Written<'a> {
    pub rule: &'a Rule,
    pub arguments: Vec<&'a Term>,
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
    pub written: Rc<Vec<Written<'a>>>,
    pub usage: Option<Rc<Usage>>,
    pub compiled: Progress,
}

pub(crate) struct Rules<'a> {
    pub groups: Vec<Group<'a>>,
    indices: FxHashMap<Subject, usize>,
    /// For each function, its groups for no list of arguments and for one.
    pub direct: Vec<[Option<usize>; 2]>,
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
            let group = *indices.entry(subject).or_insert(lists.len());
            lists.resize_with(indices.len(), Vec::new);
            lists[group].push(Written { rule, arguments });
            if let Subject::Function(function, depth @ ..2) = subject {
                direct[function][depth] = Some(group);
            }
        }
        let group = |written| Group { written: Rc::new(written), usage: None, compiled: Progress::Waiting };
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
