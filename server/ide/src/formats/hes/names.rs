//! What the names in a text stand for.

use super::token::Sort;
use fes_syntax::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// The position of its equation.
    Predicate(usize),
    /// An index into [`Facts::locals`].
    Local(usize),
    /// The index of a datatype.
    Sort(usize),
    /// The index of a function of the datatypes.
    Function(usize),
    Undefined,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mention {
    pub(super) range: TextRange,
    pub(super) symbol: Symbol,
    /// Whether it stands under an odd number of negations, or in a `<=>`.
    pub(super) is_negated: bool,
    /// Whether `true` and `false` alone decide a formula around it.
    pub(super) is_overruled: bool,
}

impl Mention {
    pub(super) fn plain(range: TextRange, symbol: Symbol) -> Mention {
        Mention { range, symbol, is_negated: false, is_overruled: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Parameter,
    Bound,
    /// A variable of the query that nothing binds. Its name is its first mention.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Local {
    pub(super) name: TextRange,
    pub(super) sort: Sort,
    pub(super) role: Role,
    pub(super) scope: TextRange,
    pub(super) is_used: bool,
}

#[derive(Default)]
pub(super) struct Facts {
    /// The parameters come first.
    pub(super) locals: Vec<Local>,
    /// All names but the equation's own, in the order of the text. The query has those of the datatypes too.
    pub(super) mentions: Vec<Mention>,
    pub(super) has_error: bool,
    /// Whether an error may hide a dependency or a negation.
    pub(super) is_doubtful: bool,
}
