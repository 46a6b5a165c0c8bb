//! What is known of each equation: where it is true, and where it is false.

use super::cover::{is_valid, over, simplified};
use crate::failure::{Outcome, attempted};
use crate::logic::Expr;
use crate::system::System;
use crate::z3::Smt;

#[derive(Clone)]
pub(super) struct Known {
    /// Where it is surely false, and where surely true. They have no quantifiers.
    regions: [Expr; 2],
    /// For each of those, the ranking functions that helped to show it.
    pub ranks: [Vec<Expr>; 2],
    /// Whether the two regions fill the domain.
    pub is_exact: bool,
}

impl Known {
    pub fn region(&self, value: bool) -> &Expr {
        &self.regions[usize::from(value)]
    }
}

/// To prove a formula false is to prove its negation true in the dual system, so each method takes the value
/// that is aimed at.
pub(super) struct Bounds {
    pub system: System,
    pub known: Vec<Known>,
    /// How often a region has grown.
    pub gains: usize,
}

/// The formula that says that this one has the value. Its calls then say the same of their equations.
pub(super) fn aimed(formula: &Expr, value: bool) -> Expr {
    if value { formula.clone() } else { formula.not() }
}

impl Bounds {
    pub fn new(system: System) -> Bounds {
        let nothing = Known { regions: [false; 2].map(Expr::truth), ranks: Default::default(), is_exact: false };
        Bounds { known: vec![nothing; system.equations.len()], system, gains: 0 }
    }

    /// That a call is known to have the value.
    pub fn at(&self, position: usize, arguments: &[Expr], value: bool) -> Expr {
        self.known[position].region(value).substituted(&self.system.equations[position].parameters, arguments)
    }

    /// A formula without calls which implies that this one has the value (Theorem 4.4).
    pub fn sufficient(&self, formula: &Expr, value: bool) -> Expr {
        aimed(formula, value).with_some_calls(false, |callee, arguments| self.at(callee, arguments, value))
    }

    /// The arguments for which the equation is not decided yet.
    pub fn open(&self, position: usize) -> Expr {
        let [falsity, truth] = &self.known[position].regions;
        Expr::all([self.system.equations[position].domain.clone(), falsity.not(), truth.not()])
    }

    /// Records that the equation has the value in the part of the open region where `won` holds.
    /// Tells whether there is such a part.
    pub fn gain(&mut self, smt: &mut Smt, position: usize, value: bool, won: &Expr) -> Outcome<bool> {
        const QUESTIONS: usize = 200;
        // What was found is kept, even if finding it took all the allowance.
        let allowance = std::mem::replace(&mut smt.allowance, QUESTIONS);
        let (open, domain) = (self.open(position), &self.system.equations[position].domain);
        let known = &mut self.known[position];
        let (is_all, is_gain) = (is_valid(smt, won, &open)?, smt.is_satisfiable(&open.and(won))?);
        if is_gain {
            let rest = known.region(!value).not();
            let region = if is_all { rest } else { known.region(value).or(&rest.and(won)) };
            known.regions[usize::from(value)] = attempted(simplified(smt, &region, domain))?.unwrap_or(region);
        }
        known.is_exact = is_all;
        self.gains += usize::from(is_gain);
        smt.allowance = allowance;
        Ok(is_gain)
    }

    /// Puts what is known into the right-hand side. As a solution is a fixpoint, that holds for either sign.
    pub fn step(&mut self, smt: &mut Smt, position: usize, value: bool) -> Outcome<bool> {
        if self.known[position].is_exact {
            return Ok(false);
        }
        let fails = self.sufficient(&self.system.equations[position].body, value).not();
        let lost = over(smt, &fails, &self.open(position), None)?;
        Ok(!lost.is(true) && self.gain(smt, position, value, &lost.not())?)
    }
}
