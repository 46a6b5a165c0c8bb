//! Why there is no proof.

use fes_meter::Halt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Failure {
    /// Z3 was not needed to see that.
    #[error("the symbolic solver does not take this system")]
    Unsuitable,
    #[error("the symbolic solver was stopped")]
    Stopped(Halt),
    /// Within the search it ends one attempt, and the next goes on.
    #[error("the symbolic solver found no proof")]
    GaveUp,
    /// Holds a constant without a rule. Some values for those make the goal true, and others false.
    #[error("the answer depends on `{0}`")]
    Depends(String),
    #[error(
        "Z3 might decide this, but {0}; install it with `pip install z3-solver` or `apt install z3`, \
         or name it in `FES_Z3`"
    )]
    Missing(String),
    #[error("Z3 might decide this, but it {0}")]
    Broken(String),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Stopped(halt)
    }
}

pub(crate) type Outcome<T> = Result<T, Failure>;

/// Nothing if the attempt gave up.
pub(crate) fn attempted<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Failure::GaveUp) => Ok(None),
        _ => outcome.map(Some),
    }
}
