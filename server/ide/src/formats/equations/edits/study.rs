//! Lets `fes-flow` work on typed terms, and spells the values that it wants written.

use super::spelling::Spellings;
use fes_data::{Sort, Spec};
use fes_flow::{Constant, Origin, Study};

/// What the values of one study may take.
const MAX_MEMORY: usize = 256 << 20;

/// `subject` is lent to `work` for as long as the study lasts. `poll` may unwind.
pub(crate) fn study<'t, S, T>(
    spec: &Spec,
    subject: &S,
    mut spellings: Spellings<'t>,
    text_of: &dyn Fn(Origin) -> Option<String>,
    poll: &dyn Fn(),
    work: impl for<'a> FnOnce(&mut Study<'a, '_>, &'a S) -> Option<T>,
) -> Option<(T, Spellings<'t>)> {
    let mut speller = |constant: &Constant, sort: &Sort| match constant {
        Constant::Shown(text) => spellings.add_shown(text, sort),
        Constant::Written(origin) => spellings.add_closed(&text_of(*origin)?, sort),
    };
    let proceed = |bytes: usize| {
        poll();
        bytes < MAX_MEMORY
    };
    let result = work(&mut Study::new(spec, &proceed, &mut speller), subject)?;
    Some((result, spellings))
}
