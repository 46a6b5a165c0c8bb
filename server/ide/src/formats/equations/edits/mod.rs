//! The text that the actions write. Whether an action is lawful is decided elsewhere.

pub(super) mod comments;
pub(super) mod constants;
mod heads;
mod init;
pub(super) mod quick_fix;
pub(super) mod read_back;
pub(super) mod reorder;
pub(super) mod simplify;
pub(super) mod unfold;
mod unfolded_size;
pub(super) mod write;
