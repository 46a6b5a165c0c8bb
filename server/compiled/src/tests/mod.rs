//! Tests on files that `terms` encodes, and with mCRL2's tools where those are on the `PATH`.

mod damage;
mod mcrl2;
mod random;
mod terms;
mod text;
