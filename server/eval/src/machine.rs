//! The state of an evaluation, and the meter on its work.

use crate::parts::canonical::Canonical;
use crate::parts::causes::Causes;
use crate::parts::expr::{Expr, Lambda};
use crate::parts::holes::{Block, Hole};
use crate::parts::memo::Memo;
use crate::parts::rationals::Numbers;
use crate::parts::recursion::{Recursion, Thunk};
use crate::parts::rules::Rules;
use crate::parts::sites::Sites;
use crate::parts::sorts::{Operation, SortId, Sorts};
use crate::parts::store::Store;
use crate::parts::value::Value;
use fes_data::Spec;
use fes_meter::Meter;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What recursion may take of a 256 MB stack.
const MOST_STACK: usize = 160 << 20;
const LEAST_STACK: usize = 4 << 20;
/// What the results at sites may take, unless that is over a sixteenth of the memory.
const MOST_REMEMBERED: usize = 256 << 20;
/// Half of what a blocked value can index.
const MOST_BLOCKS: usize = 1 << 27;

/// Its methods are spread over the modules of this crate by subject.
pub struct Machine<'a> {
    pub(crate) spec: &'a Spec,
    pub(crate) store: Store,
    pub(crate) numbers: Numbers,
    pub(crate) sorts: Sorts,
    pub(crate) rules: Rules<'a>,
    pub(crate) memo: Memo,
    pub(crate) sites: Sites,
    pub(crate) lambdas: Vec<Rc<Lambda>>,
    /// The heads of the nodes of kind `Stuck`.
    pub(crate) stuck_operations: Vec<Operation>,
    /// The frames of the calls in progress.
    pub(crate) stack: Vec<Value>,
    pub(crate) thunks: Vec<Thunk>,
    pub(crate) holes: Vec<Hole>,
    pub(crate) blocks: Vec<Block>,
    /// What stands behind the nodes of kind `Opaque`.
    pub(crate) causes: Causes,
    pub(crate) recursion: Recursion,
    /// The value of each `glob`, once it is chosen.
    pub(crate) globals: Vec<Option<Value>>,
    /// How to print the functions that were chosen for them.
    pub(crate) spellings: FxHashMap<Value, String>,
    pub(crate) representatives: FxHashMap<SortId, Value>,
    pub(crate) canonical: Canonical,
    /// While variables hold symbols: the count of steps at which calls are given up.
    pub(crate) symbolic_until: Option<u64>,
    pub(crate) meter: Meter<'a>,
    /// An estimate of all that was compiled.
    pub(crate) code_bytes: usize,
    /// The cases that wait in the searches in progress.
    pub(crate) case_bytes: usize,
    /// The most native stack that was seen in use. The system does not take it back.
    stack_bytes: usize,

    halted: bool,
    stack_start: usize,
    stack_room: usize,
}

impl<'a> Machine<'a> {
    /// `memory` limits the native stack that recursive rules may take, and the results that are kept.
    pub fn new(spec: &'a Spec, memory: usize, meter: Meter<'a>) -> Self {
        let mut sorts = Sorts::new(spec);
        Machine {
            spec,
            store: Store::new(),
            numbers: Numbers::default(),
            rules: Rules::new(spec, &mut sorts),
            sorts,
            memo: Memo::default(),
            sites: Sites::new((memory / 16).min(MOST_REMEMBERED)),
            lambdas: Vec::new(),
            stuck_operations: Vec::new(),
            stack: Vec::new(),
            thunks: Vec::new(),
            holes: Vec::new(),
            blocks: Vec::new(),
            causes: Causes::default(),
            recursion: Recursion::default(),
            globals: vec![None; spec.globals.len()],
            spellings: FxHashMap::default(),
            representatives: FxHashMap::default(),
            canonical: Canonical::default(),
            symbolic_until: None,
            meter,
            code_bytes: 0,
            case_bytes: 0,
            stack_bytes: 0,

            halted: false,
            stack_start: stack_position(),
            stack_room: (memory / 2).clamp(LEAST_STACK, MOST_STACK),
        }
    }

    /// Starts a frame of `size` slots, of which the first hold `arguments`.
    pub fn enter(&mut self, arguments: &[Value], size: usize) {
        self.stack.clear();
        self.stack.extend_from_slice(arguments);
        self.stack.resize(size, Value::FALSE);
    }

    /// The slots of the frame that was entered.
    #[inline]
    pub fn frame(&self) -> &[Value] {
        &self.stack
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
        self.stack_bytes = self.stack_bytes.max(stack_position().abs_diff(self.stack_start));
        let bytes = self.store.bytes()
            + self.numbers.bytes()
            + self.canonical.bytes()
            + self.causes.bytes()
            + self.memo.bytes()
            + self.sites.bytes()
            + self.code_bytes
            + self.case_bytes
            + self.stack_bytes
            + size_of_val(&self.stack[..])
            + size_of_val(&self.thunks[..])
            + size_of_val(&self.holes[..])
            + size_of_val(&self.blocks[..]);
        let is_full = self.store.is_full() || self.blocks.len() > MOST_BLOCKS;
        self.meter.set_bytes(bytes);
        self.halted = self.halted || is_full || self.meter.poll().is_err();
        !self.halted
    }

    /// Every recursion whose depth follows the data asks this first.
    #[inline]
    pub(crate) fn may_recurse(&mut self) -> bool {
        self.spend(1) && stack_position().abs_diff(self.stack_start) < self.stack_room
    }
}

#[inline]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}
