//! Applies one operation to what is known of its operands.

use crate::known::{Known, MOST_VALUES, Values};
use fes_data::{Builtin, Local, Sort, Spec, Term, TermKind, Variable};
use fes_eval::{Machine, OpenTerm, Partial, Value};
use fes_meter::{Limits, Meter};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Is asked often, with the bytes in use, whether to go on.
pub type Proceed<'a> = &'a dyn Fn(usize) -> bool;

/// Bounds the stack of recursive rules.
const MEMORY: usize = 16 << 20;
/// The steps that one operation may take, if all its operands are known and if not.
const CLOSED_STEPS: u64 = 1 << 20;
const OPEN_STEPS: u64 = 1 << 9;
/// After this many steps in all, only single values are followed.
const THOROUGH_STEPS: u64 = 1 << 23;
/// After this many, nothing more is evaluated. A study ends at twice that, and some steps for each node that it reads.
const EVALUATING_STEPS: u64 = 1 << 25;
const STEPS_PER_NODE: u64 = 64;
const MOST_COMBINATIONS: usize = 2 * MOST_VALUES;

/// A term is known by its address, which holds for as long as the system is borrowed.
type Site = *const Term;
type Selection = Option<Rc<[(Value, usize)]>>;

pub(crate) struct Evaluator<'a> {
    pub(crate) machine: Machine<'a>,
    pub(crate) spec: &'a Spec,
    /// Nothing once an attempt was given up.
    compiled: FxHashMap<Site, Option<Rc<OpenTerm>>>,
    numbers: FxHashMap<&'a str, Values>,
    constants: Vec<Option<Values>>,
    domains: FxHashMap<&'a Sort, Values>,
    selections: FxHashMap<usize, Selection>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(spec: &'a Spec, proceed: Proceed<'a>) -> Self {
        let limits = Limits { steps: 2 * EVALUATING_STEPS, ..Limits::NONE };
        Evaluator {
            machine: Machine::new(spec, MEMORY, Meter::new(limits, |meter| proceed(meter.bytes()))),
            spec,
            compiled: FxHashMap::default(),
            numbers: FxHashMap::default(),
            constants: vec![None; spec.functions.len()],
            domains: FxHashMap::default(),
            selections: FxHashMap::default(),
        }
    }

    pub(crate) fn is_thorough(&self) -> bool {
        self.machine.steps() < THOROUGH_STEPS
    }

    /// After that, no result means anything.
    pub(crate) fn is_stopped(&mut self) -> bool {
        !self.machine.spend(1)
    }

    pub(crate) fn allow_for(&mut self, nodes: usize) {
        self.machine.allow(STEPS_PER_NODE * nodes as u64);
    }

    /// All values of a sort, if they are few.
    pub(crate) fn domain(&mut self, sort: &'a Sort) -> Values {
        let list = || self.machine.all_values(sort, MOST_VALUES).map_or(Values::Any, |all| Values::of(all.to_vec()));
        self.domains.entry(sort).or_insert_with(list).clone()
    }

    pub(crate) fn selection(&mut self, function: usize) -> Selection {
        self.selections.entry(function).or_insert_with(|| self.machine.selection_of(function).map(Rc::from)).clone()
    }

    /// Of a number, or of a declared function or constant.
    pub(crate) fn atom(&mut self, term: &'a Term) -> Values {
        let steps = self.closed_steps();
        let compute = || {
            let open = self.machine.open(term, &[], &[]);
            match self.machine.attempt(&open, &[], steps) {
                Partial::Value(value) => Values::One(value),
                _ => Values::Any,
            }
        };
        match &term.kind {
            TermKind::Number(digits) => self.numbers.entry(digits).or_insert_with(compute).clone(),
            TermKind::Function(index) => self.constants[*index].get_or_insert_with(compute).clone(),
            _ => Values::Any,
        }
    }

    fn closed_steps(&self) -> u64 {
        if self.is_thorough() { CLOSED_STEPS } else { CLOSED_STEPS >> 6 }
    }

    /// What the outermost operation of a term gives, and the part that it equals, if any.
    pub(crate) fn operation(&mut self, term: &'a Term, parts: &[Known]) -> (Values, Option<usize>) {
        // A declared function is part of the operation.
        let skipped = usize::from(term.applied_function().is_some());
        let parts = &parts[skipped..];
        let sizes = parts.iter().map(|part| part.values.listed().map(<[Value]>::len));
        let combinations = sizes.into_iter().try_fold(1usize, |product, size| product.checked_mul(size?));
        let compile = |machine: &mut Machine<'_>| {
            let (shallow, locals) = shallow(term);
            machine.open(&shallow, &locals, &(0..locals.len()).collect::<Vec<_>>())
        };
        if let Some(count) =
            combinations.filter(|&count| count == 1 || count <= MOST_COMBINATIONS && self.is_thorough())
        {
            let results = (0..count).map(|mut number| {
                let pick = |part: &Known| {
                    let values = part.values.listed()?;
                    let index = number % values.len();
                    number /= values.len();
                    Some(values[index])
                };
                match self.attempt(term, compile, &parts.iter().map(pick).collect::<Vec<_>>()) {
                    Partial::Value(value) => Some(value),
                    _ => None,
                }
            });
            return (results.collect::<Option<_>>().map_or(Values::Any, Values::of), None);
        }
        let may_ignore_operand =
            skipped == 1 || matches!(term.kind, TermKind::Builtin(Builtin::Times | Builtin::In, _));
        if !may_ignore_operand || parts.iter().all(|part| part.value().is_none()) {
            return (Values::Any, None);
        }
        match self.attempt(term, compile, &parts.iter().map(Known::value).collect::<Vec<_>>()) {
            Partial::Value(value) => (Values::One(value), None),
            Partial::Operand(index) => (parts[index].values.clone(), Some(index + skipped)),
            Partial::Unknown | Partial::GivenUp => (Values::Any, None),
        }
    }

    /// The value of a term as a whole, if each of its free variables has one.
    pub(crate) fn whole(
        &mut self,
        term: &'a Term,
        locals: &[Variable],
        value_of: impl Fn(Local) -> Option<Value>,
    ) -> Option<Value> {
        let (free, has_global) = (term.free_locals(), term.has(&mut |part| matches!(part.kind, TermKind::Global(_))));
        let operands: Vec<Option<Value>> = free.iter().map(|&local| value_of(local)).collect();
        if has_global || operands.contains(&None) {
            return None;
        }
        // Another key than that of its outermost operation.
        let site = std::ptr::from_ref(term).wrapping_byte_add(1);
        match self.attempt(site, |machine| machine.open(term, locals, &free), &operands) {
            Partial::Value(value) => Some(value),
            _ => None,
        }
    }

    fn attempt(
        &mut self,
        site: Site,
        compile: impl FnOnce(&mut Machine<'a>) -> OpenTerm,
        operands: &[Option<Value>],
    ) -> Partial {
        if self.machine.steps() > EVALUATING_STEPS {
            return Partial::GivenUp;
        }
        let compiled = self.compiled.entry(site).or_insert_with(|| Some(Rc::new(compile(&mut self.machine))));
        let Some(open) = compiled.clone() else { return Partial::GivenUp };
        self.machine.spend(8);
        let (is_closed, before) = (!operands.contains(&None), self.machine.steps());
        let mut result =
            self.machine.attempt(&open, operands, if is_closed { self.closed_steps() } else { OPEN_STEPS });
        // A built-in operation is not stopped halfway, but its result is not built upon.
        if self.machine.steps() - before > CLOSED_STEPS {
            result = Partial::GivenUp;
        }
        if result == Partial::GivenUp && is_closed {
            self.compiled.insert(site, None);
        }
        result
    }
}

/// The outermost operation of a term, applied to variables.
fn shallow(term: &Term) -> (Term, Vec<Variable>) {
    let (mut locals, mut is_head) = (Vec::new(), term.applied_function().is_some());
    let shallow = term.map_parts(|part| {
        if std::mem::take(&mut is_head) {
            return part.clone();
        }
        locals.push(Variable::new("x", part.sort.clone()));
        Term::local(locals.len() - 1, &locals)
    });
    (shallow, locals)
}
