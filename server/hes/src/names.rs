//! What the names in a text stand for.

use crate::token::Sort;
use fes_syntax::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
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
pub struct Mention {
    pub range: TextRange,
    pub symbol: Symbol,
    /// Whether it stands under an odd number of negations, or in a `<=>`.
    pub is_negated: bool,
}

impl Mention {
    pub fn plain(range: TextRange, symbol: Symbol) -> Mention {
        Mention { range, symbol, is_negated: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Parameter,
    Bound,
    /// A variable of the query that nothing binds. Its name is its first mention.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub name: TextRange,
    pub sort: Sort,
    pub role: Role,
    pub scope: TextRange,
    pub is_used: bool,
}

#[derive(Default)]
pub struct Facts {
    /// The parameters come first.
    pub locals: Vec<Local>,
    /// All names but the equation's own, in the order of the text. The query has those of the datatypes too.
    pub mentions: Vec<Mention>,
    pub has_error: bool,
    /// Whether an error may hide a dependency or a negation.
    pub is_doubtful: bool,
}
