//! The features besides diagnostics and actions, one file each.

mod call_hierarchy;
mod completion;
mod convert;
mod folding;
mod format;
mod graph;
mod highlighting;
mod hover;
mod inlay_hints;
mod navigation;
mod outline;
mod rename;
mod selection;
mod signature_help;
mod symbol;

pub use call_hierarchy::Dependency;
pub use completion::{Completion, Completions};
pub use folding::Fold;
pub use graph::{Forbidden, Summary};
pub use hover::Hover;
pub use inlay_hints::{InlayHint, InlayKind};
pub use navigation::Reference;
pub use outline::OutlineEntry;
pub use signature_help::{Signature, SignatureHelp};
pub use symbol::{Highlight, SymbolKind};
