//! The features that read the syntax, one file each.

pub(super) mod completion;
pub(super) mod convert;
pub(super) mod folding;
pub(super) mod format;
pub(super) mod highlighting;
pub(super) mod hover;
pub(super) mod navigation;
pub(super) mod outline;
pub(super) mod parameter_hints;
mod parameter_notes;
pub(super) mod rename;
pub(super) mod signature_help;
mod symbol;
