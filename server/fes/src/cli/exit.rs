//! The exit codes.

/// How a command ends. Of several files, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Fine = 0,
    Errors = 1,
    Usage = 2,
    Unknown = 3,
}

/// An error here has been reported already.
pub(super) type Outcome<T = Exit> = Result<T, Exit>;
