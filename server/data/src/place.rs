use fes_syntax::{Node, TextRange};

/// Where a name is declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// An index into the sections that `Declarations::new` was given.
    pub section: usize,
    pub range: TextRange,
}

impl Place {
    pub(crate) fn of(section: usize, name: Node<'_>) -> Place {
        Place { section, range: name.range() }
    }
}
