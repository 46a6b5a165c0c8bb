//! The meaning of a flip, of a change of order, and of a change of layout.

use super::Flaw;
use crate::front_end::{FrontEnd, Variables};
use fes_syntax::{TextRange, split_at};
use fes_theory::{Operation, Sign};

/// The equations that fill the places from `first` on, each by its old position and with its new sign.
#[derive(Clone, Default)]
pub(crate) struct Arrangement {
    pub(crate) first: usize,
    pub(crate) equations: Vec<(usize, Sign)>,
}

impl Arrangement {
    pub(crate) fn of(operation: &Operation, signs: &[Sign]) -> Arrangement {
        let sign = |position: usize| match operation {
            Operation::Rearrange(plan) => plan.sign(position),
            _ => signs[position],
        };
        let equations = operation.order().into_iter().map(|position| (position, sign(position))).collect();
        Arrangement { first: operation.affected().start, equations }
    }

    pub(crate) fn flipping(positions: std::ops::Range<usize>, signs: &[Sign]) -> Arrangement {
        Arrangement { first: positions.start, equations: positions.map(|at| (at, signs[at].flipped())).collect() }
    }

    /// Nothing for a place that stays as it is.
    pub(crate) fn at(&self, place: usize) -> Option<(usize, Sign)> {
        self.equations.get(place.checked_sub(self.first)?).copied()
    }

    pub(super) fn compare(&self, old: &dyn FrontEnd, new: &dyn FrontEnd) -> Result<(), Flaw> {
        let differs = |what: &str| Flaw::Differs(what.to_owned());
        let (before, after) = old.variables().zip(new.variables()).ok_or_else(|| differs("the text"))?;
        let (old_text, new_text, signs) = (old.text(), new.text(), before.system().signs);
        let meant = (0..signs.len()).map(|place| self.at(place).unwrap_or((place, signs[place])));
        let meant = definitions(before, &old_text, meant);
        let read = definitions(after, &new_text, after.system().signs.iter().copied().enumerate());
        if meant != read {
            return Err(differs("the list of equations"));
        }
        let start = |variables: &dyn Variables| variables.heading().start().min(variables.head(0).sign.start());
        // The query of a `.hes` file, or the header of a game.
        if !meant.is_empty() && split_at(&old_text, start(before)).0 != split_at(&new_text, start(after)).0 {
            return Err(differs("the start of the text"));
        }
        Ok(())
    }
}

/// The sign of each variable, with the text of its definition before and after that.
fn definitions<'t>(
    variables: &dyn Variables,
    text: &'t str,
    order: impl Iterator<Item = (usize, Sign)>,
) -> Vec<(Sign, [&'t str; 2])> {
    let definition = |(position, sign): (usize, Sign)| {
        let whole = variables.entry(position).range;
        let own = whole.intersect(variables.head(position).sign).unwrap_or(TextRange::empty(whole.end()));
        (sign, [&text[TextRange::new(whole.start(), own.start())], &text[TextRange::new(own.end(), whole.end())]])
    };
    let mut definitions: Vec<_> = order.map(definition).collect();
    // Where the text gives no order, the order among neighbours of one sign is our own choice.
    if variables.equations().is_none() {
        definitions.chunk_by_mut(|a, b| a.0 == b.0).for_each(|block| block.sort_unstable_by_key(|(_, words)| *words));
    }
    definitions
}
