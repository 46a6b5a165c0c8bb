//! The text that the actions write. Whether an action is lawful is decided elsewhere.

pub(super) mod capture;
pub(super) mod comments;
pub(super) mod constants;
mod exact;
mod init;
mod places;
pub(super) mod print;
mod quantifiers;
pub(super) mod quick_fix;
pub(super) mod reorder;
pub(super) mod rewrite;
pub(super) mod simplify;
pub(super) mod spelling;
pub(super) mod study;
pub(super) mod unfold;
