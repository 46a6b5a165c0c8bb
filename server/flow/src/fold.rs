//! Partial evaluation: one pass over a right-hand side, with what is known of its variables.
//!
//! The same pass finds the instances that can have an effect, and makes what is left.
//! `formulas`, `terms` and `assume` hold its cases.

use crate::evaluator::Evaluator;
use crate::known::{Known, Values};
use fes_data::{Expression, Formula, Local, Logic, Sort, Term, TermKind, Variable, View};
use fes_eval::Value;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// Data is evaluated where a variable is replaced.
    Plain,
    /// And an operand is read knowing that the ones before it did not decide.
    Guarded,
    /// All data that has a value is replaced by it, if that is shorter.
    Closed,
}

/// An instance that may have an effect.
pub(crate) struct Call<'a> {
    pub(crate) instance: &'a Formula,
    pub(crate) arguments: Vec<Known>,
    /// For each argument, the first one that surely equals it.
    pub(crate) classes: Vec<usize>,
}

/// What a pass wants to know of the instances of each equation.
pub(crate) trait Interest {
    /// Whether a call could tell anything about this parameter.
    fn wants(&self, equation: usize, parameter: usize) -> bool;

    /// For each parameter, the first that it may still equal. Nothing if equality is of no interest.
    fn classes(&self, equation: usize) -> Option<&[usize]>;

    fn is_news(&self, equation: usize, arguments: &[Known], classes: &[usize]) -> bool;
}

/// The closed terms that are to be written, by number.
///
/// Most copies of one would be folded away again. So a pass puts a variable for it, which is numbered on from
/// the last of its body, and the terms are put in when the pass is done.
#[derive(Default)]
pub(crate) struct Constants<'a> {
    pub(crate) all: Vec<Expression>,
    of_values: FxHashMap<(Value, &'a Sort), Option<usize>>,
}

impl<'a> Constants<'a> {
    pub(crate) fn add(&mut self, constant: Expression) -> usize {
        self.all.push(constant);
        self.all.len() - 1
    }

    pub(crate) fn of_value(&mut self, evaluator: &mut Evaluator<'a>, value: Value, sort: &'a Sort) -> Option<usize> {
        if let Some(&known) = self.of_values.get(&(value, sort)) {
            return known;
        }
        let constant = evaluator.machine.expression(value, sort);
        evaluator.machine.spend(constant.as_ref().map_or(0, |constant| 16 * constant.term.size()));
        let number = constant.map(|constant| self.add(constant));
        self.of_values.insert((value, sort), number);
        number
    }
}

/// The truth value, if that is known, and what is left, if that is something else.
pub(crate) type Folded<T> = (Option<bool>, Option<T>);

/// A formula, or a term of sort Bool.
pub(crate) trait Foldable: Logic {
    fn fold<'a>(&'a self, folder: &mut Folder<'a, '_>) -> Folded<Self>;

    fn is_condition(&self) -> bool {
        match self.view() {
            View::Not(operand) => operand.is_condition(),
            view => self.as_term().is_some() || matches!(view, View::Truth(_) | View::Data(_)),
        }
    }
}

impl Foldable for Formula {
    fn fold<'a>(&'a self, folder: &mut Folder<'a, '_>) -> Folded<Formula> {
        folder.formula(self)
    }
}

impl Foldable for Term {
    fn fold<'a>(&'a self, folder: &mut Folder<'a, '_>) -> Folded<Term> {
        let (known, left) = folder.term(self);
        (known.truth(), left)
    }
}

