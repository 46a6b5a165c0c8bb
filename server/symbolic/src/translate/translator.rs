//! The state of a translation. The other files add its methods.

use super::layout::Layouts;
use crate::logic::{Expr, Symbol};
use crate::names::Names;
use crate::z3::Smt;
use fes_data::{Builtin, Local, Sort, Spec, Variable};
use fes_eval::Machine;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub(super) type Parts = Vec<Expr>;

/// What an unknown function stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Function(usize),
    /// What a function gives where none of its rules applies.
    Stuck(usize),
    Global(usize),
    Builtin(Builtin),
    /// The application of a function that is a value.
    Apply,
    /// Of two codes for values of this sort.
    Equal(Sort),
    Depth(Sort),
    Widen,
    Pack,
    Unpack,
    /// A term with a binder, by its address, as a function of its free variables.
    Closure(usize),
}

/// The values of the variables of a rule or an equation.
pub(super) struct Frame<'a> {
    pub locals: &'a [Variable],
    pub values: Vec<Option<Parts>>,
}

impl<'a> Frame<'a> {
    pub fn new(locals: &'a [Variable]) -> Self {
        Frame { locals, values: vec![None; locals.len()] }
    }
}

/// How the calls of a declared function are translated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Treatment {
    /// Its law is being made.
    Pending,
    /// It is recursive and ends, so its rules are its law.
    ByLaw,
    Unfolded,
}

pub(super) struct Translator<'a, 'z> {
    pub spec: &'a Spec,
    pub machine: Machine<'a>,
    pub smt: &'a mut Smt<'z>,
    pub layouts: Layouts<'a>,
    pub names: Names,
    /// By meaning, and the sorts of the arguments and the result. There is one for each part of the result.
    pub symbols: FxHashMap<(Meaning, Vec<Sort>), Vec<Rc<Symbol>>>,
    pub symbol_count: usize,
    pub parameters: FxHashMap<(&'a str, &'a Sort), (Parts, Local)>,
    /// In a closed form, such a name would not mean the `glob`.
    pub parameter_names: FxHashSet<&'a str>,
    pub globals: Vec<(usize, Parts)>,
    /// The functions whose rules are being unfolded.
    pub unfolding: Vec<usize>,
    pub treatments: FxHashMap<usize, Treatment>,
    /// The calls that were met of functions whose laws are being made.
    pub pending_calls: Vec<usize>,
    pub steps: usize,
    pub steps_before_unfolding: usize,
}
