//! Why a compiled file has no text.

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("this compiled file is cut short; generate it again")]
    Cut,
    #[error("this compiled file is damaged: {0}; generate it again")]
    Damaged(&'static str),
    #[error(
        "this file has version {0:04x} of mCRL2's compiled format, and fes reads 8306 to 8308; \
         print its text with the `pbespp` of the release that wrote it"
    )]
    Version(u16),
    #[error("this compiled file holds {holds}, not an equation system{advice}")]
    OtherKind { holds: &'static str, advice: &'static str },
    #[error("the text of this compiled file would be larger than {} MB", .limit >> 20)]
    TooLarge { limit: usize },
    #[error("the numbers, names or declarations in this compiled file are too long to write out")]
    TooLong,
    #[error(
        "this compiled file uses `{}`, which it does not declare and which has no notation in mCRL2's text",
        .0.escape_debug()
    )]
    NoNotation(String),
}

impl Error {
    pub(crate) fn no_notation(name: &str) -> Error {
        Error::NoNotation(name.chars().take(60).collect())
    }
}

impl From<fes_meter::Halt> for Error {
    fn from(_: fes_meter::Halt) -> Error {
        Error::TooLong
    }
}