pub(crate) struct Folder<'a, 'r> {
    pub(crate) evaluator: &'r mut Evaluator<'a>,
    pub(crate) locals: &'a [Variable],
    pub(crate) mode: Mode,
    /// For each local. One that equals another refers to it, and that holds the values.
    pub(crate) scope: Vec<Known>,
    /// What the assumptions in force have overwritten.
    pub(crate) trail: Vec<(Local, Known)>,
    /// What stands in the place of some locals.
    pub(crate) replaced: FxHashMap<Local, Term>,
    /// Nothing if what is left is not wanted.
    pub(crate) constants: Option<&'r mut Constants<'a>>,
    /// A variable whose quantifier is written out, with each of its values and the number of that.
    pub(crate) expanded: Option<(Local, Vec<(Value, usize)>)>,
    pub(crate) interest: Option<&'r dyn Interest>,
    pub(crate) calls: Vec<Call<'a>>,
    /// Whether the values of a variable are being tried one by one.
    pub(crate) is_trying: bool,
}

impl<'a, 'r> Folder<'a, 'r> {
    pub(crate) fn new(evaluator: &'r mut Evaluator<'a>, locals: &'a [Variable], mode: Mode) -> Self {
        Folder {
            evaluator,
            locals,
            mode,
            scope: vec![Known::default(); locals.len()],
            trail: Vec::new(),
            replaced: FxHashMap::default(),
            constants: None,
            expanded: None,
            interest: None,
            calls: Vec::new(),
            is_trying: false,
        }
    }

    /// Lets a variable take any value of its sort.
    pub(crate) fn open(&mut self, local: Local) {
        let sort = &self.locals[local].sort;
        self.scope[local] = if self.mode == Mode::Guarded { self.evaluator.domain(sort) } else { Values::Any }.into();
    }

    /// Replaces a variable, which has these values, by a constant.
    pub(crate) fn put_constant(&mut self, local: Local, number: usize, values: &Values) {
        self.scope[local] = values.clone().into();
        let truth = self.scope[local].truth().map(Term::truth);
        self.replaced.insert(local, truth.unwrap_or_else(|| self.constant(number, &self.locals[local].sort)));
    }

    pub(crate) fn put_variable(&mut self, local: Local, other: Local) {
        self.scope[local] = Known { values: Values::Any, local: Some(other) };
        self.replaced.insert(local, Term::local(other, self.locals));
    }

    /// The variable that stands for a constant.
    pub(crate) fn constant(&self, number: usize, sort: &Sort) -> Term {
        Term::new(sort.clone(), TermKind::Local(self.locals.len() + number))
    }

    pub(crate) fn lookup(&self, local: Local) -> Known {
        Folder::resolved(&self.scope, local)
    }

    pub(crate) fn resolved(scope: &[Known], mut local: Local) -> Known {
        while let Some(other) = scope[local].local {
            local = other;
        }
        Known { values: scope[local].values.clone(), local: Some(local) }
    }

    /// What is known of a term, without making anything.
    pub(crate) fn known(&mut self, term: &'a Term) -> Known {
        let constants = self.constants.take();
        let (known, _) = self.term(term);
        self.constants = constants;
        known
    }

    pub(crate) fn is_writing(&self) -> bool {
        self.constants.is_some()
    }
}

/// What is left of the parts of one node. Most keep all, and then nothing is allocated.
pub(crate) struct Changes<T>(Vec<Option<T>>);

impl<T: Clone> Changes<T> {
    pub(crate) fn none() -> Self {
        Changes(Vec::new())
    }

    pub(crate) fn set(&mut self, index: usize, left: Option<T>) {
        if left.is_some() {
            self.0.resize(self.0.len().max(index + 1), None);
            self.0[index] = left;
        }
    }

    /// What is left of a part.
    pub(crate) fn take(&mut self, index: usize, old: &T) -> T {
        self.0.get_mut(index).and_then(Option::take).unwrap_or_else(|| old.clone())
    }

    pub(crate) fn are_none(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives `rebuild` a function from each old part in turn to what is left of it. Nothing if all are kept.
    pub(crate) fn apply<R>(mut self, rebuild: impl FnOnce(&mut dyn FnMut(&T) -> T) -> R) -> Option<R> {
        let mut next = 0..;
        (!self.are_none()).then(|| rebuild(&mut |old| self.take(next.next().unwrap_or_default(), old)))
    }
}
