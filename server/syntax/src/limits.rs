//! The sizes of a text, in bytes, at which fes behaves otherwise. Each has its reason. Other limits count work.

/// An equation or an `eqn` section of this size is read in pieces, so that a keystroke does not parse all of it again.
pub const LARGE_ITEM: usize = 8 << 10;

/// Rules of up to this size are compared at each edit of the data. More would hold up the diagnostics.
pub const RULES_AT_ONCE: usize = 32 << 10;

/// An equation of up to this size is rewritten to find out what that gives, while a menu or a hover waits. Of a longer
/// one only the formula around the data is read then, and the rest when the edit is asked for.
pub const TRIED_SIZE: usize = 64 << 10;

/// From this size on, the first check takes longer than starting a second thread for it.
pub const WORTH_A_THREAD: usize = 100 << 10;

/// In a text of up to this size the values of the parameters are found on request. A larger one gets them in the
/// background, since making its terms would hold up a hover.
pub const VALUES_AT_ONCE: usize = 128 << 10;

/// A full request for semantic tokens is refused for a larger text. A client would take a part for the whole.
pub const MAX_HIGHLIGHTED: usize = 4 << 20;

/// `fes actions` tries a cursor on each name in an equation. Together the tries read no more than this.
pub const CURSOR_BUDGET: usize = 4 << 20;

/// The most text that one action may add. No editor copes with an edit that is much larger.
pub const MAX_WRITTEN: usize = 16 << 20;

/// Why an action that would pass [`MAX_WRITTEN`] is withheld.
pub fn too_large() -> String {
    format!("it would write more than {} MB, which is the limit", MAX_WRITTEN >> 20)
}
