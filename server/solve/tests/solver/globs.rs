//! The values of global variables.

use crate::{AMPLE, solver, system};
use fes_solve::{Answer, Control, Solver};

fn in_words(answer: &Answer) -> String {
    let solution = answer.as_ref().unwrap();
    let globs = solution.globs.iter().map(|glob| format!(", {} = {}", glob.name, glob.value));
    format!("{}{}", solution.value, globs.collect::<String>())
}

#[test]
fn an_answer_names_the_choices_that_it_reaches() {
    let system = system(
        "sort Empty; glob p: Pos; b: Bool; unused: Nat; e: Empty;
        pbes nu X = Y && val(p == 1); nu Y = Z(b); nu Z(c: Bool) = val(c); nu W = val(e == e); init W;",
    );
    let all = solver(&system).solve_all(&AMPLE, &Control::NONE).unwrap();
    let found: Vec<String> = all.iter().map(|(_, answer)| in_words(answer)).collect();
    assert_eq!(found, ["false, p = 1, b = false", "false, b = false", "true"]);
    assert_eq!(in_words(&solver(&system).solve(&AMPLE, &Control::NONE)), "true");
}
