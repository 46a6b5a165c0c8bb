//! Finds things in formulas and terms.

use crate::influence::Parameter;
use crate::rewrite::Origin;
use fes_data::{Body, Term, TypedSystem};

/// The arguments that are written for a parameter.
pub(crate) fn arguments_for(
    system: &TypedSystem,
    parameter: Parameter,
) -> impl Iterator<Item = (Origin, &Body, &Term)> {
    system.bodies().flat_map(move |(equation, body)| {
        let own = body.formula.instances().enumerate().filter(move |(_, (to, _))| *to == parameter.equation);
        own.map(move |(instance, (_, formula))| {
            (Origin { equation, instance, argument: parameter.index }, body, &formula.data()[parameter.index])
        })
    })
}
