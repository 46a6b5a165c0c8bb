//! What becomes of a formula or a term.

use fes_data::{Local, Sort};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Rewrite {
    #[default]
    Kept,
    Truth(bool),
    /// By the number that the [`Speller`] gave it.
    Constant(usize),
    /// Another parameter, of the same sort.
    Parameter(Local),
    /// An operand of a conjunction or a disjunction that is left out.
    Dropped,
    /// One for each part: operands, arguments, or the data of a condition. A function that is not built
    /// in comes before its arguments. The body of a `whr` and what a real product scales come last.
    Parts(Vec<Rewrite>),
    /// One part stands for the whole, which has this sort. It is counted from the last part.
    Only(usize, Sort, Box<Rewrite>),
}

impl Rewrite {
    pub(crate) fn of_parts(parts: Vec<Rewrite>) -> Rewrite {
        if parts.iter().all(Rewrite::is_kept) { Rewrite::Kept } else { Rewrite::Parts(parts) }
    }

    pub fn is_kept(&self) -> bool {
        matches!(self, Rewrite::Kept)
    }

    /// What becomes of each of `count` parts.
    pub fn parts(&self, count: usize) -> impl Iterator<Item = &Rewrite> {
        static KEPT: Rewrite = Rewrite::Kept;
        static DROPPED: Rewrite = Rewrite::Dropped;
        (0..count).rev().map(move |from_last| match self {
            Rewrite::Kept => &KEPT,
            Rewrite::Parts(parts) => parts.iter().nth_back(from_last).unwrap_or(&KEPT),
            Rewrite::Only(index, _, part) if *index == from_last => part,
            _ => &DROPPED,
        })
    }
}

/// An argument in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Nothing for `init`.
    pub equation: Option<usize>,
    /// Among the occurrences there of variables that have an equation.
    pub instance: usize,
    pub argument: usize,
}

/// A value that is to be written.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// In mCRL2's notation, though it may have a narrower sort by itself.
    Shown(String),
    /// It has no notation of its own, but this argument without variables has that value.
    Written(Origin),
}

/// Gives a number to the text of a constant of a sort. Nothing if it cannot be written.
pub type Speller<'s> = &'s mut dyn FnMut(&Constant, &Sort) -> Option<usize>;
