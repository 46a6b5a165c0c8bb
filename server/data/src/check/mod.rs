//! The type checker.
//!
//! It follows mCRL2 in what it accepts and in which overload it picks. Every expression has a
//! natural sort, found bottom up (`natural`). Checking then goes top down against the sort that
//! the context needs (`term`), and chooses each overload from both (`overload`).

mod call;
mod formula;
mod natural;
mod overload;
mod rules;
mod term;
mod variables;

pub use formula::check_item;
pub use natural::natural_sorts;
pub use rules::check_rules;

use crate::{Builtin, Declarations, Local, Sort, Variable};
use fes_syntax::{Node, Problem};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What the checker needs to know of an equation that is referred to.
#[derive(Clone, Copy, Debug)]
pub struct Predicate<'a> {
    pub index: usize,
    /// Absent if the head of the equation cannot be read.
    pub parameters: Option<&'a [Sort]>,
}

/// What a name or an operator stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    /// A parameter or bound variable, with the range of its declaration.
    Local(Range<usize>, Sort),
    /// A variable of the `var` section before a rule, with the range of its declaration there.
    RuleVariable(Range<usize>, Sort),
    Global(usize),
    Function(usize),
    Builtin(Builtin, Sort),
    Predicate(usize),
    /// A predicate variable without an equation, with the sorts of its arguments.
    Free(Vec<Sort>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Checked<T> {
    pub value: T,
    pub problems: Vec<Problem>,
    /// In the order of the text. Declarations of variables count as uses of themselves.
    pub uses: Vec<(Range<usize>, Use)>,
}

struct Checker<'a> {
    declarations: &'a Declarations,
    root: Node<'a>,
    /// By node: the local that a name declares or refers to.
    local_at: Vec<Option<Local>>,
    /// By node: the natural sort once it is known, or none if the expression has an error.
    natural_at: Vec<Option<Option<Sort>>>,
    locals: Vec<Variable>,
    /// For each local, its declaration.
    origins: Vec<Node<'a>>,
    rule_variables: &'a FxHashMap<&'a str, (Node<'a>, Sort)>,
    problems: Vec<Problem>,
    uses: Vec<(Range<usize>, Use)>,
}

impl<'a> Checker<'a> {
    fn new(
        declarations: &'a Declarations,
        root: Node<'a>,
        rule_variables: &'a FxHashMap<&'a str, (Node<'a>, Sort)>,
    ) -> Self {
        let size = root.descendants().count();
        let mut checker = Checker {
            declarations,
            root,
            local_at: vec![None; size],
            natural_at: vec![None; size],
            locals: Vec::new(),
            origins: Vec::new(),
            rule_variables,
            problems: Vec::new(),
            uses: Vec::new(),
        };
        checker.declare_locals();
        checker
    }

    fn slot(&self, node: Node<'_>) -> usize {
        node.id() - self.root.id()
    }

    fn finish<T>(mut self, make: impl FnOnce(Vec<Variable>) -> T) -> Checked<T> {
        self.problems.sort_by_key(|problem| problem.range.start);
        self.uses.sort_by_key(|(range, _)| range.start);
        Checked { value: make(self.locals), problems: self.problems, uses: self.uses }
    }
}

/// "1 argument", "2 arguments".
fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
