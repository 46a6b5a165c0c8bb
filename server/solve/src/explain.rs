//! The play that decides a goal.

use fes_theory::Sign;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub value: bool,
    /// Instances such as `X(3, [d1])`, each in the right-hand side of the one before. It is empty
    /// if the goal is decided without any.
    pub path: Vec<String>,
    pub ending: Ending,
    /// Whether the loser could have left the path. Every other choice loses too.
    pub opponent_had_choices: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The right-hand side of the last instance is the explanation's value.
    Constant,
    /// The last instance leads back to `path[start]`. Of the variables on that loop, `variable`
    /// has the earliest equation, so its sign decides.
    Loop { start: usize, variable: String, sign: Sign },
}
