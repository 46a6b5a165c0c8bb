//! Remove equations that `init` does not reach.
//!
//! ```text
//! nu X = X;
//! mu Y = X;    =>   nu X = X;
//! init X;           init X;
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::front_end::Variables;
use crate::wording::count;

const GROUND: &str = "(Theorem 6.4; keeps every other variable)";

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let ((variables, position), reductions) = (site.variable()?, site.reductions()?);
    let all = reductions.unreached();
    all.binary_search(&position).ok()?;
    let (own, name) = (with_dependents(variables, position), variables.name(position));
    let mut add = |what: String, positions: &[usize], with_data: bool| {
        let positions = positions.to_vec();
        let recipe = Recipe::on_data(move |data| data.remove_equations(&positions, with_data));
        offers.add(format!("Remove {what} {GROUND}"), recipe);
    };
    let others = if own.len() > 1 { format!(" and its {}", count(own.len() - 1, "dependent")) } else { String::new() };
    let choices = [
        (format!("the unreached equation of {name}{others}"), &own[..]),
        (format!("all {} unreached equations", all.len()), all),
    ];
    let mut choices = choices
        .into_iter()
        .take(1 + usize::from(all.len() > own.len()))
        .filter(|(_, positions)| reductions.can_remove(positions))
        .peekable();
    while let Some((what, positions)) = choices.next() {
        add(what.clone(), positions, false);
        if choices.peek().is_none() && reductions.frees_data(positions) {
            add(format!("{what}, with the data declarations that nothing else uses"), positions, true);
        }
    }
    Some(())
}

/// An equation and all that reach it, in order. `init` reaches none of those either.
fn with_dependents(variables: &dyn Variables, position: usize) -> Vec<usize> {
    let dependencies = variables.system().dependencies;
    let (mut is_found, mut pending) = (vec![false; dependencies.len()], vec![position]);
    while let Some(next) = pending.pop() {
        if !std::mem::replace(&mut is_found[next], true) {
            pending.extend(dependencies.predecessors(next));
        }
    }
    (0..is_found.len()).filter(|&position| is_found[position]).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{apply, check_no};

    #[test]
    fn keeps_the_layout_and_the_comments() {
        for (before, after) in [
            ("pbes nu U$0 = X;\n     nu X = X;\ninit X;", "pbes nu X = X;\ninit X;"),
            ("pbes nu X = X;\r\n     nu U$0 = X;\r\ninit X;", "pbes nu X = X;\r\ninit X;"),
            ("pbes\nnu X = X;\n\nnu U$0 = X;\n\ninit X;", "pbes\nnu X = X;\n\ninit X;"),
            ("pbes nu X = X; nu U$0 = X; init X;", "pbes nu X = X; init X;"),
            ("nu X = X\n% Above.\nnu U$0 = X % inside\n  && X\ninit X", "nu X = X\n% Above.\n% inside\ninit X"),
            ("pbes nu X = X || X && U; mu V = U; nu U$0 = true; init X;", "pbes nu X = X || X && false; init X;"),
        ] {
            assert_eq!(apply("unreached equation of", before), after);
        }
    }

    #[test]
    fn all_at_once() {
        assert_eq!(apply("all 2 unreached", "mu A$0 = A; nu X = X; mu B = B; init X"), "nu X = X; init X");
    }

    #[test]
    fn data_goes_only_if_nothing_else_needs_it() {
        let before = "sort A, B; C = struct c(A); Spare;
cons a: A; b: B;
map f, g: B -> Nat; h: C -> Bool;
var x: B; y: C;
eqn f(x) = 1; % one
    g(x) = 2;
    h(y) = f(b) > 0;
glob p: C; q: B;
pbes nu X = val(g(q) > 1);
     nu U$0 = val(h(p));
init X;";
        let after = "sort B; Spare;
cons b: B;
map g: B -> Nat;
var x: B;
eqn % one
    g(x) = 2;
glob q: B;
pbes nu X = val(g(q) > 1);
init X;";
        assert_eq!(apply("with the data", before), after);
        check_no("with the data", "sort D = struct d; pbes nu X = val(d == d); nu U$0 = val(d != d); init X;");
    }

    #[test]
    fn not_where_an_error_may_hide_a_use() {
        check_no("Remove the", "pbes nu X = &&; nu U$0 = X; init X;");
        check_no("Remove the", "pbes nu X = X; nu V = U &&; nu U$0 = X; init X;");
        check_no("Remove the", "nu X = X; nu U$0 = X");
    }
}
