//! Which Z3 is used. Only a flag or the environment can say: a workspace can supply any of the server's settings.

use fes_ide::Z3;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

static CHOSEN: OnceLock<Option<Z3>> = OnceLock::new();

#[derive(clap::Args)]
pub struct Flag {
    /// The Z3 for infinite systems: a path, a name on the PATH, or `off` [default: $FES_Z3, or else z3]
    #[arg(long, value_name = "PROGRAM")]
    z3: Option<PathBuf>,
}

impl Flag {
    /// A relative path is followed here, where the user has typed it, but not in `FES_Z3`.
    pub fn apply(&self) {
        if let Some(program) = &self.z3 {
            let absolute = std::path::absolute(program).ok().filter(|_| program.components().count() > 1);
            CHOSEN.get_or_init(|| named(absolute.as_ref().unwrap_or(program)));
        }
    }
}

fn named(program: &Path) -> Option<Z3> {
    (program != Path::new("off")).then(|| Z3::new(program))
}

/// Nothing if it is switched off.
pub fn chosen() -> Option<&'static Z3> {
    let variable = || std::env::var_os("FES_Z3").filter(|program| !program.is_empty());
    CHOSEN.get_or_init(|| named(Path::new(&variable().unwrap_or("z3".into())))).as_ref()
}
