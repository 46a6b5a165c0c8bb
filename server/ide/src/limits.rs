//! The sizes at which fes behaves otherwise, each with its reason. All other limits count work, not text.

/// The most text that one action may write. No editor copes with an edit that is much larger.
pub(crate) const MAX_WRITTEN: usize = 16 << 20;

/// An equation of up to this size is rewritten to find out what that gives, while a menu or a hover waits. Of a longer
/// one only the formula around the data is read then, and the rest when the edit is asked for.
pub(crate) const TRIED_SIZE: usize = 64 << 10;

/// In a text of up to this size the values of the parameters are found on request, and else in the background.
pub(crate) const VALUES_AT_ONCE: usize = 128 << 10;

/// Rules of up to this size are compared at each edit of the data, and else in the background.
pub(crate) const RULES_AT_ONCE: usize = 32 << 10;

/// `fes actions` tries a cursor on each name in an equation. Together the tries read no more words than this.
pub(crate) const CURSOR_BUDGET: usize = 4 << 20;

/// Why an action that would pass [`MAX_WRITTEN`] is withheld.
pub(crate) fn too_large() -> String {
    format!("it would write more than {} MB, which is the limit", MAX_WRITTEN >> 20)
}
