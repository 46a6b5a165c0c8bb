//! The file formats other than mCRL2's text and the paper's notation.

pub(crate) mod aut;
pub(crate) mod game;
mod scan;
