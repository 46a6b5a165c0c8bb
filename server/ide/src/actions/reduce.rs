//! Remove and inline until nothing is left that cannot affect `init`.
//!
//! ```text
//! nu X(on: Bool, n: Nat) = val(on) && Y(n) || X(on, n + 1);   =>   nu X = X;
//! mu Y(n: Nat) = val(n > 9);                                       init X;
//! init X(false, 0);
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::front_end::FrontEnd;
use crate::reductions::Reduced;
use crate::results::Refusal;
use fes_syntax::{Edit, TextRange};

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    site.reductions().filter(|reductions| reductions.is_reducible())?;
    let recipe = Recipe::later(|front| {
        let all = Edit::replace(TextRange::up_to(front.size()), reduced(front).ok()?.text);
        Some(fes_syntax::trimmed(&front.text(), all).into_iter().collect())
    });
    offers.add("Reduce: take out all that cannot affect init (keeps only the value of init)".to_owned(), recipe);
    Some(())
}

pub(crate) fn reduced(front: &dyn FrontEnd) -> Result<Reduced, Refusal> {
    front.report().refuse_errors()?;
    let other = || {
        Refusal::Unsupported(
            "only equations in mCRL2's or the paper's notation are reduced; see `fes convert`".to_owned(),
        )
    };
    front.reductions().ok_or_else(other)?.reduce()
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn goes_on_until_nothing_changes() {
        assert_eq!(
            apply(
                "Reduce",
                "nu X$0(on: Bool, n, m: Nat) = val(on && n != m) && Y(n) || X(on, n + 1, m + 1);\nmu Y(n: Nat) = val(n > 9);\ninit X(true, 0, 0)"
            ),
            "nu X = X;\ninit X"
        );
        check_no("Reduce", "nu X$0(n: Nat) = val(n < 5) => X(n + 1); init X(0)");
    }
}
