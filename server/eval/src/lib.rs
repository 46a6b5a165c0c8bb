//! Evaluates data terms.
//!
//! Terms are compiled once to [`Expr`]s, and all values are interned. Evaluation never fails: a
//! term that no rule rewrites, such as `head([])`, is a value about which nothing is known but that
//! it equals itself. Quantifiers are decided by narrowing, which [`Search`] explains.

mod block;
mod call;
mod compare;
mod compile;
mod expr;
mod globals;
mod lists;
mod numbers;
mod operate;
mod patterns;
mod range;
mod rules;
mod run;
mod scope;
mod search;
mod show;
mod sorts;
mod split;
mod tables;
mod undefined;
mod usage;
mod value;

pub use expr::{Expr, Quantifier};
pub use scope::{Compiler, visit};
pub use search::Search;
pub use undefined::Impasse;
pub use value::{Value, hash_values};

use fes_data::{Builtin, Spec};
use std::rc::Rc;

/// Steps of some nanoseconds each between two polls.
const STEPS_PER_POLL: u64 = 1 << 15;
/// What recursion may take of a 256 MB stack.
const MOST_STACK: usize = 160 << 20;
const LEAST_STACK: usize = 4 << 20;
/// Half of what a blocked value can index.
const MOST_BLOCKS: usize = 1 << 27;

pub struct Machine<'a> {
    spec: &'a Spec,
    store: value::Store,
    numbers: numbers::Numbers,
    sorts: sorts::Sorts,
    rules: rules::Rules<'a>,
    memo: operate::Memo,
    lambdas: Vec<Rc<expr::Lambda>>,
    /// The heads of the nodes of kind `Stuck`.
    stuck_operations: Vec<Builtin>,
    /// The frames of the calls in progress.
    stack: Vec<Value>,
    thunks: Vec<run::Thunk>,
    holes: Vec<block::Hole>,
    blocks: Vec<block::Block>,
    /// What stands behind the nodes of kind `Opaque`.
    causes: undefined::Causes,
    recursion: call::Recursion,
    /// The value of each `glob`, once it is chosen.
    globals: Vec<Option<Value>>,
    steps: u64,
    next_poll: u64,
    halted: bool,
    proceed: &'a dyn Fn(usize) -> bool,
    stack_start: usize,
    stack_room: usize,
}

impl<'a> Machine<'a> {
    /// `proceed` is asked often, with the bytes in use, whether to go on. `memory` also limits the
    /// native stack that recursive rules may take.
    pub fn new(spec: &'a Spec, memory: usize, proceed: &'a dyn Fn(usize) -> bool) -> Self {
        let mut sorts = sorts::Sorts::new(spec);
        Machine {
            spec,
            store: value::Store::new(),
            numbers: numbers::Numbers::default(),
            rules: rules::Rules::new(spec, &mut sorts),
            sorts,
            memo: operate::Memo::default(),
            lambdas: Vec::new(),
            stuck_operations: Vec::new(),
            stack: Vec::new(),
            thunks: Vec::new(),
            holes: Vec::new(),
            blocks: Vec::new(),
            causes: undefined::Causes::default(),
            recursion: call::Recursion::default(),
            globals: vec![None; spec.globals.len()],
            steps: 0,
            next_poll: STEPS_PER_POLL,
            halted: false,
            proceed,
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
        self.steps
    }

    /// Counts work, and says whether to go on. After a no, which stays, values mean nothing.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps += steps as u64;
        self.steps < self.next_poll || self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        let bytes =
            self.store.bytes() + self.numbers.bytes() + size_of_val(&self.stack[..]) + size_of_val(&self.blocks[..]);
        let is_full = self.store.is_full() || self.blocks.len() > MOST_BLOCKS;
        self.halted = self.halted || is_full || !(self.proceed)(bytes);
        self.next_poll = if self.halted { 0 } else { self.steps + STEPS_PER_POLL };
        !self.halted
    }

    /// Every recursion whose depth follows the data asks this first.
    #[inline]
    fn may_recurse(&mut self) -> bool {
        self.spend(1) && stack_position().abs_diff(self.stack_start) < self.stack_room
    }
}

#[inline]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}
