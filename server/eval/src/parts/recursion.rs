//! The state of the calls in progress.

use crate::parts::expr::Expr;
use crate::parts::value::Value;
use std::rc::Rc;

pub(crate) struct Recursion {
    /// The function that was called last.
    pub function: usize,
    /// The unknown condition, if any, by which what this frame computes may not be needed.
    pub doubt: Option<Value>,
    pub doubts: u32,
    pub depth: usize,
    /// Whether the stack ran out. No call is made until the outermost one has returned.
    pub overflowed: bool,
}

impl Default for Recursion {
    fn default() -> Self {
        Recursion { function: usize::MAX, doubt: None, doubts: 0, depth: 0, overflowed: false }
    }
}

impl Recursion {
    /// Whether `value` may owe something to the limits on the calls now in progress.
    pub fn is_cut_short(&self, value: Value) -> bool {
        !value.is_exact() && (self.depth > 0 || self.doubt.is_some())
    }
}

/// An argument that is computed in its caller's frame when it is first read.
pub(crate) struct Thunk {
    pub expr: Rc<Expr>,
    pub frame: usize,
    pub value: Value,
}
