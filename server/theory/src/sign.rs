/// Which fixpoint an equation asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// The least fixpoint.
    Mu,
    /// The greatest fixpoint.
    Nu,
}

impl Sign {
    #[must_use]
    pub fn flipped(self) -> Sign {
        match self {
            Sign::Mu => Sign::Nu,
            Sign::Nu => Sign::Mu,
        }
    }
}

impl std::fmt::Display for Sign {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if *self == Sign::Mu { "mu" } else { "nu" })
    }
}

/// The number of maximal runs of one sign.
pub fn count_blocks(signs: &[Sign]) -> usize {
    signs.chunk_by(|a, b| a == b).count()
}
