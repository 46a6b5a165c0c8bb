//! Reads a large item in pieces, so that an edit costs what the piece around it costs.
//!
//! One quick pass over the bytes cuts the item at brackets, or after each rule (`cut`). A piece is
//! parsed by itself, with one token for each piece inside it (`part`). Whether it is sound depends
//! on its text alone, so that is remembered by a digest (`verify`). The item's tree leaves a hole
//! where a piece can also be type checked by itself, and holes are filled on request (`splice`).

mod cut;
mod part;
mod splice;
mod verify;

pub(crate) use cut::Pieces;
pub(crate) use verify::{Outcome, read};
