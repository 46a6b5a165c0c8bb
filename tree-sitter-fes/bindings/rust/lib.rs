//! The tree-sitter grammars of fixpoint equation systems.
#![allow(unsafe_code)]

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_fes() -> *const ();
    fn tree_sitter_cadp() -> *const ();
    fn tree_sitter_hes() -> *const ();
}

/// The grammar, for `tree_sitter::Parser::set_language`.
// SAFETY: the function is the one that the tree-sitter CLI generated.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_fes) };

/// The grammar of MuVal's `.hes` files.
// SAFETY: the function is the one that the tree-sitter CLI generated.
pub const HES_LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_hes) };

/// The grammar of CADP's `.bes` files.
// SAFETY: the function is the one that the tree-sitter CLI generated.
pub const CADP_LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_cadp) };
