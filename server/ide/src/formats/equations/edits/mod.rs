//! The text that the actions write. Whether an action is lawful is decided elsewhere.

pub(super) mod constants;
mod init;
pub(super) mod quick_fix;
pub(super) mod reorder;
pub(super) mod rewrite;
pub(super) mod simplify;
pub(super) mod unfold;
