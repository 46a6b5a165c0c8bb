//! Where the parameters of one equation go.

/// A parameter that occurs in an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pass {
    pub from: u32,
    /// The equation and the parameter for which that is the argument.
    pub equation: u32,
    pub parameter: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Flow {
    /// For each parameter, whether it occurs outside the arguments of the variables that have an equation.
    pub tested: Vec<bool>,
    /// In order, each once. Those of a tested parameter tell nothing more, and are left out.
    pub passes: Vec<Pass>,
}

impl Flow {
    pub fn new(tested: Vec<bool>, mut passes: Vec<Pass>) -> Flow {
        passes.retain(|pass| !tested[pass.from as usize]);
        passes.sort_unstable();
        passes.dedup();
        Flow { tested, passes }
    }
}
