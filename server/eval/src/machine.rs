//! The state of an evaluation.

use crate::parts::caches::Caches;
use crate::parts::calls::Calls;
use crate::parts::code::Code;
use crate::parts::expr::Expr;
use crate::parts::holes::Cases;
use crate::parts::sorts::{SortId, Sorts};
use crate::parts::store::Store;
use crate::parts::value::Value;
use fes_data::Spec;
use fes_meter::Meter;
use rustc_hash::FxHashMap;

/// What needs just one of its parts is a method of that. What evaluates needs them all, and is a method
/// of the machine in the folder of its layer.
pub struct Machine<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) sorts: Sorts,
    pub(crate) code: Code<'a>,
    pub(crate) store: Store,
    pub(crate) calls: Calls,
    pub(crate) cases: Cases,
    pub(crate) caches: Caches,
    pub(crate) globs: Globs,
    pub(crate) meter: Meter<'a>,
    halted: bool,
}

#[derive(Default)]
pub(crate) struct Globs {
    /// The value of each `glob`, once it is chosen.
    pub values: Vec<Option<Value>>,

    pub representatives: FxHashMap<SortId, Value>,
}

impl<'a> Machine<'a> {
    /// `memory` limits the native stack that recursive rules may take, and the results that are kept.
    pub fn new(spec: &'a Spec, memory: usize, meter: Meter<'a>) -> Self {
        let mut sorts = Sorts::new(spec);
        Machine {
            spec,
            code: Code::new(spec, &mut sorts),
            sorts,
            store: Store::new(),
            calls: Calls::new(memory),
            cases: Cases::default(),
            caches: Caches::new(memory),
            globs: Globs { values: vec![None; spec.globals.len()], ..Globs::default() },
            meter,
            halted: false,
        }
    }

    /// Starts a frame of `size` slots, of which the first hold `arguments`.
    pub fn enter(&mut self, arguments: &[Value], size: usize) {
        self.calls.stack.clear();
        self.calls.stack.extend_from_slice(arguments);
        self.calls.stack.resize(size, Value::FALSE);
    }

    /// The slots of the frame that was entered.
    #[inline]
    pub fn frame(&self) -> &[Value] {
        &self.calls.stack
    }

    /// The value of `expr` in the frame that was entered.
    #[inline]
    pub fn evaluate(&mut self, expr: &Expr) -> Value {
        self.value(expr, 0)
    }

    /// A measure of the work done so far.
    pub fn steps(&self) -> u64 {
        self.meter.steps()
    }

    /// Raises the limit on steps, unless it was reached.
    pub fn allow(&mut self, steps: u64) {
        self.meter.limits.steps += steps;
    }

    /// What was in use at the last poll.
    pub fn bytes(&self) -> usize {
        self.meter.bytes()
    }

    /// Counts work, and says whether to go on. After a no, which stays, values mean nothing.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        !self.meter.count(steps) || self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        let Machine { code, store, calls, cases, caches, meter, .. } = self;
        meter.set_bytes(code.bytes + store.bytes() + calls.bytes() + cases.bytes() + caches.bytes());
        self.halted = self.halted || store.is_full() || cases.is_full() || meter.poll().is_err();
        !self.halted
    }

    /// Every recursion whose depth follows the data asks this first.
    #[inline]
    pub(crate) fn may_recurse(&mut self) -> bool {
        self.spend(1) && self.calls.has_room()
    }
}
