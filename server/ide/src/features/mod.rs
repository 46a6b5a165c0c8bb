//! The features that are the same for every format, one file each.

pub(crate) mod call_hierarchy;
pub(crate) mod convert;
pub(crate) mod graph;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod outline;
pub(crate) mod rename;
pub(crate) mod selection;
