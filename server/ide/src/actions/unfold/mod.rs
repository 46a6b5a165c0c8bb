//! Replace every occurrence of a variable in an equation by the variable's definition.
//!
//! ```text
//! nu X(n: Nat) = Y(n < 3);            nu X(n: Nat) = val(n < 3) && Y(n < 3);
//! nu Y(b: Bool) = b && Y(b);     =>   nu Y(b: Bool) = b && Y(b);
//! ```

#[cfg(test)]
mod tests;

use super::offer::{Offers, Recipe, Site};
use crate::verdicts::{Step, ruling};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    let variable = equations.occurrence_at(position, site.range)?;
    let justification = ruling(equations, position, Step::Unfold(variable)).ok()?;
    let what = format!("Unfold {} in the equation of {}", equations.name(variable), equations.name(position));
    let recipe = Recipe::on_equations(move |equations| equations.unfold(variable, position));
    offers.add_justified(what, &justification, recipe);
    Some(())
}
