//! The calls in progress.

use crate::parts::expr::Expr;
use crate::parts::value::Value;
use std::rc::Rc;

/// What recursion may take of a 256 MB stack.
const MOST_STACK: usize = 160 << 20;
const LEAST_STACK: usize = 4 << 20;

#[derive(Default)]
pub(crate) struct Calls {
    /// Their frames.
    pub stack: Vec<Value>,
    pub thunks: Vec<Thunk>,
    /// The function that was called last.
    pub function: Option<usize>,
    /// The unknown condition, if any, by which what this frame computes may not be needed.
    pub doubt: Option<Value>,
    pub doubts: u32,
    pub depth: usize,
    /// Whether the native stack ran out. No call is made until the outermost one has returned.
    pub overflowed: bool,
    native_start: usize,
    native_room: usize,
    /// The most native stack that was seen in use. The system does not take it back.
    native_peak: usize,
}

/// An argument that is computed in its caller's frame when it is first read.
pub(crate) struct Thunk {
    pub expr: Rc<Expr>,
    pub frame: usize,
    pub value: Value,
}

impl Calls {
    pub fn new(memory: usize) -> Calls {
        let native_room = (memory / 2).clamp(LEAST_STACK, MOST_STACK);
        Calls { native_start: native_position(), native_room, ..Calls::default() }
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        native_position().abs_diff(self.native_start) < self.native_room
    }

    pub fn bytes(&mut self) -> usize {
        self.native_peak = self.native_peak.max(native_position().abs_diff(self.native_start));
        self.native_peak + size_of_val(&self.stack[..]) + size_of_val(&self.thunks[..])
    }

    /// Whether `value` may owe something to the limits on the calls now in progress.
    pub fn is_cut_short(&self, value: Value) -> bool {
        !value.is_exact() && (self.depth > 0 || self.doubt.is_some())
    }
}

#[inline]
fn native_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}
