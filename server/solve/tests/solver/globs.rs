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

#[test]
fn the_value_is_that_of_mcrl2() {
    let nested = "sort D = struct k(E) | l(Nat); E = struct m(D) | n(Bool);";
    for (spec, sort, value) in [
        ("sort D = struct b | e(Nat) | a;", "D", "a"),
        ("sort D = struct d2 | d10 | d_1;", "D", "d10"),
        ("sort D; cons z, Z, y: D;", "D", "Z"),
        ("sort D = struct r(D) | z(Int, Pos) | y(Bool);", "D", "z(0, 1)"),
        ("sort D; map y: Bool -> D; z, x: D;", "D", "z"),
        ("sort D; map z: Nat # Nat -> D; y: Bool -> D;", "D", "z(0, 0)"),
        (nested, "E", "m(l(0))"),
        (&format!("{nested} glob earlier: D;"), "E", "n(false)"),
        ("", "Real", "0"),
        ("map r, q: Real; eqn r = 5; q = 6;", "Real", "5"),
        ("", "List(Nat)", "[]"),
        ("", "FSet(Nat)", "{}"),
        ("", "Set(Int)", "{}"),
        ("", "Set(Nat)", "{ x: Nat | x == 1 }"),
        ("", "Set(Bool)", "{ x: Bool | !x }"),
        ("", "Bag(Int)", "{ x: Int | 1 }"),
        ("", "Int -> Int", "(lambda x: Int. -x)"),
        ("", "Nat # Nat -> Nat", "(lambda x: Nat, y: Nat. x * y)"),
        ("map z, f: Bool -> Nat;", "Bool -> Nat", "f"),
        ("sort D = struct b | a;", "Nat -> D", "(lambda x: Nat. a)"),
    ] {
        let system = system(&format!("{spec} glob g: {sort}; pbes nu X = val(g == ({value})); init X;"));
        assert_eq!(in_words(&solver(&system).solve(&AMPLE, &Control::NONE)), format!("true, g = {value}"));
    }
}
