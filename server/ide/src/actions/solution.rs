//! Replace a right-hand side by its solution.
//!
//! ```text
//! nu X = Y;        nu X = true;
//! mu Y = X;   =>   mu Y = X;
//! ```

use super::offer::{Offers, Recipe, Site};
use crate::front_end::Solved;
use crate::solving::words::shortened;
use fes_data::Expression;
use fes_solve::Value;

pub(super) fn offer(site: &Site<'_>, offers: &mut Offers) -> Option<()> {
    let (equations, position) = site.equation()?;
    let justification = equations.system().substitute(position).ok()?;
    // A value that rests on the solver's choice for a `glob` is not the solution for every choice.
    let solution = site.snapshot.solution(equations, Solved::Variable(position));
    let (shown, solution): (_, Expression) =
        match solution.filter(|solution| solution.globs.is_empty()).map(|solution| &solution.value) {
            Some(value @ Value::Truth(truth)) => (equations.spell(position, *truth).to_owned(), value.term().into()),
            Some(number) => (number.brief(), number.term().into()),
            None => {
                let condition = &site.snapshot.closed_form(equations, position)?.condition;
                (shortened(&condition.text), condition.expression.clone())
            }
        };
    if equations.has_solution_written(position, &solution) {
        return None;
    }
    let what = format!("Substitute the solution of {}, {shown}", equations.name(position));
    offers.add_justified(
        what,
        &justification,
        Recipe::on_equations(move |equations| equations.substitute(position, &solution)),
    );
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_no};
    use expect_test::expect;

    #[test]
    fn keeps_the_comments_of_the_body() {
        check(
            "Substitute",
            "ν X$0 = Y % why\n  ∧ X\nμ Y = X",
            expect![[r#"
            Substitute the solution of X, ⊤ (Theorem 4.4, partial)
            ν X = % why
              ⊤
            μ Y = X"#]],
        );
    }

    #[test]
    fn a_real_value_is_written_as_data() {
        check(
            "Substitute",
            "pres nu X$0 = val(1 / 6) * X + val(-16 / 3) && val(0); init X;",
            expect![[r#"
            Substitute the solution of X, true (Theorem 4.4, partial)
            pres nu X = true; init X;"#]],
        );
        check(
            "Substitute",
            "pres nu X$0 = (val(1 / 6) * X + val(-16 / 3)) && val(0); init X;",
            expect![[r#"
            Substitute the solution of X, -32/5 (Theorem 4.4, partial)
            pres nu X = val(-32 / 5); init X;"#]],
        );
        check_no("Substitute", "pres nu X$0 = (val(-32/5)); init X;");
        check_no("Substitute", "pres nu X$0(b: Bool) = val(if(b, 1, 2)); init X(true);");
    }

    #[test]
    fn boolean_parameters_may_not_matter() {
        check(
            "Substitute",
            "nu X$0(b: Bool) = X(!b)",
            expect![[r#"
            Substitute the solution of X, true (Theorem 4.4, partial)
            nu X(b: Bool) = true"#]],
        );
        check_no("Substitute", "nu X$0(b: Bool) = b && X(b)");
    }

    #[test]
    fn the_value_must_hold_for_all_that_is_free() {
        check_no("Substitute", "nu X$0 = X && Free");
        check_no("Substitute", "glob g: Bool; pbes nu X$0 = val(g); init X;");
    }
}
